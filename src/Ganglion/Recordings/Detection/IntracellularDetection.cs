using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Recordings;

/// <summary>
/// Measures a membrane potential by levels, as a model's is, unless peaks show spikes that no level can: small ones on a slow
/// wave, or those of a drifting or noisy trace.
/// </summary>
internal static class IntracellularDetection
{
    private const double Lopsided = 1.3; // Noise reaches about as far down as up.
    private const double Tall = 0.4; // Of the tallest peak, or of the range: below it lie synaptic potentials.
    private const double ClearlyMore = 1.5; // Two counts of the same spikes differ by far less.

    /// <summary>A bump under this share of the usual spike is a synaptic potential.</summary>
    private const double LeastShare = 0.25;

    /// <summary>
    /// The smallest spike that reaches a soma, in millivolts, and the longest half of such a spike, in seconds.
    /// </summary>
    private const double SmallestSpike = 3, LongestHalf = 0.03;

    public static DetectedCell Cell(PreparedTrace trace)
    {
        var rule = trace.Options.Rule;
        bool stated = rule.BurstThreshold is not null || rule.SpikeThreshold is not null || trace.StatedHeights.Count > 0;
        var byLevel = trace.ByLevels();
        if (!stated && IsNoise(trace.Profile, byLevel)) return trace.Cell("nothing stands out of the noise", trace.ByPeaks([]));
        if (rule.BurstThreshold is not null) return trace.Cell("", byLevel);
        var (peaks, least) = Spikes(trace);
        if (trace.StatedHeights.Count == 0 && !AreBetter(trace, peaks, byLevel)) return trace.Cell("", byLevel);
        return trace.Cell(
            $"intracellular; a spike is a peak that stands {trace.Amount(least)} above the slow wave",
            [.. trace.ByPeaks(peaks).Zip(byLevel, (activity, level) => activity with { Swings = level.Swings })]);
    }

    /// <summary>Any noise crosses levels. Unlike spikes, it has no sharp peaks, no order, and no preferred direction.</summary>
    private static bool IsNoise(SignalProfile profile, List<Activity> byLevel) =>
        profile.IsOnlyNoise || (profile is { IsClean: false, Spike: null }
            && profile.Baseline.Up < Lopsided * profile.Baseline.Down
            && byLevel.TrueForAll(sweep => sweep.Epochs is null && RhythmMeasure.OfCell(sweep).Regime == Regime.Irregular));

    private static (List<Peak> Peaks, double LeastHeight) Spikes(PreparedTrace trace)
    {
        if (trace.StatedHeights is [var stated, ..]) return (trace.Peaks(sign: 1, stated), stated);
        if (trace.Profile.Spike is not { } spike) return ([], 0);

        double floor = Math.Max(PreparedTrace.NoiseMargin * spike.Noise, 0.1 * spike.Height);
        var peaks = trace.Peaks(sign: 1, floor);
        double usual = Distribution.Quantile(peaks.Select(peak => peak.Height).Where(height => height > Tall * spike.Height),
            0.5);
        double smallest = trace.Traits.InMillivolts(trace.Range) is { } range ? SmallestSpike * trace.Range.Size / range.Size : 0;
        if (!(usual >= smallest)) return ([], 0);
        double least = Math.Max(floor, LeastShare * usual);
        double level = trace.Options.Rule.SpikeThreshold ?? double.NegativeInfinity;
        return (peaks.FindAll(peak => peak.Height >= least && peak.Value >= level), least);
    }

    private static bool AreBetter(PreparedTrace trace, List<Peak> peaks, List<Activity> byLevel)
    {
        int spikes = byLevel.Sum(sweep => sweep.Spikes?.Count ?? 0), plateaus = byLevel.Sum(sweep => sweep.Epochs?.Count ?? 0);
        bool clean = trace.Profile.IsClean, seeMore = peaks.Count > spikes + byLevel.Count;
        if (peaks.Count < 2 || spikes > ClearlyMore * peaks.Count) return false;

        // Noise or coarse sampling can hide the dip below a stated threshold between two spikes.
        if (trace.Options.Rule.SpikeThreshold is not null) return seeMore && spikes > 0 && (!clean || 2 * spikes > peaks.Count);

        bool spikeLike = trace.Profile.Spike!.Height > Tall * trace.Range.Size
            || !(trace.Traits.InSeconds(trace.HalfSpike) > LongestHalf);
        if (plateaus > 0) return spikeLike && peaks.Count > ClearlyMore * (plateaus + 1) && (seeMore || !clean);
        // Each sweep would choose a level of its own.
        if (spikes > 0) return byLevel.Count > 1 || (clean ? seeMore : spikes != peaks.Count);
        return !(trace.Traits.InSeconds(trace.HalfSpike) > LongestHalf);
    }
}
