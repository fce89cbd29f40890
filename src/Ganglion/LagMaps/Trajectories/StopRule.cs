using Ganglion.Attractors;

namespace Ganglion.LagMaps;

/// <summary>What a series of lags has come to.</summary>
/// <param name="Kind">Locked, jitter or slipping.</param>
/// <param name="Length">How many of the last entries trace it.</param>
/// <param name="Drift">The turns that each lag makes in a cycle.</param>
/// <param name="IsClosed">Whether those entries are all of it; otherwise they wander through a region.</param>
internal sealed record Limit(RhythmKind Kind, int Length, double[] Drift, bool IsClosed = true)
{
    /// <summary>
    /// Whether it is locked but for a wobble too small to matter, such as spikes cause. Its entries are then averaged.
    /// </summary>
    public bool IsBlurred { get; init; }

    /// <summary>Where spikes make the lags jitter by more than a blur, the standard deviation of each.</summary>
    public double[] Spread { get; init; } = [];
}

/// <summary>
/// Decides whether a series of lags has reached its attractor. Small steps prove nothing, since slow drift has them too: the
/// steps must shrink so that all that remains of them is small, or the series must retrace itself.
/// </summary>
internal static class StopRule
{
    /// <summary>The most cycles in the pattern of a locked rhythm.</summary>
    public const int LongestPattern = 7;

    /// <summary>Lags that differ by less than this belong to one rhythm.</summary>
    public const double Resolution = 2e-3;

    /// <summary>Lags that keep moving within less than this count as locked.</summary>
    private const double Blur = 5e-3;

    /// <summary>How far a locked series may still have to go.</summary>
    private const double Precision = 2e-4;

    /// <summary>Movement that the solver's own error may cause.</summary>
    private const double Noise = 1e-5;

    private const double Miss = 3e-4, Sag = 0.02;

    /// <summary>The limit, or null if it is too early to say.</summary>
    public static Limit? Judge(LagSeries lags, bool mayJitter)
    {
        for (int stride = 1; stride <= LongestPattern; stride++)
        {
            if (Converges(lags, stride)) return Locked(lags, stride);
        }
        return (mayJitter ? Jittering(lags) : null) ?? Retraced(lags) ?? Stationary(lags);
    }

    /// <summary>When to judge next: often at first, and then at a small share of the cycles already spent.</summary>
    public static int NextCheckpoint(int count) => count + Math.Max(1, count / 8);

    private static Limit Locked(LagSeries lags, int length) =>
        new(RhythmKind.Locked, length, new double[lags.Dimension])
        {
            IsBlurred = length > 1 && lags.Extent(lags.Count - length) < Blur,
        };

    /// <summary>Compares the movement in the last two windows, and sums the geometric series that they begin.</summary>
    private static bool Converges(LagSeries lags, int stride)
    {
        int last = lags.Count - 1, window = Math.Max(3, lags.Count / (10 * stride));
        if (last < 2 * window * stride || Torus.Distance(lags[last], lags[last - stride]) > Precision) return false;
        // Lags that alternate on their way to a shorter pattern are not a pattern twice as long.
        for (int shorter = 1; shorter < stride; shorter++)
        {
            if (stride % shorter == 0 && Torus.Distance(lags[last], lags[last - shorter]) < Resolution / 2) return false;
        }
        double later = Movement(last), earlier = Movement(last - window * stride);
        if (earlier > 20 * Precision || later > Precision) return false;
        return later < Noise || later * later < Precision * (earlier - later);

        double Movement(int end)
        {
            double movement = 0;
            for (int back = 1; back <= window; back++)
            {
                movement = Math.Max(movement, Torus.Distance(lags[end], lags[end - back * stride]));
            }
            return movement;
        }
    }

    /// <summary>
    /// Lags that scatter about one place from cycle to cycle, in no short pattern, and whose mean stays put within that scatter.
    /// </summary>
    private static Limit? Jittering(LagSeries lags)
    {
        const int FewestCycles = 16;
        const double Patternless = 0.3, StandardErrors = 2;
        int first = lags.Count / 3, length = lags.Count - first;
        if (length < FewestCycles || lags.Extent(first) < Blur || !IsRough(lags, first)) return null;
        double[] spread = lags.Spread(first);
        for (int lag = 0; lag < spread.Length; lag++)
        {
            double[] values = [.. Enumerable.Range(first, length).Select(index => lags[index][lag])];
            double shift = values[(length / 2)..].Average() - values[..(length / 2)].Average();
            if (spread[lag] > Attractors.Signature.Scattered) return null;
            if (Math.Abs(shift) > Resolution + StandardErrors * 2 * spread[lag] / Math.Sqrt(length)) return null;
        }
        bool repeats = Enumerable.Range(1, LongestPattern).Any(stride => Enumerable.Range(lags.Count - length / 2, length / 2)
            .Average(index => Torus.Distance(lags[index], lags[index - stride])) < Patternless * spread.Max());
        return repeats ? null : Locked(lags, length) with { IsBlurred = true, Spread = spread };
    }

