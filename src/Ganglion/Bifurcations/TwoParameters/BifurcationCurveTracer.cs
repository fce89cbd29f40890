using System.Numerics;
using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>Follows one kind of bifurcation in two parameters.</summary>
internal sealed class BifurcationCurveTracer(
    BranchKind kind, VectorField field, double[][] marks, ContinuationOptions options, Execution execution)
    : BranchTracer(kind, marks, options, execution)
{
    /// <summary>
    /// The radii at which a cycle fold is sought beside a Bautin point. Nearer, its test drowns in rounding error.
    /// </summary>
    private static readonly double[] BautinRadii = [0.02, 0.006, 0.002];

    private readonly List<SpecialPoint> openBautinPoints = [];

    protected override double Turn => OfCycles ? 0.2 : 0.08;

    protected override double Sameness => OfCycles ? 1e-3 : 1e-5;

    private bool OfCycles => Kind is not (BranchKind.Fold or BranchKind.Hopf);

    /// <summary>Follows the curve through a bifurcation that was found along one of the two parameters.</summary>
    public void Follow(SpecialPoint found, int along)
    {
        double[] point = [.. found.Point.Values[..^1], .. found.Field.Position(found.Point.Values)];
        double[] across = [.. found.Direction[..^1], .. Dense.Unit(2, along).Times(found.Direction[^1])];
        var curve = BifurcationCurve.Through(SolutionFamily.Of(found.Point).In(field), Kind, point, across);
        if (CurveFollower.Correct(curve, point, Dense.Unit(point.Length, point.Length - 1 - along)) is { } start)
        {
            FollowBothWays(start);
        }
    }

    /// <summary>Names the points at which curves of cycle folds may end.</summary>
    public void Expect(IEnumerable<SpecialPoint> bautinPoints) => openBautinPoints.AddRange(bautinPoints);

    /// <summary>Follows the cycle folds from each Bautin point that no curve has reached.</summary>
    public void FollowFromBautinPoints()
    {
        while (openBautinPoints is [var bautin, ..])
        {
            openBautinPoints.RemoveAt(0);
            var branch = Begin(bautin.Solution with { LyapunovCoefficient = null }, BranchEnd.Bautin);
            var start = BautinRadii.Select(radius => Beside(bautin, radius)).FirstOrDefault(point => point is not null);
            branch.End = BranchEnd.NoConvergence;
            if (start is not null) Extend(branch, start);
        }
    }

    protected override double LongestStep(CurvePoint point) => OfCycles ? 1.5 * CycleTracer.StepFor(point) : 0.02;

    protected override Solution Describe(CurvePoint point)
    {
        var family = SolutionFamily.Of(point);
        var solution = family.Describe(point.Values, family.Exponents(point.Values), point.UnstableDirections);
        return Kind == BranchKind.Hopf && HopfAt(point) is { } hopf
            ? solution with { Period = hopf.Period, LyapunovCoefficient = hopf.LyapunovCoefficient() }
            : solution;
    }

    protected override IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to)
    {
        List<Waypoint> found = [];
        if (Kind == BranchKind.Hopf && SquaredFrequency(to) <= 0)
        {
            to = CurveFollower.Locate(from, to, SquaredFrequency);
            var solution = Describe(to) with { Period = null, LyapunovCoefficient = null };
            return [Found(BifurcationKind.BogdanovTakens, to, solution) with { End = BranchEnd.BogdanovTakens }];
        }
        if (Kind == BranchKind.Hopf && Bautin(from, to) is { } bautin) found.Add(bautin);
        if (Kind is BranchKind.Fold or BranchKind.CycleFold && Cusp(from, to) is { } cusp) found.Add(cusp);
        if (OfCycles) return found;
        return found.Concat(ExponentCrossing.Within(from, to, depth: 2, EquilibriumTracer.NoiseOf(from))
            .Where(c => c.IsSmooth).Select(crossing => Found(
            Kind == BranchKind.Fold ? crossing.IsReal ? BifurcationKind.BogdanovTakens : BifurcationKind.ZeroHopf
            : crossing.IsReal ? BifurcationKind.ZeroHopf : BifurcationKind.DoubleHopf,
            crossing.Point)));
    }

    protected override BranchEnd? Ending(BranchBuilder branch, CurvePoint point, bool isStuck)
    {
        if (!OfCycles) return base.Ending(branch, point, isStuck);
        var orbit = CycleFamily.OrbitOf(point);
        if (Kind == BranchKind.CycleFold && CycleTracer.HasShrunk(point, BautinRadii[0] * (isStuck ? 3 : 0.5)))
        {
            double Distance(SpecialPoint bautin) =>
                EquilibriumSearch.Distance(bautin.Point.Values, [.. orbit.Mean(), .. point.Values[^2..]]);
            if (openBautinPoints.MinBy(Distance) is { } nearest && Distance(nearest) < (isStuck ? 0.05 : 0.003))
            {
                openBautinPoints.Remove(nearest);
                branch.Solutions.Add(nearest.Solution with { LyapunovCoefficient = null });
                return BranchEnd.Bautin;
            }
        }
        if (Kind == BranchKind.Torus && isStuck && Math.Abs(Math.Sin(Critical(point)[0].Imaginary)) < 0.05)
        {
            return BranchEnd.Resonance;
        }
        if (CycleTracer.HasShrunk(point, BautinRadii[^1] / 4)) return BranchEnd.Hopf;
        if (((CycleFamily)SolutionFamily.Of(point)).IsTooDetailed(point.Values)) return BranchEnd.MeshLimit;

        // The curve has come to rest in the plane while its period still grows, as it does on nearing a homoclinic orbit.
        bool isLong = Dense.LargestSize(point.Tangent.AsSpan(^2)) < (isStuck ? 1e-2 : 1e-4) * point.Tangent[orbit.PeriodIndex];
        return isLong && orbit.Period > 3 * branch.Solutions.Min(solution => solution.Period)
            ? BranchEnd.LongPeriod
            : base.Ending(branch, point, isStuck);
    }

    /// <summary>The product of the critical pair, which is negative beyond a Bogdanov-Takens point.</summary>
    private static double SquaredFrequency(CurvePoint point) => Critical(point).Aggregate(Complex.Multiply).Real;

    private static Complex[] Critical(CurvePoint point)
    {
        var curve = (BifurcationCurve)point.Curve;
        return curve.Split(curve.Family.Exponents(point.Values)).Critical;
    }

    private HopfPoint? HopfAt(CurvePoint point) =>
        SquaredFrequency(point) is > 0 and var square ? new HopfPoint(field, point.Values, Math.Sqrt(square)) : null;

    private Waypoint? Bautin(CurvePoint from, CurvePoint to)
    {
        double before = HopfAt(from)?.LyapunovCoefficient() ?? 0, after = HopfAt(to)?.LyapunovCoefficient() ?? 0;
        if (before * after >= 0) return null;
        double Coefficient(CurvePoint point) => HopfAt(point)?.LyapunovCoefficient(cancelled: 0) ?? double.NaN;
        var zero = CurveFollower.Locate(from, to, Coefficient);

        // The coefficient also changes sign through a pole, at a zero-Hopf point.
        bool isZero = Math.Abs(Coefficient(zero)) < 1e-3 * Math.Min(Math.Abs(before), Math.Abs(after))
            || HopfAt(zero)?.LyapunovCoefficient() == 0;
        return isZero ? Found(BifurcationKind.Bautin, zero, Describe(zero) with { LyapunovCoefficient = 0 }) : null;
    }

    /// <summary>At a cusp the curve turns straight back in the plane of the parameters.</summary>
    private Waypoint? Cusp(CurvePoint from, CurvePoint to)
    {
        double Advance(CurvePoint point) => Dense.Dot(point.Tangent.AsSpan(^2), from.Tangent.AsSpan(^2));
        if (Advance(to) >= 0) return null;
        return Found(OfCycles ? BifurcationKind.CycleCusp : BifurcationKind.Cusp, CurveFollower.Locate(from, to, Advance));
    }

    /// <summary>The fold among the cycles of a given small radius, which lie beside the Hopf curve.</summary>
    private CurvePoint? Beside(SpecialPoint bautin, double radius)
    {
        var (orbit, growth) = HopfAt(bautin.Point)!.Ellipse(radius);
        var family = new CycleFamily(orbit, Options.Tolerance);
        double[] alongHopf = [.. new double[orbit.Point.Length - 2], .. bautin.Direction[^2..]], point = orbit.Point;
        for (int i = 0; i < 6
            && family.Linearise(point, [family.NormalTo(growth), family.NormalTo(alongHopf)]) is { } linear; i++)
        {
            point = point.Plus(1, linear.Correction);
        }
        var start = CurveFollower.Correct(BifurcationCurve.Through(family, Kind, point, alongHopf), point, growth, iterations: 16);
        return start is not null && EquilibriumSearch.Distance(start.Values[^2..], orbit.Point[^2..]) < 0.03 ? start : null;
    }
}
