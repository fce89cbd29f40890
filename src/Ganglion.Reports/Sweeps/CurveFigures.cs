using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using Ganglion.Sweeps;

namespace Ganglion.Reports.Sweeps;

/// <summary>The figure of a sweep of one parameter: the regimes as strips, over a curve for each measure.</summary>
internal static class CurveFigures
{
    private const int MostPanels = 7, MostSeries = 10, MostMarked = 60;
    private const float Width = 620;

    public static IEnumerable<Figure> Of(SweepView view)
    {
        var quantities = view.Notable.GroupBy(column => column.Quantity is "v_min" or "v_max" ? "voltage" : column.Quantity)
            .Take(MostPanels).ToList();
        if (quantities.Count + view.Regimes.Length == 0) yield break;
        var parameter = view.Plan.Inputs[0];
        string passes = view.Plan.Design.Line is null
            ? ""
            : " Solid lines are the forward pass and dashed lines the backward one.";
        yield return new Figure("curves", $"The rhythm against {parameter.Name}.{passes}{view.Thinned}", sheet =>
        {
            var axis = new Axis { Label = view.Label(parameter), IsLogarithmic = view.IsLogarithmic(parameter) };
            var panels = new List<Panel>();
            if (view.Regimes.Length > 0) panels.Add(Strips(view, sheet, axis));
            foreach (var alike in quantities)
            {
                var panel = sheet.NewRow().Panel(Width, quantities.Count < 3 ? 220 : 120);
                (panel.X.Label, panel.X.IsLogarithmic) = (axis.Label, axis.IsLogarithmic);
                panels.Add(Curves(view, panel, [.. alike]));
            }
            foreach (var (index, panel) in panels.Index())
            {
                (panel.X.Limits, panel.LabelsX) = (Extent(view, axis), panel == panels[^1]);
                if (panels.Take(index).Any(above => above.Legend.SequenceEqual(panel.Legend)))
                {
                    panel.LegendPlace = LegendPlace.None;
                }
            }
        });
    }

    /// <summary>The rows in order of the parameter: one pass, or with hysteresis two.</summary>
    private static List<SweepRow[]> Passes(SweepView view) =>
    [
        .. view.Rows.Chunk(view.Plan.Design.Line is null ? view.Rows.Count : view.Rows.Count / 2)
            .Select(pass => pass.OrderBy(row => row.Values[0]).ToArray()),
    ];

    /// <summary>The parameter's range, and the half step that the strips reach beyond it.</summary>
    private static (double, double)? Extent(SweepView view, Axis axis)
    {
        double[] x = [.. view.Rows.Select(row => row.Values[0]).Distinct().Order()];
        return x.Length < 2 ? null : (Beyond(x[0], x[1]), Beyond(x[^1], x[^2]));

        double Beyond(double end, double next) => axis.IsLogarithmic ? end * Math.Sqrt(end / next) : end + (end - next) / 2;
    }

    private static Panel Strips(SweepView view, Sheet sheet, Axis axis)
    {
        var passes = Passes(view);
        var strips = view.Regimes.Take(MostSeries).SelectMany(column => passes.Select((rows, pass) => (column, rows, pass)))
            .Reverse().ToList();
        var panel = sheet.Panel(Width, Math.Max(24, 18 * strips.Count));
        (panel.X.Label, panel.X.IsLogarithmic, panel.LegendPlace) = (axis.Label, axis.IsLogarithmic, LegendPlace.Above);
        panel.Y.Categories(strips.Select(
            strip => SweepView.SeriesOf(strip.column) + (passes.Count > 1 ? $", {Column.Directions[strip.pass]}" : "")));
        panel.Y.Limits = (-0.5, strips.Count - 0.5);
        view.KeyRegimes(panel, view.Regimes.Take(MostSeries));
        return panel.Cells([.. passes[0].Select(row => row.Values[0])], [.. strips.Select((_, index) => (double)index)],
            (i, j) => SweepView.RegimeOf(strips[j].column, strips[j].rows[i]).Colour);
    }

    private static Panel Curves(SweepView view, Panel panel, Column[] columns)
    {
        string[] series = [.. view.Notable.Where(column => (column.Measure is null) == (columns[0].Measure is null))
            .Select(SweepView.SeriesOf).Distinct().Take(MostSeries)];
        panel.Y.Label = columns[0].Measure?.Kind == MeasureKind.Voltage
            ? Display.Label("Voltage range", view.Plan.Model.Units.Voltage)
            : view.Label(columns[0]);
        panel.Y.IsLogarithmic = view.SpansDecades(columns);
        foreach (var column in columns.Where(column => series.Contains(SweepView.SeriesOf(column))))
        {
            foreach (var (pass, rows) in Passes(view).Index())
            {
                string name = SweepView.SeriesOf(column);
                var colour = Palette.Series(series.Length == 1 ? pass : Array.IndexOf(series, name));
                string? label = series.Length > 1 && pass == 0 && name.Length > 0 ? name : null;
                if (series.Length == 1 && view.Plan.Design.Line is not null) label = Column.Directions[pass];
                Curve(panel, column, rows, colour, label, isBackward: pass > 0);
            }
        }
        return panel;
    }

    private static void Curve(Panel panel, Column column, SweepRow[] rows, Color colour, string? label, bool isBackward)
    {
        double[] x = [.. rows.Select(row => row.Values[0])], y = [.. rows.Select(row => SweepView.ValueOf(column, row))];
        // A phase that passes through 0 would draw a line across the panel.
        bool isPhase = column.Measure?.Kind == MeasureKind.Phase;
        if (!isPhase) panel.Line(x, y, colour, label, dash: isBackward ? Dash.Dashed : Dash.Solid);
        bool IsAlone(int i) =>
            !double.IsFinite(i > 0 ? y[i - 1] : double.NaN) && !double.IsFinite(i + 1 < y.Length ? y[i + 1] : double.NaN);
        var marked = y.Select((value, i) => isPhase || y.Length <= MostMarked || IsAlone(i) ? value : double.NaN);
        panel.Points(x, marked, colour, isPhase ? label : null, size: isBackward ? 5.5 : 4,
            isBackward ? Marker.Ring : Marker.Dot);
    }
}
