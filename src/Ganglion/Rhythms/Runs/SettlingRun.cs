using Ganglion.Dynamics;
using Ganglion.Solvers;

namespace Ganglion.Rhythms;

/// <summary>
/// Steers a trajectory with no duration: to the judge's verdict, and on until enough of its attractor has been seen.
/// </summary>
internal sealed class SettlingRun(Lane lane, Judge judge, Observation observation, MeasureOptions options)
{
    /// <summary>Events that do not repeat are counted until their mean is known to about a tenth of their scatter.</summary>
    private const int FewestEvents = 64;

    private const int MostCrossings = 2_000_000;

    /// <summary>Levels suit a cycle once they are laid across a whole period, so more tries than this would not help.</summary>
    private const int MostLayings = 3;

    /// <summary>A run with no cycle of bursts after this long is given up.</summary>
    public double Patience { get; init; } = double.PositiveInfinity;

    /// <summary>The periods that are measured. The fraction makes room for an onset at each end.</summary>
    public double Periods { get; set; } = 4.1;

    public Action<double>? Progress { get; init; }

    /// <summary>The segments of the later half.</summary>
    public int Half => Math.Max(1, observation.WindowFrom(judge.Origin + 0.49 * (observation.Time - judge.Origin)));

    /// <summary>The verdict, the segments to measure, and the limit that ended the run if one did.</summary>
    public async Procedure<(AttractorVerdict Verdict, int Window, string? Limit)> Run()
    {
        AttractorVerdict? verdict = null;
        while (true)
        {
            bool hasBegun = await judge.Advance();
            observation.Checkpoint(lane);
            if (hasBegun) verdict ??= await judge.Examine();
            observation.Realign(lane);
            Progress?.Invoke(Math.Min(1, judge.Spent));
            if (verdict is { IsRegular: true }) return (verdict, await MeasureRegular(verdict), null);
            string? limit = Limit();
            if (verdict is not null && (limit is not null || verdict.Kind == AttractorKind.Undecided || HasSeenEnough()))
            {
                return (verdict, Half, null);
            }
            if (limit is not null) return (judge.Summary(), Half, limit);
            observation.Adapt(lane, Half);
        }
    }

    private string? Limit()
    {
        if (judge.Limit is { } limit) return limit;
        if (observation.Crossings > MostCrossings) return $"{MostCrossings:N0} threshold crossings";
        bool isLate = judge.Elapsed > Patience;

        // Measuring costs more than a short simulation, so it waits until there may have been enough cycles.
        if (!isLate && observation.Crossings < 2L * options.MaxCycles) return null;
        if (options.OutlastsDrift && judge.IsDrifting) return null;
        var cells = Rhythm().Cells.Where(cell => cell.Period is not null).ToList();
        // While a slow state is on the move, an oscillation with no bursts may be a part of one longer cycle.
        if (!cells.Exists(cell => cell.Regime == Regime.Bursting) && judge.IsDrifting) cells.Clear();
        int? cycles = cells.Min(cell => (int?)cell.Period!.Count);
        return 2 * cycles >= options.MaxCycles ? $"about {2 * cycles} cycles"
            : isLate && cycles is null ? $"a time of {judge.Elapsed:G3}"
            : null;
    }

    private Rhythm Rhythm() => RhythmMeasure.Of(observation.Read(Half), options.Reference);

    private bool HasSeenEnough() => observation.Covers(Half) && Rhythm().Cells.All(cell =>
        (cell.Regime == Regime.Bursting
            ? cell.Cycles.Length
            : Math.Max(cell.Cycles.Length, cell.Spikes.Length)) is 0 or >= FewestEvents);

    private async Procedure<int> MeasureRegular(AttractorVerdict verdict)
    {
        double period = verdict.LongestPeriod, since = verdict.Since;
        if (period == 0)
        {
            lane.ResetRanges();
            await judge.Advance();
            observation.Checkpoint(lane);
            return 1;
        }

        for (int layings = 0; ;)
        {
            int window = observation.WindowFrom(since);
            double seen = observation.Time - observation.StartOf(window);
            if (seen >= period && !observation.Covers(window) && layings++ < MostLayings)
            {
                observation.Adapt(lane, window);
                since = observation.Watches.Select(watch => watch.LaidAt).Where(double.IsFinite).Append(since).Max();
                continue;
            }

            if (seen >= Periods * period) return window;
            await judge.Trajectory.Advance(lane.Time + (seen < period ? period : Periods * period - seen), int.MaxValue, null);
            observation.Checkpoint(lane);
        }
    }
}
