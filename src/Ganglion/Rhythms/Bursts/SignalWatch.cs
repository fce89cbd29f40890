using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>
/// The levels at which one cell's signal is watched, and what their crossings amount to. Where the rule states no threshold
/// the levels are a ladder across the signal's range, and the rule is chosen afterwards from what each rung saw.
/// </summary>
internal sealed class SignalWatch
{
    private const double Shift = 0.1, NoisyShift = 0.3; // Of the range: less than would move a level to the next rung.
    private const double Rippled = 1.5; // Halfway between one crest on a plateau and two.
    private const double Plateau = 0.1, WideShare = 0.2, FullShare = 0.35; // Seconds, and shares of a cycle, that no spike fills.

    /// <summary>Heights in the range. The upper rungs catch small spikes on a plateau.</summary>
    private static readonly double[] Ladder = [0.5, 0.68, 0.86];

    /// <summary>How far below a level a noisy signal must fall to have left it, as a share of the range.</summary>
    private const double GuardDepth = 0.2;

    /// <summary>A wave below threshold rises through this share of the range, having fallen as far on the other side.</summary>
    private const double WaveCrest = 0.7;

    /// <summary>
    /// The threshold that stands for a reset lies this share of the range below it, so that a signal passes it first.
    /// </summary>
    private const double BelowReset = 0.01;

    private readonly BurstRule rule;
    private readonly SignalTraits traits;
    private readonly double[] stated;
    private readonly Excursions resets = new(0, 0);
    private Swing laid;
    private double lowestReset = double.PositiveInfinity;

    public SignalWatch(BurstRule rule, SignalTraits traits)
    {
        (this.rule, this.traits) = (rule, traits);
        stated = [.. new[] { rule.BurstThreshold, rule.SpikeThreshold }.OfType<double>()];
        Levels = new Excursions?[stated.Length > 0 ? stated.Length + 1 : Ladder.Length];
        for (int i = 0; i < stated.Length; i++) Levels[i] = new Excursions(stated[i], stated[i]);
    }

    /// <summary>The stated thresholds, then the crest of a wave; or the ladder. Null is a level not being watched.</summary>
    public Excursions?[] Levels { get; }

    /// <summary>The range of the signal since the start.</summary>
    public Swing Seen { get; set; } = Swing.Empty;

