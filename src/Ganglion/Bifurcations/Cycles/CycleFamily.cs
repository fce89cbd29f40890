using System.Numerics;
using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>
/// Periodic orbits, however they are discretised. A point is the states at some nodes, the logarithm of the period, and the free
/// parameters.
/// </summary>
internal abstract class CycleFamily(VectorField field, double tolerance) : SolutionFamily(field)
{
    protected const double PeriodWeight = 0.1; // A step may change the period by a larger share than it changes a state.
    private const double LargestExponent = 700; // Its exponential is nearly the largest double.
    private const double NoiseShare = 0.1; // The error of a multiplier near the unit circle, in tolerances.

    /// <summary>The error allowed on an orbit, relative to its size.</summary>
    public double Tolerance => tolerance;

    /// <summary>Where the logarithm of the period stands in a point.</summary>
    public Index PeriodIndex => ^(Field.Freedom + 1);

    /// <summary>The family of a point on a branch of cycles, or on a curve of their bifurcations.</summary>
    public static new CycleFamily Of(CurvePoint point) => (CycleFamily)SolutionFamily.Of(point);

    public static Orbit OrbitOf(CurvePoint point) => Of(point).OrbitAt(point.Values);

    public abstract Orbit OrbitAt(double[] point);

    /// <summary>Whether the amplitude falls along a direction.</summary>
    public abstract bool Shrinks(double[] point, double[] direction);

    /// <summary>Whether the orbit has more detail than can be resolved.</summary>
    public virtual bool IsTooDetailed(double[] point) => false;

    /// <summary>The form for orbits that go round twice, and the map that takes a vector without a period over to it.</summary>
    public abstract (CycleFamily Family, double[] Point, Func<double[], double[]> Carry) Doubled(double[] point);

    /// <summary>
    /// How the orbit would have to change to close in spite of a kick at its end, at right angles to a normal. At a branch point
    /// the change is vast, and lies along the mode that has turned neutral.
    /// </summary>
    public abstract double[]? Response(double[] point, double[] normal, double[] kick);

    public override double NoiseIn(Complex[] exponents) => NoiseShare * tolerance;

    public override double[] Signature(double[] point) => OrbitAt(point).Signature();

    public override Solution Describe(double[] point, Complex[] exponents, int unstableDirections)
    {
        var orbit = OrbitAt(point);
        var multipliers = Dense.ByGrowth([.. exponents, 0]).Select(Multiplier);
        return new Solution([.. Field.Parameters(point)], Field.Unscaled(point), [.. multipliers], unstableDirections)
        {
            IsCycle = true,
            Period = orbit.Period,
            Minima = Field.Unscaled(Enumerable.Range(0, Field.Size).Select(state => orbit.Extreme(state, -1))),
            Maxima = Field.Unscaled(Enumerable.Range(0, Field.Size).Select(state => orbit.Extreme(state, 1))),
        };
    }

    private static Complex Multiplier(Complex exponent)
    {
        double size = Math.Exp(Math.Min(exponent.Real, LargestExponent));
        return Math.Abs(exponent.Imaginary) == Math.PI ? -size : Complex.FromPolarCoordinates(size, exponent.Imaginary);
    }
}
