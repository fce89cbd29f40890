using Ganglion.Statistics;

namespace Ganglion.Dynamics;

/// <summary>Whether returns that never repeat have stopped trending.</summary>
internal static class Stationarity
{
    /// <summary>Fewer returns than this leave too few in a block for its mean to say anything.</summary>
    public const int FewestReturns = 64;

    private const int Blocks = 8;

    /// <summary>
    /// The blocks' means may scatter by this share of the returns' own scatter. A steady trend gives 1, and independent returns
    /// give 0.35 at the fewest.
    /// </summary>
    private const double MostScatter = 0.45;

    /// <summary>
    /// The first state whose level or spread differs between blocks of the returns. Ranks make rare spikes harmless.
    /// </summary>
    public static int? Trending(List<Return> returns, StateScale scale, double precision)
    {
        var (first, middle, last) = (returns[0].State, returns[returns.Count / 2].State, returns[^1].State);
        for (int i = 0; i < scale.Length; i++)
        {
            double[] values = Values(returns, scale, i);
            if (values.Max() - values.Min() <= precision && scale.HasArrived(i, first, middle, last, precision)) continue;
            double[] ranks = Ranks(values);
            if (!IsMixed(ranks) || !IsMixed(Array.ConvertAll(ranks, Math.Abs))) return scale.StateAt(i);
        }

        return null;
    }

    /// <summary>The typical share by which the states' ranges differ between the earlier and the later returns.</summary>
    public static double RangeChange(List<Return> returns, StateScale scale, double precision)
    {
        var changes = Enumerable.Range(0, scale.Length).Select(i => Values(returns, scale, i))
            .Select(values => (Early: Range(values[..(values.Length / 2)]), Late: Range(values[(values.Length / 2)..])))
            .Where(ranges => ranges.Early > precision).Select(ranges => ranges.Late / ranges.Early - 1);
        return Math.Abs(Median(changes));

        static double Range(double[] values) => values.Max() - values.Min();
    }

    /// <summary>The typical distance between two returns.</summary>
    public static double Spread(List<Return> returns, StateScale scale)
    {
        var random = new RandomStream(seed: 1);
        return Median([.. returns.Select(each => scale.Distance(each.State, returns[random.Index(returns.Count)].State))]);
    }

    /// <summary>The typical distance from one return to the next.</summary>
    public static double Step(List<Return> returns, StateScale scale) =>
        Median(returns.Zip(returns.Skip(1), (one, next) => scale.Distance(one.State, next.State)));

    /// <summary>The typical distance from some returns to those of another trajectory that are nearest in time.</summary>
    public static double Separation(List<Return> returns, List<Return> others, StateScale scale)
    {
        int next = 0;
        return Median([.. returns.Select(each =>
        {
            while (next + 1 < others.Count && others[next].Time + others[next + 1].Time < 2 * each.Time) next++;
            return scale.Distance(each.State, others[next].State);
        })]);
    }

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : 0;

    private static double[] Values(List<Return> returns, StateScale scale, int state) =>
        [.. returns.Select(each => scale.Difference(each.State, returns[^1].State, state))];

    /// <summary>About a mean of zero. Equal values share a rank.</summary>
    private static double[] Ranks(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)];
        double[] sorted = [.. values], ranks = new double[values.Length];
        Array.Sort(sorted, order);
        for (int from = 0, to = 0; from < sorted.Length; from = to)
        {
            do to++; while (to < sorted.Length && sorted[to] == sorted[from]);
            for (int k = from; k < to; k++) ranks[order[k]] = (from + to - sorted.Length) / 2.0;
        }

        return ranks;
    }

    private static bool IsMixed(double[] values)
    {
        double mean = values.Average(), variance = values.Average(value => (value - mean) * (value - mean));
        double between = Enumerable.Range(0, Blocks).Average(block =>
            Math.Pow(values[(block * values.Length / Blocks)..((block + 1) * values.Length / Blocks)].Average() - mean, 2));
        return between <= MostScatter * MostScatter * variance;
    }
}
