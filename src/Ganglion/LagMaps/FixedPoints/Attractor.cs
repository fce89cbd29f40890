using Ganglion.Attractors;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>What a trajectory does in the long run, apart from its lags.</summary>
/// <param name="Kind">Locked, jitter or slipping: that of the cells that burst.</param>
/// <param name="Regimes">Whether each cell bursts, and if not what it does.</param>
/// <param name="Bursts">Each cell's bursts in one repeat of a locked pattern; otherwise empty.</param>
/// <param name="Drift">The turns that each lag makes in a cycle.</param>
internal sealed record Pattern(RhythmKind Kind, Regime[] Regimes, int[] Bursts, double[] Drift)
{
    /// <inheritdoc cref="Limit.IsBlurred"/>
    public bool IsBlurred { get; init; }

    public bool AllBurst => Array.TrueForAll(Regimes, regime => regime == Regime.Bursting);

    /// <summary>Whether every cell bursts once in every cycle, at a constant lag.</summary>
    public bool IsOneToOne => Bursts.Length > 0 && Array.TrueForAll(Bursts, count => count == 1);

    public static Pattern FixedPoint(int cells) =>
        new(RhythmKind.Locked, [.. Enumerable.Repeat(Regime.Bursting, cells)], [.. Enumerable.Repeat(1, cells)],
            new double[cells - 1]);
}

/// <summary>A rhythm, as a true simulation showed it.</summary>
/// <param name="Pattern">What kind it is.</param>
/// <param name="Orbit">Its lags: one point, the points of a pattern, or a curve.</param>
/// <param name="At">A state on it.</param>
/// <param name="Period">The mean cycle of the first cell that bursts.</param>
/// <param name="Durations">How long each cell's bursts last.</param>
internal sealed record Attractor(Pattern Pattern, LagSeries Orbit, TimedState At, double? Period, double[] Durations)
{
    /// <summary>
    /// Rhythms that jitter much are not told apart more finely than this, which is about one spike more or less.
    /// </summary>
    private const double FinestJitter = 0.03;

    /// <summary>Whether the orbit is all of it, and not a sample of a region.</summary>
    public bool IsClosed { get; init; } = true;

    /// <summary>Where each cell's bursts begin in one repeat of a locked pattern, where the lags alone do not say.</summary>
    public double[][] Onsets { get; init; } = [];

    /// <summary>The same as Newton's method found it, if it is a fixed point.</summary>
    public FixedPoint? Refined { get; init; }

    /// <summary>What the judge found when it followed the whole state on from there.</summary>
    public Signature? Signature { get; init; }

    /// <summary>For locked bursts that jitter, the standard deviation of each lag; otherwise empty.</summary>
    public double[] Spread { get; init; } = [];

    /// <summary>How far the mean lags of a short run may lie from its own.</summary>
    public double Reach => Spread.Length == 0
        ? StopRule.Resolution
        : Math.Max(Math.Clamp(10 * Spread.Max(), StopRule.Resolution, FinestJitter), 2 * Spread.Max());

    /// <summary>A rhythm that is locked one to one, with the leading multiplier of the whole state.</summary>
    public FixedPoint? WholeCycle => Pattern.IsOneToOne && Signature?.Verdict is { Multiplier: { } leading, Period: { } period }
        ? new FixedPoint([.. Torus.Wrap(Orbit.Last)], [leading], period)
        {
            At = new([.. Signature.Measurement.FinalState], Signature.Measurement.End),
            IsOfWholeState = true,
        }
        : null;

    public bool IsCurve => Pattern.Kind != RhythmKind.Locked;

    /// <summary>Whether a trajectory that settled with some pattern and lags is on this attractor.</summary>
    public bool Holds(Pattern pattern, ReadOnlySpan<double> lags)
    {
        if (!pattern.Regimes.AsSpan().SequenceEqual(Pattern.Regimes)) return false;
        if (!IsClosed) return SharesRegion(pattern, lags);
        if (IsCurve) return Orbit.Passes(lags, 0, Orbit.Count - 1, 2.5 * StopRule.Resolution, sag: 0.1) is not null;
        bool sameRatio = pattern.Bursts.Length == 0 || pattern.Bursts.AsSpan().SequenceEqual(Pattern.Bursts);
        return sameRatio && IsWithin(Reach, lags);
    }

    public bool IsWithin(double reach, ReadOnlySpan<double> lags)
    {
        if (IsCurve) return Orbit.Passes(lags, 0, Orbit.Count - 1, reach, sag: 0) is not null;
        for (int index = 0; index < Orbit.Count; index++)
        {
            if (Torus.Distance(Orbit[index], lags) <= reach) return true;
        }
        return false;
    }

    private bool SharesRegion(Pattern pattern, ReadOnlySpan<double> lags)
    {
        double slack = 0.1 * Pattern.Drift.Max(Math.Abs);
        for (int lag = 0; lag < lags.Length; lag++)
        {
            var (low, high) = Orbit.Range(lag, 0, Orbit.Count - 1);
            bool isInRange = Circular.Distance(lags[lag], (low + high) / 2) <= 0.55 * (high - low) + 2.5 * StopRule.Resolution;
            if (!isInRange || Math.Abs(pattern.Drift[lag] - Pattern.Drift[lag]) > slack) return false;
        }
        return pattern.Kind == Pattern.Kind;
    }
}
