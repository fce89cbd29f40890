using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>Finds the crossings in a sampled trace, so that it is measured exactly as a simulation is.</summary>
internal sealed class SampledSignal
{
    private const int Parts = 4;

    private readonly SignalWatch watch;
    private readonly Excursions[] levels;
    private readonly Swing[] swings = [.. Enumerable.Repeat(Swing.Empty, Parts)];
    private readonly double start, end;
    private double lastTime = double.NaN, lastValue;

    /// <summary>Prepares for samples from <paramref name="start"/> to <paramref name="end"/> with about this range.</summary>
    public SampledSignal(BurstRule rule, SignalTraits traits, Swing range, double start, double end)
    {
        (this.start, this.end) = (start, end);
        watch = new SignalWatch(rule, traits);
        watch.Lay(range, start);
        levels = [.. watch.Levels.OfType<Excursions>()];
    }

    /// <summary>The activity in a whole trace. Values that are not numbers are passed over.</summary>
    public static Activity Read(
        string name, ReadOnlySpan<double> times, ReadOnlySpan<double> values, BurstRule rule, Units? units = null)
    {
        var range = Swing.Empty;
        foreach (double value in values) range = double.IsFinite(value) ? range.With(value) : range;
        if (range.Size < 0) return new Activity(name) { Rule = rule };

        var traits = new SignalTraits(units ?? new Units()) { Noisy = IsNoisy(values) };
        var signal = new SampledSignal(rule, traits, range, times[0], times[^1]);
        for (int i = 0; i < values.Length; i++) signal.Add(times[i], values[i]);
        return signal.Read(name);
    }

    /// <summary>Noise turns a trace at two samples in three; a smooth one turns only at its peaks and troughs.</summary>
    public static bool IsNoisy(ReadOnlySpan<double> values)
    {
        int zigzags = 0;
        for (int i = 3; i < values.Length; i++)
        {
            double step = values[i - 1] - values[i - 2];
            if (step * (values[i] - values[i - 1]) < 0 && step * (values[i - 2] - values[i - 3]) < 0) zigzags++;
        }
        return zigzags > values.Length / 20;
    }

    /// <summary>Takes the next sample. Crossings are interpolated linearly.</summary>
    public void Add(double time, double value)
    {
        if (!double.IsFinite(value)) return;
        bool first = double.IsNaN(lastTime);
        foreach (var excursions in levels)
        {
            bool above = value >= excursions.Level;
            if (first) excursions.Begin(above);
            if (!first && above != lastValue >= excursions.Level)
            {
                excursions.Cross(lastTime + (time - lastTime) * (excursions.Level - lastValue) / (value - lastValue), above);
            }
            if (value < excursions.Guard) excursions.Clear();
        }
        int part = Math.Clamp((int)(Parts * (time - start) / (end - start)), 0, Parts - 1);
        swings[part] = swings[part].With(value);
        (lastTime, lastValue) = (time, value);
    }

    public Activity Read(string name) => watch.Read(name, start, end, [.. swings.Where(swing => swing.Size >= 0)], []);
}
