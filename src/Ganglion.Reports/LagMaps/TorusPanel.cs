using Ganglion.LagMaps;
using Ganglion.Reports.Figures;
using Ganglion.Statistics;

namespace Ganglion.Reports.LagMaps;

/// <summary>
/// A panel that shows a window on the torus of two lags. The whole torus is shown with a little of its other side around it, so
/// that what lies on an edge is seen whole. It needs no model, so recorded lags are drawn in the same way.
/// </summary>
internal sealed class TorusPanel
{
    private const double Margin = 0.025;

    private readonly (double From, double To) across, up;

    /// <param name="panel">A square panel.</param>
    /// <param name="cells">The reference cell, and the cells whose lags are drawn across and up.</param>
    /// <param name="window">The part to show; all by default.</param>
    public TorusPanel(Panel panel, IReadOnlyList<string> cells, LagWindow? window = null)
    {
        Panel = panel;
        (across, up) = window is { IsWhole: false }
            ? (window.Ranges[0], window.Ranges[1])
            : ((-Margin, 1 + Margin), (-Margin, 1 + Margin));
        panel.Labels(LagLabel(cells, 0), LagLabel(cells, 1)).Limits(across.From, across.To, up.From, up.To).IsBoxed = true;
        if (window is not { IsWhole: false }) panel.X.Ticks = panel.Y.Ticks = LagTicks;
    }

    public static IReadOnlyList<(double, string)> LagTicks { get; } =
        [(0, "0"), (0.25, "0.25"), (0.5, "0.5"), (0.75, "0.75"), (1, "1")];

    public Panel Panel { get; }

    public static string LagLabel(IReadOnlyList<string> cells, int lag) => $"Lag of {cells[lag + 1]} behind {cells[0]}";

    /// <summary>Joins the successive points of each path the short way round.</summary>
    public TorusPanel Paths(
        IEnumerable<IEnumerable<IReadOnlyList<double>>> paths, Color colour, double width = 1, string? label = null)
    {
        List<double> xs = [], ys = [];
        foreach (var path in paths)
        {
            (double X, double Y)? last = null;
            var ends = new Dictionary<(int, int), List<(double X, double Y)>>();
            foreach (var point in path)
            {
                var next = last is var (x, y)
                    ? (x + Circular.Difference(point[0], x), y + Circular.Difference(point[1], y))
                    : (point[0], point[1]);
                if (last is { } from) AddSegment(ends, from, next);
                last = next;
            }
            foreach (var (x, y) in ends.Values.SelectMany(run => run.Append((double.NaN, double.NaN))))
            {
                xs.Add(x);
                ys.Add(y);
            }
        }
        Panel.Line(xs, ys, colour, label, width);
        return this;
    }

    /// <summary>Marks a point wherever it shows, on a white ground.</summary>
    public TorusPanel Mark(
        IReadOnlyList<double> point, Color colour, Marker marker = Marker.Dot, double size = 9, string? label = null)
    {
        Panel.Key(label, colour, marker: marker);
        foreach (int right in Shifts(across, point[0], point[0]))
        {
            foreach (int above in Shifts(up, point[1], point[1]))
            {
                if (marker == Marker.Dot) Panel.Point(point[0] + right, point[1] + above, Palette.White, size: 1.35 * size);
                Panel.Point(point[0] + right, point[1] + above, colour, size: size, marker: marker);
            }
        }
        return this;
    }

    /// <summary>An arrowhead at one point, pointing away from the one before.</summary>
    public TorusPanel Arrow(IReadOnlyList<double> from, IReadOnlyList<double> to, Color colour, double width = 1)
    {
        foreach (int right in Shifts(across, to[0], to[0]))
        {
            foreach (int above in Shifts(up, to[1], to[1]))
            {
                double x = to[0] + right, y = to[1] + above;
                Panel.Arrow(
                    x - Circular.Difference(to[0], from[0]), y - Circular.Difference(to[1], from[1]), x, y, colour, width);
            }
        }
        return this;
    }

    /// <summary>Colours the cells of a grid of starts, and their repeats beyond the edges.</summary>
    public TorusPanel Cells(IReadOnlyList<double> xs, IReadOnlyList<double> ys, Func<int, int, Color> colour)
    {
        var (columns, rows) = (Repeated(xs, across), Repeated(ys, up));
        Panel.Cells([.. columns.Select(c => c.Place)], [.. rows.Select(r => r.Place)], (i, j) =>
            colour(columns[i].Index, rows[j].Index));
        return this;
    }

    /// <summary>The whole turns that bring some part of a range into view.</summary>
    private static IEnumerable<int> Shifts((double From, double To) view, double a, double b)
    {
        for (int shift = (int)Math.Ceiling(view.From - Math.Max(a, b)); shift + Math.Min(a, b) <= view.To; shift++)
        {
            yield return shift;
        }
    }

    /// <summary>A whole torus repeats its places. A window's outermost places are stretched to its edges.</summary>
    private static (double Place, int Index)[] Repeated(IReadOnlyList<double> places, (double From, double To) view)
    {
        var all = places.Select((place, index) => (Place: place, Index: index)).ToArray();
        double step = (view.To - view.From) / places.Count;
        return view.To - view.From > 1
            ? [.. all.Select(p => (p.Place - 1, p.Index)), .. all, .. all.Select(p => (p.Place + 1, p.Index))]
            : [(places[0] - step, 0), .. all, (places[^1] + step, places.Count - 1)];
    }

    /// <summary>Adds an unwrapped segment to the line of each copy of the torus in which it shows.</summary>
    private void AddSegment(
        Dictionary<(int, int), List<(double X, double Y)>> lines, (double X, double Y) from, (double X, double Y) to)
    {
        foreach (int right in Shifts(across, from.X, to.X))
        {
            foreach (int above in Shifts(up, from.Y, to.Y))
            {
                var start = (from.X + right, from.Y + above);
                if (!lines.TryGetValue((right, above), out var line)) lines[(right, above)] = line = [start];
                else if (line[^1] != start) line.AddRange([(double.NaN, double.NaN), start]);
                line.Add((to.X + right, to.Y + above));
            }
        }
    }
}
