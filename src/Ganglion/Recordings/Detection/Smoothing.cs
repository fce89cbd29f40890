using System.Buffers;

namespace Ganglion.Recordings;

/// <summary>The mean of each sample and those within a reach of it. Being centred, it delays nothing.</summary>
internal static class Smoothing
{
    public static double[] Of(double[] samples, int reach)
    {
        double[] smooth = new double[samples.Length];
        Average(samples, reach, 0, smooth);
        return smooth;
    }

    public static Episode Smoothed(this Episode sweep, int reach) => reach == 0 ? sweep : sweep with
    {
        Read = (first, into) =>
        {
            long from = Math.Max(0, first - reach);
            int count = (int)(Math.Min(sweep.Count, first + into.Length + reach) - from);
            double[] raw = ArrayPool<double>.Shared.Rent(count);
            sweep.Read(from, raw.AsSpan(0, count));
            Average(raw.AsSpan(0, count), reach, (int)(first - from), into);
            ArrayPool<double>.Shared.Return(raw);
        },
    };

    /// <summary>Near an end the reach shrinks on both sides, so that a slope stays a slope.</summary>
    private static void Average(ReadOnlySpan<double> raw, int reach, int first, Span<double> smooth)
    {
        double sum = 0, share = 1.0 / (2 * reach + 1);
        for (int i = 0, at = first; i < smooth.Length; i++, at++)
        {
            if (i > 0 && at > reach && at + reach < raw.Length)
            {
                sum += raw[at + reach] - raw[at - reach - 1];
                smooth[i] = sum * share;
                continue;
            }
            int room = Math.Min(reach, Math.Min(at, raw.Length - 1 - at));
            sum = 0;
            foreach (double sample in raw.Slice(at - room, 2 * room + 1)) sum += sample;
            smooth[i] = sum / (2 * room + 1);
        }
    }
}