    /// <summary>A closed curve: the series is where it was long ago, and has been following its old track for a while.</summary>
    private static Limit? Retraced(LagSeries lags)
    {
        int last = lags.Count - 1, wait = Math.Max(30, last / 4);
        if (lags.Passes(lags.Last, 0, last - wait, Miss, Sag) is not { } passage) return null;
        double span = last - passage;
        int first = (int)passage;
        double[] turns = [.. Enumerable.Range(0, lags.Dimension).Select(lag => Math.Round(lags[last][lag] - lags[first][lag]))];
        if (turns.Any(turn => turn != 0))
        {
            var slipping = new Limit(RhythmKind.Slipping, last - first + 1, Array.ConvertAll(turns, turn => turn / span));
            return Follows(lags, (int)span, wait, Miss) ? slipping with { IsClosed = Winding.IsSimple(turns) } : null;
        }

        double extent = lags.Extent(first);
        if (extent < Resolution) return Travelled(lags, first) > 10 * extent ? Locked(lags, last - first) : null;
        // A spiral that is nearly neutral also retraces itself, so a circle must keep its size for longer, and more closely.
        (wait, double miss) = (Math.Max(100, last / 3), Math.Min(Miss, 0.003 * extent));
        if (lags.Passes(lags.Last, 0, last - wait, miss, Sag) is not { } earlier) return null;
        bool isCircle = Follows(lags, last - (int)earlier, wait, miss) && lags.Extent((int)earlier) < 1.01 * lags.Extent(first);
        return !isCircle ? null
            : extent < Blur ? Locked(lags, last - first)
            : new Limit(RhythmKind.Jitter, last - (int)earlier + 1, turns);
    }

    private static bool Follows(LagSeries lags, int span, int wait, double miss) => ((int[])[span / 8, span / 4]).All(back =>
        lags.Passes(lags[lags.Count - 1 - back], 0, lags.Count - 1 - back - wait, miss, Sag) is not null);

    /// <summary>
    /// Wandering that never closes, as when two cells slip apart: the last two quarters of the series are alike.
    /// </summary>
    private static Limit? Stationary(LagSeries lags)
    {
        const int FewestTurns = 5, LongBounded = 200;
        int last = lags.Count - 1, quarter = last / 4, middle = last - quarter, first = middle - quarter;
        if (quarter < 40) return null;
        var (drift, isRough) = (new double[lags.Dimension], IsRough(lags, first));
        for (int lag = 0; lag < drift.Length; lag++)
        {
            double before = lags[middle][lag] - lags[first][lag], after = lags[last][lag] - lags[middle][lag];
            if (Math.Abs(after) >= FewestTurns && Math.Abs(after - before) < 0.1 * Math.Abs(after))
            {
                drift[lag] = (before + after) / (2 * quarter);
                continue;
            }
            if (!(isRough ? KeepsSpread(lags, lag, first) : KeepsRange(lags, lag, first, middle))) return null;
        }
        if (drift.Any(rate => rate != 0)) return new Limit(RhythmKind.Slipping, 2 * quarter + 1, drift, IsClosed: false);
        double extent = lags.Extent(first);
        if ((!isRough && quarter < LongBounded) || Travelled(lags, middle) < 10 * extent) return null;
        return extent < Blur ? Locked(lags, 2 * quarter) : new Limit(RhythmKind.Jitter, 2 * quarter + 1, drift, IsClosed: false);
    }

    /// <summary>Whether the steps change as much as they measure, as in chaos and unlike a slow rotation.</summary>
    private static bool IsRough(LagSeries lags, int first)
    {
        double turning = 0;
        for (int index = first + 2; index < lags.Count; index++)
        {
            turning += Enumerable.Range(0, lags.Dimension)
                .Max(lag => Math.Abs(lags[index][lag] - 2 * lags[index - 1][lag] + lags[index - 2][lag]));
        }
        return turning > Travelled(lags, first);
    }

    private static bool KeepsRange(LagSeries lags, int lag, int first, int middle)
    {
        var (early, late) = (lags.Range(lag, first, middle), lags.Range(lag, middle, lags.Count - 1));
        return Math.Max(Math.Abs(late.Low - early.Low), Math.Abs(late.High - early.High)) <= Precision
            + 0.01 * (late.High - late.Low);
    }

    /// <summary>
    /// The extremes of chaos never repeat, so each end of the range need only show no trend beyond its own scatter.
    /// </summary>
    private static bool KeepsSpread(LagSeries lags, int lag, int first)
    {
        const int Blocks = 8;
        int length = (lags.Count - 1 - first) / Blocks;
        var ranges = Enumerable.Range(0, Blocks)
            .Select(block => lags.Range(lag, first + block * length, first + (block + 1) * length)).ToList();
        return IsLevel([.. ranges.Select(range => range.Low)]) && IsLevel([.. ranges.Select(range => range.High)]);

        static bool IsLevel(double[] ends)
        {
            double[] early = ends[..(Blocks / 2)], late = ends[(Blocks / 2)..];
            return Math.Abs(late.Average() - early.Average()) <= Noise
                + Math.Min(early.Max() - early.Min(), late.Max() - late.Min()) / 2;
        }
    }

    private static double Travelled(LagSeries lags, int first) =>
        Enumerable.Range(first + 1, lags.Count - first - 1).Sum(index => Torus.Distance(lags[index], lags[index - 1]));
}
