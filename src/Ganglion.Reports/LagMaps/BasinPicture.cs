using Ganglion.LagMaps;
using Ganglion.Statistics;

namespace Ganglion.Reports.LagMaps;

/// <summary>
/// The basins of a map of two lags, on a raster finer than its grid of starts. Each pixel has the rhythm of the nearest known
/// point that it can reach without crossing a separatrix, so the basins end on the separatrices wherever those were found.
/// </summary>
internal sealed class BasinPicture
{
    private const int LeastSide = 300;

    /// <summary>In pixels. A path and a separatrix are both interpolated, so one this near may be on the wrong side.</summary>
    private const int Doubt = 4;

    private readonly (double From, double To)[] ranges;
    private readonly bool wraps;
    private readonly int side;
    private readonly bool[] walls, doubtful;
    private readonly MapRhythm?[] rhythms;

    /// <param name="map">A map of three cells, from a grid of starts.</param>
    public BasinPicture(LagMap map)
    {
        (ranges, wraps) = ([.. map.Options.Window!.Ranges], map.Options.Window.IsWhole);
        side = Math.Max(LeastSide, map.Options.Grid!.Value);
        (walls, doubtful, rhythms) = (new bool[side * side], new bool[side * side], new MapRhythm?[side * side]);
        foreach (int pixel in map.Separatrices.SelectMany(Along)) Wall(pixel);

        // A start's lags are only roughly those of its first cycle, so its path speaks for it where it has one.
        var ofStarts = map.Starts.SelectMany(start => Along(start.Path.IsEmpty ? [start.InitialLags] : start.Path)
            .Where(pixel => !doubtful[pixel]).Select(pixel => (pixel, start.Rhythm)));
        // A rhythm that no start reached has a basin too small to shade.
        var ofRhythms = map.Rhythms.Where(rhythm => rhythm.Kind != RhythmKind.CellSilent && rhythm.BasinShare > 0)
            .SelectMany(rhythm => rhythm.Orbit.SelectMany(point => Along([point])).Select(pixel => (pixel, (MapRhythm?)rhythm)));
        Spread(ofRhythms.Concat(ofStarts));
    }

    public double[] Xs => Centres(ranges[0]);

    public double[] Ys => Centres(ranges[1]);

    /// <summary>The rhythm of a pixel; null where the starts were unresolved.</summary>
    public MapRhythm? this[int column, int row] => rhythms[column * side + row];

    /// <summary>The rhythm of the pixel that holds some lags.</summary>
    public MapRhythm? At(double first, double second) =>
        this[Math.Min(side - 1, (int)Place(first, 0)), Math.Min(side - 1, (int)Place(second, 1))];

    private double[] Centres((double From, double To) range) =>
        [.. Enumerable.Range(0, side).Select(i => double.Lerp(range.From, range.To, (i + 0.5) / side))];

    private int? Pixel(int column, int row) =>
        wraps ? (column + side) % side * side + (row + side) % side
        : column >= 0 && column < side && row >= 0 && row < side ? column * side + row
        : null;

    private double Place(double lag, int axis) =>
        Circular.Wrap(lag - ranges[axis].From) / (ranges[axis].To - ranges[axis].From) * side;

    /// <summary>The pixels in view under a path whose points are joined the short way round.</summary>
    private IEnumerable<int> Along(ImmutableArray<ImmutableArray<double>> path)
    {
        double pixel = ranges.Min(range => range.To - range.From) / side;
        for (int i = 0; i < path.Length; i++)
        {
            var (from, to) = (path[i], path[Math.Min(i + 1, path.Length - 1)]);
            var (right, up) = (Circular.Difference(to[0], from[0]), Circular.Difference(to[1], from[1]));
            if (!double.IsFinite(right + up)) continue;
            int steps = 1 + (int)Math.Min(4.0 * side, Math.Max(Math.Abs(right), Math.Abs(up)) / pixel);
            for (int step = 0; step < steps; step++)
            {
                double share = (double)step / steps;
                double column = Place(from[0] + share * right, 0), row = Place(from[1] + share * up, 1);
                if (column < side && row < side) yield return (int)column * side + (int)row;
            }
        }
    }

    private void Wall(int pixel)
    {
        if (walls[pixel]) return;
        walls[pixel] = true;
        for (int right = -Doubt; right <= Doubt; right++)
        {
            for (int up = -Doubt; up <= Doubt; up++)
            {
                if (Pixel(pixel / side + right, pixel % side + up) is { } near) doubtful[near] = true;
            }
        }
    }

    /// <summary>Grows all the known points at one pace. A wall is passed only when there is nowhere else to grow.</summary>
    private void Spread(IEnumerable<(int Pixel, MapRhythm? Rhythm)> known)
    {
        var (reached, open, blocked) = (new bool[side * side], new Queue<int>(), new Queue<int>());
        void Reach(int pixel, MapRhythm? rhythm)
        {
            if (reached[pixel]) return;
            (reached[pixel], rhythms[pixel]) = (true, rhythm);
            (walls[pixel] ? blocked : open).Enqueue(pixel);
        }

        foreach (var (pixel, rhythm) in known) Reach(pixel, rhythm);
        (int Right, int Up)[] neighbours = [(1, 0), (-1, 0), (0, 1), (0, -1)];
        while (open.TryDequeue(out int pixel) || blocked.TryDequeue(out pixel))
        {
            foreach (var (right, up) in neighbours)
            {
                if (Pixel(pixel / side + right, pixel % side + up) is { } next) Reach(next, rhythms[pixel]);
            }
        }
    }
}
