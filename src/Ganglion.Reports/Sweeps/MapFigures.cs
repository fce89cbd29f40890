using Ganglion.Reports.Figures;
using Ganglion.Sweeps;

namespace Ganglion.Reports.Sweeps;

/// <summary>A grid of two parameters: maps of the regimes and the measures, and curves where one has few values.</summary>
internal static class MapFigures
{
    private const int MostMaps = 6, MostCurves = 8;

    public static IEnumerable<Figure> Of(SweepView view)
    {
        var planes = Planes(view);
        string axes = $"{view.Plan.Inputs[0].Name} and {view.Plan.Inputs[1].Name}";
        if (view.Regimes.Length > 0)
        {
            yield return new Figure("regimes", $"The regime over {axes}.{view.Thinned}", sheet => Regimes(view, sheet, planes));
        }
        if (view.Notable.IsEmpty) yield break;
        Column[] columns = [.. view.Notable.DistinctBy(column => column.Quantity).Take(MostMaps / planes.Count)];
        yield return new Figure("measures", $"Measures over {axes}; grey where undefined.{view.Thinned}", sheet =>
        {
            var maps = columns.SelectMany(column => planes.Select(plane => (column, plane))).ToList();
            foreach (var (panel, (column, plane)) in Panels(view, sheet, maps.Count, columns: 2).Zip(maps))
            {
                panel.Title = $"{view.Whose(column)} {plane.Name}".Trim();
                panel.HeatMap(plane.X, plane.Y, (i, j) => SweepView.ValueOf(column, plane.Rows[i][j]),
                    view.ScaleOf(column, view.Label(column)));
            }
        });
        if (planes is [var only] && Math.Min(only.X.Length, only.Y.Length) <= MostCurves)
        {
            yield return new Figure(
                "curves", $"The same measures as curves.{view.Thinned}", sheet => Families(view, sheet, only, columns));
        }
    }

    private static void Regimes(SweepView view, Sheet sheet, List<Plane> planes)
    {
        var maps = view.Regimes.SelectMany(column => planes.Select(plane => (column, plane))).Take(MostMaps).ToList();
        var panels = Panels(view, sheet, maps.Count, columns: maps.Count is 3 or > 4 && planes.Count == 1 ? 3 : 2);
        foreach (var (panel, (column, plane)) in panels.Zip(maps))
        {
            panel.Title = $"{view.Whose(column)} {plane.Name}".Trim();
            panel.Cells(plane.X, plane.Y, (i, j) => SweepView.RegimeOf(column, plane.Rows[i][j]).Colour);
        }
        view.KeyRegimes(panels[^1], maps.Select(map => map.column));
    }

    /// <summary>A curve along the parameter with more values, for each value of the other.</summary>
    private static void Families(SweepView view, Sheet sheet, Plane plane, Column[] columns)
    {
        var (along, across) = plane.X.Length > plane.Y.Length
            ? (view.Plan.Inputs[0], view.Plan.Inputs[1])
            : (view.Plan.Inputs[1], view.Plan.Inputs[0]);
        var curves = plane.Rows.SelectMany(rows => rows).GroupBy(row => row.Values[across.Slot]).ToList();
        foreach (var (panel, column) in sheet.Grid(columns.Length, 2, 300, 200).Zip(columns))
        {
            panel.Labels(view.Label(along), view.FullLabel(column));
            (panel.X.IsLogarithmic, panel.Y.IsLogarithmic) = (view.IsLogarithmic(along), view.SpansDecades([column]));
            foreach (var (index, curve) in curves.Index())
            {
                string? label = column == columns[Math.Min(1, columns.Length - 1)]
                    ? $"{across.Name} = {Display.Number(curve.Key)}"
                    : null;
                panel.Line(curve.Select(row => row.Values[along.Slot]), curve.Select(row => SweepView.ValueOf(column, row)),
                    Palette.Series(index), label);
            }
        }
    }

    private static Panel[] Panels(SweepView view, Sheet sheet, int count, int columns)
    {
        var (x, y) = (view.Plan.Inputs[0], view.Plan.Inputs[1]);
        var panels = count == 1 ? [sheet.Panel(440, 380)] : sheet.Grid(count, columns, 280, 240);
        foreach (var panel in panels)
        {
            panel.Labels(view.Label(x), view.Label(y));
            (panel.X.IsLogarithmic, panel.Y.IsLogarithmic) = (view.IsLogarithmic(x), view.IsLogarithmic(y));
        }
        return panels;
    }

    private static List<Plane> Planes(SweepView view)
    {
        var passes = view.Rows.GroupBy(row => view.Plan.Design.Line is null ? "" : row.Text("direction")!);
        return [.. passes.Select(pass => new Plane(pass.Key, [.. Along(0, pass).Select(Line)]))];

        static SweepRow[] Line(IEnumerable<SweepRow> rows) => [.. Along(1, rows).Select(alike => alike.First())];

        static IEnumerable<IEnumerable<SweepRow>> Along(int parameter, IEnumerable<SweepRow> rows) =>
            rows.GroupBy(row => row.Values[parameter]).OrderBy(alike => alike.Key);
    }

    /// <summary>The rows of one pass, by the first parameter and then the second, both ascending.</summary>
    private sealed record Plane(string Name, SweepRow[][] Rows)
    {
        public double[] X { get; } = [.. Rows.Select(line => line[0].Values[0])];

        public double[] Y { get; } = [.. Rows[0].Select(row => row.Values[1])];
    }
}
