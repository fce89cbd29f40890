using Ganglion.Statistics;

namespace Ganglion.Rhythms;

/// <summary>Whether the values of successive cycles have stopped changing.</summary>
internal static class Steadiness
{
    /// <summary>With this many values, a series that scatters without a trend is as steady as it will get.</summary>
    public const int Many = 64;

    private const int Several = 12;
    private const int LongestPattern = 4;
    private const int Blocks = 4;

    /// <summary>Whether a cell with whole cycles keeps its period, its duty cycle and its phase.</summary>
    public static bool OfCycles(CellRhythm cell, double precision)
    {
        double period = cell.Period!.Mean, phase = cell.Phase?.Mean ?? 0;
        double[] Values(Func<Cycle, double?> read) => [.. cell.Cycles.Select(read).OfType<double>()];
        return Holds(Values(cycle => cycle.Period / period), precision)
            && Holds(Values(cycle => cycle.Duration / period), precision)
            && (cell.Phase is null
                || Holds(Values(cycle => cycle.Phase is { } p ? Circular.Difference(p, phase) : null), precision));
    }

    /// <summary>Whether at least so many intervals between events are steady.</summary>
    public static bool OfIntervals(IReadOnlyList<double> times, int least, double precision)
    {
        if (times.Count <= least) return false;
        double mean = (times[^1] - times[0]) / (times.Count - 1);
        return Holds(Array.ConvertAll(Series.Intervals(times), interval => interval / mean), precision);
    }

    private static bool Holds(double[] values, double precision)
    {
        for (int pattern = 1; pattern <= LongestPattern && 2 * pattern <= values.Length; pattern++)
        {
            if (Repeats(values, pattern, precision)) return true;
        }
        if (values.Length < Several) return false;
        double deviation = Series.Summarise(values)!.Deviation!.Value;
        return (values.Length >= Many || deviation <= 10 * precision) && !HasTrend(values, deviation);
    }

    private static bool Repeats(double[] values, int pattern, double precision)
    {
        for (int i = pattern; i < values.Length; i++)
        {
            if (Math.Abs(values[i] - values[i % pattern]) > precision) return false;
        }
        return true;
    }

    /// <summary>
    /// Whether the means of four blocks differ by more than chance allows: 3.5 standard errors. A straight drift spreads them
    /// over 2.6 deviations and the turn of a parabola over 1.7, so 1.5 is the most allowed however short the series.
    /// </summary>
    private static bool HasTrend(double[] values, double deviation)
    {
        var means = Swing.Empty;
        for (int block = 0; block < Blocks; block++)
        {
            means = means.With(values[(block * values.Length / Blocks)..((block + 1) * values.Length / Blocks)].Average());
        }
        return means.Size > deviation * Math.Min(1.5, 3.5 * Math.Sqrt((double)Blocks / values.Length));
    }
}
