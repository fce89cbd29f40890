using System.Buffers;
using System.Runtime.InteropServices;
using Ganglion.Input;

namespace Ganglion.Recordings;

/// <summary>
/// Reads the Axon Binary Format of pCLAMP and AxoScope. Samples are fetched from the file when they are needed.
/// </summary>
internal static class AbfFile
{
    private const int GapFree = 3;
    private const int FramesAtOnce = 1 << 15;
    private const int MostSweeps = 100_000;

    public static bool IsAbf(string path)
    {
        if (!RecordingFile.IsRegularFile(path)) return false;
        using var stream = TextFile.OpenBytes(path);
        Span<byte> signature = stackalloc byte[4];
        if (stream.Read(signature) == signature.Length
            && (signature.SequenceEqual("ABF "u8) || signature.SequenceEqual("ABF2"u8)))
        {
            // A table may begin with the same letters.
            Span<byte> next = stackalloc byte[32];
            if (next[..stream.Read(next)].Contains((byte)0) || HasAbfName(path)) return true;
        }
        return HasAbfName(path)
            ? throw new InputException($"'{path}' is not an ABF file: it lacks the format's signature.")
            : false;
    }

    public static RecordingFile Read(string path)
    {
        using var stream = TextFile.OpenBytes(path);
        var file = new AbfBytes(path, stream);
        var header = AbfHeader.Read(file);
        Check(file, header);
        var sweeps = Sweeps(file, header);
        List<Channel> channels = [.. header.Inputs.Select((_, input) => ChannelOf(path, header, input, sweeps))];
        return new RecordingFile(path, $"ABF {header.Version}", LayoutText.OfTraces(channels, "s"), channels);
    }

    private static bool HasAbfName(string path) => path.EndsWith(".abf", StringComparison.OrdinalIgnoreCase);

    private static void Check(AbfBytes file, AbfHeader header)
    {
        if (header.Mode is < 1 or > 5) throw file.Damaged($"it claims the unknown mode of acquisition {header.Mode}");
        if (header.DataFormat is not (0 or 1)) throw file.Damaged($"it claims the unknown format of samples {header.DataFormat}");
        double interval = header.Interval;
        if (interval is not (>= 0.01 and <= 1e9)) throw file.Damaged($"it claims {interval:G4} µs between samples");
        long present = Math.Max(0, file.Stream.Length - header.DataStart) / header.SampleSize;
        if (header.DataStart < 0 || header.Samples < header.Inputs.Count || header.Samples > present)
        {
            throw file.Damaged($"its header claims {header.Samples} samples, and there is room for {present}");
        }
        if (header.DataFormat == 0 && header.Inputs.Any(input => !double.IsNormal(input.Gain) || !double.IsFinite(input.Offset)))
        {
            throw file.Damaged("a channel's gain is zero or not a number");
        }
    }

    /// <summary>Each sweep's start in microseconds, and its samples of all inputs.</summary>
    private static List<(double Start, long Samples)> Sweeps(AbfBytes file, AbfHeader header)
    {
        var listed = ListedSweeps(file, header);
        bool whole =
            listed.All(sweep => sweep.Samples >= 0 && sweep.Samples % header.Inputs.Count == 0 && double.IsFinite(sweep.Start));
        if (whole && listed.Sum(sweep => sweep.Samples) == header.Samples) return listed;

        long length = header.SweepSamples;
        if (header.Mode == GapFree || (listed.Count <= 1 && (length <= 0 || length >= header.Samples)))
        {
            return [(0, header.Samples)];
        }
        if (length <= 0 || length % header.Inputs.Count != 0 || header.Samples % length != 0
            || header.Samples / length > MostSweeps)
        {
            throw file.Damaged("the lengths of its sweeps do not add up to its samples");
        }
        double period = double.IsFinite(header.SweepPeriod) ? header.SweepPeriod : 0;
        return [.. Enumerable.Range(0, (int)(header.Samples / length)).Select(sweep => (sweep * period, length))];
    }

    private static List<(double Start, long Samples)> ListedSweeps(AbfBytes file, AbfHeader header)
    {
        var (start, count) = header.SweepList;
        if (count is < 0 or > MostSweeps) throw file.Damaged($"it claims {count} sweeps");
        if (count == 0) return [];
        var list = file.At(start, 8 * count);
        double unit = header.SweepListUnit > 0 ? header.SweepListUnit : header.Interval / header.Inputs.Count;
        return [.. Enumerable.Range(0, (int)count).Select(i => ((uint)list.Int32(8 * i) * unit, (long)list.Int32(8 * i + 4)))];
    }

    private static TraceChannel ChannelOf(string path, AbfHeader header, int input, List<(double Start, long Samples)> sweeps)
    {
        int inputs = header.Inputs.Count;
        var all = new Episode(
            0, header.Interval / 1e6, header.Samples / inputs, (first, into) => Fetch(path, header, input, first, into));
        var episodes = new List<Episode>();
        long frames = 0;
        foreach (var (start, samples) in sweeps)
        {
            episodes.Add(all.Slice(frames, samples / inputs) with { Start = start / 1e6 });
            frames += samples / inputs;
        }
        // Without its spaces, "IN 0" is easier to type and is what Neo calls it.
        string name = string.Concat(header.Inputs[input].Name.Where(c => c > ' '));
        return new TraceChannel(name, header.Inputs[input].Unit, Episode.InSequence(episodes));
    }

    private static void Fetch(string path, AbfHeader header, int input, long firstFrame, Span<double> into)
    {
        int frameSize = header.Inputs.Count * header.SampleSize;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(FramesAtOnce * frameSize);
        using var stream = TextFile.OpenBytes(path);
        stream.Position = header.DataStart + firstFrame * frameSize;
        for (int done = 0; done < into.Length; done += FramesAtOnce)
        {
            var values = into[done..Math.Min(into.Length, done + FramesAtOnce)];
            var bytes = buffer.AsSpan(0, values.Length * frameSize);
            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            {
                throw new InputException($"'{path}' became shorter while it was being read.");
            }
            if (header.DataFormat == 0) Scale(MemoryMarshal.Cast<byte, short>(bytes)[input..], header, input, values);
            else Copy(MemoryMarshal.Cast<byte, float>(bytes)[input..], header.Inputs.Count, values, path);
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private static void Scale(ReadOnlySpan<short> stored, AbfHeader header, int input, Span<double> values)
    {
        var (stride, gain, offset) = (header.Inputs.Count, header.Inputs[input].Gain, header.Inputs[input].Offset);
        for (int i = 0; i < values.Length; i++) values[i] = stored[i * stride] * gain + offset;
    }

    private static void Copy(ReadOnlySpan<float> stored, int stride, Span<double> values, string path)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = stored[i * stride];
            if (!double.IsFinite(values[i])) throw new InputException($"'{path}' is damaged: a sample is not a number.");
        }
    }
}
