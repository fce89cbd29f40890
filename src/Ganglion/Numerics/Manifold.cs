using System.Numerics;

namespace Ganglion.Numerics;

/// <summary>
/// The solutions of a system with more unknowns than equations: a curve if there is one more, and a surface if there are two.
/// The unknowns are scaled to be of order one. It is immutable.
/// </summary>
internal abstract class Manifold
{
    /// <summary>What each unknown's square adds to a squared length.</summary>
    public abstract double[] Weights { get; }

    /// <summary>The linear system at a point, made square by a normal for each spare unknown; null if singular.</summary>
    public abstract Linearisation? Linearise(double[] point, double[][] normals);

    /// <summary>The eigenvalues, or logarithms of multipliers, which cross the imaginary axis at a bifurcation.</summary>
    public virtual Complex[] Exponents(double[] point) => [];

    /// <summary>A correction that ends Newton's method. Convergence is quadratic, so it leaves only rounding error.</summary>
    public virtual double Converged => 1e-8;

    /// <summary>The error of the real parts of some exponents.</summary>
    public virtual double NoiseIn(Complex[] exponents) => 0;

    /// <summary>The same point on a form of the manifold that suits its neighbourhood, such as one with a better mesh.</summary>
    public virtual CurvePoint Adapt(CurvePoint point) => point;

    /// <summary>Brings a guess onto the manifold, at right angles to the normals.</summary>
    public NewtonResult Solve(Newton newton, double[] guess, params double[][] normals) =>
        newton.Solve(guess, point => Linearise(point, normals), (_, step) => Length(step));

    /// <summary>The normal of the plane at right angles to a direction.</summary>
    public double[] NormalTo(double[] direction)
    {
        double[] normal = [.. Weights];
        for (int i = 0; i < normal.Length; i++) normal[i] *= direction[i];
        return normal;
    }

    public double Dot(double[] a, double[] b) => Dense.Dot(NormalTo(a), b);

    public double Length(double[] vector) => Math.Sqrt(Dot(vector, vector));

    public double[] Normalised(double[] vector) => vector.Times(1 / Length(vector));

    /// <summary>Beyond its usual size an unknown counts relative to itself, so that steps keep pace with it.</summary>
    protected static double WeightOf(double size) => 1 / Math.Max(1, size * size);
}

/// <param name="Correction">Newton's step, at right angles to all the normals.</param>
/// <param name="Tangents">For each normal, the tangent whose product with it is one, and with the others zero.</param>
internal sealed record Linearisation(double[] Correction, double[][] Tangents)
{
    /// <summary>Solves a small system.</summary>
    /// <param name="residual">The values of the equations.</param>
    /// <param name="jacobian">Their derivatives, by rows.</param>
    /// <param name="normals">The rows that make it square.</param>
    public static Linearisation? Of(ReadOnlySpan<double> residual, ReadOnlySpan<double> jacobian, double[][] normals)
    {
        int size = residual.Length + normals.Length, columns = size + 1 + normals.Length;
        var matrix = new double[size * columns];
        for (int i = 0; i < size; i++)
        {
            var row = matrix.AsSpan(i * columns, columns);
            int normal = i - residual.Length;
            (normal < 0 ? jacobian.Slice(i * size, size) : normals[normal]).CopyTo(row);
            row[normal < 0 ? size : size + 1 + normal] = normal < 0 ? -residual[i] : 1;
        }
        return Dense.SolveScaled(matrix, size, columns) is [var correction, .. var tangents] ? new(correction, tangents) : null;
    }
}

/// <summary>A point of a curve, with its direction there.</summary>
/// <param name="curve">The form of the curve in which the values are given.</param>
/// <param name="values">The unknowns.</param>
/// <param name="tangent">Of length one.</param>
/// <param name="exponents">Those of the point, if they are already known.</param>
internal sealed class CurvePoint(Manifold curve, double[] values, double[] tangent, Complex[]? exponents = null)
{
    public Manifold Curve { get; } = curve;

    public double[] Values { get; } = values;

    public double[] Tangent { get; } = tangent;

    /// <summary>By falling real part.</summary>
    public Complex[] Exponents => exponents ??= Curve.Exponents(Values);

    public int UnstableDirections => Exponents.Count(exponent => exponent.Real > 0);

    /// <summary>A real part that counts as zero.</summary>
    public double Noise => Curve.NoiseIn(Exponents);

    public CurvePoint Reversed() => new(Curve, Values, Tangent.Times(-1), exponents);
}
