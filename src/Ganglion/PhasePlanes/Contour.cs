namespace Ganglion.PhasePlanes;

/// <summary>The curves on which a function changes sign, by marching squares. A closed one ends with its first point.</summary>
internal static class Contour
{
    /// <summary>From values on a grid, which may be uneven, by linear interpolation. NaN leaves a hole.</summary>
    public static List<List<PlanePoint>> OfGrid(
        IReadOnlyList<double> xs, IReadOnlyList<double> ys, Func<int, int, double> value) =>
        March(xs, ys, value, (a, b, atA, atB) => a.Towards(b, atA / (atA - atB)));

    /// <summary>From the function itself, so that every point is on the curve. A jump counts, and a pole does not.</summary>
    public static List<List<PlanePoint>> Trace(
        IReadOnlyList<double> xs, IReadOnlyList<double> ys, Func<PlanePoint, double> function) =>
        March(xs, ys, (i, j) => function(new(xs[i], ys[j])), (a, b, _, _) => ZeroSet.Between(a, b, function));

    private static List<List<PlanePoint>> March(
        IReadOnlyList<double> xs, IReadOnlyList<double> ys, Func<int, int, double> value,
        Func<PlanePoint, PlanePoint, double, double, PlanePoint?> locate)
    {
        var values = new double[xs.Count, ys.Count];
        for (int i = 0; i < xs.Count; i++)
        {
            for (int j = 0; j < ys.Count; j++) values[i, j] = value(i, j);
        }
        var crossings = new OrderedDictionary<(int I, int J, bool IsVertical), EdgePoint?>();
        for (int i = 0; i + 1 < xs.Count; i++)
        {
            for (int j = 0; j + 1 < ys.Count; j++)
            {
                double sum = values[i, j] + values[i + 1, j] + values[i, j + 1] + values[i + 1, j + 1];
                if (double.IsNaN(sum)) continue;
                var (bottom, right, top, left) = (On(i, j, false), On(i + 1, j, true), On(i, j + 1, false), On(i, j, true));
                if ((bottom ?? right ?? top) is not null)
                {
                    Join(bottom, right, top, left, cutsOffFirstCorner: sum >= 0 != values[i, j] >= 0);
                }
            }
        }
        return Chain([.. crossings.Values.OfType<EdgePoint>()]);

        EdgePoint? On(int i, int j, bool isVertical)
        {
            var (k, l) = isVertical ? (i, j + 1) : (i + 1, j);
            if (values[i, j] >= 0 == values[k, l] >= 0) return null;
            if (crossings.TryGetValue((i, j, isVertical), out var known)) return known;
            var point = locate(new(xs[i], ys[j]), new(xs[k], ys[l]), values[i, j], values[k, l]);
            return crossings[(i, j, isVertical)] = point is { } found ? new(found) : null;
        }
    }

    private static void Join(EdgePoint? bottom, EdgePoint? right, EdgePoint? top, EdgePoint? left, bool cutsOffFirstCorner)
    {
        EdgePoint?[] sides = cutsOffFirstCorner ? [left, bottom, right, top] : [bottom, right, top, left];
        var found = sides.OfType<EdgePoint>().ToList();
        for (int i = 0; found.Count % 2 == 0 && i < found.Count; i += 2)
        {
            found[i].Neighbours.Add(found[i + 1]);
            found[i + 1].Neighbours.Add(found[i]);
        }
    }

    /// <summary>Open curves are followed from an end; whatever is left is closed.</summary>
    private static List<List<PlanePoint>> Chain(List<EdgePoint> crossings)
    {
        var curves = new List<List<PlanePoint>>();
        var seen = new HashSet<EdgePoint>();
        var joined = crossings.Where(crossing => crossing.Neighbours.Count > 0);
        foreach (var start in joined.OrderBy(crossing => crossing.Neighbours.Count))
        {
            var curve = new List<PlanePoint>();
            for (var at = start; at is not null && seen.Add(at); at = at.Neighbours.Find(next => !seen.Contains(next)))
            {
                curve.Add(at.Point);
            }
            if (curve.Count == 0) continue;
            if (start.Neighbours.Count == 2) curve.Add(start.Point);
            curves.Add(curve);
        }
        return curves;
    }

    private sealed class EdgePoint(PlanePoint point)
    {
        public PlanePoint Point { get; } = point;

        public List<EdgePoint> Neighbours { get; } = [];
    }
}
