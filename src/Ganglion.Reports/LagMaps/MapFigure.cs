using Ganglion.LagMaps;
using Ganglion.Reports.Figures;
using Ganglion.Statistics;

namespace Ganglion.Reports.LagMaps;

/// <summary>The picture of a map: the torus for three cells, the one-dimensional map for two, basin shares for more.</summary>
internal static class MapFigure
{
    private const float Side = 520;
    private const int MostInLegend = 12, MostPaths = 400, MostArrows = 70, MostBars = 24;

    public static Figure Of(LagMap map, string name = "map") => map.Model.Cells.Length switch
    {
        2 => new(name, "Left: the lag from each start, cycle by cycle. Right: its change in one cycle, "
            + "which is zero at a fixed point; "
            + "filled points are stable. Colours are basins.", sheet => DrawLine(sheet, map)),
        3 => new(name, "The torus of phase lags, cut open: opposite edges are the same. "
            + "Each line is the path from one start, in the "
            + "colour of the rhythm that it ends in; the shading is that rhythm's basin.", sheet =>
                DrawTorus(sheet.Panel(Side, Side), map)),
        _ => new(name, "The share of the starts that end in each rhythm, with its 95% confidence interval.", sheet =>
            DrawShares(sheet, map)),
    };

    /// <summary>Draws a map of three cells on a square panel of any size.</summary>
    public static TorusPanel DrawTorus(Panel panel, LagMap map, RhythmColours? colours = null)
    {
        var torus = new TorusPanel(panel, CellsOf(map), map.Options.Window);
        colours ??= new RhythmColours(map);
        double scale = Math.Sqrt(panel.Size.Width / Side);
        DrawBasins(torus, map, colours);
        DrawPaths(torus, map, colours, scale);
        torus.Paths(map.Separatrices.Select(Points), Palette.Ink, 1.0 * scale);
        foreach (var (rank, rhythm) in map.Rhythms.Index())
        {
            string name = colours.LabelOf(rhythm.Name);
            double share = map.Rhythms.Where(other => colours.LabelOf(other.Name) == name).Sum(other => other.BasinShare);
            string? label = rank < MostInLegend && share > 0 ? $"{name}  {Display.Percent(share)}" : null;
            DrawAttractor(torus, rhythm, colours, label, scale);
        }
        if (map.UnresolvedShare > 0) panel.Key($"unresolved  {Display.Percent(map.UnresolvedShare)}", colours[null].Tint(0.4));
        foreach (var point in map.Unstable)
        {
            torus.Mark(point.Lags, Palette.Ink, point.Kind == FixedPointKind.Saddle ? Marker.Diamond : Marker.Ring,
                7 * scale, Display.Name(point.Kind));
        }
        if (!map.Separatrices.IsEmpty) panel.Key("separatrix", Palette.Ink, line: Dash.Solid);
        return torus;
    }

    private static string[] CellsOf(LagMap map) => [.. map.Model.Cells.Select(cell => cell.Name)];

    private static IEnumerable<IReadOnlyList<double>> Points(ImmutableArray<ImmutableArray<double>> path) =>
        path.Select(point => (IReadOnlyList<double>)point);

    private static List<MapStart> Drawn(LagMap map)
    {
        var starts = map.Starts.Where(start => start.Path.Length > 0).ToList();
        int stride = (starts.Count + MostPaths - 1) / MostPaths;
        // An odd stride does not keep to the same columns of an even grid.
        return [.. starts.Where((_, index) => index % (stride | 1) == 0)];
    }

    private static void DrawBasins(TorusPanel torus, LagMap map, RhythmColours colours)
    {
        if (map.Options.Grid is null)
        {
            foreach (var start in map.Starts.Take(10 * MostPaths))
            {
                torus.Mark(start.InitialLags, colours[start.Rhythm].Tint(0.6), size: 4);
            }
            return;
        }
        var basins = new BasinPicture(map);
        torus.Cells(basins.Xs, basins.Ys, (i, j) => colours[basins[i, j]].Tint(0.2));
    }

    private static void DrawPaths(TorusPanel torus, LagMap map, RhythmColours colours, double scale)
    {
        var starts = Drawn(map);
        foreach (var basin in starts.GroupBy(start => start.Rhythm))
        {
            torus.Paths(basin.Select(start => Points(start.Path)), colours[basin.Key].Tint(0.7), 0.6 * scale);
        }
        int stride = (int)(starts.Count / (MostArrows * scale * scale)) | 1;
        foreach (var start in starts.Where((start, index) => index % (stride + 2) == 0 && start.Path.Length > 8))
        {
            torus.Arrow(start.Path[3], start.Path[4], colours[start.Rhythm], 0.8 * scale);
        }
    }

