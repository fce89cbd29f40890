using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;
using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>
/// The burst onsets of one trajectory, and the lags that they give. Its start counts as the first cell's onset 0.
/// </summary>
internal sealed class BurstLog
{
    /// <summary>An onset that is farther than this from where it was expected belongs to another cycle.</summary>
    private const double LargestStep = 0.3;

    private readonly Network network;
    private readonly double start;
    private readonly BurstDetector[] detectors;
    private readonly List<double>[] onsets;
    private readonly double[] durations, activeUntil;

    public BurstLog(Network network, Lane lane)
    {
        (this.network, start) = (network, lane.Time);
        (durations, activeUntil) = (new double[network.Cells], new double[network.Cells]);
        (detectors, onsets) = (new BurstDetector[network.Cells], new List<double>[network.Cells]);
        for (int i = 0; i < network.Cells; i++)
        {
            int cell = i;
            (detectors[cell], onsets[cell]) = (new(network.Rules[cell], burst => durations[cell] = burst.Duration), []);
        }
        for (int probe = 0; probe < network.Probes.Length; probe++)
        {
            var (_, level, isSpike) = network.Probes[probe];
            lane.Watch(probe, level, isSpike ? Direction.Rising : Direction.Both);
            if (!isSpike && lane.Probe(probe) >= level) Take(probe, start, rising: true);
        }
        onsets[0].Add(start);
    }

    /// <summary>The whole cycles of the first cell.</summary>
    public int Cycles => onsets[0].Count - 1;

    /// <summary>How long each cell's latest whole burst lasted.</summary>
    public double[] Durations => [.. durations];

    public IReadOnlyList<double> OnsetsOf(int cell) => onsets[cell];

    /// <summary>Takes a probe's crossing. True if it shows that a burst has begun.</summary>
    public bool Take(int probe, double time, bool rising)
    {
        var (cell, _, isSpike) = network.Probes[probe];
        double gap = network.Rules[cell].BurstGap ?? 0;
        activeUntil[cell] = rising && !isSpike ? double.PositiveInfinity : time + gap;
        bool begun = isSpike ? detectors[cell].Spike(time) : detectors[cell].Cross(time, rising);
        // A burst that is under way at the start seems to begin there.
        if (!begun || detectors[cell].Onset < start + gap + 1e-3 * network.Period) return false;
        onsets[cell].Add(detectors[cell].Onset);
        return true;
    }

    /// <summary>Bursting for a cell with an onset since a time; otherwise whether it is now active or at rest.</summary>
    public Regime RegimeOf(int cell, double since, double now) =>
        onsets[cell] is [.., var last] && last > since ? Regime.Bursting : activeUntil[cell] > now ? Regime.Tonic : Regime.Silent;

    /// <inheritdoc cref="PhaseLags.TryRead"/>
    public bool TryLags(int reference, int cycle, Span<double> lags, Regime[]? regimes = null) =>
        PhaseLags.TryRead(onsets, reference, cycle, lags, regimes);

    /// <summary>
    /// The lags in one cycle and the next, of the bursts nearest to some expected lags and of those that follow them. They are
    /// not wrapped, so they vary smoothly through 0. Null unless each cell bursts once in each cycle.
    /// </summary>
    public (double[] From, double[] To)? Step(int cycle, ReadOnlySpan<double> expected)
    {
        if (cycle + 2 > Cycles) return null;
        double first = onsets[0][cycle], second = onsets[0][cycle + 1], third = onsets[0][cycle + 2];
        double[] from = new double[expected.Length], to = new double[expected.Length];
        for (int lag = 0; lag < from.Length; lag++)
        {
            int burst = PhaseLags.FirstFrom(onsets[lag + 1], first + (expected[lag] - LargestStep) * (second - first));
            if (burst + 1 >= onsets[lag + 1].Count) return null;
            from[lag] = (onsets[lag + 1][burst] - first) / (second - first);
            to[lag] = (onsets[lag + 1][burst + 1] - second) / (third - second);
            if (from[lag] - expected[lag] > LargestStep || Math.Abs(to[lag] - from[lag]) > LargestStep) return null;
        }
        return (from, to);
    }

    /// <summary>Where each cell's bursts begin in a reference cell's last cycles, as shares; null unless they repeat.</summary>
    public double[][]? Repeat(int cycles, int reference, Regime[] regimes)
    {
        if (cycles >= onsets[reference].Count) return null;
        double end = onsets[reference][^1], span = end - onsets[reference][^(cycles + 1)], slack = 0.01 * span / cycles;
        var phases = new double[onsets.Length][];
        for (int cell = 0; cell < phases.Length; cell++)
        {
            phases[cell] = [];
            if (regimes[cell] != Regime.Bursting) continue;
            double earlier = onsets[cell][^1] - span;
            int match = PhaseLags.FirstFrom(onsets[cell], earlier - slack);
            if (onsets[cell][match] > earlier + slack) return null;
            phases[cell] = [.. onsets[cell].Skip(match + 1).Select(onset => Circular.Wrap((onset - end) / span)).Order()];
        }
        return phases;
    }

    /// <summary>Whether every cell that bursts has done so once in each of a reference cell's last cycles.</summary>
    public bool KeepsCount(int cycles, int reference, Regime[] regimes) => cycles + 1 < onsets[reference].Count
        && onsets.Where((_, cell) => regimes[cell] == Regime.Bursting).All(times =>
            Math.Abs(times.Count - PhaseLags.FirstFrom(times, onsets[reference][^(cycles + 1)]) - (cycles + 0.5)) < 1.6);

    /// <summary>The mean length of a cell's last few cycles.</summary>
    public double MeanPeriod(int cell, int cycles) => (onsets[cell][^1] - onsets[cell][^(cycles + 1)]) / cycles;
}
