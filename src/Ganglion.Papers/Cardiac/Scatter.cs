using Ganglion.Reports.Figures;
using Ganglion.Statistics;

namespace Ganglion.Papers.Cardiac;

/// <summary>A panel's points, each with a value that colours it, and their regression.</summary>
internal sealed class Scatter(
    string xLabel, string yLabel, string colourLabel, IEnumerable<(double X, double Y, double Colour)> source)
{
    private readonly (double X, double Y, double Colour)[] points = [.. source];

    /// <summary>The degree of the regression to draw; 0 draws none.</summary>
    public int Degree { get; init; } = 1;

    public Regression Fit(Func<double, bool>? colours = null) =>
        Regression.Fit(points.Where(point => colours?.Invoke(point.Colour) ?? true).Select(point => (point.X, point.Y)), Degree)!;

    public Panel DrawOn(Panel panel)
    {
        double[] xs = [.. points.Select(point => point.X)], colours = [.. points.Select(point => point.Colour)];
        panel.Labels(xLabel, yLabel)
            .Cloud(xs, [.. points.Select(point => point.Y)], (colours, ColourScale.Of(colourLabel, colours)));
        return Degree > 0 ? panel.FittedCurve(Fit(), xs) : panel;
    }
}
