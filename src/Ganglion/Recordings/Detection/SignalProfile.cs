using Ganglion.Models;

namespace Ganglion.Recordings;

/// <summary>
/// What a trace is like: its noise, the width and size of its spikes, and where the electrode was. Widths are in samples.
/// </summary>
internal sealed record SignalProfile
{
    private const double MostLoss = 5.5; // In deviations of the noise: smoothing that takes more has cut into a spike.
    private const double FilteredNoise = 0.7; // White noise gives 1 at any width; a smooth signal gives far less.
    private const double MostDrift = 0.5; // Of the spikes' size: a nerve's baseline is steady, and a membrane's is not.
    private const double Biphasic = 0.3; // An extracellular spike undershoots by at least this share.
    private const double StillGrowing = 1.3; // A peak that gains this much at twice the width is a slow wave.

    /// <summary>Among a million samples of noise the tallest peaks reach about six standard deviations.</summary>
    private const double Significant = 8;

    /// <summary>Noise under this share of the range needs no smoothing: the trace is as good as computed.</summary>
    private const double Clean = 3e-4;

    private const int WidestSmoothing = 128, WidestSpike = 1024;

    public required SignalKind Kind { get; init; }

    /// <summary>How many samples on each side can be averaged without blunting the signal.</summary>
    public required int Smoothing { get; init; }

    /// <summary>The standard deviation of the noise that smoothing leaves.</summary>
    public required double Noise { get; init; }

    public required bool IsClean { get; init; }

    /// <summary>Whether nothing stands out of the noise.</summary>
    public required bool IsOnlyNoise { get; init; }

    /// <summary>The sharp peaks, if there are any.</summary>
    public required SpikeShape? Spike { get; init; }

    /// <summary>The baseline of an extracellular trace.</summary>
    public required Baseline Baseline { get; init; }

    public static SignalProfile Of(TraceChannel trace, SignalKind? stated)
    {
        var raw = Excerpt.Of(trace.Sweeps);
        double rounding = 0.4 * raw.Resolution(), noise = Math.Max(raw.Noise(1), rounding);
        bool clean = noise < Clean * raw.Size;
        int reach = clean || raw.Size == 0 ? 0 : WidestFaithfulSmoothing(raw, noise);
        var smooth = raw.Smoothed(reach);

        var (peaks, troughs) = (SpikeShape.In(smooth, 1, reach, rounding), SpikeShape.In(smooth, -1, reach, rounding));
        var sharpest = troughs?.Height > (peaks?.Height ?? 0) ? troughs : peaks;
        var baseline = smooth.BaselineIn(Math.Max(256, 40 * (sharpest?.HalfWidth ?? 1)));
        var kind = stated ?? (sharpest is not null && !clean && IsExtracellular(baseline, trace.Unit)
            ? SignalKind.Extracellular
            : SignalKind.Intracellular);
        double left = Math.Max(noise / Math.Sqrt(2 * reach + 1), smooth.Noise(2 * reach + 1));
        return new SignalProfile
        {
            Kind = kind,
            Smoothing = reach,
            Noise = left,
            IsClean = clean,
            IsOnlyNoise = !clean && sharpest is null && IsFeatureless(smooth, left, reach),
            Spike = kind == SignalKind.Extracellular ? sharpest : peaks,
            Baseline = baseline,
        };
    }

    /// <summary>Widens the average for as long as what it removes is no larger than noise.</summary>
    private static int WidestFaithfulSmoothing(Excerpt raw, double noise)
    {
        int reach = 0;
        for (int wider = 1; wider <= Math.Min(WidestSmoothing, raw.LongestStretch / 400); wider *= 2)
        {
            if (raw.LostBySmoothing(wider) > MostLoss * noise) break;
            reach = wider;
        }
        return reach;
    }

    /// <summary>
    /// Filtered noise looks smooth from one sample to the next, but it too stops growing at spans of a few samples.
    /// </summary>
    private static bool IsFeatureless(Excerpt smooth, double noise, int reach)
    {
        int span = 2 * reach + 1, wider = Math.Min(16, smooth.LongestStretch / 100);
        double filtered = wider > span && smooth.Noise(wider / 2) > FilteredNoise * smooth.Noise(wider) ? smooth.Noise(wider) : 0;
        bool gaussian = smooth.Size > 6 * filtered;
        return smooth.Size < 1.5 * Significant * Math.Max(noise, gaussian ? filtered : 0);
    }

    /// <summary>Brief excursions from a level baseline that is no resting potential, either to both sides or from zero.</summary>
    private static bool IsExtracellular(Baseline baseline, string unit)
    {
        double size = Math.Max(baseline.Up, baseline.Down);
        if (baseline.Drift > MostDrift * size || size < 5 * baseline.Spread) return false;
        double[] scales = Unit.Millivolts(unit) is { } millivolts ? [millivolts] : [1, 1000];
        bool rests =
            scales.Any(scale => scale * baseline.Level is > -100 and < -25 && scale * (baseline.Level - baseline.Down) > -130);
        return !(rests && baseline.Down < baseline.Up)
            && (baseline.Down > Biphasic * size || Math.Abs(baseline.Level) < 0.1 * size);
    }

    /// <summary>The peaks of a signal at the least span at which they stop growing taller.</summary>
    /// <param name="HalfWidth">That span.</param>
    /// <param name="Height">How far the tallest stand out.</param>
    /// <param name="Noise">The standard deviation of the noise over that span.</param>
    internal sealed record SpikeShape(int HalfWidth, double Height, double Noise)
    {
        public static SpikeShape? In(Excerpt signal, int sign, int smoothing, double rounding)
        {
            int span = Math.Max(1, smoothing);
            double height = signal.Peakedness(span, sign);
            for (; span <= Math.Min(WidestSpike, signal.LongestStretch / 20); span *= 2)
            {
                double further = signal.Peakedness(2 * span, sign);
                if (further < StillGrowing * height && Math.Max(signal.Noise(span), rounding) is var noise
                    && height > Significant * noise)
                {
                    return new SpikeShape(span, height, noise);
                }
                height = further;
            }
            return null;
        }
    }
}
