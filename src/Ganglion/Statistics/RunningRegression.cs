using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Ganglion.Statistics;

/// <summary>
/// Polynomial least squares on a stream, in constant memory. Each point is rotated into a triangular factor (Givens QR),
/// which keeps the digits that sums of powers would lose.
/// </summary>
internal sealed class RunningRegression
{
    public const int HighestDegree = 10;

    private readonly int terms;
    // The factor of the columns 1, x, x^2, ... and, last, y; all measured from the first point.
    private readonly double[][] factor;
    private readonly HashSet<double> distinctX = [];
    private (double X, double Y) origin;
    private long count;

    public RunningRegression(int degree = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(degree, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(degree, HighestDegree);
        terms = degree + 1;
        factor = [.. Enumerable.Range(0, terms + 1).Select(_ => new double[terms + 1])];
    }

    public void Add(double x, double y)
    {
        if (!double.IsFinite(x) || !double.IsFinite(y)) return;
        if (count++ == 0) origin = (x, y);
        if (distinctX.Count < terms) distinctX.Add(x);

        Span<double> row = stackalloc double[terms + 1];
        row[0] = 1;
        for (int i = 1; i < terms; i++) row[i] = row[i - 1] * (x - origin.X);
        row[terms] = y - origin.Y;
        for (int i = 0; i <= terms; i++) Dense.Rotate(factor[i].AsSpan(i), row[i..], double.Hypot(factor[i][i], row[i]));
    }

    public Regression? Fit()
    {
        if (distinctX.Count < terms) return null;
        var toCoefficients = ShiftToZero() * Matrix<double>.Build.Dense(terms, terms, (i, j) => factor[i][j]).Inverse();
        var values = toCoefficients * Vector<double>.Build.Dense(terms, i => factor[i][terms]);
        values[0] += origin.Y;
        if (!values.All(double.IsFinite)) return null;

        double residual = Math.Pow(factor[terms][terms], 2);
        double total = Enumerable.Range(1, terms).Sum(i => Math.Pow(factor[i][terms], 2));
        double? deviation = count > terms ? Math.Sqrt(residual / (count - terms)) : null;
        var coefficients = values.Select((value, i) => Describe(value, deviation * toCoefficients.Row(i).L2Norm()));
        return new Regression(count, [.. coefficients], total > 0 ? 1 - residual / total : null, deviation);
    }

    /// <summary>Turns coefficients of powers of (x - origin) into those of powers of x.</summary>
    private Matrix<double> ShiftToZero() =>
        Matrix<double>.Build.Dense(terms, terms, (i, j) => j < i
            ? 0
            : SpecialFunctions.Binomial(j, i) * Math.Pow(-origin.X, j - i));

    private Coefficient Describe(double value, double? standardError)
    {
        if (standardError is not { } error) return new Coefficient(value, null, null, null);
        double freedom = count - terms;
        double half = error * StudentT.InvCDF(0, 1, freedom, (1 + Interval.Confidence) / 2);
        double p = error > 0 ? 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(value / error)) : value == 0 ? 1 : 0;
        return new Coefficient(value, error, new Interval(value - half, value + half), p);
    }
}
