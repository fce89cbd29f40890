using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using Ganglion.Input;

namespace Ganglion.Jobs;

/// <summary>
/// The format of one process's part of a journal: two lines of text, with the format and the heading, and then frames. A
/// frame holds the results that one write added, sorted by unit, under checksums. What a crash leaves of one is ignored.
/// </summary>
internal static class JournalFile
{
    public const int Format = 1;
    private const string Extension = ".journal", Signature = "ganglion-journal ";

    /// <summary>
    /// A frame's head: its first unit (8 bytes), its body's length and checksum, and its own checksum (4 each).
    /// </summary>
    private const int HeadSize = 20;

    /// <summary>Before each result: its unit (8 bytes) and its length (4).</summary>
    private const int RecordHeadSize = 12;

    private const int LongestHeading = 1024;

    /// <summary>
    /// A name that no other process will choose. It states the range, so that a shard opens only its own files.
    /// </summary>
    public static string NewName(WorkRange range) => $"{range.From}-{range.To}-{Guid.NewGuid():N}{Extension}";

    public static IEnumerable<string> In(string directory) => In(directory, new WorkRange(0, long.MaxValue));

    public static IEnumerable<string> In(string directory, WorkRange range) =>
        Directory.EnumerateFiles(directory, "*" + Extension).Where(path =>
            Path.GetFileName(path).Split('-') is [var from, var to, _] && long.TryParse(from, out long first)
            && long.TryParse(to, out long end) && new WorkRange(first, end).Overlaps(range));

    public static byte[] Pack(JournalHeading heading) => Encoding.UTF8.GetBytes($"{Signature}{Format}\n{heading}\n");

    /// <summary>Null for a file that is no journal, or that ends before its heading does, as one just created may.</summary>
    public static JournalHeading? HeadingOf(string path)
    {
        using var file = Open(path);
        return file is null ? null : ReadHeading(file, path);
    }

    public static byte[] Pack(List<(long Unit, byte[] Result)> records)
    {
        records.Sort((a, b) => a.Unit.CompareTo(b.Unit));
        var frame = new byte[HeadSize + records.Sum(record => RecordHeadSize + record.Result.Length)];
        var rest = frame.AsSpan(HeadSize);
        foreach (var (unit, result) in records)
        {
            BinaryPrimitives.WriteInt64LittleEndian(rest, unit);
            BinaryPrimitives.WriteInt32LittleEndian(rest[8..], result.Length);
            result.CopyTo(rest[RecordHeadSize..]);
            rest = rest[(RecordHeadSize + result.Length)..];
        }
        BinaryPrimitives.WriteInt64LittleEndian(frame, records[0].Unit);
        BinaryPrimitives.WriteInt32LittleEndian(frame.AsSpan(8), frame.Length - HeadSize);
        BinaryPrimitives.WriteUInt32LittleEndian(frame.AsSpan(12), Checksum(frame.AsSpan(HeadSize)));
        BinaryPrimitives.WriteUInt32LittleEndian(frame.AsSpan(16), Checksum(frame.AsSpan(0, 16)));
        return frame;
    }

    /// <summary>Where the file's whole frames lie. Another process may still be adding to it.</summary>
    public static IEnumerable<Frame> Frames(string path)
    {
        using var file = Open(path);
        if (file is null || ReadHeading(file, path) is null) yield break;
        var head = new byte[HeadSize];
        while (file.ReadAtLeast(head, HeadSize, throwOnEndOfStream: false) == HeadSize)
        {
            int length = BinaryPrimitives.ReadInt32LittleEndian(head.AsSpan(8));
            bool isSound = BinaryPrimitives.ReadUInt32LittleEndian(head.AsSpan(16)) == Checksum(head.AsSpan(0, 16));
            if (!isSound || length < 0 || length > file.Length - file.Position) yield break;
            uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(head.AsSpan(12));
            yield return new Frame(BinaryPrimitives.ReadInt64LittleEndian(head), path, file.Position, length, checksum);
            file.Position += length;
        }
    }

    /// <summary>A frame's results, by ascending unit; none if it is damaged.</summary>
    public static IEnumerable<(long Unit, byte[] Result)> Read(Frame frame)
    {
        var body = new byte[frame.Length];
        using (var file = Open(frame.Path))
        {
            if (file is null) yield break;
            file.Position = frame.Offset;
            file.ReadExactly(body);
        }
        if (Checksum(body) != frame.Checksum) yield break;
        for (int at = 0; at < body.Length;)
        {
            long unit = BinaryPrimitives.ReadInt64LittleEndian(body.AsSpan(at));
            int start = at + RecordHeadSize;
            at = start + BinaryPrimitives.ReadInt32LittleEndian(body.AsSpan(at + 8));
            yield return (unit, body[start..at]);
        }
    }

    /// <summary>Null where another process, which has finished the job, has just removed a file that it did not need.</summary>
    private static FileStream? Open(string path)
    {
        try
        {
            return Disk.OpenShared(path);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private static JournalHeading? ReadHeading(FileStream file, string path)
    {
        var start = new byte[LongestHeading];
        int length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        string[] lines = Encoding.UTF8.GetString(start, 0, length).Split('\n', 3);
        if (lines is not [var format, var owner, _] || !format.StartsWith(Signature, StringComparison.Ordinal)) return null;
        if (format != Signature + Format)
        {
            throw new InputException(
                $"'{path}' has format {format[Signature.Length..]}, and this Ganglion reads {Format}. Update Ganglion.");
        }
        file.Position = format.Length + owner.Length + "\n\n".Length;
        return JournalHeading.Parse(owner);
    }

    /// <summary>CRC-32C.</summary>
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }
        foreach (byte last in bytes) sum = BitOperations.Crc32C(sum, last);
        return ~sum;
    }
}

/// <summary>Where a frame's body lies, and the lowest unit in it.</summary>
internal readonly record struct Frame(long First, string Path, long Offset, int Length, uint Checksum);
