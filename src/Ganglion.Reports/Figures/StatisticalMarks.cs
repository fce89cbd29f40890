using Ganglion.Statistics;

namespace Ganglion.Reports.Figures;

/// <summary>Marks that summarise a sample.</summary>
internal static class StatisticalMarks
{
    /// <summary>A size at which so many points neither vanish nor bury each other.</summary>
    public static double DotSize(int count) => Math.Clamp(170 / Math.Sqrt(count), 2, 6);

    /// <summary>A scatter plot, coloured by a third value if there is one.</summary>
    public static Panel Cloud(this Panel panel, double[] xs, double[] ys, (double[] Values, ColourScale Scale)? colours = null) =>
        colours is var (values, scale)
            ? panel.ColouredPoints(xs, ys, values, scale, DotSize(xs.Length))
            : panel.Points(xs, ys, Palette.Blue, size: DotSize(xs.Length));

    /// <summary>A regression over the range of some x values, with its R squared as the title.</summary>
    public static Panel FittedCurve(this Panel panel, Regression regression, IEnumerable<double> xs)
    {
        if (Distribution.Of(xs) is not { } range) return panel;
        double[] along = [.. Enumerable.Range(0, 101).Select(step => double.Lerp(range.Minimum, range.Maximum, step / 100.0))];
        panel.Title = $"R² = {Display.Number(regression.RSquared, 3)}, n = {regression.Count:N0}";
        return panel.Line(along, along.Select(regression.At), Palette.Vermilion, width: 2);
    }

    /// <summary>Tukey's box, whose whiskers reach the farthest values within 1.5 interquartile ranges.</summary>
    public static Panel BoxPlot(this Panel panel, double x, IEnumerable<double> sample, Color colour)
    {
        double[] values = [.. sample.Where(double.IsFinite)];
        if (Distribution.Of(values) is not { } of) return panel;
        double reach = 1.5 * (of.UpperQuartile - of.LowerQuartile);
        double low = values.Where(value => value >= of.LowerQuartile - reach).Min();
        double high = values.Where(value => value <= of.UpperQuartile + reach).Max();
        return panel.Box(x, (low, of.LowerQuartile, of.Median, of.UpperQuartile, high), colour);
    }
}
