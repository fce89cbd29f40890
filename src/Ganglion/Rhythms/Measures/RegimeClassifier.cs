using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>Decides what kind of activity an observation shows.</summary>
internal static class RegimeClassifier
{
    /// <summary>The greatest coefficient of variation of a steady period. Living circuits reach 0.3.</summary>
    private const double SteadyPeriod = 0.33;

    /// <summary>The greatest coefficient of variation of tonic spike intervals, which leaves room for adaptation.</summary>
    private const double SteadySpiking = 0.5;

    /// <summary>Activity has stopped when the silence after it is this many of its longest intervals.</summary>
    private const double Silence = 3;

    private const string TooShort = "no whole cycle was seen, so it may need a longer time";

    /// <returns>The regime, whether the cycles have a meaningful period, and a note for the user.</returns>
    public static (Regime Regime, bool Periodic, string? Note) Classify(Activity activity, ImmutableArray<Burst> bursts)
    {
        var (regime, periodic, note) = OfEvents(activity, bursts);
        if (activity.Growth >= 0) return (regime, periodic, note);

        // It may be bound for rest or for a smaller cycle, so it is never called silent.
        return (regime == Regime.Silent ? Regime.Subthreshold : regime, periodic, "its oscillation is still shrinking");
    }

    private static (Regime, bool, string?) OfEvents(Activity activity, ImmutableArray<Burst> bursts)
    {
        var spikes = activity.Spikes ?? [];
        double[] onsets = [.. bursts.Where(burst => !burst.CutAtStart).Select(burst => burst.Onset)];
        // The later half of a signal that still passes its threshold is no silence, however few events were seen whole.
        bool crossesLate = CrossesLate(activity);
        if (spikes.Count == 0 && onsets.Length == 0)
        {
            return crossesLate && bursts.Length > 0 ? (Regime.Irregular, false, TooShort) : WithoutEvents(activity);
        }

        double last = Math.Max(spikes.Count > 0 ? spikes[^1] : double.NegativeInfinity,
            onsets.LastOrDefault(double.NegativeInfinity));
        if (!crossesLate && HasStopped(activity, last, spikes.Count > onsets.Length ? spikes : onsets))
        {
            return WithoutEvents(activity) is (Regime.Subthreshold, _, _)
                ? (Regime.Subthreshold, true, $"it stays below its threshold after t = {last:G6}")
                : (Regime.Silent, false, $"it is silent after t = {last:G6}");
        }

        var intervals = Series.Summarise(Series.Intervals(spikes));
        int inBursts = bursts.Sum(burst => burst.Spikes ?? 0);
        bool mostlyLoneSpikes = activity.Epochs is null && 2 * inBursts < spikes.Count;
        if (Series.Summarise(Series.Intervals(onsets)) is { } period && !HasStopped(activity, bursts[^1].Offset, onsets))
        {
            return (period.Variation() <= SteadyPeriod && !mostlyLoneSpikes ? Regime.Bursting : Regime.Irregular, true, null);
        }
        if (intervals is not null && intervals.Variation() <= SteadySpiking && !IsInterrupted(spikes, intervals, bursts))
        {
            return (Regime.Tonic, false, null);
        }
        return (Regime.Irregular, false, onsets.Length < 2 && bursts.Length > 0 ? TooShort : null);
    }

    private static bool CrossesLate(Activity activity)
    {
        var late = Swing.Over(activity.Swings.Skip((activity.Swings.Count + 1) / 2));
        return activity.Rule.BurstThreshold is { } level && late.Min < level && level < late.Max && !late.IsFlat(activity.Scale);
    }

    private static (Regime, bool, string?) WithoutEvents(Activity activity)
    {
        if (activity.Swings.Count == 0) return (Regime.Silent, false, null);
        var swing = Swing.Over(activity.Swings);
        bool oscillates = Series.Summarise(Series.Intervals(activity.Waves)) is { Count: > 1 } period
            && period.Variation() <= SteadyPeriod && !HasStopped(activity, activity.Waves[^1], activity.Waves);
        return (oscillates ? Regime.Subthreshold : Regime.Silent, oscillates, MissedThreshold(activity.Rule, swing));
    }

    private static string? MissedThreshold(BurstRule rule, Swing swing)
    {
        if ((rule.BurstThreshold ?? rule.SpikeThreshold) is not { } threshold) return null;
        string name = rule.BurstThreshold is null ? "spike" : "burst";
        string range = swing.IsFlat() ? $"rests at {swing.Max:G5}" : $"stays between {swing.Min:G5} and {swing.Max:G5}";
        if (swing.With(threshold).IsFlat()) return $"it rests on the {name} threshold, {threshold:G5}";
        if (swing.Max < threshold) return $"the {name} threshold {threshold:G5} was never reached: the signal {range}";
        return swing.Min > threshold ? $"it never falls below the {name} threshold {threshold:G5}: the signal {range}" : null;
    }

    /// <summary>One long pause in a thousand intervals hardly shows in their variation.</summary>
    private static bool IsInterrupted(IReadOnlyList<double> spikes, Measure intervals, ImmutableArray<Burst> bursts) =>
        bursts.Length > 1 && Series.Intervals(spikes).Max() > 2 * Silence * intervals.Mean;

    /// <summary>Whether the second half of the observation holds a silence that the earlier events do not explain.</summary>
    private static bool HasStopped(Activity activity, double last, IReadOnlyList<double> events)
    {
        double silence = activity.End - last;
        return double.IsFinite(silence) && silence > (activity.End - activity.Start) / 2
            && silence > Silence * Series.Intervals(events).DefaultIfEmpty().Max();
    }
}
