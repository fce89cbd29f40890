using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Recordings;

/// <summary>Finds the cells on one trace: by levels, as for a model, or by peaks where a level cannot tell the spikes.</summary>
internal sealed class TraceDetection
{
    /// <summary>A peak must stand this many standard deviations out of the noise.</summary>
    private const double NoiseMargin = 5;

    /// <summary>In a cell, a bump under this share of the usual spike is a synaptic potential.</summary>
    private const double LeastShare = 0.25;

    /// <summary>The smallest spike that reaches a soma, in millivolts.</summary>
    private const double SmallestSpike = 2.5;

    private readonly TraceChannel trace;
    private readonly RecordingOptions options;
    private readonly string timeUnit;
    private readonly CancellationToken cancellation;
    private readonly SignalProfile profile;
    private readonly Envelope overview;
    private readonly List<Episode> sweeps;
    private readonly List<double> statedHeights;

    /// <param name="trace">A channel with at least one sample.</param>
    /// <param name="options">What the user has stated.</param>
    /// <param name="timeUnit">The unit of time, or empty where it is only a guess.</param>
    /// <param name="cancellation">Checked between blocks of samples.</param>
    public TraceDetection(TraceChannel trace, RecordingOptions options, string timeUnit, CancellationToken cancellation)
    {
        (this.trace, this.options, this.timeUnit, this.cancellation) = (trace, options, timeUnit, cancellation);
        overview = Envelope.Of(trace.Sweeps, cancellation);
        profile = SignalProfile.Of(trace, options.Signal);
        var own = options.Heights.Where(height => height.Channel is not null && ChannelChoice.Matches(trace, height.Channel)).ToList();
        statedHeights = [.. (own.Count > 0 ? own : options.Heights.Where(height => height.Channel is null)).Select(h => h.Height).Order()];
        // A stated height is one that the user read off the trace as it is.
        if (statedHeights.Count > 0) profile = profile with { Smoothing = 0 };
        sweeps = [.. trace.Sweeps.Select(sweep => sweep.Smoothed(profile.Smoothing))];
    }

    /// <summary>What the user should know about spikes that were left out.</summary>
    public List<string> Notes { get; } = [];

    private BurstRule Rule => options.Rule;

    private bool HasThreshold => Rule.BurstThreshold is not null || Rule.SpikeThreshold is not null;

    public List<DetectedCell> Cells()
    {
        if (profile.Kind == SignalKind.Extracellular && Rule.BurstThreshold is null) return OnNerve();
        if (profile.IsOnlyNoise && !HasThreshold && statedHeights.Count == 0) return [Cell("nothing stands out of the noise", FromPeaks([]))];

        var byLevel = ByLevels();
        if (HasThreshold && statedHeights.Count == 0) return [Cell("", byLevel)];
        var (peaks, least) = InCell();
        if (statedHeights.Count == 0 && !AreBetter(peaks, byLevel)) return [Cell("", byLevel)];
        var byPeaks = FromPeaks(peaks).Zip(byLevel, (activity, level) => activity with { Swings = level.Swings });
        return [Cell($"intracellular; a spike is a peak that stands {Amount(least)} above the slow wave", [.. byPeaks])];
    }

    private List<Activity> ByLevels()
    {
        var range = overview.Range;
        // The extremes of the raw trace are noise that smoothing has removed.
        double removed = profile.Smoothing == 0 ? 0 : Math.Min(range.Size / 4, 2 * profile.Noise * Math.Sqrt(2 * profile.Smoothing + 1));
        var traits = new SignalTraits(new Units(timeUnit, MembraneUnit(range)))
        {
            Noisy = !profile.IsClean,
            NoiseSpan = profile.IsClean ? null : 8 * profile.Noise,
        };
        return sweeps.ConvertAll(sweep =>
        {
            var signal = new SampledSignal(Rule, traits, new Swing(range.Min + removed, range.Max - removed), sweep.Start, sweep.End);
            foreach (var block in sweep.Blocks(margin: 0, cancellation))
            {
                var samples = block.Samples.Span;
                for (int i = 0; i < samples.Length; i++) signal.Add(sweep.TimeOf(block.First + i), samples[i]);
            }
            return signal.Read(trace.Name);
        });
    }

