using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>The equilibria or the cycles of a field. A point ends with the field's free parameters.</summary>
internal abstract class SolutionFamily(VectorField field) : Manifold
{
    public VectorField Field { get; } = field;

    /// <summary>The family that a point belongs to, even if it lies on a curve of bifurcations within it.</summary>
    public static SolutionFamily Of(CurvePoint point) => point.Curve as SolutionFamily ?? ((FamilyCurve)point.Curve).Family;

    /// <summary>The same solutions of a field in which other parameters are free.</summary>
    public abstract SolutionFamily In(VectorField other);

    /// <summary>A form that suits a point; null if this one will do.</summary>
    public abstract Refitted? Refit(double[] point);

    /// <summary>A few scaled numbers by which a solution is recognised, whatever its mesh and phase.</summary>
    public abstract double[] Signature(double[] point);

    public abstract Solution Describe(double[] point, System.Numerics.Complex[] exponents, int unstableDirections);

    public override CurvePoint Adapt(CurvePoint point)
    {
        if (Refit(point.Values) is not var (family, moved, carry)) return point;
        var settled = CurveFollower.Correct(family, moved, carry(point.Tangent));

        // It keeps its exponents, so that no crossing slips between the end of one step and the start of the next.
        return settled is null ? point : new CurvePoint(family, settled.Values, settled.Tangent, point.Exponents);
    }

    /// <summary>Weights within a factor of two measure steps well enough, and spare a refit.</summary>
    protected static bool AreAlike(double weight, double other) => weight / other is > 0.5 and < 2;
}

/// <summary>Another form of a family, a point in that form, and the map that takes a direction there over to it.</summary>
internal sealed record Refitted(SolutionFamily Family, double[] Point, Func<double[], double[]> Carry);

/// <summary>A curve within a family that has two free parameters.</summary>
internal abstract class FamilyCurve(SolutionFamily family) : Manifold
{
    public SolutionFamily Family { get; } = family;

    public override double[] Weights => Family.Weights;

    public override double Converged => Family.Converged;

    public override double NoiseIn(System.Numerics.Complex[] exponents) => Family.NoiseIn(exponents);
}
