using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>Follows periodic orbits in one parameter.</summary>
internal sealed class CycleTracer(
    VectorField field, double[] marks, List<SpecialPoint> ofEquilibria, ContinuationOptions options, Execution execution)
    : BranchTracer(BranchKind.Cycles, [marks], options, execution)
{
    private const double Noise = 0.1; // The error of a multiplier near the unit circle, in tolerances.
    private const double FirstRadius = 2e-3; // Of the first cycle at a Hopf point: small enough to be an ellipse.
    private const double StuckRadius = 5 * FirstRadius; // A shrinking branch may stick this early, as it nears a singularity.
    private const double NoRadius = FirstRadius / 100; // So small a cycle has ended at a Hopf point, known or not.
    private const double NearHopf = 0.01, PeriodSlack = 10; // A small cycle lies near its Hopf point, less so in period.
    private const double NotedAmplitude = 0.01; // A spiral that closes very slowly on a focus looks like a smaller cycle.
    private const double UsualStep = 0.04, MostGrowth = 4; // A small cycle's step is limited by its own amplitude.
    private const double LongestPeriodRatio = 1e4; // A period that has grown so much diverges, though no law was recognised.
    private const double HalfTurn = Math.PI - 1e-3; // A multiplier at a wider angle is real and negative.
    private const int IterationsFromHopf = 12; // An ellipse is a poor guess.

    private readonly HashSet<SpecialPoint> usedHopfPoints = [];

    /// <summary>The values of the parameter at which a simulated cycle could not be solved for.</summary>
    public SortedSet<double> Unsolved { get; } = [];

    protected override double Turn => 0.15; // Cycles are costly, so steps turn twice as far as on equilibria.

    protected override double Sameness => 2e-4; // Signatures on different meshes agree no better.

    /// <summary>A cycle that is shrinking approaches its equilibrium by halves, and never steps through it.</summary>
    public static double StepFor(CurvePoint point)
    {
        var orbit = CycleFamily.OrbitOf(point);
        return Math.Min(UsualStep, orbit.Amplitude * (orbit.Covariance(point.Tangent) < 0 ? 0.5 : MostGrowth));
    }

    public static bool HasShrunk(CurvePoint point, double amplitude) =>
        CycleFamily.OrbitOf(point) is var orbit && orbit.Amplitude < amplitude && orbit.Covariance(point.Tangent) < 0;

    /// <summary>Follows the cycles that are born at each Hopf point.</summary>
    public void FollowFromHopfPoints()
    {
        foreach (var special in ofEquilibria.Where(special => special.Kind == BifurcationKind.Hopf))
        {
            if (!usedHopfPoints.Add(special)) continue;
            var branch = Begin(ZeroCycle(special), BranchEnd.Hopf);
            var hopf = new HopfPoint(field, special.Point.Values, 2 * Math.PI / special.Solution.Period!.Value);
            var start = new[] { 1, 0.1, 0.01 }.Select(share => FirstCycle(hopf, share * FirstRadius))
                .FirstOrDefault(point => point is not null);
            branch.End = start is null ? BranchEnd.NoConvergence : BranchEnd.RangeEnd;
            if (start is null || start.Values[^1] is < 0 or > 1) continue;
            branch.Solutions.Add(Describe(start));
            Extend(branch, start);
        }
    }

    /// <summary>Follows the branch through a cycle that a simulation at a mark has found, unless it is known.</summary>
    public void Follow(double mark, SimulatedCycle cycle, SolutionFinder finder)
    {
        var sampled = OrbitFit.Sample(field.At([mark]), finder.Engine, cycle, Options.Tolerance, Execution.Cancellation);
        if (Knows(new CycleFamily(sampled, Options.Tolerance).Signature(sampled.Point))) return;
        var point = OrbitFit.Polish(sampled, Options.Tolerance)?.Point.Append(mark).ToArray();
        var start = point is null ? null : CurveFollower.Correct(
            new CycleFamily(new(field, sampled.Mesh, point), Options.Tolerance), point,
            Dense.Unit(point.Length, point.Length - 1));
        if (start is not null) FollowBothWays(start);
        else if (sampled.Amplitude > NotedAmplitude) Unsolved.Add(cycle.Parameters[0]);
    }

    protected override double LongestStep(CurvePoint point) => StepFor(point);

    /// <summary>On a very unstable orbit the lesser multipliers are noise, so a jump counts only if stability changes.</summary>
    protected override IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to) =>
        ExponentCrossing.Within(from, to, depth: 0, Noise * Options.Tolerance)
            .Where(crossing => crossing.IsSmooth || crossing.UnstableDirections == 0)
            .Select(crossing => Found(KindOf(crossing), crossing.Point, Describe(crossing)));

    protected override BranchEnd? Conclude(BranchBuilder branch, CurvePoint point, bool isStuck)
    {
        if (HasShrunk(point, isStuck ? StuckRadius : FirstRadius / 2))
        {
            if (HopfPointNear(point) is { } hopf)
            {
                usedHopfPoints.Add(hopf);
                branch.Solutions.Add(ZeroCycle(hopf));
                return BranchEnd.Hopf;
            }

            // The Hopf point may lie farther on than it seems, or outside the range.
            if (CycleFamily.OrbitOf(point).Amplitude < NoRadius) return BranchEnd.Hopf;
        }
        if (InfinitePeriod.Limit(point, ofEquilibria, isStuck) is { } limit)
        {
            Add(branch, limit);
            return limit.Kind == BifurcationKind.Snic ? BranchEnd.Snic : BranchEnd.Homoclinic;
        }
        if (((CycleFamily)point.Curve).IsTooDetailed(point.Values)) return BranchEnd.MeshLimit;
        bool isLong = branch.Solutions[^1].Period > LongestPeriodRatio * branch.Solutions.Min(solution => solution.Period);
        return isLong && point.Tangent[^2] > 0 ? BranchEnd.LongPeriod : base.Conclude(branch, point, isStuck);
    }

    private static BifurcationKind KindOf(ExponentCrossing crossing) =>
        !crossing.IsSmooth ? BifurcationKind.Unresolved
        : Math.Abs(crossing.Exponent.Imaginary) > HalfTurn ? BifurcationKind.PeriodDoubling
        : !crossing.IsReal ? BifurcationKind.Torus
        : crossing.Turns ? BifurcationKind.CycleFold
        : BifurcationKind.CycleBranchPoint;

    /// <summary>The cycle of no size at a Hopf point.</summary>
    private static Solution ZeroCycle(SpecialPoint hopf)
    {
        var solution = hopf.Solution;
        var multipliers = solution.Spectrum.Select(value => System.Numerics.Complex.Exp(value * solution.Period!.Value));
        return solution with { IsCycle = true, Spectrum = [.. multipliers], LyapunovCoefficient = null };
    }

    private CurvePoint? FirstCycle(HopfPoint hopf, double radius)
    {
        var (orbit, growth) = hopf.Ellipse(radius);
        var start = CurveFollower.Correct(new CycleFamily(orbit, Options.Tolerance), orbit.Point, growth, IterationsFromHopf);
        return Math.Abs(start?.Values[^1] - orbit.Point[^1] ?? 1) < NearHopf ? start : null;
    }

    private SpecialPoint? HopfPointNear(CurvePoint point)
    {
        var orbit = CycleFamily.OrbitOf(point);
        double[] centre = [.. orbit.Mean(), point.Values[^1]];
        double Distance(SpecialPoint hopf) =>
            EquilibriumSearch.Distance(hopf.Point.Values, centre)
                + Math.Abs(Math.Log(hopf.Solution.Period!.Value / orbit.Period)) / PeriodSlack;
        return ofEquilibria.Where(each => each.Kind == BifurcationKind.Hopf && Distance(each) <= NearHopf).MinBy(Distance);
    }
}
