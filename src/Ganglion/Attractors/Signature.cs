using Ganglion.Dynamics;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Attractors;

/// <summary>What the cells do on an attractor, which is enough to tell it from others wherever on it a run has ended.</summary>
internal sealed class Signature
{
    /// <summary>
    /// Two runs on one cycle agree this closely: in period, in shares of it, and in shares of a voltage's swing.
    /// </summary>
    private const double SamePeriod = 2e-3, SamePhase = 4e-3, SameRange = 0.02;

    /// <summary>The same for the means of motion that never repeats, and for rest in shares of a voltage's scale.</summary>
    private const double Alike = 0.15, SameLevel = 1e-3;

    /// <summary>Phases with a wider angular deviation, in cycles, have no meaningful mean.</summary>
    public const double Scattered = 0.08;

    public Signature(Measurement measurement, bool spikesAreBursts)
    {
        (Measurement, Verdict, Cells) = (measurement, measurement.Attractor!, [.. measurement.Rhythm.Cells]);
        CountsSpikes = spikesAreBursts && !Array.Exists(Cells, Bursts);
        Events = Array.ConvertAll(Cells, double[] (cell) => Bursts(cell) ? [.. cell.Cycles.Select(cycle => cycle.Onset)]
            : CountsSpikes && cell.Spikes.Length > 1 ? [.. cell.Spikes]
            : []);
        Reference = Array.FindIndex(Events, times => times.Length > 0);
        if (Reference < 0 || Verdict.Period is not { } period) return;
        double origin = Events[Reference][0];
        Onsets = Array.ConvertAll(Events, double[] (times) =>
        {
            if (times.Length == 0) return [];
            int count = Enumerable.Range(1, times.Length - 1).MinBy(k => Math.Abs(times[k] - times[0] - period));
            return [.. times.Take(count).Select(time => Circular.Wrap((time - origin) / period)).Order()];
        });
    }

    public Measurement Measurement { get; }

    public AttractorVerdict Verdict { get; }

    public CellRhythm[] Cells { get; }

    /// <summary>Whether no cell bursts, so that spikes give the lags.</summary>
    public bool CountsSpikes { get; }

    /// <summary>Each cell's onsets.</summary>
    public double[][] Events { get; }

    /// <summary>The first cell that has any; negative if none has.</summary>
    public int Reference { get; }

    /// <summary>On a cycle, each cell's onsets in one period, as shares of it.</summary>
    public double[][]? Onsets { get; }

    public static bool Bursts(CellRhythm cell) =>
        cell is { Regime: Regime.Bursting or Regime.Irregular, Period: not null, Cycles.Length: >= 2 };

    /// <summary>The mean time between a cell's onsets.</summary>
    public double Interval(int cell) => (Events[cell][^1] - Events[cell][0]) / (Events[cell].Length - 1);

    /// <summary>Where a cell's onsets fall in the cycles of the reference.</summary>
    public CircularSummary? Phases(int cell)
    {
        double[] marks = Reference < 0 ? [] : Events[Reference];
        return Circular.Summarise(Events[cell].Select(time => (time, Next: Series.CountBefore(marks, time)))
            .Where(each => each.Next > 0 && each.Next < marks.Length)
            .Select(each => (each.time - marks[each.Next - 1]) / (marks[each.Next] - marks[each.Next - 1])));
    }

    /// <param name="other">Another run's. One with no verdict is compared as loosely as motion that never repeats.</param>
    /// <param name="scales">For each cell, how far its voltage can range.</param>
    /// <param name="joinsFamilies">Whether a family that neither attracts nor repels counts once.</param>
    public bool IsSame(Signature other, double[] scales, bool joinsFamilies = false)
    {
        bool isExact = IsExact(this) && IsExact(other);
        if (IsExact(this) != IsExact(other) || (isExact && Verdict.Kind != other.Verdict.Kind)) return false;
        if (!Events.Zip(other.Events).All(pair => pair.First.Length > 0 == pair.Second.Length > 0)) return false;

        if (joinsFamilies && Verdict.IsNeutral && other.Verdict.IsNeutral) return true;
        foreach (var (mine, theirs, scale) in Cells.Zip(other.Cells, scales))
        {
            double slack = (isExact ? SameRange : Alike) * (mine.MaxVoltage - mine.MinVoltage ?? 0) + SameLevel * scale;
            if (Math.Abs(mine.MinVoltage - theirs.MinVoltage ?? 0) > slack) return false;
            if (Math.Abs(mine.MaxVoltage - theirs.MaxVoltage ?? 0) > slack) return false;
        }
        if (!isExact) return Enumerable.Range(0, Cells.Length).All(cell => Events[cell].Length == 0 || KeepsPace(other, cell));
        return !(Math.Abs(Verdict.Period / other.Verdict.Period - 1 ?? 0) > SamePeriod)
            && (Onsets is null || Array.Exists(other.Onsets![Reference], shift => Coincides(other, shift)));

        static bool IsExact(Signature each) => each.Verdict.Kind is AttractorKind.Rest or AttractorKind.Periodic;
    }

    private bool Coincides(Signature other, double shift) => Onsets!.Zip(other.Onsets!).All(cell =>
        cell.First.Length == cell.Second.Length
        && cell.First.All(mine => cell.Second.Any(theirs => Circular.Distance(mine, theirs - shift) < SamePhase)));

    private bool KeepsPace(Signature other, int cell) => Math.Abs(Interval(cell) / other.Interval(cell) - 1) < Alike
        && (Phases(cell) is not { AngularDeviation: < Scattered } mine
            || other.Phases(cell) is not { AngularDeviation: < Scattered } theirs
            || Circular.Distance(mine.Mean, theirs.Mean) < Scattered);
}
