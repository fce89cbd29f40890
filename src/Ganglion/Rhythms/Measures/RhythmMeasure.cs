using Ganglion.Input;
using Ganglion.Statistics;

namespace Ganglion.Rhythms;

/// <summary>The one ruler for models and recordings: from what cells did to their rhythm.</summary>
internal static class RhythmMeasure
{
    /// <summary>The greatest angular deviation of a locked phase. Phases spread evenly round the cycle have 0.225.</summary>
    private const double LockedPhase = 0.15;

    /// <param name="activities">The cells, on one clock.</param>
    /// <param name="reference">The cell in whose cycle phases are measured; by default the first that bursts steadily.</param>
    public static Rhythm Of(IReadOnlyList<Activity> activities, string? reference = null)
    {
        var cells = activities.Select(OfCell).ToList();
        var clock = reference is null
            ? cells.Find(cell => cell.Regime == Regime.Bursting) ?? cells.Find(HasCycles)
            : cells.Find(cell => cell.Name == reference) ?? throw new InputException(
                $"There is no reference cell '{reference}'.{Spelling.Hint(reference, cells.Select(cell => cell.Name))}");
        if (clock is null || !HasCycles(clock)) return new Rhythm([.. cells], null);

        double[] onsets = [.. clock.Cycles.Select(cycle => cycle.Onset)];
        return new Rhythm([.. cells.Select(cell => HasBursts(cell) ? WithPhases(cell, onsets) : cell)], clock.Name);
    }

    /// <summary>Every measure but the phases.</summary>
    public static CellRhythm OfCell(Activity activity)
    {
        var swing = activity.Swings.Count > 0 ? Swing.Over(activity.Swings) : (Swing?)null;
        if (swing?.IsFlat(activity.Scale) == true)
        {
            activity = activity with
            {
                Spikes = activity.Spikes is null ? null : [],
                Epochs = activity.Epochs is null ? null : [],
                Waves = [],
            };
        }

        var (bursts, rule) = BurstFinder.Find(activity);
        var (regime, periodic, note) = RegimeClassifier.Classify(activity, bursts);
        if (regime == Regime.Tonic) bursts = bursts.RemoveAll(burst => !burst.IsWhole || double.IsInfinity(activity.End));
        var cycles = CyclesOf(bursts);
        var whole = WholeRepeats(cycles, cycle => cycle.Onset, activity.Repeat);
        ImmutableArray<Cycle> periodicCycles = periodic ? [.. whole.SkipLast(1)] : [];
        var measured = activity.Repeat is null || periodicCycles.IsEmpty ? cycles : periodicCycles;
        return new CellRhythm(activity.Name)
        {
            Regime = regime,
            Rule = rule,
            Note = note,
            Period = regime == Regime.Subthreshold
                ? Series.Summarise(Series.Intervals(WholeRepeats(activity.Waves, time => time, activity.Repeat)))
                : Series.Summarise(periodicCycles.Select(cycle => cycle.Period)),
            BurstDuration = Series.Summarise(measured.Select(cycle => cycle.Duration)),
            InterburstInterval = Series.Summarise(periodicCycles.Select(cycle => cycle.InterburstInterval)),
            DutyCycle = Series.Summarise(periodicCycles.Select(cycle => cycle.DutyCycle)),
            SpikesPerBurst = Series.Summarise(measured.Select(cycle => (double?)cycle.Spikes)),
            SpikeRate = SpikeRate(activity, regime, periodic ? whole : []),
            IntraburstRate = Series.Summarise(measured.Select(cycle => IntraburstRate(activity.Spikes, cycle))),
            Latency = Series.Summarise(activity.Latencies),
            MinVoltage = swing?.Min,
            MaxVoltage = swing?.Max,
            SpikeCount = activity.Spikes?.Count,
            Spikes = [.. activity.Spikes ?? []],
            Bursts = bursts,
            Cycles = cycles,
        };
    }

