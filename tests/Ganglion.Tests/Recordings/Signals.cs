using Ganglion.Statistics;

namespace Ganglion.Tests.Recordings;

/// <summary>Traces whose spikes and bursts are known, since they were put there.</summary>
internal static class Signals
{
    public const double Rate = 5000;

    /// <summary>Bursts of evenly spaced spikes, the first at a given time.</summary>
    public static double[] Train(double first, double period, int bursts, int spikes, double interval) =>
        [.. from burst in Enumerable.Range(0, bursts) from spike in Enumerable.Range(0, spikes) select first + burst * period
            + spike * interval];

    public static double[] Noise(double seconds, double deviation, Func<double, double> baseline = null)
    {
        var random = new RandomStream(seed: 7);
        return [.. Enumerable.Range(0, (int)(seconds * Rate))
            .Select(i => (baseline?.Invoke(i / Rate) ?? 0) + deviation * random.Normal())];
    }

    /// <summary>Adds extracellular spikes: a peak, a trough, and a late lobe of a fifth of the height.</summary>
    public static double[] WithNerveSpikes(this double[] trace, double[] times, double height) =>
        trace.With(times, t => height * (Bell(t, 0.4e-3) - 0.6 * Bell(t - 1e-3, 0.5e-3) + 0.2 * Bell(t - 3e-3, 0.5e-3)));

    public static double[] WithSomaSpikes(this double[] trace, double[] times, double height) =>
        trace.With(times, t => height * Bell(t, 2e-3));

    /// <summary>A membrane potential whose 20 mV waves peak at a given time in each second.</summary>
    public static Func<double, double> SlowWave(double peak) => t => -62 + 20 * Math.Pow(Math.Cos(Math.PI * (t - peak)), 4);

    private static double Bell(double t, double width) => Math.Exp(-t * t / (width * width));

    private static double[] With(this double[] trace, double[] times, Func<double, double> shape)
    {
        double[] sum = [.. trace];
        foreach (double time in times)
        {
            int top = (int)(time * Rate);
            for (int i = Math.Max(0, top - 50); i < Math.Min(sum.Length, top + 50); i++) sum[i] += shape(i / Rate - time);
        }
        return sum;
    }
}
