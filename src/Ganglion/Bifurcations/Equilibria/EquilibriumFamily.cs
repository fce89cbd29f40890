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

    public override double NoiseIn(Complex[] exponents) =>
        Equilibrium.NeutralShare * exponents.Select(value => value.Magnitude).DefaultIfEmpty().Max();

    public override Refitted? Refit(double[] point) =>
        Enumerable.Range(0, Field.Size).All(i => AreAlike(WeightOf(point[i]), Weights[i]))
            ? null
            : new(new EquilibriumFamily(Field, point), point, vector => vector);

    public override double[] Signature(double[] point) =>
        [.. Field.Position(point), .. Field.Embedded(point)];

    public override Solution Describe(double[] point, Complex[] exponents, int unstableDirections) =>
        new([.. Field.Parameters(point)], Field.Unscaled(point), [.. exponents], unstableDirections);
}
