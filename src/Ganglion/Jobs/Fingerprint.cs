using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Ganglion.Jobs;

/// <summary>Tells one job or file from another. It guards against accidents only, and needs no cryptography.</summary>
internal sealed class Fingerprint
{
    private ulong state = 0x243F6A8885A308D3;

    public Fingerprint Add(string text)
    {
        Add(MemoryMarshal.AsBytes(text.AsSpan()));
        return this;
    }

    public Fingerprint AddFile(string path)
    {
        using var file = Disk.OpenShared(path);
        var block = new byte[1 << 16];
        for (int read; (read = file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)) > 0;) Add(block.AsSpan(0, read));
        return this;
    }

    public override string ToString() => state.ToString("x16", CultureInfo.InvariantCulture);

    private void Add(ReadOnlySpan<byte> bytes)
    {
        Mix((ulong)bytes.Length);
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes)) Mix(word);
        foreach (byte last in bytes[(bytes.Length & ~7)..]) Mix(last);
    }

    private void Mix(ulong word) =>
        state = BitOperations.RotateLeft((state ^ word) * 0x9E3779B97F4A7C15, 29) * 0xBF58476D1CE4E5B9;
}
