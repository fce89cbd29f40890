using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Ganglion.Statistics;

/// <summary>The outcome of a significance test.</summary>
/// <param name="Statistic">The test's statistic: U, F or chi squared.</param>
/// <param name="PValue">The two-sided probability of so extreme a value by chance.</param>
public sealed record TestResult(double Statistic, double PValue);

/// <summary>Tests that compare samples. Each gives null where the samples are too small or have no spread.</summary>
internal static class Significance
{
    private const int LargestExactSample = 8;

    /// <summary>Whether values of one sample tend to exceed those of the other. U counts the pairs that the first wins.</summary>
    public static TestResult? MannWhitney(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        if (first.Count == 0 || second.Count == 0) return null;
        double[] pooled = [.. first, .. second];
        double n = pooled.Length, pairs = (double)first.Count * second.Count;
        double u = pooled.Ranks().Take(first.Count).Sum() - first.Count * (first.Count + 1.0) / 2;
        double lesser = Math.Min(u, pairs - u);
        double ties = pooled.CountBy(value => value).Sum(tie => Math.Pow(tie.Value, 3) - tie.Value);

        int smaller = Math.Min(first.Count, second.Count);
        if (smaller <= LargestExactSample && ties == 0)
        {
            return new TestResult(u, Math.Min(1, 2 * ExactTail((int)lesser, smaller, pooled.Length - smaller)));
        }
        double variance = pairs / 12 * (n + 1 - ties / (n * (n - 1)));
        if (variance <= 0) return null;
        return new TestResult(u, Math.Min(1, 2 * Normal.CDF(0, 1, (lesser + 0.5 - pairs / 2) / Math.Sqrt(variance))));
    }

    /// <summary>Whether two normal samples differ in variance. F is the first variance over the second.</summary>
    public static TestResult? VarianceRatio(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        double f = first.Variance() / second.Variance();
        if (!double.IsFinite(f) || f == 0) return null;
        double below = FisherSnedecor.CDF(first.Count - 1, second.Count - 1, f);
        double above = FisherSnedecor.CDF(second.Count - 1, first.Count - 1, 1 / f);
        return new TestResult(f, Math.Min(1, 2 * Math.Min(below, above)));
    }

    /// <summary>Whether samples differ in spread about their medians, whatever their distribution.</summary>
    public static TestResult? FlignerKilleen(params IReadOnlyList<double>[] samples)
    {
        if (samples.Length < 2 || samples.Any(sample => sample.Count < 2)) return null;
        double[] ranks = samples.SelectMany(DistancesFromMedian).Ranks();
        double[] scores = [.. ranks.Select(rank => Normal.InvCDF(0, 1, 0.5 + rank / (2 * (ranks.Length + 1.0))))];
        double mean = scores.Mean(), between = 0;
        int start = 0;
        foreach (var sample in samples)
        {
            between += sample.Count * Math.Pow(scores[start..(start += sample.Count)].Mean() - mean, 2);
        }
        double chiSquared = between / scores.Variance();
        if (!double.IsFinite(chiSquared)) return null;
        return new TestResult(chiSquared, SpecialFunctions.GammaUpperRegularized((samples.Length - 1) / 2.0, chiSquared / 2));
    }

    /// <summary>Bonferroni's correction of a probability for the number of comparisons made.</summary>
    public static double Bonferroni(double pValue, int comparisons) => Math.Min(1, pValue * comparisons);

    private static IEnumerable<double> DistancesFromMedian(IReadOnlyList<double> sample)
    {
        // The two middle values of an even sample tie or not by this rounding, so it is done as in SciPy and R.
        double[] sorted = [.. sample.Order()];
        double median = (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
        return sample.Select(value => Math.Abs(value - median));
    }

    /// <summary>
    /// P(U at most u). The orderings with each U are the coefficients of the Gaussian binomial (m + n choose m).
    /// </summary>
    private static double ExactTail(int u, int m, int n)
    {
        double[] orderings = new double[u + 1];
        orderings[0] = 1;
        double all = 1;
        for (int i = 1; i <= m; i++)
        {
            for (int k = u; k >= n + i; k--) orderings[k] -= orderings[k - n - i];
            for (int k = i; k <= u; k++) orderings[k] += orderings[k - i];
            all = all * (n + i) / i;
        }
        return orderings.Sum() / all;
    }
}
