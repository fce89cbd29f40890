namespace Ganglion.Statistics;

/// <summary>A polynomial fitted by least squares.</summary>
/// <param name="Count">The number of points.</param>
/// <param name="Coefficients">From the constant term upwards.</param>
/// <param name="RSquared">The share of the variance of y that the fit explains; null when y is constant.</param>
/// <param name="ResidualDeviation">The standard deviation about the fit; null when no degree of freedom is left.</param>
public sealed record Regression(long Count, ImmutableArray<Coefficient> Coefficients, double? RSquared, double? ResidualDeviation)
{
    /// <summary>The constant term.</summary>
    public Coefficient Intercept => Coefficients[0];

    /// <summary>The linear term.</summary>
    public Coefficient Slope => Coefficients[1];

    /// <summary>The fitted value at <paramref name="x"/>.</summary>
    public double At(double x) => Coefficients.Reverse().Aggregate(0.0, (sum, term) => sum * x + term.Value);

    /// <summary>
    /// Fits a line, or a polynomial of higher degree, reading the points once and keeping none. Points that are not finite
    /// are left out. Null when there are too few distinct x to determine the fit.
    /// </summary>
    public static Regression? Fit(IEnumerable<(double X, double Y)> points, int degree = 1)
    {
        ArgumentNullException.ThrowIfNull(points);
        var running = new RunningRegression(degree);
        foreach (var (x, y) in points) running.Add(x, y);
        return running.Fit();
    }
}

/// <summary>One term of a regression. All but the value are null when the fit has as many terms as points.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error.</param>
/// <param name="Interval">Its 95% confidence interval, from Student's t.</param>
/// <param name="PValue">The two-sided probability of so large a term if the true one is zero.</param>
public sealed record Coefficient(double Value, double? StandardError, Interval? Interval, double? PValue);