    /// <summary>Volts that no membrane could hold are those of the amplifier's output.</summary>
    private string MembraneUnit(Swing range) => RecordedUnits.Millivolts(trace.Unit) switch
    {
        1 when range.Min < -15 => "mV",
        1000 when range.Min is < -0.015 and > -0.2 => "V",
        _ => "",
    };

    private (List<Peak> Peaks, double LeastHeight) InCell()
    {
        if (statedHeights is [var stated, ..]) return (Peaks(sign: 1, stated), stated);
        if (profile.Spike is not { } spike) return ([], 0);

        double floor = Math.Max(NoiseMargin * spike.Noise, 0.1 * spike.Height);
        var peaks = Peaks(sign: 1, floor);
        double usual = Distribution.Quantile(peaks.Select(peak => peak.Height).Where(height => height > 0.4 * spike.Height), 0.5);
        double smallest = new SignalTraits(new Units(timeUnit, MembraneUnit(overview.Range))).InMillivolts(overview.Range) is { } range
            ? SmallestSpike * overview.Range.Size / range.Size
            : 0;
        double least = Math.Max(Math.Max(floor, smallest), LeastShare * usual);
        return (peaks.FindAll(peak => peak.Height >= least), least);
    }

    /// <summary>Levels are how a model is measured, so they are kept wherever they see what the peaks see.</summary>
    private bool AreBetter(List<Peak> peaks, List<Activity> byLevel)
    {
        int spikes = byLevel.Sum(sweep => sweep.Spikes?.Count ?? 0), plateaus = byLevel.Sum(sweep => sweep.Epochs?.Count ?? 0);
        if (peaks.Count < 2 || spikes > 1.5 * peaks.Count) return false;
        if (plateaus > 0) return peaks.Count > 1.5 * (plateaus + 1) && (!profile.IsClean || spikes < peaks.Count - 1);
        if (spikes > 0) return sweeps.Count > 1 || (profile.IsClean ? spikes < peaks.Count - 1 : spikes != peaks.Count);

        // The levels found nothing of a spike's size; small spikes are still brief.
        const double LongestSeconds = 0.02;
        return !(profile.Spike!.HalfWidth * sweeps[0].Interval * RecordedUnits.Seconds(timeUnit) > LongestSeconds);
    }

    private List<DetectedCell> OnNerve()
    {
        var baseline = profile.Baseline;
        double? level = statedHeights.Count > 0 ? null : Rule.SpikeThreshold;
        int sign = (level is null ? baseline.Up >= 0.8 * baseline.Down : level > baseline.Level) ? 1 : -1;
        double floor = statedHeights.Count > 0 ? statedHeights[0]
            : level is null ? NoiseMargin * Math.Max(baseline.Spread, profile.Noise)
            : Math.Max(profile.Noise, Math.Abs(level.Value - baseline.Level) / 2);
        var peaks = WithoutEchoes(Peaks(sign, floor).FindAll(peak => level is null || sign * (peak.Value - level) >= 0));
        if (peaks.Count == 0 && level is not null) return [Cell("extracellular", ByLevels())];

        bool separate = options.SeparateUnits ?? true;
        List<double> bounds = statedHeights.Count > 1 ? statedHeights
            : [floor, .. separate ? HeightClasses.Boundaries([.. peaks.Select(peak => peak.Height)]) : []];
        var cells = new List<DetectedCell>();
        for (int size = bounds.Count - 1; size >= 0; size--)
        {
            double low = bounds[size], high = size + 1 < bounds.Count ? bounds[size + 1] : double.PositiveInfinity;
            var spikes = peaks.FindAll(peak => peak.Height >= low && peak.Height < high);
            string heights = double.IsFinite(high) ? $"{low:G3} to {Amount(high)}" : $"over {Amount(low)}";
            string method = "extracellular; " + (level is not null && bounds.Count == 1
                ? "a spike is a peak beyond the threshold"
                : $"spikes reach {heights} {(sign > 0 ? "above" : "below")} the baseline");
            var units = UnitsOf(spikes, method, separate);
            // The smallest class collects whatever noise passes, so it must prove itself.
            if (cells.Count == 0 || statedHeights.Count > 1 || units.TrueForAll(IsSteady)) cells.AddRange(units);
            else Notes.Add($"{trace.Name}: {spikes.Count} smaller spikes, of {heights}, have no steady rhythm and are left out.");
        }
        return cells;
    }