    /// <summary>The events from the first to its last repetition, since a part of a pattern would bias a mean.</summary>
    private static ImmutableArray<T> WholeRepeats<T>(IReadOnlyList<T> events, Func<T, double> timeOf, double? repeat)
    {
        const double Slack = 1e-3; // Of the pattern: far more than the error of its period.
        for (int last = events.Count - 1; last > 0 && repeat is { } period; last--)
        {
            double repeats = (timeOf(events[last]) - timeOf(events[0])) / period;
            if (repeats > 1 - Slack && Math.Abs(repeats - Math.Round(repeats)) < Slack) return [.. events.Take(last + 1)];
        }

        return [.. events];
    }

    private static bool HasBursts(CellRhythm cell) => cell.Regime is Regime.Bursting or Regime.Irregular;

    private static bool HasCycles(CellRhythm cell) => HasBursts(cell) && cell.Period is not null;

    private static ImmutableArray<Cycle> CyclesOf(ImmutableArray<Burst> bursts)
    {
        var seen = bursts.RemoveAll(burst => burst.CutAtStart);
        return
        [
            .. seen.Select((burst, i) => new Cycle(
                burst.Onset,
                Duration: burst.IsWhole ? burst.Duration : null,
                Period: i + 1 < seen.Length ? seen[i + 1].Onset - burst.Onset : null,
                Spikes: burst.IsWhole ? burst.Spikes : null,
                Phase: null,
                OffsetPhase: null)),
        ];
    }

    private static CellRhythm WithPhases(CellRhythm cell, double[] reference)
    {
        ImmutableArray<Cycle> cycles = [.. cell.Cycles.Select(cycle => WithPhases(cycle, reference))];
        var phase = Series.SummarisePhases(cycles.Select(cycle => cycle.Phase));
        bool drifts = phase?.Deviation > LockedPhase;
        return cell with
        {
            Note = cell.Note ?? (drifts ? "it is not locked to the reference cell, so its mean phase says little" : null),
            Cycles = cycles,
            Phase = phase,
            OffsetPhase = Series.SummarisePhases(cycles.Select(cycle => cycle.OffsetPhase)),
        };
    }

    private static Cycle WithPhases(Cycle cycle, double[] reference)
    {
        int next = Series.CountBefore(reference, Math.BitIncrement(cycle.Onset));
        if (next == 0 || next == reference.Length) return cycle;
        double period = reference[next] - reference[next - 1];
        double phase = (cycle.Onset - reference[next - 1]) / period;
        return cycle with
        {
            Phase = Circular.Wrap(phase),
            OffsetPhase = cycle.Duration is { } duration ? Circular.Wrap(phase + duration / period) : null,
        };
    }

    private static Measure? SpikeRate(Activity activity, Regime regime, ImmutableArray<Cycle> cycles)
    {
        if (activity.Spikes is not { } spikes) return null;
        if (spikes.Count == 0) return new Measure(0, null, 0);
        if (regime == Regime.Bursting)
        {
            int Between(double from, double to) => Series.CountBefore(spikes, to) - Series.CountBefore(spikes, from);
            var rates = cycles.Zip(cycles.Skip(1), (cycle, next) => Between(cycle.Onset, next.Onset) / cycle.Period);
            var (first, last) = (cycles[0].Onset, cycles[^1].Onset);
            return Series.Summarise(rates) is { } rate ? rate with { Mean = Between(first, last) / (last - first) } : null;
        }

        double observed = activity.End - activity.Start;
        if (regime != Regime.Tonic && double.IsFinite(observed)) return new Measure(spikes.Count / observed, null, 1);
        return Series.Summarise(Series.Intervals(WholeRepeats(spikes, time => time, activity.Repeat))) is { Mean: > 0 } interval
            ? new Measure(1 / interval.Mean, regime == Regime.Tonic ? interval.Deviation / (interval.Mean * interval.Mean) : null,
                interval.Count)
            : null;
    }

    private static double? IntraburstRate(IReadOnlyList<double>? spikes, Cycle cycle)
    {
        if (cycle.Spikes is not (> 1 and int count)) return null;
        if (spikes is null) return (count - 1) / cycle.Duration;
        int first = Series.CountBefore(spikes, cycle.Onset);
        return (count - 1) / (spikes[Math.Min(first + count, spikes.Count) - 1] - spikes[first]);
    }
}
