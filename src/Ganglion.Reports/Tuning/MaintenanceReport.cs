using Ganglion.Models;
using Ganglion.Reports.Figures;
using Ganglion.Tuning;

namespace Ganglion.Reports.Tuning;

/// <summary>How a family of circuits keeps its pattern as its period changes.</summary>
internal static class MaintenanceReport
{
    private const float Width = 270, Height = 200;
    private static readonly Marker[] Markers = [Marker.Dot, Marker.OpenSquare, Marker.Cross, Marker.OpenTriangle, Marker.Plus];

    public static Report Of(PhaseMaintenance analysis, Units units, string title = "Phase maintenance")
    {
        var report = new Report(title)
        {
            Summary = new Fields { ["trends"] = ToFields(Trends(analysis)), ["divergences"] = ToFields(Divergences(analysis)) },
        };
        if (analysis.Trends.IsEmpty) return report.Say("No cell bursts in any row.");
        var periods = analysis.Trends.SelectMany(trend => trend.Points).Select(point => point.Period).ToList();
        report.Say($"The period ranges from {Display.Number(periods.Min())} to {Display.Quantity(periods.Max(), units.Time)}.");
        report.Show(Trends(analysis)).Add(TrendFigure(analysis, units));
        return analysis.Divergences.IsEmpty
            ? report
            : report.Show(Divergences(analysis)).Add(DivergenceFigure(analysis.Divergences, units));
    }

    public static Report AddMeans(this Report report, IReadOnlyList<WindowMeans> means, Units units)
    {
        report.Summary["means"] = means.Select(each => new Fields
        {
            ["window"] = Label(each.Window),
            ["period"] = each.Points.Select(point => point.Period),
            ["mean"] = each.Points.Select(point => point.Mean),
        });
        var rows = means.SelectMany(each => each.Points.Select(point => (each.Window, point.Period, point.Mean)));
        report.Add(ResultTable.Of("means", rows,
            ("variable", row => row.Window.Variable), ("cell", row => row.Window.Cell), ("part", row => row.Window.Part),
            ("from", row => row.Window.From), ("to", row => row.Window.To), ("period", row => row.Period),
            ("mean", row => row.Mean)));
        return report.Add(new Figure("means", "Means over windows of the cycle.", sheet =>
        {
            foreach (var (index, (panel, each)) in sheet.Grid(means.Count, 2, Width + 60, Height).Zip(means).Index())
            {
                panel.X.IsLogarithmic = Axis.IsWide(each.Points.Select(point => point.Period));
                panel.Labels(Display.Label("Period", units.Time), "Mean", Label(each.Window));
                panel.Points(each.Points.Select(point => point.Period), each.Points.Select(point => point.Mean),
                    Palette.Series(index));
            }
        }));
    }

    /// <summary>Each measure against period. The cells are coloured as they come.</summary>
    private static Figure TrendFigure(PhaseMaintenance analysis, Units units)
    {
        string[] order = [.. analysis.Trends.Select(trend => trend.Cell).Distinct()];
        var groups = analysis.Trends.GroupBy(trend => trend.Measure)
            .Where(group => group.Any(trend => trend.Min != 0 || trend.Max != 0)).ToList();
        return new Figure("maintenance",
            "Each measure against period. A pattern is maintained where duty cycles and phases are level.", sheet =>
        {
            foreach (var (index, (panel, group)) in sheet.Grid(groups.Count, groups.Count == 4 ? 2 : 3, Width, Height)
                .Zip(groups).Index())
            {
                DrawTrends(panel, group, order, units).LegendPlace = index == groups.Count - 1
                    ? LegendPlace.Right
                    : LegendPlace.None;
            }
        });
    }

