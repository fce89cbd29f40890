using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>The lags of successive cycles, unwrapped: a lag that slips goes on past 1.</summary>
internal sealed class LagSeries(int dimension)
{
    private double[] values = new double[8 * dimension];

    public int Dimension { get; } = dimension;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Last => this[Count - 1];

    public ReadOnlySpan<double> this[int index] => values.AsSpan(index * Dimension, Dimension);

    /// <summary>Enough of a path to draw it. With one lag the picture is of lag against cycle, which needs every cycle.</summary>
    public static double[][] Outline(IEnumerable<double[]> path, double windowWidth = 1)
    {
        const double Spacing = 0.004;
        const int MostPoints = 500;
        var outline = new List<double[]>();
        foreach (double[] point in path.TakeWhile(_ => outline.Count < MostPoints))
        {
            if (outline.Count == 0 || point.Length == 1 || Torus.Distance(point, outline[^1]) >= Spacing * windowWidth)
            {
                outline.Add(point);
            }
        }
        return [.. outline];
    }

    public void Add(ReadOnlySpan<double> lags)
    {
        int at = Count++ * Dimension;
        if (at == values.Length) Array.Resize(ref values, 2 * at);
        for (int i = 0; i < Dimension; i++)
        {
            values[at + i] = at == 0 ? lags[i] : lags[i] - Math.Round(lags[i] - values[at + i - Dimension]);
        }
    }

    /// <summary>The end of the series, as a new one.</summary>
    public LagSeries From(int first)
    {
        var rest = new LagSeries(Dimension);
        for (int index = first; index < Count; index++) rest.Add(this[index]);
        return rest;
    }

    /// <summary>A series of one entry, the mean of these.</summary>
    public LagSeries Mean()
    {
        var mean = new LagSeries(Dimension);
        mean.Add(
            [.. Enumerable.Range(0, Dimension).Select(lag => Enumerable.Range(0, Count).Average(index => this[index][lag]))]);
        return mean;
    }

    /// <summary>The standard deviation of each lag, from an entry to the end.</summary>
    public double[] Spread(int first) => [.. Enumerable.Range(0, Dimension).Select(lag =>
        Rhythms.Series.Summarise(Enumerable.Range(first, Count - first).Select(index => this[index][lag]).ToArray())?.Deviation
            ?? 0)];

    /// <summary>The range of one lag between two entries, both included.</summary>
    public (double Low, double High) Range(int lag, int first, int last)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        for (int index = first; index <= last; index++)
        {
            (low, high) = (Math.Min(low, values[index * Dimension + lag]), Math.Max(high, values[index * Dimension + lag]));
        }
        return (low, high);
    }

    /// <summary>The widest range of any lag, from an entry to the end.</summary>
    public double Extent(int first)
    {
        double extent = 0;
        for (int lag = 0; lag < Dimension; lag++)
        {
            var (low, high) = Range(lag, first, Count - 1);
            extent = Math.Max(extent, high - low);
        }
        return extent;
    }

    /// <summary>
    /// The latest place, between two entries, where the line through the series passes a point: an index with a fraction.
    /// </summary>
    /// <param name="point">The point.</param>
    /// <param name="first">The first entry to look at.</param>
    /// <param name="last">The last.</param>
    /// <param name="reach">How near it must pass.</param>
    /// <param name="sag">What to add to that for each unit of a segment's length, since a chord cuts a curve's corners.</param>
    public double? Passes(ReadOnlySpan<double> point, int first, int last, double reach, double sag)
    {
        for (int index = last; index > first; index--)
        {
            var from = this[index - 1];
            // Most segments are far off in the last lag alone.
            if (Circular.Distance(point[^1], from[^1]) > reach + 0.05 + 2 * Math.Abs(this[index][^1] - from[^1])) continue;
            var (distance, along, length) = Torus.ToSegment(point, from, this[index]);
            if (distance <= reach + sag * length) return index - 1 + along;
        }
        return null;
    }

    public IEnumerable<double[]> Wrapped() => Enumerable.Range(0, Count).Select(index => Torus.Wrap(this[index]));
}
