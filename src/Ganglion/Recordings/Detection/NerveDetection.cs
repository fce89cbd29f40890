using Ganglion.Rhythms;

namespace Ganglion.Recordings;

/// <summary>Finds the units on an extracellular trace: first by the height of their spikes, then by their firing.</summary>
internal static class NerveDetection
{
    /// <summary>A peak this many times lower than a close neighbour is one of its lobes.</summary>
    private const double LobeRatio = 2.5;

    /// <summary>How far a spike's lobes reach before and after its top, in half widths.</summary>
    private const double LobesBefore = 4, LobesAfter = 12;

    /// <summary>The units, from the largest. Spikes that are left out get a note.</summary>
    public static List<DetectedCell> Cells(TraceView trace, List<string> notes)
    {
        var (baseline, stated) = (trace.Profile.Baseline, trace.StatedHeights);
        double? level = stated.Count > 0 ? null : trace.Options.Rule.SpikeThreshold;
        int sign = (level is null ? baseline.Up >= 0.8 * baseline.Down : level > baseline.Level) ? 1 : -1;
        double floor = stated.Count > 0 ? stated[0]
            : level is null ? TraceView.NoiseMargin * Math.Max(baseline.Spread, trace.Profile.Noise)
            : Math.Max(trace.Profile.Noise, Math.Abs(level.Value - baseline.Level) / 2);
        var peaks = trace.Peaks(sign, floor).FindAll(peak => level is null || sign * (peak.Value - level) >= 0);
        peaks = WithoutLobes(peaks, trace.HalfSpike, peak => LobeRatio * peak.Height);
        // The levels explain a threshold that is never reached.
        if (peaks.Count == 0 && level is not null) return [trace.Cell("extracellular", trace.ByLevels())];

        List<double> bounds = stated.Count > 1 ? stated
            : trace.Options.SeparateUnits == false ? [floor]
            : [floor, .. HeightClasses.Boundaries([.. peaks.Select(peak => peak.Height)])];
        var cells = new List<DetectedCell>();
        foreach (var (low, high) in bounds.Zip([.. bounds.Skip(1), double.PositiveInfinity]).Reverse())
        {
            var spikes = WithoutLobes(peaks, trace.HalfSpike, _ => high).FindAll(peak => peak.Height >= low && peak.Height < high);
            string heights = double.IsFinite(high) ? $"{low:G3} to {trace.Amount(high)}" : $"over {trace.Amount(low)}";
            var units = UnitsOf(trace, spikes, level is not null && bounds.Count == 1
                ? "a spike is a peak beyond the threshold"
                : $"spikes reach {heights} {(sign > 0 ? "above" : "below")} the baseline");
            // The smaller classes collect whatever noise passes, so they must prove themselves.
            if (cells.Count == 0 || stated.Count > 1 || units.TrueForAll(IsSteady)) cells.AddRange(units);
            else notes.Add($"{trace.Trace.Name}: {spikes.Count} smaller spikes ({heights}) have no steady rhythm and are left out.");
        }
        return cells;
    }

    private static List<DetectedCell> UnitsOf(TraceView trace, List<Peak> spikes, string method)
    {
        var units = trace.Options.SeparateUnits == false ? [spikes] : FiringPatterns.Separate(spikes, trace.Options.Rule);
        return [.. units.Select((unit, i) =>
            trace.Cell($"extracellular; {method}{FiringPatterns.Describe(i, units.Count)}", trace.ByPeaks(unit)))];
    }

    private static bool IsSteady(DetectedCell cell) => cell.Sweeps.Select(RhythmMeasure.OfCell)
        .Any(sweep => sweep is { Regime: Regime.Bursting, Period.Count: > 1 } or { Regime: Regime.Tonic, SpikeCount: > 10 });

    /// <summary>A large spike has smaller lobes before and after it, which are not spikes of a small unit.</summary>
    private static List<Peak> WithoutLobes(List<Peak> peaks, double halfWidth, Func<Peak, double> large)
    {
        bool IsBesideLarge(int i, int direction, double within)
        {
            for (int j = i + direction; j >= 0 && j < peaks.Count; j += direction)
            {
                if (Math.Abs(peaks[j].Time - peaks[i].Time) >= within * halfWidth) return false;
                if (peaks[j].Height >= large(peaks[i])) return true;
            }
            return false;
        }
        return [.. peaks.Where((_, i) => !IsBesideLarge(i, -1, LobesAfter) && !IsBesideLarge(i, 1, LobesBefore))];
    }
}
