namespace Ganglion.Numerics;

/// <summary>Newton's method, damped by cutting each step to a longest length.</summary>
/// <param name="Tolerance">The length of a correction that ends the iteration.</param>
/// <param name="MostIterations">When to give up.</param>
internal sealed record Newton(double Tolerance, int MostIterations)
{
    private const double Stalled = 0.25; // Near a root, a correction above this share of the last is rounding error.
    private const double Recovery = 1.2; // How fast a shortened step grows again, while it keeps its direction.

    public double LongestStep { get; init; } = double.PositiveInfinity;

    /// <summary>Halves the longest step at each reversal, so that steps cannot leap to and fro over a steep sigmoid.</summary>
    public bool ShortensOnReversal { get; init; }

    /// <summary>A correction shorter than this also ends the iteration, if it has stopped shrinking.</summary>
    public double Noise { get; init; }

    /// <summary>Given an iteration's number, the ratio of its correction to the last at which the method has diverged.</summary>
    public Func<int, double> Divergence { get; init; } = _ => double.PositiveInfinity;

    /// <summary>The share of a correction to take.</summary>
    public static double Damping(double length, double longest) => Math.Min(1, longest / length);

    /// <param name="point">The first guess.</param>
    /// <param name="linearise">The correction at a point, or null where there is none.</param>
    /// <param name="measure">Given a point and its correction, the correction's length.</param>
    public NewtonResult Solve(double[] point, Func<double[], Linearisation?> linearise, Func<double[], double[], double> measure)
    {
        double longest = ShortensOnReversal ? LongestStep / 2 : LongestStep, lastLength = double.PositiveInfinity;
        double[] last = [];
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            if (linearise(point) is not (var step, var tangents)) return new(point, null, iteration, double.NaN);
            double length = measure(point, step);
            bool hasConverged = length < Tolerance || (length < Noise && length > Stalled * lastLength);
            if (hasConverged) return new(point.Plus(1, step), tangents, iteration, length);
            if (!(length < Divergence(iteration) * lastLength)) return new(point, null, iteration, length);
            if (ShortensOnReversal) longest = Dense.Dot(last, step) < 0 ? longest / 2 : Math.Min(LongestStep, longest * Recovery);
            (point, last, lastLength) = (point.Plus(Damping(length, longest), step), step, length);
        }
        return new(point, null, MostIterations, lastLength);
    }
}

/// <summary>Where Newton's method ended, and the length of its last correction. It has tangents only if it converged.</summary>
internal readonly record struct NewtonResult(double[] Point, double[][]? Tangents, int Iterations, double Error)
{
    public bool HasConverged => Tangents is not null;
}
