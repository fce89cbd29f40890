using Ganglion.Input;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Recordings;

/// <summary>Turns a column of values and its column of times into evenly sampled sweeps.</summary>
internal static class TimeBase
{
    /// <summary>A pause this many times the longer steps is a break in the recording.</summary>
    private const double Break = 100;

    private const int ShortestSweep = 10;
    private const int MostResampled = 20_000_000;

    /// <summary>
    /// Blank values are interpolated over, unsorted rows are sorted, and a clock that restarts begins a new sweep.
    /// </summary>
    public static List<Episode> Sweeps(List<double> times, List<double> values, string path)
    {
        bool complete = values.TrueForAll(double.IsFinite);
        if (IsEven(times))
        {
            var even = Even(times, values);
            if (complete) return [even];
            times = [.. times.Select((_, i) => even.TimeOf(i))];
        }

        List<(double Time, double Value)> samples = [.. times.Zip(values).Where(sample => double.IsFinite(sample.First))];
        var runs = Restarts(samples) ?? [[.. samples.OrderBy(sample => sample.Time)]];
        var pieces = runs.Select(run => run.FindAll(sample => double.IsFinite(sample.Value))).SelectMany(SplitAtBreaks);
        return Episode.InSequence(pieces.Where(piece => piece.Count > 1).Select(piece => Resampled(piece, complete, path)));
    }

    /// <summary>Printed times are rounded, so each may be off the grid by the least step that they show.</summary>
    private static bool IsEven(List<double> times)
    {
        if (times.Count < 2 || !(times[^1] > times[0])) return false;
        double interval = (times[^1] - times[0]) / (times.Count - 1), leastStep = double.PositiveInfinity, worst = 0;
        for (int i = 1; i < times.Count; i++)
        {
            double step = times[i] - times[i - 1];
            if (!(step >= 0)) return false;
            if (step > 0) leastStep = Math.Min(leastStep, step);
            worst = Math.Max(worst, Math.Abs(times[i] - times[0] - i * interval));
        }
        return worst <= (leastStep < 0.99 * interval || leastStep > 1.01 * interval ? leastStep : 0.1 * interval);
    }

    private static Episode Even(List<double> times, List<double> values) =>
        Episode.Of(times[0], (times[^1] - times[0]) / (times.Count - 1), values);

    /// <summary>The runs between returns to the first time, or null when time goes back in some other way.</summary>
    private static List<List<(double Time, double Value)>>? Restarts(List<(double Time, double Value)> samples)
    {
        List<List<(double Time, double Value)>> runs = [[]];
        foreach (var sample in samples)
        {
            if (runs[^1].Count > 0 && sample.Time < runs[^1][^1].Time)
            {
                if (sample.Time != samples[0].Time || runs[^1].Count < ShortestSweep) return null;
                runs.Add([]);
            }
            runs[^1].Add(sample);
        }
        return runs;
    }

    private static IEnumerable<List<(double Time, double Value)>> SplitAtBreaks(List<(double Time, double Value)> run)
    {
        double[] steps = Series.Intervals([.. run.Select(sample => sample.Time)]);
        double longest = Break * Distribution.Quantile(steps.Where(step => step > 0), 0.99);
        int start = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            if (steps[i] > longest) yield return run[start..(start = i + 1)];
        }
        yield return run[start..];
    }

    /// <summary>Uneven samples, as an adaptive solver writes, are interpolated at one of their shorter steps.</summary>
    private static Episode Resampled(List<(double Time, double Value)> run, bool complete, string path)
    {
        List<double> times = [.. run.Select(sample => sample.Time)];
        if (complete && IsEven(times)) return Even(times, [.. run.Select(sample => sample.Value)]);
        double[] steps = [.. Series.Intervals(times).Where(step => step > 0)];
        if (2 * steps.Length < run.Count)
        {
            throw new InputException($"'{path}' gives several values for the same times. If a column tells the channels apart, " +
                "name it with --label-column; if the times are rounded, give --rate.");
        }

        double span = times[^1] - times[0];
        int count = (int)Math.Min(
            Math.Round(span / Distribution.Quantile(steps, 0.1)), Math.Min(MostResampled, 100.0 * run.Count));
        var values = new List<double>(count + 1);
        for (int i = 0, next = 1; i <= count; i++)
        {
            double time = times[0] + span * i / count;
            while (next < run.Count - 1 && times[next] <= time) next++;
            var (before, after) = (run[next - 1], run[next]);
            values.Add(after.Time > before.Time
                ? double.Lerp(before.Value, after.Value, (time - before.Time) / (after.Time - before.Time))
                : after.Value);
        }
        return Episode.Of(times[0], span / count, values);
    }
}
