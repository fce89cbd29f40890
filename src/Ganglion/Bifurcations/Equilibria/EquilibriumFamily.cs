using System.Numerics;
using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>Equilibria. A point is the states and then the free parameters.</summary>
/// <param name="field">The equations.</param>
/// <param name="near">The state around which lengths are measured.</param>
internal sealed class EquilibriumFamily(VectorField field, double[] near) : SolutionFamily(field)
{
    public override double[] Weights { get; } =
        [.. near.Take(field.Size).Select(WeightOf), .. Enumerable.Repeat(1.0, field.Freedom)];

    public override SolutionFamily In(VectorField other) => new EquilibriumFamily(other, near);

    public override Linearisation? Linearise(double[] point, double[][] normals)
    {
        var (rates, jacobian) = Field.Evaluate(point);
        return Linearisation.Of(rates, jacobian, normals);
    }

    public override Complex[] Exponents(double[] point) => Field.Eigenvalues(point);

    public override (SolutionFamily Family, Func<double[], double[]> Carry)? Refit(double[] point) =>
        Enumerable.Range(0, Field.Size).All(i => AreAlike(WeightOf(point[i]), Weights[i]))
            ? null
            : (new EquilibriumFamily(Field, point), vector => vector);

    public override double[] Signature(double[] point) =>
        [.. Field.Position(point), .. point.Take(Field.Size).Select(Math.Asinh)];

    public override Solution Describe(double[] point, Complex[] exponents, int unstableDirections) =>
        new([.. Field.Parameters(point)], Field.Unscaled(point), [.. exponents], unstableDirections);
}
