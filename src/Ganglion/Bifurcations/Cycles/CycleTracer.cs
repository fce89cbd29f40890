using System.Numerics;
using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>What stood in the way of some cycles.</summary>
internal enum Obstacle { Unsolved, Neutral, NotSwitched, DeepDoubling, NoWorkLeft, UnknownSymmetry, UnlistedHopf }

/// <summary>Follows periodic orbits in one parameter, and the branches that split from them.</summary>
internal sealed class CycleTracer(
    VectorField field, double[] marks, List<SpecialPoint> ofEquilibria, ContinuationOptions options, Execution execution)
    : BranchTracer(BranchKind.Cycles, [marks], options, execution)
{
    public const int MostDoublings = 4; // A cascade never ends, and each branch costs twice the last.
    private const double FirstRadius = CycleStarts.FirstRadius;
    private const double StuckRadius = 5 * FirstRadius; // A shrinking branch may stick this early, as it nears a singularity.
    private const double NoRadius = FirstRadius / 100; // So small a cycle has ended at a Hopf point, known or not.
    private const double PeriodSlack = 10; // A small cycle lies near its Hopf point, less so in period.
    private const double NotedAmplitude = 0.01; // A spiral that closes very slowly on a focus looks like a smaller cycle.
    private const double UsualStep = 0.04, MostGrowth = 4; // A small cycle's step is limited by its own amplitude.
    private const double LongestPeriodRatio = 1e4; // A period that has grown so much diverges, though no law was recognised.
    private const double HalfTurn = Math.PI - 1e-3; // A multiplier at a wider angle is real and negative.
    private const int Divisions = 8; // Of a step, in search of a close pair. Each costs an orbit.
    private const double WatchedExponent = 1; // Beyond it a multiplier changes by orders of magnitude in any step.
    private const double Reversed = -0.8; // The cosine between the mismatches of two half periods that have changed places.
    private const double JustBefore = 0.97, JustBeyond = 1e-3; // Of the way to a junction; and of the range, past it.
    private const double SameJunction = 5e-3; // A junction is only interpolated.
    private const double SteepestTurn = 1e-5; // A tangent with less of the parameter in it has no reliable sign.

    private readonly CycleStarts starts = new(field, options.Tolerance);
    private readonly HashSet<SpecialPoint> used = [];
    private readonly List<Junction> junctions = [];
    private int searchedJunctions;

    /// <summary>What was left undone, and at which value of the parameter.</summary>
    public SortedSet<(Obstacle Kind, double Parameter)> Obstacles { get; } = [];

    /// <summary>
    /// The equilibria, each with its parameter, at which a branch has shrunk away though no Hopf point is known.
    /// </summary>
    public List<double[]> UnlistedHopfPoints { get; } = [];

    public bool PrefersShooting => starts.PrefersShooting;

    protected override double Turn => 0.15; // Cycles are costly, so steps turn twice as far as on equilibria.

    protected override double Sameness => 2e-4; // Signatures on different meshes agree no better.

    /// <summary>A cycle that is shrinking approaches its equilibrium by halves, and never steps through it.</summary>
    public static double StepFor(CurvePoint point)
    {
        double amplitude = CycleFamily.OrbitOf(point).Amplitude;
        return Math.Min(UsualStep, amplitude * (HasShrunk(point, 2 * UsualStep) ? 0.5 : MostGrowth));
    }

    public static bool HasShrunk(CurvePoint point, double amplitude) =>
        CycleFamily.OrbitOf(point).Amplitude < amplitude && CycleFamily.Of(point).Shrinks(point.Values, point.Tangent);

    /// <summary>Follows the cycles that are born at each Hopf point, first those that may be stable.</summary>
    public void FollowFromHopfPoints()
    {
        foreach (var special in ofEquilibria.Where(special => special.Kind == BifurcationKind.Hopf)
            .OrderBy(special => PrefersShooting ? special.Solution.UnstableDirections : 0))
        {
            bool isSimple = special.Count <= 2;
            if ((isSimple && used.Contains(special)) || !HasWorkFor(special.Solution.Parameter)) continue;
            used.Add(special);
            var hopf = new HopfPoint(field, special.Point.Values, 2 * Math.PI / special.Solution.Period!.Value);
            var modes = isSimple ? [hopf] : hopf.Modes(isReal: false);
            if (!isSimple && field.Symmetries.Length == 0) Obstacles.Add((Obstacle.UnknownSymmetry, special.Solution.Parameter));
            foreach (var start in modes.Select(mode => starts.Beside(mode, special.Point.Exponents[0].Real)))
            {
                if (start is { Values: [.., >= 0 and <= 1] }) FollowAside(ZeroCycle(special), BranchEnd.Hopf, start, isSimple);
                else if (isSimple) Begin(ZeroCycle(special), BranchEnd.Hopf).End = Unstarted(start);
                else if (start is null) Obstacles.Add((Obstacle.NotSwitched, special.Solution.Parameter));
            }
        }
    }

    /// <summary>Follows the branches through some simulated cycles, in order, with all the threads working ahead.</summary>
    public void Follow(List<(double Mark, SimulatedCycle Cycle)> cycles, SolutionFinder finder)
    {
        var lookahead = new Lookahead(AreSame);
        var ahead = cycles.ConvertAll(_ =>
            new CycleTracer(field.Apart(), marks, ofEquilibria, Options, Execution) { Ahead = lookahead.Add() });
        var isDone = new bool[cycles.Count];
        Execution.ForEach(Enumerable.Range(0, Execution.Threads > 1 ? cycles.Count : 0), (i, _) =>
        {
            if (ahead.Where(each => !each.Ahead!.IsGivenUp).Sum(each => each.Work) >= FullWork) return;
            ahead[i].Follow(cycles[i].Mark, cycles[i].Cycle, finder);
            isDone[i] = true;
        });
        foreach (var (i, (mark, cycle)) in cycles.Index())
        {
            if (!isDone[i] || !Adopt(ahead[i]))
            {
                Follow(mark, cycle, finder);
                continue;
            }
            used.UnionWith(ahead[i].used);
            junctions.AddRange(ahead[i].junctions);
            Obstacles.UnionWith(ahead[i].Obstacles);
            UnlistedHopfPoints.AddRange(ahead[i].UnlistedHopfPoints);
        }
    }

    /// <summary>Follows the branch through a cycle that a simulation at a mark has found, unless it is known.</summary>
    public void Follow(double mark, SimulatedCycle cycle, SolutionFinder finder)
    {
        Obstacle? obstacle = Obstacle.Unsolved;

        // Shooting tells a neutral cycle at once, with no attempt to solve for it, and where there is one there are many.
        bool expectsNeutral = Obstacles.Any(each => each.Kind == Obstacle.Neutral);
        foreach (var (family, guess) in starts.Guesses(mark, cycle, expectsNeutral, finder.Engine, Execution))
        {
            if (Knows(family.Signature(guess)) || !HasWorkFor(cycle.Parameters[0])) return;
            bool isSingular = family is ShootingFamily && CycleStarts.IsNeutral(family.Exponents(guess), family.NoiseIn([]));
            var start = isSingular ? null : Simplest(family, guess);
            if (start is not null && !CycleStarts.IsNeutral(start.Exponents, family.NoiseIn([])))
            {
                FollowBothWays(start);
                return;
            }
            bool isNeutral = start is not null || CycleStarts.IsNeutral(family.Exponents(guess));
            obstacle = family.OrbitAt(guess).Amplitude < NotedAmplitude ? null : isNeutral ? Obstacle.Neutral : obstacle;
            if (obstacle != Obstacle.Unsolved) break;
        }
        if (obstacle is { } kind) Obstacles.Add((kind, cycle.Parameters[0]));
    }

    /// <summary>Follows the branches that split from those known so far, and those from which they have split.</summary>
    public void FollowConnected()
    {
        for (int next = 0; next < Branches.Count || searchedJunctions < junctions.Count; next++)
        {
            while (searchedJunctions < junctions.Count) FollowParent(junctions[searchedJunctions++]);
            if (next >= Branches.Count) break;
            DropEchoes();
            var parent = Branches[next];
            foreach (var crossing in parent.SpecialPoints.ToList().Where(Splits).Where(used.Add)) Switch(parent, crossing);
        }
        DropEchoes();
        Obstacles.UnionWith(Branches.SelectMany(branch => branch.SpecialPoints)
            .Where(fold => fold is { Kind: BifurcationKind.CycleFold, Count: > 1 } && field.Symmetries.Length == 0)
            .Select(fold => (Obstacle.UnknownSymmetry, fold.Solution.Parameter)));
        foreach (var (junction, last) in junctions.Where(each => each.IsDoubling).Select(each => (each, each.Last)))
        {
            if (Crossing(junction) is not { } crossing) continue;
            foreach (var solutions in Branches.Select(branch => branch.Solutions))
            {
                if (ReferenceEquals(solutions[0], last)) solutions.Insert(0, Twice(crossing.Solution));
                if (ReferenceEquals(solutions[^1], last)) solutions.Add(Twice(crossing.Solution));
            }
        }
    }

    protected override double LongestStep(CurvePoint point) => StepFor(point);

    /// <summary>An equilibrium, and a shorter cycle run twice, close after the period too, and a step may land on them.</summary>
    protected override bool HasStrayed(CurvePoint point)
    {
        var orbit = CycleFamily.OrbitOf(point);

        // Where a threshold is only just reached, Newton's last correction can lose the reset.
        bool isOpen = !field.Model.Events.IsEmpty && (point.Curve as ShootingFamily)?.PassageAt(point.Values).Gap > Sameness;
        return isOpen || orbit.Amplitude < NoRadius / 10 || CycleStarts.Repeats(orbit, rounds: 2);
    }

    /// <summary>On a very unstable orbit the lesser multipliers are noise, so a jump counts only if stability changes.</summary>
    protected override IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to)
    {
        List<Waypoint> found = [];
        bool turns = from.Tangent[^1] * to.Tangent[^1] < 0 && Math.Abs(from.Tangent[^1] - to.Tangent[^1]) > SteepestTurn;
        if (turns && Halving(from, to) is { } end) (found, to) = ([end], end.Point);
        var crossings = new CrossingSearch(Divisions, from.Noise, WatchedExponent).Within(from, to, Earlier);
        if (turns && found.Count == 0 && crossings.Count == 0)
        {
            junctions.Add(JunctionIn(from, to, from.Tangent[^1] / (from.Tangent[^1] - to.Tangent[^1]), last: null));
        }
        return crossings.Where(crossing => (crossing.IsSmooth || crossing.UnstableDirections == 0) && !crossing.EndsContinuum)
            .Where(crossing => !IsBirth(crossing))
            .Select(crossing => Found(KindOf(crossing), crossing, Describe(crossing))).Concat(found);
    }

    protected override BranchEnd? Conclude(BranchBuilder branch, CurvePoint point, bool isStuck)
    {
        if (HasShrunk(point, isStuck ? StuckRadius : FirstRadius / 2))
        {
            var orbit = CycleFamily.OrbitOf(point);
            if (HopfPointNear(orbit) is { } hopf)
            {
                used.Add(hopf);
                branch.Solutions.Add(ZeroCycle(hopf));
                return BranchEnd.Hopf;
            }

            // The Hopf point may lie farther on than it seems.
            if (orbit.Amplitude < NoRadius || isStuck)
            {
                if (field.IsSmooth) UnlistedHopfPoints.Add([.. orbit.Mean(), point.Values[^1]]);
                Obstacles.Add((Obstacle.UnlistedHopf, branch.Solutions[^1].Parameter));
                return BranchEnd.NoConvergence;
            }
        }
        if (InfinitePeriod.Limit(point, ofEquilibria, isStuck) is { } limit)
        {
            Add(branch, limit with { Cycle = point });
            return limit.Kind == BifurcationKind.Snic ? BranchEnd.Snic : BranchEnd.Homoclinic;
        }
        if (CycleFamily.Of(point).IsTooDetailed(point.Values)) return BranchEnd.MeshLimit;
        bool isLong = branch.Solutions[^1].Period > LongestPeriodRatio * branch.Solutions.Min(solution => solution.Period);
        return isLong && point.Tangent[^2] > 0 ? BranchEnd.LongPeriod : base.Conclude(branch, point, isStuck);
    }

    private static BranchEnd Unstarted(CurvePoint? start) => start is null ? BranchEnd.NoConvergence : BranchEnd.RangeEnd;

    /// <summary>A cycle is born with a multiplier at 1, which has no reliable side until the cycle has some size.</summary>
    private static bool IsBirth(ExponentCrossing crossing) =>
        KindOf(crossing) == BifurcationKind.CycleBranchPoint && CycleFamily.OrbitOf(crossing.Point).Amplitude < FirstRadius;

    private static bool Splits(SpecialPoint point) =>
        point.Kind is BifurcationKind.PeriodDoubling or BifurcationKind.CycleBranchPoint;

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
        var multipliers = solution.Spectrum.Select(value => Complex.Exp(value * solution.Period!.Value));
        return solution with { IsCycle = true, Spectrum = [.. multipliers], LyapunovCoefficient = null };
    }

    private static Solution Twice(Solution cycle) =>
        cycle with { Period = 2 * cycle.Period, Spectrum = [.. cycle.Spectrum.Select(value => value * value)] };

    private static Junction JunctionIn(CurvePoint from, CurvePoint to, double share, Solution? last)
    {
        var (family, point) = (CycleFamily.Of(from), CurveFollower.Interpolate(from, to, share));
        return new Junction(family, point, family.Signature(point), Math.Sign(from.Tangent[^1]), last);
    }

    private bool HasWorkFor(double parameter)
    {
        if (IsSpent) Obstacles.Add((Obstacle.NoWorkLeft, parameter));
        return !IsSpent;
    }

    /// <summary>The solution near a guess, run only once. Near a doubling, a simulation may take two rounds for one.</summary>
    private CurvePoint? Simplest(CycleFamily family, double[] guess)
    {
        if (CycleStarts.Solve(family, guess) is not { } start) return null;
        var orbit = family.OrbitAt(start.Values);
        int rounds = CycleStarts.Rounds(orbit);
        return rounds == 1 ? start
            : starts.OneRound(family, orbit, rounds, guess[^1]) is var (shorter, point) ? CycleStarts.Solve(shorter, point)
            : null;
    }

    /// <summary>Where the two halves of an orbit change places, its period halves, and the branch would retrace itself.</summary>
    private Waypoint? Halving(CurvePoint from, CurvePoint to)
    {
        double[] before = CycleFamily.OrbitOf(from).Mismatch(0.5), after = CycleFamily.OrbitOf(to).Mismatch(0.5);
        double first = Math.Sqrt(Dense.Dot(before, before)), second = Math.Sqrt(Dense.Dot(after, after));
        if (!(Dense.Dot(before, after) < Reversed * first * second)) return null;
        double share = first / (first + second);
        var last = new[] { JustBefore, 0.5 }.Select(part => CurveFollower.Between(from, to, part * share))
            .FirstOrDefault(point => point?.Exponents.All(value => value.Magnitude > 10 * from.Noise) == true) ?? from;
        junctions.Add(JunctionIn(from, to, share, Describe(last)));
        return new Waypoint(last) { End = BranchEnd.BranchPoint, Solution = junctions[^1].Last };
    }

    private SpecialPoint? Crossing(Junction junction) => Branches.SelectMany(branch => branch.SpecialPoints)
        .Where(crossing => junction.DistanceTo(crossing) < SameJunction).MinBy(junction.DistanceTo);

    /// <summary>Beyond a junction only the branch that was split from goes on.</summary>
    private void FollowParent(Junction junction)
    {
        double parameter = junction.Point[^1] + junction.Side * JustBeyond;
        if (Crossing(junction) is not null || parameter is < 0 or > 1 || IsSpent) return;
        var guess = junction.IsDoubling
            ? starts.OneRound(junction.Family, junction.Family.OrbitAt(junction.Point), rounds: 2, parameter)
            : (junction.Family, [.. junction.Point[..^1], parameter]);
        if (guess is var (family, point) && Simplest(family, point) is { } start) FollowThrough(start);
    }

    private void Switch(BranchBuilder parent, SpecialPoint crossing)
    {
        bool doubles = crossing.Kind == BifurcationKind.PeriodDoubling;
        double parameter = crossing.Solution.Parameter;
        int depth = parent.Doublings + (doubles ? 1 : 0);
        bool IsJoined() =>
            crossing.Count == 1 && (junctions.Exists(each => Crossing(each) == crossing) || Revisited.Contains(crossing));
        if (IsJoined()) return;
        if (depth > MostDoublings) Obstacles.Add((Obstacle.DeepDoubling, parameter));
        if (depth > MostDoublings || !HasWorkFor(parameter)) return;
        if (crossing.Count > 1 && field.Symmetries.Length == 0) Obstacles.Add((Obstacle.UnknownSymmetry, parameter));
        foreach (var start in starts.Beside(crossing))
        {
            if (start is null) Obstacles.Add((Obstacle.NotSwitched, parameter));
            if (start is not { Values: [.., >= 0 and <= 1] }) continue;
            var branch = FollowAside(doubles ? Twice(crossing.Solution) : crossing.Solution, BranchEnd.BranchPoint, start);
            branch.Doublings = depth;
            if (crossing.Count == 1 && branch.IsLoop) return;
        }
    }

    private SpecialPoint? HopfPointNear(Orbit orbit)
    {
        double Distance(SpecialPoint hopf) => field.Distance(hopf.Point.Values[..^1], orbit.Mean())
            + Math.Abs(hopf.Point.Values[^1] - orbit.Point[^1])
            + Math.Abs(Math.Log(hopf.Solution.Period!.Value / orbit.Period)) / PeriodSlack;
        return ofEquilibria.Where(each => each.Kind == BifurcationKind.Hopf && Distance(each) <= CycleStarts.NearHopf)
            .MinBy(Distance);
    }

    /// <summary>
    /// A turn of the parameter at which no multiplier crosses: the branch passes through one that it splits from.
    /// </summary>
    /// <param name="Family">The form of the point.</param>
    /// <param name="Point">The turn, interpolated, since the equations are singular there.</param>
    /// <param name="Signature">That of the point.</param>
    /// <param name="Side">The sign of the parameter's change on the way there.</param>
    /// <param name="Last">The branch's last solution, if its period halves here.</param>
    private sealed record Junction(CycleFamily Family, double[] Point, double[] Signature, int Side, Solution? Last)
    {
        public bool IsDoubling => Last is not null;

        public double DistanceTo(SpecialPoint crossing)
        {
            if (crossing.Kind != (IsDoubling ? BifurcationKind.PeriodDoubling : BifurcationKind.CycleBranchPoint)) return 1;
            double[] difference = Signature.Plus(-1, crossing.Signature);
            difference[Family.Field.Ranges.Length] -= IsDoubling ? Math.Log(2) : 0;
            return Dense.LargestSize(difference);
        }
    }
}
