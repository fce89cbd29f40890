using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Recordings;

/// <summary>Finds the units on an extracellular trace: first by the height of their spikes, then by their firing.</summary>
internal static class NerveDetection
{
    private const double UpwardBias = 0.8; // Spikes of nearly equal lobes are taken upward, so that noise does not decide.
    private const double LobeExcess = 1.5; // A lag this much commoner than chance, and three deviations more, is a lobe.

    /// <summary>How far from a spike's top its lobes may lie, in half widths.</summary>
    private const int LobeReach = 16;

    /// <summary>The units, from the largest. Spikes that are left out get a note.</summary>
    public static List<DetectedCell> Cells(PreparedTrace trace, List<string> notes)
    {
        var (baseline, stated) = (trace.Profile.Baseline, trace.StatedHeights);
        double? level = stated.Count > 0 ? null : trace.Options.Rule.SpikeThreshold;
        int sign = (level is null ? baseline.Up >= UpwardBias * baseline.Down : level > baseline.Level) ? 1 : -1;
        double floor = stated.Count > 0 ? stated[0]
            : level is null ? PreparedTrace.NoiseMargin * Math.Max(baseline.Spread, trace.Profile.Noise)
            : Math.Max(trace.Profile.Noise, Math.Abs(level.Value - baseline.Level) / 2);
        var peaks = trace.Peaks(sign, floor).FindAll(peak => level is null || sign * (peak.Value - level) >= 0);
        // The levels explain a threshold that is never reached.
        if (peaks.Count == 0 && level is not null) return [trace.Cell("extracellular", trace.ByLevels())];

        List<double> bounds = stated.Count > 1
            ? stated
            : [floor, .. HeightClasses.Boundaries([.. peaks.Select(peak => peak.Height)])];
        var classes = Classes(peaks, bounds, trace.HalfSpike);
        if (trace.Options.SeparateUnits == false)
        {
            classes = [new SizeClass(
                floor, double.PositiveInfinity, [.. classes.SelectMany(size => size.Spikes).OrderBy(p => p.Time)])];
        }

        var cells = new List<DetectedCell>();
        foreach (var (low, high, spikes) in classes)
        {
            string heights = double.IsFinite(high) ? $"{low:G3} to {trace.Amount(high)}" : $"over {trace.Amount(low)}";
            var units = UnitsOf(trace, spikes, level is not null && classes.Count == 1
                ? "a spike is a peak beyond the threshold"
                : $"spikes reach {heights} {(sign > 0 ? "above" : "below")} the baseline");
            // The smaller classes collect whatever noise passes, so they must prove themselves.
            if (cells.Count == 0 || stated.Count > 1 || units.TrueForAll(IsSteady)) cells.AddRange(units);
            else if (spikes.Count > 0)
            {
                notes.Add($"{trace.Trace.Name}: {spikes.Count} smaller spikes ({heights}) are left out: no steady rhythm.");
            }
        }
        return cells;
    }

    private sealed record SizeClass(double Low, double High, List<Peak> Spikes);

    /// <summary>The spikes between each bound and the next, from the largest.</summary>
    private static List<SizeClass> Classes(List<Peak> peaks, List<double> bounds, double halfWidth) =>
    [
        .. bounds.Zip([.. bounds.Skip(1), double.PositiveInfinity], (low, high) => new SizeClass(low, high, WithoutLobes(
            small: peaks.FindAll(peak => peak.Height >= low && peak.Height < high),
            large: [.. peaks.Where(peak => peak.Height >= high).Select(peak => peak.Time)],
            halfWidth))).Reverse(),
    ];

    private static List<DetectedCell> UnitsOf(PreparedTrace trace, List<Peak> spikes, string method)
    {
        var units = trace.Options.SeparateUnits == false ? [spikes] : FiringPatterns.Separate(spikes, trace.Options.Rule);
        return [.. units.Select((unit, i) =>
            trace.Cell($"extracellular; {method}{FiringPatterns.Describe(i, units.Count)}", trace.ByPeaks(unit)))];
    }

    private static bool IsSteady(DetectedCell cell) => cell.Sweeps.Select(RhythmMeasure.OfCell)
        .Any(sweep => sweep is { Regime: Regime.Bursting, Period.Count: > 1 } or { Regime: Regime.Tonic, SpikeCount: > 10 });

    /// <summary>
    /// A large spike has smaller lobes before and after it. They recur at the same lags, as a small unit's spikes do not.
    /// </summary>
    private static List<Peak> WithoutLobes(List<Peak> small, double[] large, double halfWidth)
    {
        IEnumerable<int> Lags(Peak peak) => large[
                Series.CountBefore(large, peak.Time - LobeReach * halfWidth)..Series.CountBefore(
                    large, peak.Time + LobeReach * halfWidth)]
            .Select(time => LobeReach + (int)Math.Round((peak.Time - time) / halfWidth));
        int[] counts = new int[2 * LobeReach + 1];
        foreach (int lag in small.SelectMany(Lags)) counts[lag]++;
        double chance = Distribution.Quantile(counts.Select(count => (double)count), 0.5);
        return small.FindAll(peak => Lags(peak).All(lag => counts[lag] <= LobeExcess * chance + 3 * Math.Sqrt(chance + 1)));
    }
}
