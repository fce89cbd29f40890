using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>Follows periodic orbits in one parameter.</summary>
internal sealed class CycleTracer(
    VectorField field, double[] marks, List<SpecialPoint> ofEquilibria, ContinuationOptions options, Execution execution)
    : BranchTracer(BranchKind.Cycles, [marks], options, execution)
{
    /// <summary>The error of a multiplier near the unit circle, in tolerances.</summary>
    private const double Noise = 0.1;
    private const double FirstRadius = 2e-3;
    private const double LongestPeriodRatio = 1e4;

    private readonly HashSet<SpecialPoint> usedHopfPoints = [];

    /// <summary>The values of the parameter at which a simulated cycle could not be solved for.</summary>
    public SortedSet<double> Unsolved { get; } = [];

    protected override double Turn => 0.15;

    protected override double Sameness => 2e-4;

    /// <summary>A cycle that is shrinking approaches its equilibrium by halves, and never steps through it.</summary>
    public static double StepFor(CurvePoint point)
    {
        var orbit = CycleFamily.OrbitOf(point);
        return Math.Min(0.04, orbit.Amplitude * (orbit.Covariance(point.Tangent) < 0 ? 0.5 : 4));
    }

    public static bool HasShrunk(CurvePoint point, double amplitude) =>
        CycleFamily.OrbitOf(point) is var orbit && orbit.Amplitude < amplitude && orbit.Covariance(point.Tangent) < 0;

    /// <summary>Follows the cycles that are born at each Hopf point.</summary>
    public void FollowFromHopfPoints()
    {
        foreach (var special in ofEquilibria.Where(special => special.Kind == BifurcationKind.Hopf))
        {
            if (!usedHopfPoints.Add(special)) continue;
            var branch = Begin(Vanished(special), BranchEnd.Hopf);
            var hopf = new HopfPoint(field, special.Point.Values, 2 * Math.PI / special.Solution.Period!.Value);
            var start = new[] { 1, 0.1, 0.01 }.Select(share => Born(hopf, share * FirstRadius))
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
        var start = OrbitFit.Polish(sampled, Options.Tolerance) is { } orbit
            ? Start(orbit with { Field = field, Point = [.. orbit.Point, mark] })
            : null;

        // A spiral that closes very slowly on a focus looks like a small cycle, and is not worth a note.
        if (start is not null) FollowBothWays(start);
        else if (sampled.Amplitude > 0.01) Unsolved.Add(cycle.Parameters[0]);
    }

    protected override double LongestStep(CurvePoint point) => StepFor(point);

    /// <summary>
    /// On a very unstable orbit the lesser multipliers are noise, so a jump counts only if it changes stability.
    /// </summary>
    protected override IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to) =>
        ExponentCrossing.Within(from, to, depth: 0, Noise * Options.Tolerance)
            .Where(crossing => crossing.IsSmooth || crossing.UnstableDirections == 0)
            .Select(crossing => Found(
                KindOf(crossing),
                crossing.Point,
                Describe(crossing.Point) with { UnstableDirections = crossing.UnstableDirections }));

    protected override BranchEnd? Ending(BranchBuilder branch, CurvePoint point, bool isStuck)
    {
        if (HasShrunk(point, FirstRadius * (isStuck ? 5 : 0.5)) && EndsAtHopfPoint(branch, point)) return BranchEnd.Hopf;
        if (InfinitePeriod.Limit(point, ofEquilibria, isStuck) is { } limit)
        {
            Add(branch, limit);
            return limit.Kind == BifurcationKind.Snic ? BranchEnd.Snic : BranchEnd.Homoclinic;
        }
        if (((CycleFamily)point.Curve).IsTooDetailed(point.Values)) return BranchEnd.MeshLimit;
        bool isLong = branch.Solutions[^1].Period > LongestPeriodRatio * branch.Solutions.Min(solution => solution.Period);
        return isLong && point.Tangent[^2] > 0 ? BranchEnd.LongPeriod : base.Ending(branch, point, isStuck);
    }

    private static BifurcationKind KindOf(ExponentCrossing crossing) =>
        !crossing.IsSmooth ? BifurcationKind.Unresolved
        : Math.Abs(crossing.Exponent.Imaginary) > Math.PI - 1e-3 ? BifurcationKind.PeriodDoubling
        : !crossing.IsReal ? BifurcationKind.Torus
        : crossing.Turns ? BifurcationKind.CycleFold
        : BifurcationKind.CycleBranchPoint;

    /// <summary>The cycle of no size at a Hopf point.</summary>
    private static Solution Vanished(SpecialPoint hopf)
    {
        var solution = hopf.Solution;
        var multipliers = solution.Spectrum.Select(value => System.Numerics.Complex.Exp(value * solution.Period!.Value));
        return solution with { IsCycle = true, Spectrum = [.. multipliers], LyapunovCoefficient = null };
    }

    private CurvePoint? Born(HopfPoint hopf, double radius)
    {
        var (orbit, growth) = hopf.Ellipse(radius);
        var start = CurveFollower.Correct(new CycleFamily(orbit, Options.Tolerance), orbit.Point, growth, iterations: 12);
        return Math.Abs(start?.Values[^1] - orbit.Point[^1] ?? 1) < 0.01 ? start : null;
    }

    private CurvePoint? Start(Orbit orbit) =>
        CurveFollower.Correct(
            new CycleFamily(orbit, Options.Tolerance), orbit.Point, Dense.Unit(orbit.Point.Length, orbit.Point.Length - 1));

    private bool EndsAtHopfPoint(BranchBuilder branch, CurvePoint point)
    {
        var orbit = CycleFamily.OrbitOf(point);
        double[] centre = [.. orbit.Mean(), point.Values[^1]];
        double Distance(SpecialPoint hopf) =>
            EquilibriumSearch.Distance(hopf.Point.Values, centre)
                + Math.Abs(Math.Log(hopf.Solution.Period!.Value / orbit.Period)) / 10;
        var nearest = ofEquilibria.Where(special => special.Kind == BifurcationKind.Hopf).MinBy(Distance);

        // The Hopf point may lie farther on than it seems, or outside the range.
        if (nearest is null || Distance(nearest) > 0.01) return orbit.Amplitude < FirstRadius / 100;
        usedHopfPoints.Add(nearest);
        branch.Solutions.Add(Vanished(nearest));
        return true;
    }
}
