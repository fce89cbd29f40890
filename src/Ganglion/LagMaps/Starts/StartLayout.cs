using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>Ways to spread initial lags over a window.</summary>
internal static class StartLayout
{
    /// <summary>
    /// A grid of one or two lags, moved off the lines on which two cells are in phase. The last lag varies fastest.
    /// </summary>
    public static double[][] Lattice(LagWindow window, int side) => window.Ranges.Length == 1
        ? [.. Enumerable.Range(0, side).Select(i => window.Place((i + 0.25) / side))]
        : [.. Enumerable.Range(0, side * side)
            .Select(index => window.Place((index / side + 0.25) / side, (index % side + 0.75) / side))];

    /// <summary>Independent uniform samples, for which the usual intervals of a share hold.</summary>
    public static double[][] Random(LagWindow window, int count, long seed) => [.. Enumerable.Range(0, count).Select(index =>
    {
        var random = new RandomStream(seed, index);
        return window.Place([.. window.Ranges.Select(_ => random.Uniform())]);
    })];

    /// <summary>
    /// Even steps in the last lag, and steps of the golden ratio in the one before. That covers a square evenly,
    /// and unlike a grid it cannot fall in step with a ripple.
    /// </summary>
    public static double[][] Spiral(LagWindow window, int count) => [.. Enumerable.Range(0, count).Select(index =>
    {
        double golden = Circular.Wrap(0.1 + index * (Math.Sqrt(5) - 1) / 2);
        return window.Ranges.Length == 1 ? window.Place(golden) : window.Place(golden, (index + 0.5) / count);
    })];
}