    private List<DetectedCell> UnitsOf(List<Peak> spikes, string method, bool separate)
    {
        var units = separate ? FiringPatterns.Separate(spikes, Rule) : [spikes];
        return [.. units.Select((unit, i) => Cell(method + FiringPatterns.Describe(i, units.Count), FromPeaks(unit)))];
    }

    private static bool IsSteady(DetectedCell cell) =>
        cell.Sweeps.Any(sweep => RhythmMeasure.OfCell(sweep).Regime is Regime.Bursting or Regime.Tonic);

    private List<Peak> Peaks(int sign, double leastHeight)
    {
        // With no spikes to go by, one is taken to last a few milliseconds at the usual rates.
        int halfWidth = profile.Spike?.HalfWidth ?? (profile.Kind == SignalKind.Extracellular ? 8 : 32);
        double refractory = options.Refractory ?? (profile.Kind == SignalKind.Extracellular ? 2 * halfWidth * sweeps[0].Interval : 0);
        var finder = new PeakFinder(profile.Kind, sign, halfWidth, Math.Max(leastHeight, double.Epsilon), refractory);
        return [.. sweeps.SelectMany(sweep => finder.Find(sweep, cancellation))];
    }

    /// <summary>A large spike has smaller lobes before and after it, which are not spikes of a small unit.</summary>
    private List<Peak> WithoutEchoes(List<Peak> peaks)
    {
        double halfWidth = (profile.Spike?.HalfWidth ?? 1) * sweeps[0].Interval;
        bool IsEcho(int i, int direction, double within)
        {
            for (int j = i + direction; j >= 0 && j < peaks.Count && Math.Abs(peaks[j].Time - peaks[i].Time) < within; j += direction)
            {
                if (peaks[j].Height > 2.5 * peaks[i].Height) return true;
            }
            return false;
        }
        return [.. peaks.Where((_, i) => !IsEcho(i, -1, 12 * halfWidth) && !IsEcho(i, 1, 4 * halfWidth))];
    }

    private List<Activity> FromPeaks(List<Peak> peaks)
    {
        List<double> times = [.. peaks.Select(peak => peak.Time)];
        return sweeps.ConvertAll(sweep => new Activity(trace.Name)
        {
            Rule = Rule with { BurstThreshold = null, SpikeThreshold = statedHeights.Count > 0 ? null : Rule.SpikeThreshold },
            Start = sweep.Start,
            End = sweep.End,
            Spikes = times[Series.CountBefore(times, sweep.Start)..Series.CountBefore(times, sweep.TimeOf(sweep.Count) - sweep.Interval / 2)],
        });
    }

    private DetectedCell Cell(string method, List<Activity> activities)
    {
        string smoothed = profile.Smoothing > 0 && !profile.IsOnlyNoise ? $"averaged over {2 * profile.Smoothing + 1} samples" : "";
        var origin = new CellOrigin(trace, string.Join("; ", new[] { method, smoothed }.Where(part => part != ""))) { Overview = overview };
        return new DetectedCell(trace.Name, origin, activities);
    }

    private string Amount(double height) => $"{height:G3} {trace.Unit}".TrimEnd();
}