    private static Figure DivergenceFigure(ImmutableArray<Divergence> divergences, Units units) =>
        new("divergence", "Durations against the distance to a critical value, with the fits a/√|p − p*| + b.", sheet =>
        {
            foreach (var (panel, each) in sheet.Grid(divergences.Length, 2, Width + 60, Height).Zip(divergences))
            {
                (panel.X.IsLogarithmic, panel.Y.IsLogarithmic) = (true, true);
                panel.Labels($"Distance of {each.Parameter} from {Display.Number(each.Law.Critical, 11)}",
                    Title(each.Measure, units), each.Cell);
                double[] distances = [.. each.Points.Select(point => Math.Abs(point.Parameter - each.Law.Critical))];
                double[] curve =
                [
                    .. Enumerable.Range(0, 101)
                    .Select(i => distances.Min() * Math.Pow(distances.Max() / distances.Min(), i / 100.0)),
                ];
                double floor = each.Points.Min(point => point.Duration) / 2;
                var fitted = curve.Select(distance => each.Law.At(each.Law.Critical + distance))
                    .Select(value => value > floor ? value : double.NaN);
                panel.Line(curve, fitted, Palette.Grey)
                    .Points(distances, each.Points.Select(point => point.Duration), Palette.Ink);
            }
        });

    private static Panel DrawTrends(Panel panel, IGrouping<string, PeriodTrend> trends, string[] order, Units units)
    {
        bool isShare = trends.Key is "duty_cycle" or "phase";
        panel.X.IsLogarithmic = Axis.IsWide(trends.SelectMany(trend => trend.Points).Select(point => point.Period));
        panel.Y.IsLogarithmic = !isShare && panel.X.IsLogarithmic && trends.All(trend => trend.Min > 0);
        if (isShare)
        {
            panel.Y.Limits = (Math.Min(0, trends.Min(trend => trend.Min)) - 0.03, Math.Max(1, trends.Max(trend => trend.Max)));
        }
        foreach (var (cell, _, points, _) in trends)
        {
            int index = Array.IndexOf(order, cell);
            panel.Points(points.Select(point => point.Period), points.Select(point => point.Value), Palette.Series(index), cell,
                points.Length > 300 ? 2.5 : 6, Markers[index % Markers.Length]);
        }
        return panel.Labels(Display.Label("Period", units.Time), Title(trends.Key, units));
    }

    private static string Label(CycleWindow window) =>
        $"{window.Variable}, {100 * window.From:G3} to {100 * window.To:G3}% of {window.Cell}'s {Display.Name(window.Part)}";

    private static string Title(string measure, Units units) => Display.Label(
        char.ToUpperInvariant(measure[0]) + measure[1..].Replace('_', ' '),
        measure is "burst_duration" or "interburst_interval" ? units.Time : "");

    private static ResultTable Trends(PhaseMaintenance analysis) => ResultTable.Of("trends", analysis.Trends,
        ("cell", trend => trend.Cell), ("measure", trend => trend.Measure), ("rows", trend => trend.Points.Length),
        ("min", trend => trend.Min), ("max", trend => trend.Max), ("slope", trend => trend.Line?.Slope.Value),
        ("slope_error", trend => trend.Line?.Slope.StandardError), ("intercept", trend => trend.Line?.Intercept.Value),
        ("r_squared", trend => trend.Line?.RSquared)) with
    { Caption = "The range of each measure, and its regression on the cell's period." };

    private static ResultTable Divergences(PhaseMaintenance analysis) => ResultTable.Of("divergences", analysis.Divergences,
        ("cell", each => each.Cell), ("measure", each => each.Measure), ("parameter", each => each.Parameter),
        ("critical", each => each.Law.Critical), ("a", each => each.Law.A), ("b", each => each.Law.B),
        ("r_squared", each => each.Law.RSquared)) with
    { Caption = "Durations that follow a/√|p − p*| + b, where p* is the critical value." };

    private static List<Fields> ToFields(ResultTable table) =>
        [.. table.Rows.Select(row => Fields.Of(table.Columns.Zip(row), cell => cell.First, cell => cell.Second))];
}
