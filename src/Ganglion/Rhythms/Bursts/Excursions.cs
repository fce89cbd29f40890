namespace Ganglion.Rhythms;

/// <summary>The spans that a signal spends above one level, collected from its crossings.</summary>
/// <param name="level">The level.</param>
/// <param name="guard">
/// For a noisy signal, a lower level that it must fall through before a new span can begin; otherwise the level itself.
/// </param>
internal sealed class Excursions(double level, double guard)
{
    private readonly List<double> rises = [], falls = [];
    private bool cleared = true;

    public double Level => level;

    public double Guard => guard;

    /// <summary>Every rise so far. A span that was already under way when watching began rose at minus infinity.</summary>
    public IReadOnlyList<double> Rises => rises;

    private bool IsAbove => rises.Count > falls.Count;

    public bool IsWatched { get; private set; }

    /// <summary>Watching begins, with the signal on one side of the level.</summary>
    public void Begin(bool above)
    {
        IsWatched = true;
        if (above) Cross(double.NegativeInfinity, rising: true);
    }

    public void Cross(double time, bool rising)
    {
        if (rising == IsAbove)
        {
            if (rising || rises.Count > 0) return;
            Cross(double.NegativeInfinity, rising: true);
        }
        if (!rising) falls.Add(time);
        else if (cleared) rises.Add(time);
        else falls.RemoveAt(falls.Count - 1);
        cleared = guard >= level;
    }

    public void Realign(double time, bool above)
    {
        if (above != IsAbove) Cross(time, above);
    }

    /// <summary>The signal has fallen through the guard.</summary>
    public void Clear() => cleared = !IsAbove;

    /// <summary>The rises within a window whose falls were seen too: an unfinished spike is no spike.</summary>
    public double[] Spikes(double start, double end)
    {
        int first = Series.CountBefore(rises, start), last = Series.CountBefore(falls, Math.BitIncrement(end));
        return first < last ? [.. rises[first..last]] : [];
    }

    /// <summary>The spans that reach into a window, cut at its edges.</summary>
    public List<Burst> Epochs(double start, double end)
    {
        var epochs = new List<Burst>();
        for (int i = Series.CountBefore(falls, start); i < rises.Count && rises[i] <= end; i++)
        {
            double fall = i < falls.Count ? falls[i] : double.PositiveInfinity;
            var seen = new Burst(Math.Max(rises[i], start), Math.Min(fall, end));
            epochs.Add(seen with { CutAtStart = rises[i] < start, CutAtEnd = fall > end });
        }
        return epochs;
    }
}
