using System.Numerics;
using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>Follows one kind of bifurcation in two parameters.</summary>
internal sealed class BifurcationCurveTracer(
    BranchKind kind, VectorField field, double[][] marks, ContinuationOptions options, Execution execution)
    : BranchTracer(kind, marks, options, execution)
{
    private const double CycleTurn = 0.2, CycleStepFactor = 1.5; // A point costs several orbits, so steps are bold.
    private const double SameOfEquilibria = 1e-5, SameOfCycles = 1e-3; // Loose, since the tests' slopes are differences.
    private const double AtBautin = 0.003, StuckAtBautin = 0.05; // How near a Bautin point a shrinking fold must end.
    private const double StuckRadius = 3; // In first radii. A curve may stick this early, as it nears a Bautin point.
    private const double FarthestFold = 0.03; // A fold farther from a Bautin point is not the one born there.
    private const double Resonant = 0.05; // The sine of a multiplier's angle, below which it has met 1 or -1.
    private const double AtRest = 1e-4, StuckAtRest = 1e-2; // The parameters' speed, for a unit of the logarithm of the period.
    private const double LongPeriodRatio = 3; // A period that has grown less is not yet taken to diverge.
    private const double Vanished = 1e-3; // The share of the Lyapunov coefficient that may be left at its zero.
    private const int IterationsToCycle = 6, IterationsToFold = 16; // An ellipse is a poor guess.
    private const int Divisions = 6; // Of a step, in search of a close pair.

    /// <summary>The radii at which a cycle fold is sought beside a Bautin point. Nearer, its test is rounding error.</summary>
    private static readonly double[] BautinRadii = [0.02, 0.006, 0.002];

    private readonly List<SpecialPoint> openBautinPoints = [];

    /// <summary>The bifurcations through which no curve could be followed.</summary>
    public List<SpecialPoint> Unfollowed { get; } = [];

    protected override double Turn => OfCycles ? CycleTurn : EquilibriumTracer.UsualTurn;

    protected override double Sameness => OfCycles ? SameOfCycles : SameOfEquilibria;

    private bool OfCycles => Kind is not (BranchKind.Fold or BranchKind.Hopf);

    /// <summary>Follows the curve through a bifurcation that was found along one of the two parameters.</summary>
    public void Follow(SpecialPoint found, int along)
    {
        double[] point = [.. found.Point.Values[..^1], .. found.Field.Position(found.Point.Values)];
        double[] across = [.. found.Direction[..^1], .. Dense.Unit(2, along).Times(found.Direction[^1])];
        var curve = BifurcationCurve.Through(SolutionFamily.Of(found.Point).In(field), Kind, point, across);
        var start = CurveFollower.Correct(curve, point, Dense.Unit(point.Length, point.Length - 1 - along));
        if (start is not null && !IsSpent) FollowBothWays(start);
        else if (start is null || !Knows(SignatureOf(start))) Unfollowed.Add(found);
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
            var start = BautinRadii.Where(_ => field.Size <= CollocationFamily.MostStates)
                .Select(radius => FoldBeside(bautin, radius)).FirstOrDefault(point => point is not null);
            branch.End = BranchEnd.NoConvergence;
            if (start is not null) Extend(branch, start);
        }
    }

    protected override double LongestStep(CurvePoint point) =>
        OfCycles ? CycleStepFactor * CycleTracer.StepFor(point) : EquilibriumTracer.UsualStep;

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
        var crossings = new CrossingSearch(Divisions, from.Noise).Within(from, to, Earlier);
        return found.Concat(crossings.Where(each => each.IsSmooth).Select(each => Found(KindOf(each), each.Point)));

        BifurcationKind KindOf(ExponentCrossing crossing) => Kind == BranchKind.Fold
            ? crossing.IsReal ? BifurcationKind.BogdanovTakens : BifurcationKind.ZeroHopf
            : crossing.IsReal ? BifurcationKind.ZeroHopf : BifurcationKind.DoubleHopf;
    }

    protected override BranchEnd? Conclude(BranchBuilder branch, CurvePoint point, bool isStuck)
    {
        if (!OfCycles) return base.Conclude(branch, point, isStuck);
        var orbit = CycleFamily.OrbitOf(point);
        if (Kind == BranchKind.CycleFold && CycleTracer.HasShrunk(point, BautinRadii[0] * (isStuck ? StuckRadius : 0.5)))
        {
            double Distance(SpecialPoint bautin) =>
                EquilibriumSearch.Distance(bautin.Point.Values, [.. orbit.Mean(), .. point.Values[^2..]]);
            if (openBautinPoints.MinBy(Distance) is { } nearest && Distance(nearest) < (isStuck ? StuckAtBautin : AtBautin))
            {
                openBautinPoints.Remove(nearest);
                branch.Solutions.Add(nearest.Solution with { LyapunovCoefficient = null });
                return BranchEnd.Bautin;
            }
        }
        if (Kind == BranchKind.Torus && isStuck && Math.Abs(Math.Sin(Critical(point)[0].Imaginary)) < Resonant)
        {
            return BranchEnd.Resonance;
        }
        if (CycleTracer.HasShrunk(point, BautinRadii[^1] / 4)) return BranchEnd.Hopf;
        if (CycleFamily.Of(point).IsTooDetailed(point.Values)) return BranchEnd.MeshLimit;

        // The curve has come to rest in the plane while its period still grows, as it does on nearing a homoclinic orbit.
        double slowest = (isStuck ? StuckAtRest : AtRest) * point.Tangent[^3];
        bool isLong = Dense.LargestSize(point.Tangent.AsSpan(^2)) < slowest;
        return isLong && orbit.Period > LongPeriodRatio * branch.Solutions.Min(solution => solution.Period)
            ? BranchEnd.LongPeriod
            : base.Conclude(branch, point, isStuck);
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
        bool isZero = Math.Abs(Coefficient(zero)) < Vanished * Math.Min(Math.Abs(before), Math.Abs(after))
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
    private CurvePoint? FoldBeside(SpecialPoint bautin, double radius)
    {
        var (orbit, growth) = HopfAt(bautin.Point)!.Ellipse(radius);
        var family = new CollocationFamily(orbit, Options.Tolerance);
        double[] alongHopf = [.. new double[orbit.Point.Length - 2], .. bautin.Direction[^2..]];
        var onCycles = new Newton(Tolerance: 0, IterationsToCycle);
        var point = family.Solve(onCycles, orbit.Point, family.NormalTo(growth), family.NormalTo(alongHopf)).Point;
        var curve = BifurcationCurve.Through(family, Kind, point, alongHopf);
        if (CurveFollower.Correct(curve, point, growth, IterationsToFold) is not { } start) return null;
        return EquilibriumSearch.Distance(start.Values[^2..], orbit.Point[^2..]) < FarthestFold ? start : null;
    }
}