    /// <summary>When the levels that depend on the range were last laid.</summary>
    public double LaidAt { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the rule states a threshold.</summary>
    public bool HasThreshold => stated.Length > 0;

    /// <summary>
    /// Whether a level has a guard: with noise all do, and so does a slow wave's, which may carry synaptic ripple.
    /// </summary>
    public bool IsGuarded(int level) => traits.Noisy || (HasThreshold && level == stated.Length);

    /// <summary>Whether a signal with this range can only be measured by levels laid across it.</summary>
    public bool NeedsLevels(Swing swing) =>
        !swing.IsFlat(Seen.Size) && (traits.Noisy || !stated.Any(level => swing.Min < level && level < swing.Max));

    /// <summary>Whether the levels now laid suit a signal with this range.</summary>
    public bool Suits(Swing swing)
    {
        double change = Math.Abs(laid.Min - swing.Min) + Math.Abs(laid.Max - swing.Max);
        return !NeedsLevels(swing) || (double.IsFinite(LaidAt) && change <= (traits.Noisy ? NoisyShift : Shift) * swing.Size);
    }

    /// <summary>Lays the levels that depend on the range, forgetting what the old ones saw.</summary>
    public void Lay(Swing swing, double time)
    {
        (laid, LaidAt) = (swing, time);
        for (int i = 0; traits.Noisy && i < stated.Length; i++)
        {
            Levels[i] = new Excursions(stated[i], stated[i] - traits.NoiseSpan ?? GuardOf(stated[i]));
        }
        if (HasThreshold) Levels[^1] = new Excursions(swing.At(WaveCrest), swing.At(1 - WaveCrest));
        for (int i = 0; !HasThreshold && i < Ladder.Length; i++)
        {
            double level = swing.At(Ladder[i]);
            Levels[i] = new Excursions(level, traits.Noisy ? GuardOf(level) : level);
        }

        double GuardOf(double level) => level - Math.Min(GuardDepth * swing.Size, Math.Max(0, level - swing.Min) / 2);
    }

    /// <summary>The signal has been reset from a peak. That is a spike, and the next may follow at once.</summary>
    public void Reset(double time, double peak)
    {
        resets.Cross(time, rising: true);
        resets.Cross(time, rising: false);
        lowestReset = Math.Min(lowestReset, peak);
        foreach (var level in Levels) level?.Clear();
    }

    /// <summary>Takes away the levels that depend on the range, since locating crossings has its cost.</summary>
    public void Lift()
    {
        Array.Clear(Levels, stated.Length, Levels.Length - stated.Length);
        LaidAt = double.PositiveInfinity;
    }

    /// <summary>What the cell did in a window, given the signal's range in successive parts of it.</summary>
    /// <param name="name">The cell's name.</param>
    /// <param name="start">The start of the window.</param>
    /// <param name="end">Its end.</param>
    /// <param name="swings">The ranges.</param>
    /// <param name="pulses">The times from which latencies are measured, within the window or before it.</param>
    public Activity Read(string name, double start, double end, IReadOnlyList<Swing> swings, IReadOnlyList<double> pulses)
    {
        var swing = Swing.Over(swings);
        var middle = Levels[stated.Length];
        var (plateaus, spikes) = HasThreshold ? Stated(swing, start, end)
            : traits.Resets ? (null, resets.Rises.Count > 0 ? resets : null)
            : Inferred(swing.IsFlat(Seen.Size) ? swing : laid, start, end);
        var responses = (spikes ?? plateaus)?.Rises ?? [];
        return new Activity(name)
        {
            Rule = rule with
            {
                BurstThreshold = plateaus?.Level,
                SpikeThreshold = spikes == resets ? lowestReset - BelowReset * swing.Size : spikes?.Level,
            },
            Start = start,
            End = end,
            Epochs = plateaus?.Epochs(start, end),
            Spikes = spikes?.Spikes(start, end) ?? (plateaus is null ? [] : null),
            Waves = middle?.Spikes(start, end) ?? [],
            Swings = swings,
            Scale = Seen.Size,
            Latencies = [.. Latencies(responses, pulses, spikes == resets || (HasThreshold && !traits.Noisy)
                ? double.NegativeInfinity
                : LaidAt)],
        };
    }

    private static IEnumerable<double> Latencies(IReadOnlyList<double> responses, IReadOnlyList<double> pulses, double since)
    {
        for (int i = Series.CountBefore(pulses, since); i < pulses.Count; i++)
        {
            int next = Series.CountBefore(responses, pulses[i]);
            if (next < responses.Count && (i + 1 == pulses.Count || responses[next] < pulses[i + 1]))
            {
                yield return responses[next] - pulses[i];
            }
        }
    }

    private (Excursions? Plateaus, Excursions? Spikes) Stated(Swing swing, double start, double end)
    {
        if (rule.BurstThreshold is not { } level) return (null, Levels[0]);
        if (rule.SpikeThreshold is not null) return (Levels[0], Levels[1]);
        // A cell that fires without ever dropping below its burst threshold is tonic, so its oscillations are spikes.
        return (Levels[0],
            swing.Min > level && Levels[1]?.Spikes(start, end).Length > 1 && HasSpikeSize(swing) ? Levels[1] : null);
    }

    private (Excursions? Plateaus, Excursions? Spikes) Inferred(Swing swing, double start, double end)
    {
        if (Levels[0] is not { } middle || swing.IsFlat(Seen.Size) || !HasSpikeSize(swing)) return (null, null);
        double[] rises = middle.Spikes(start, end);
        // An upper rung must see clearly more, or one spike at the window's edge would decide.
        var busiest = Levels.MaxBy(rung => rung!.Spikes(start, end).Length - (rung == middle ? 0 : 1))!;
        if (rule.BurstGap is not null || !IsWide(middle.Epochs(start, end), rises)) return (null, busiest);
        if (busiest.Spikes(start, end).Length > Rippled * (rises.Length + 1)) return (middle, busiest);
        return traits.InMillivolts(swing) is { Max: < -40 } ? (null, null) : (middle, null);
    }

    private bool HasSpikeSize(Swing swing) => traits.Resets || traits.InMillivolts(swing) is not { Size: < 10 };

    /// <summary>
    /// A plateau lasts over a fifth of its cycle and, where time has a unit, over 50 ms; 100 ms is enough alone.
    /// Excursions that come in clusters are spikes, unless they fill much of the time.
    /// </summary>
    private bool IsWide(List<Burst> epochs, double[] rises)
    {
        double[] widths = [.. epochs.Where(epoch => epoch.IsWhole).Select(epoch => epoch.Duration).Order()];
        if (widths.Length == 0) return true;
        double width = widths[widths.Length / 2];
        double share = rises.Length > 1 ? width * (rises.Length - 1) / (rises[^1] - rises[0]) : 0;
        bool wide = traits.InSeconds(width) is { } seconds
            ? seconds > Plateau || (seconds > Plateau / 2 && share > WideShare)
            : share > WideShare;
        return wide && (GapInference.Infer(rises) is not { } gap || (share > FullShare && width > gap / 2));
    }
}
