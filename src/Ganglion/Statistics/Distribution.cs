using MathNet.Numerics.Statistics;

namespace Ganglion.Statistics;

/// <summary>The summary statistics of a sample.</summary>
/// <param name="Count">The number of values.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="StandardDeviation">With divisor n - 1; null for a single value.</param>
/// <param name="Minimum">The least value.</param>
/// <param name="LowerQuartile">The 25% quantile.</param>
/// <param name="Median">The 50% quantile.</param>
/// <param name="UpperQuartile">The 75% quantile.</param>
/// <param name="Maximum">The greatest value.</param>
public sealed record Distribution(
    long Count, double Mean, double? StandardDeviation,
    double Minimum, double LowerQuartile, double Median, double UpperQuartile, double Maximum)
{
    /// <summary>The summary of the finite values, or null when there are none.</summary>
    public static Distribution? Of(IEnumerable<double> values)
    {
        var running = new RunningDistribution(mostKept: int.MaxValue);
        foreach (double value in values) running.Add(value);
        return running.Summarise();
    }

    /// <summary>A quantile of the finite values, interpolated as in NumPy and R. NaN when there are none.</summary>
    public static double Quantile(IEnumerable<double> values, double probability) =>
        ArrayStatistics.QuantileCustomInplace([.. values.Where(double.IsFinite)], probability, QuantileDefinition.R7);
}

/// <summary>
/// Summarises a stream in bounded memory. Count, mean, deviation and extremes are exact. Quantiles are exact up to
/// <paramref name="mostKept"/> values, and beyond that come from a seeded random sample of that size.
/// </summary>
internal sealed class RunningDistribution(int mostKept = 20_000)
{
    private readonly RunningStatistics moments = new();
    private readonly List<double> kept = [];
    private RandomStream random = new(seed: 0);

    /// <summary>The values, or a uniform sample of them.</summary>
    public IReadOnlyList<double> Sample => kept;

    /// <summary>Adds a value; one that is not finite is left out.</summary>
    public void Add(double value)
    {
        if (!double.IsFinite(value)) return;
        moments.Push(value);
        if (kept.Count < mostKept) kept.Add(value);
        else if (random.Uniform() * moments.Count is var slot && slot < mostKept) kept[(int)slot] = value;
    }

    public Distribution? Summarise()
    {
        if (moments.Count == 0) return null;
        double[] sorted = [.. kept];
        Array.Sort(sorted);
        double Quantile(double probability) => SortedArrayStatistics.QuantileCustom(sorted, probability, QuantileDefinition.R7);
        return new Distribution(moments.Count, moments.Mean, moments.Count > 1 ? moments.StandardDeviation : null,
            moments.Minimum, Quantile(0.25), Quantile(0.5), Quantile(0.75), moments.Maximum);
    }
}
