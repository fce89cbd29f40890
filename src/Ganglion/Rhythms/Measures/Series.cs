using Ganglion.Statistics;

namespace Ganglion.Rhythms;

/// <summary>Summaries of the values that successive spikes or cycles give.</summary>
internal static class Series
{
    public static double[] Intervals(IReadOnlyList<double> times)
    {
        var intervals = new double[Math.Max(0, times.Count - 1)];
        for (int i = 0; i < intervals.Length; i++) intervals[i] = times[i + 1] - times[i];
        return intervals;
    }

    /// <summary>The mean and deviation of the values that are defined, or null when none is.</summary>
    public static Measure? Summarise(IEnumerable<double?> values)
    {
        (int count, double mean, double squares) = (0, 0, 0);
        foreach (double? defined in values)
        {
            if (defined is not { } value || !double.IsFinite(value)) continue;
            double offset = value - mean;
            mean += offset / ++count;
            squares += offset * (value - mean);
        }
        return count == 0 ? null : new Measure(mean, count > 1 ? Math.Sqrt(squares / (count - 1)) : null, count);
    }

    public static Measure? Summarise(IEnumerable<double> values) => Summarise(values.Select(value => (double?)value));

    public static Measure? SummarisePhases(IEnumerable<double?> phases) =>
        Circular.Summarise(phases.Select(phase => phase ?? double.NaN)) is { } summary
            ? new Measure(summary.Mean, summary.Count > 1 ? summary.AngularDeviation : null, summary.Count)
            : null;

    /// <summary>The coefficient of variation; zero for a single value.</summary>
    public static double Variation(this Measure measure) => (measure.Deviation ?? 0) / measure.Mean;

    /// <summary>The number of sorted times that come before this one.</summary>
    public static int CountBefore(IReadOnlyList<double> times, double time)
    {
        (int low, int high) = (0, times.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (times[middle] < time) low = middle + 1;
            else high = middle;
        }
        return low;
    }
}
