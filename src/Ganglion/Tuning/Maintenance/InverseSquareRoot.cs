using Ganglion.Statistics;
using MathNet.Numerics;

namespace Ganglion.Tuning;

/// <summary>The law a / sqrt(|p - p*|) + b, by which the passage through the ghost of a fold grows as p nears the fold.</summary>
/// <param name="A">The coefficient a.</param>
/// <param name="B">The constant b.</param>
/// <param name="Critical">The value p* at the fold.</param>
/// <param name="RSquared">The share of the durations' variance that it explains.</param>
public sealed record InverseSquareRoot(double A, double B, double Critical, double RSquared)
{
    /// <summary>The duration at a value of the parameter.</summary>
    public double At(double parameter) => A / Math.Sqrt(Math.Abs(parameter - Critical)) + B;

    /// <summary>
    /// The least-squares fit. A critical value that is not given is sought beyond the end at which the durations are longest.
    /// Null when the points do not determine one, or do not grow towards it.
    /// </summary>
    public static InverseSquareRoot? Fit(IReadOnlyList<(double Parameter, double Duration)> points, double? critical = null)
    {
        ArgumentNullException.ThrowIfNull(points);
        if (critical is { } known)
        {
            return Regression.Fit(points.Select(point => (1 / Math.Sqrt(Math.Abs(point.Parameter - known)), point.Duration)))
                is { RSquared: { } explained, Slope.Value: > 0 } line
                ? new InverseSquareRoot(line.Slope.Value, line.Intercept.Value, known, explained)
                : null;
        }
        if (points.Count < 4) return null;

        var (low, high) = (points.Min(), points.Max());
        var (near, far) = low.Duration > high.Duration ? (low.Parameter, high.Parameter) : (high.Parameter, low.Parameter);
        if (near == far) return null;
        InverseSquareRoot? Beyond(double decades) => Fit(points, near + (near - far) * Math.Pow(10, decades));
        double Unexplained(double decades) => 1 - (Beyond(decades)?.RSquared ?? 0);

        double best = Generate.LinearRange(-12, 0.25, 0).MinBy(Unexplained);
        // A fold as far away as the points are spread is a straight line in disguise.
        if (best == 0) return null;
        return Beyond(Generate.LinearSpaced(501, best - 0.25, best + 0.25).MinBy(Unexplained));
    }
}
