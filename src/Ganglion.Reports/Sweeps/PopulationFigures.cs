using Ganglion.Reports.Figures;
using Ganglion.Sweeps;

namespace Ganglion.Reports.Sweeps;

/// <summary>The figures of a table or a random population: box plots, coloured scatter plots and regressions.</summary>
internal static class PopulationFigures
{
    private const int MostQuantities = 9, MostSeries = 8, MostParameters = 12;

    public static IEnumerable<Figure> Of(SweepView view)
    {
        Column[] parameters = [.. view.Plan.Inputs.Where(column => column.Role == ColumnRole.Parameter).Take(MostParameters)];
        Column[] measures = [.. view.Notable.DistinctBy(column => column.Quantity).Take(2)];
        if (measures.Length > 0)
        {
            yield return new Figure(
                "boxes", $"The kept circuits: median, quartiles, and whiskers to 1.5 interquartile ranges.{view.Thinned}",
                sheet => Boxes(view, sheet));
        }
        if (measures.Length > 0 && parameters.Length > 0)
        {
            yield return new Figure("scatter", $"{measures[0].Name} against each parameter.{view.Thinned}",
                sheet => Scatters(view, sheet, parameters, measures));
        }
        if (parameters.Length >= 2 && measures.Length + view.Regimes.Length > 0)
        {
            yield return new Figure(
                "plane", $"The circuits in the plane of {parameters[0].Name} and {parameters[1].Name}.{view.Thinned}",
                sheet => Plane(view, sheet, parameters, measures));
        }
    }

    public static IEnumerable<Figure> Fits(SweepView view) => view.Plan.Fits.IsEmpty ? [] :
    [
        new Figure("fits", $"Regressions over the kept circuits.{view.Thinned}", sheet =>
        {
            foreach (var (panel, fit) in sheet.Grid(view.Plan.Fits.Length, 2, 300, 240).Zip(view.Plan.Fits))
            {
                panel.Labels(fit.Fit.X.Name, fit.Fit.Y.Name);
                var scale = fit.Colour is null ? null : view.ScaleOf(fit.Colour, fit.Fit.Colour!.Name);
                panel.Cloud(
                    Values(view, fit.X), Values(view, fit.Y), fit.Colour is null ? null : (Values(view, fit.Colour), scale!));
                if (view.Digest.RegressionOf(fit) is { } regression) panel.FittedCurve(regression, Values(view, fit.X));
            }
        }),
    ];

    private static double[] Values(SweepView view, Column column) => [.. view.Rows.Select(row => SweepView.ValueOf(column, row))];

    private static void Boxes(SweepView view, Sheet sheet)
    {
        var quantities = view.Notable.GroupBy(column => column.Quantity).Take(MostQuantities)
            .Select(alike => alike.Take(MostSeries).ToArray()).ToList();
        string[] series = [.. quantities.SelectMany(columns => columns.Select(SweepView.SeriesOf)).Distinct()];
        int places = quantities.Max(columns => columns.Length);
        float width = Math.Max(110, places * Math.Max(44, 7 * series.Max(name => name.Length) + 10));
        var panels = sheet.Grid(quantities.Count, Math.Clamp((int)(800 / (width + 60)), 1, 4), width, 190);
        foreach (var (panel, columns) in panels.Zip(quantities))
        {
            (panel.Y.Label, panel.Y.IsLogarithmic) = (view.Label(columns[0]), view.SpansDecades(columns));
            panel.X.Categories(columns.Select(SweepView.SeriesOf));
            // Boxes keep their width in a panel that has fewer of them.
            panel.X.Limits = ((columns.Length - places) / 2.0 - 0.6, (columns.Length + places) / 2.0 - 0.4);
            foreach (var (place, column) in columns.Index())
            {
                double centre = column.Measure?.Kind == Ganglion.Rhythms.MeasureKind.Phase
                    ? view.Digest.DistributionOf(column)!.Median
                    : double.NaN;
                var values = Values(view, column)
                    .Select(value => double.IsNaN(centre) ? value : value + Math.Round(centre - value));
                panel.BoxPlot(place, values, Palette.Series(Array.IndexOf(series, SweepView.SeriesOf(column))));
            }
        }
    }

    private static void Scatters(SweepView view, Sheet sheet, Column[] parameters, Column[] measures)
    {
        var panels = parameters.Length == 1
            ? [sheet.Panel()]
            : sheet.Grid(parameters.Length, parameters.Length == 4 ? 2 : 3, 230, 190);
        var colours = measures is [_, var second]
            ? (Values(view, second), view.ScaleOf(second, view.FullLabel(second)))
            : ((double[], ColourScale)?)null;
        foreach (var (panel, parameter) in panels.Zip(parameters))
        {
            panel.Labels(view.Label(parameter), view.FullLabel(measures[0]));
            (panel.X.IsLogarithmic, panel.Y.IsLogarithmic) = (view.IsLogarithmic(parameter), view.SpansDecades([measures[0]]));
            panel.Cloud(Values(view, parameter), Values(view, measures[0]), colours);
            if (panel != panels[^1]) panel.ColourBar = null;
        }
    }

    private static void Plane(SweepView view, Sheet sheet, Column[] parameters, Column[] measures)
    {
        Column[] shown = [.. view.Regimes.Take(1), .. measures.Take(1)];
        double[] x = [.. view.Rows.Select(row => row.Values[parameters[0].Slot])],
        y = [.. view.Rows.Select(row => row.Values[parameters[1].Slot])];
        foreach (var (panel, column) in sheet.Grid(shown.Length, 2, 300, 280).Zip(shown))
        {
            panel.Labels(view.Label(parameters[0]), view.Label(parameters[1]));
            (panel.X.IsLogarithmic, panel.Y.IsLogarithmic) = (view.IsLogarithmic(parameters[0]),
                view.IsLogarithmic(parameters[1]));
            if (column.Words.IsEmpty)
            {
                panel.Cloud(x, y, (Values(view, column), view.ScaleOf(column, view.FullLabel(column))));
                continue;
            }
            panel.Title = column.Name;
            view.KeyRegimes(panel, [column]);
            foreach (var alike in Enumerable.Range(0, x.Length).GroupBy(row => SweepView.RegimeOf(column, view.Rows[row]).Colour)
                .OrderByDescending(alike => alike.Count()))
            {
                panel.Points(alike.Select(row => x[row]), alike.Select(row => y[row]), alike.Key,
                    size: StatisticalMarks.DotSize(x.Length));
            }
        }
    }
}