    private static void DrawAttractor(TorusPanel torus, MapRhythm rhythm, RhythmColours colours, string? label, double scale)
    {
        var (colour, orbit) = (colours[rhythm], rhythm.Orbit);
        if (rhythm.Kind == RhythmKind.CellSilent)
        {
            torus.Panel.Key(label, colour.Tint(0.4));
        }
        else if (rhythm.Kind == RhythmKind.Locked)
        {
            foreach (var point in orbit)
            {
                torus.Mark(point, colour, size: (rhythm.BasinShare < 0.01 ? 6 : 11) * scale, label: label);
            }
        }
        else if (rhythm.Attractor.IsClosed)
        {
            torus.Paths([Points(orbit)], Palette.White, 4.4 * scale).Paths([Points(orbit)], colour, 2.4 * scale, label);
            int fastest = Enumerable.Range(1, orbit.Length - 1)
                .MaxBy(i => Torus.Distance(orbit[i].AsSpan(), orbit[i - 1].AsSpan()));
            torus.Arrow(orbit[fastest - 1], orbit[fastest], colour, 3 * scale);
        }
        else
        {
            torus.Panel.Points(orbit.Select(point => point[0]), orbit.Select(point => point[1]), colour, label, 2.5 * scale);
        }
    }

    private static void DrawLine(Sheet sheet, LagMap map)
    {
        var (colours, (from, to)) = (new RhythmColours(map), map.Options.Window!.Ranges[0]);
        string label = TorusPanel.LagLabel(CellsOf(map), 0);
        Panel course = sheet.Panel(380, 320).Labels("Cycle", label), change = sheet.Panel(380, 320)
            .Labels(label, "Change in one cycle");
        course.Y.Limits = change.X.Limits = (from - 0.02 * (to - from), to + 0.02 * (to - from));
        if (map.Options.Window.IsWhole) course.Y.Ticks = change.X.Ticks = TorusPanel.LagTicks;
        change.HorizontalLine(0);
        course.X.Limits = (0, Math.Max(10, map.Starts.Max(start => start.Path.Length)));
        foreach (var start in Drawn(map))
        {
            double[] lags = [.. start.Path.Select(point => from + Circular.Wrap(point[0] - from))];
            // A start that was cut short is drawn on to the lag that it locks at.
            var locked = start.Rhythm?.FixedPoint is { } end
                ? Enumerable.Repeat(from + Circular.Wrap(end.Lags[0] - from), 10)
                : [];
            var (cycles, broken) = Broken([start.InitialLags[0], .. lags, .. locked]);
            course.Line(cycles.Select(cycle => cycle - 1), broken, colours[start.Rhythm], width: 0.8);
            change.Points(
                lags[..^1], lags.Zip(lags[1..], (lag, next) => Circular.Difference(next, lag)), colours[start.Rhythm], size: 2.5);
        }
        foreach (var (rank, rhythm) in map.Rhythms.Index())
        {
            change.Key(rank < MostInLegend ? $"{rhythm.Name}  {Display.Percent(rhythm.BasinShare)}" : null, colours[rhythm],
                marker: Marker.Dot);
            if (rhythm.FixedPoint is { } point) Mark(point.Lags[0], colours[rhythm], Marker.Dot, null);
        }
        if (map.UnresolvedShare > 0) change.Key($"unresolved  {Display.Percent(map.UnresolvedShare)}", colours[null]);
        foreach (var point in map.Unstable) Mark(point.Lags[0], Palette.Ink, Marker.Ring, "repeller");

        void Mark(double lag, Color colour, Marker marker, string? key) =>
            change.Points([lag - 1, lag, lag + 1], [0, 0, 0], colour, key, 9, marker);
    }

    /// <summary>A series of lags in which a step that wraps goes out past one edge and comes in from the other.</summary>
    public static (List<double> Cycles, List<double> Lags) Broken(IReadOnlyList<double> series)
    {
        List<double> cycles = [], lags = [];
        for (int cycle = 0; cycle < series.Count; cycle++)
        {
            if (cycle > 0 && Math.Round(series[cycle] - series[cycle - 1]) is not 0 and var turn)
            {
                cycles.AddRange([cycle + 1, cycle + 1, cycle]);
                lags.AddRange([series[cycle] - turn, double.NaN, series[cycle - 1] + turn]);
            }
            cycles.Add(cycle + 1);
            lags.Add(series[cycle]);
        }
        return (cycles, lags);
    }

    private static void DrawShares(Sheet sheet, LagMap map)
    {
        var (colours, rhythms) = (new RhythmColours(map), map.Rhythms.Take(MostBars).ToList());
        var panel = sheet.Panel(420, Math.Max(80, 22 * (rhythms.Count + 1))).Labels("Share of the starts (%)", "");
        panel.Y.Categories([.. rhythms.Select(rhythm => rhythm.Name), "unresolved"]);
        double longest = rhythms.Select(rhythm => rhythm.BasinInterval?.High ?? rhythm.BasinShare).Append(map.UnresolvedShare)
            .Max();
        panel.Limits(0, 105 * longest, rhythms.Count + 0.6, -0.6);
        foreach (var (row, rhythm) in rhythms.Append(null).Index())
        {
            panel.Rectangle(0, 100 * (rhythm?.BasinShare ?? map.UnresolvedShare), row - 0.35, row + 0.35, colours[rhythm]);
            if (rhythm?.BasinInterval is var (low, high))
            {
                panel.Line([100 * low, 100 * high], [row, row], Palette.Ink, width: 1.2);
            }
        }
    }
}
