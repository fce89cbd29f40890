using System.Numerics;

namespace Ganglion.Bifurcations;

/// <summary>
/// A curve of bifurcations: the points of a two-parameter family at which a test of the exponents vanishes. Newton's method needs
/// the test's slope only along the family's two tangents, which differences give, so one construction serves every kind.
/// </summary>
/// <param name="family">Equilibria or cycles, with two free parameters.</param>
/// <param name="kind">The bifurcation.</param>
/// <param name="across">A direction within the family that leaves the curve.</param>
/// <param name="nearby">The family's exponents at a near point of the curve.</param>
/// <param name="critical">Those among them that make the bifurcation.</param>
internal sealed class BifurcationCurve(
    SolutionFamily family, BranchKind kind, double[] across, Complex[] nearby, Complex[] critical) : FamilyCurve(family)
{
    private const double Difference = 1e-6; // The test has about twelve digits, so its slope gets six.
    private const double LeastScale = 1e-8; // Of the largest eigenvalue. The one that vanishes cannot be scaled by itself.

    /// <summary>The curve through a point at or near a bifurcation.</summary>
    public static BifurcationCurve Through(SolutionFamily family, BranchKind kind, double[] point, double[] across)
    {
        var exponents = family.Exponents(point);
        var neutral = exponents.Where(exponent => IsOfKind(kind, exponent)).DefaultIfEmpty()
            .MinBy(exponent => Math.Abs(exponent.Real));
        return new BifurcationCurve(family, kind, across, exponents,
            kind is BranchKind.Hopf or BranchKind.Torus ? [neutral, Complex.Conjugate(neutral)] : [neutral]);
    }

    /// <summary>The exponents that make the bifurcation, and the rest.</summary>
    public (Complex[] Critical, Complex[] Others) Split(Complex[] exponents)
    {
        List<Complex> others = [.. exponents];
        var chosen = new Complex[Math.Min(critical.Length, exponents.Length)];
        for (int i = 0; i < chosen.Length; i++)
        {
            var target = critical[i];
            chosen[i] = others.MinBy(exponent => (exponent - target).Magnitude);
            others.Remove(chosen[i]);
        }
        return (chosen, [.. others]);
    }

    public override Complex[] Exponents(double[] point) => Split(Family.Exponents(point)).Others;

    public override Linearisation? Linearise(double[] point, double[][] normals)
    {
        if (Family.Linearise(point, [normals[0], NormalTo(across)]) is not (var onto, [var along, var aside])) return null;
        var landing = point.Plus(1, onto);
        double value = Test(landing), slopeAlong = Slope(along), slopeAside = Slope(aside);
        return double.IsFinite((value + slopeAlong) / slopeAside)
            ? new Linearisation(onto.Plus(-value / slopeAside, aside), [along.Plus(-slopeAlong / slopeAside, aside)])
            : null;

        double Slope(double[] direction)
        {
            double step = Difference / Length(direction);
            return (Test(landing.Plus(step, direction)) - value) / step;
        }
    }

    public override CurvePoint Adapt(CurvePoint point)
    {
        var exponents = Family.Exponents(point.Values);
        var aside = Family.Linearise(point.Values, [NormalTo(point.Tangent), NormalTo(across)])?.Tangents[1] ?? across;
        var neutral = Split(exponents).Critical;
        if (Family.Refit(point.Values) is var (refitted, moved, carry))
        {
            var curve = new BifurcationCurve(refitted, kind, carry(Normalised(aside)), exponents, neutral);
            var settled = CurveFollower.Correct(curve, moved, carry(point.Tangent));
            if (settled is not null) return new CurvePoint(curve, settled.Values, settled.Tangent, point.Exponents);
        }
        var unfitted = new BifurcationCurve(Family, kind, Normalised(aside), exponents, neutral);
        return new CurvePoint(unfitted, point.Values, point.Tangent, point.Exponents);
    }

    private static bool IsOfKind(BranchKind kind, Complex exponent) => kind switch
    {
        BranchKind.Fold or BranchKind.CycleFold => exponent.Imaginary == 0,
        BranchKind.Hopf => exponent.Imaginary > 0,
        BranchKind.PeriodDoubling => Math.Abs(exponent.Imaginary) == Math.PI,
        _ => exponent.Imaginary is > 0 and < Math.PI,
    };

    /// <summary>The tests are symmetric in the exponents, and so stay smooth where two of them meet.</summary>
    private double Test(double[] point)
    {
        var exponents = Family.Exponents(point);
        if (kind == BranchKind.Fold) return Determinant(exponents);
        if (kind is BranchKind.CycleFold or BranchKind.PeriodDoubling)
        {
            var ratios = LogRatios(exponents);
            bool hasRival = LogRatios(nearby) is [_, { Magnitude: < 1 }, ..];
            return hasRival ? (ratios[0] * ratios[1]).Real : ratios[0].Imaginary == 0 ? ratios[0].Real : double.NaN;
        }
        var pair = Split(exponents).Critical;
        return kind == BranchKind.Hopf || IsOfKind(kind, pair[0]) ? pair.Sum(exponent => exponent.Real) : double.NaN;
    }

    /// <summary>The logarithm of each multiplier over the critical one, 1 or -1, the nearest first.</summary>
    private Complex[] LogRatios(Complex[] exponents) =>
    [
        .. exponents.Select(z =>
            kind == BranchKind.CycleFold ? z : new Complex(z.Real, z.Imaginary - Math.CopySign(Math.PI, z.Imaginary)))
            .OrderBy(ratio => ratio.Magnitude),
    ];

    /// <summary>The product of the eigenvalues, scaled by those nearby so that it cannot overflow.</summary>
    private double Determinant(Complex[] eigenvalues)
    {
        double floor = LeastScale * nearby.Max(value => value.Magnitude) + Dense.Tiny;
        var product = Complex.One;
        for (int i = 0; i < eigenvalues.Length; i++) product *= eigenvalues[i] / Math.Max(nearby[i].Magnitude, floor);
        return product.Real;
    }
}
