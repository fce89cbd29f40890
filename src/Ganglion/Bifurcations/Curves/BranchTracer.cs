using System.Numerics;
using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>
/// Follows the branches of one kind and collects what lies on them. Each branch is solved exactly at certain values of the
/// parameters, the marks. Starts are sought at those same values, so a start on a known branch is recognised, and so is a loop.
/// </summary>
/// <param name="kind">What the branches consist of.</param>
/// <param name="marks">For each free parameter, scaled values that include 0 and 1.</param>
/// <param name="options">The job's options.</param>
/// <param name="execution">Progress and cancellation.</param>
internal abstract class BranchTracer(BranchKind kind, double[][] marks, ContinuationOptions options, Execution execution)
{
    private const double OnMark = 1e-9; // Nearer than Newton's method can tell.
    private const double MostWork = 2.5e8; // The arithmetic allowed to a branch in each direction, which takes a few seconds.
    private const double FullBranches = 4, LateShare = 0.03; // After so many branches' work, each new one gets a share.
    private const double AllBranches = 6; // After so many branches' work, none is begun.
    private const double UnstableShare = 0.1; // Of a branch's work. A network's unstable cycles wind on without end.
    private const double SameOnBranch = 1e-6; // Of the range. Two bifurcations of one branch that are farther apart are two.
    private const double Singular = 2e-5; // Rounding moves a solution at a pitchfork by its cube root.
    private const double Identical = 0.01; // Of the sameness. The two sides of a fold differ by more.
    private const int MostSteps = 4000, StepsPerReport = 8;

    private long work;

    public List<BranchBuilder> Branches { get; } = [];

    /// <summary>The bifurcations that a second branch has passed through.</summary>
    protected HashSet<SpecialPoint> Revisited { get; } = [];

    /// <summary>The exponents at the start of the last step, and its length; null in the first step.</summary>
    protected (Complex[] Exponents, double Distance)? Earlier { get; private set; }

    protected BranchKind Kind => kind;

    protected ContinuationOptions Options => options;

    protected Execution Execution => execution;

    /// <summary>The angle by which the tangent should turn in a step.</summary>
    protected abstract double Turn { get; }

    /// <summary>How nearly two signatures must agree to be the same solution.</summary>
    protected abstract double Sameness { get; }

    /// <summary>Set if this tracer follows one start alone, ahead of its turn.</summary>
    protected Lookahead.Turn? Ahead { get; init; }

    /// <summary>The work after which a new branch gets only a share.</summary>
    protected double FullWork => FullBranches * options.Effort * MostWork;

    protected long Work => work;

    public bool Knows(double[] signature) => Ahead?.Meets(signature) == true
        || Branches.Exists(branch => branch.Passed.Exists(known => AreSame(known, signature)));

    /// <summary>Follows the branch through a point on a mark both ways, unless it is known.</summary>
    public void FollowBothWays(CurvePoint start)
    {
        if (Knows(SignatureOf(start))) return;
        var branch = Begin(Describe(start), BranchEnd.Closed);
        branch.Passed.Add(SignatureOf(start));
        Extend(branch, start.Reversed());
        branch.Reverse();
        if (!branch.IsLoop) Extend(branch, start);
    }

    /// <summary>Whether the work allowed to all the branches is spent.</summary>
    protected bool IsSpent => work > AllBranches * options.Effort * MostWork;

    /// <summary>The same from a point that lies on no mark.</summary>
    protected void FollowThrough(CurvePoint start)
    {
        var branch = Begin(Describe(start), BranchEnd.Closed);
        branch.Passed.Add(SignatureOf(start));
        Extend(branch, start.Reversed(), ownMark: start.Values[^1]);
        branch.Reverse();
        if (!branch.IsLoop) Extend(branch, start, ownMark: start.Values[^1]);
        if (branch.Start is BranchEnd.Closed || branch.End is BranchEnd.Closed) DropIfKnown(branch);
    }

    /// <summary>Follows a branch away from the bifurcation at which it is born.</summary>
    /// <param name="first">The solution there.</param>
    /// <param name="cause">What kind of end that is.</param>
    /// <param name="start">A point of the branch beside it.</param>
    /// <param name="isNew">Whether the branch cannot have been followed before.</param>
    protected BranchBuilder FollowAside(Solution first, BranchEnd cause, CurvePoint start, bool isNew = false)
    {
        var branch = Begin(first, cause);
        branch.Solutions.Add(Describe(start));
        if (!isNew) branch.Passed.Add(SignatureOf(start));
        Extend(branch, start, isNew ? null : start.Values[^1]);
        if (!isNew && branch.End is BranchEnd.Closed or BranchEnd.RangeEnd) DropIfKnown(branch);
        return branch;
    }

    /// <summary>Takes over what was followed ahead of its turn, if nothing known here would have changed its course.</summary>
    protected bool Adopt(BranchTracer other)
    {
        var known = Branches.SelectMany(branch => branch.SpecialPoints);
        bool meets = other.Ahead!.Marks.Exists(Knows) || other.Ahead.Bifurcations
            .Exists(special => known.Any(each => each.Kind == special.Kind && AreSame(each.Signature, special.Signature)));
        if (meets || other.Ahead.IsGivenUp || work + other.work >= FullWork) return false;
        Branches.AddRange(other.Branches);
        work += other.work;
        return true;
    }

    /// <summary>A branch that met a known one before any new mark was a piece of that one.</summary>
    private void DropIfKnown(BranchBuilder branch)
    {
        int parameters = branch.Solutions[0].Parameters.Length;
        bool IsAtStart(double[] signature) => AreSame(signature[..parameters], branch.Passed[0][..parameters]);
        if (!branch.IsLoop && branch.Passed.TrueForAll(IsAtStart)) Branches.Remove(branch);
    }

    protected static double[] SignatureOf(CurvePoint point) => SolutionFamily.Of(point).Signature(point.Values);

    protected bool AreSame(double[] a, double[] b) => Dense.LargestSize(a.Plus(-1, b)) < Sameness;

    protected BranchBuilder Begin(Solution first, BranchEnd start)
    {
        Branches.Add(new BranchBuilder(kind) { Start = start, Solutions = { first } });
        return Branches[^1];
    }

    /// <summary>Follows a branch one way until it ends.</summary>
    /// <param name="branch">The branch so far.</param>
    /// <param name="start">Its last point.</param>
    /// <param name="ownMark">A further mark for the last parameter.</param>
    protected void Extend(BranchBuilder branch, CurvePoint start, double? ownMark = null)
    {
        double[][] levels = [.. marks[..^1], ownMark is { } own ? [.. marks[^1], own] : marks[^1]];
        var follower = new CurveFollower(start, LongestStep(start) / 4, Turn);
        var field = SolutionFamily.Of(start).Field;
        long first = field.Work, lastStable = first;
        Earlier = null;
        double allowed = options.Effort * MostWork * (work < FullWork ? 1 : LateShare);
        string stage = kind switch
        {
            BranchKind.Equilibria => "Following equilibria",
            BranchKind.Cycles => "Following cycles",
            _ => "Following bifurcations",
        };
        BranchEnd? end = null;
        for (int step = 0; end is null; step++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            if (step % StepsPerReport == 0)
            {
                int solutions = Branches.Sum(known => known.Solutions.Count);
                execution.Progress?.Report(new JobProgress(stage, Ahead?.Total(solutions) ?? solutions, null));
            }
            if (branch.Solutions[^1].IsStable || SolutionFamily.Of(start) is not ShootingFamily) lastStable = field.Work;
            bool isSpent = step >= options.Effort * MostSteps || field.Work - first > allowed
                || field.Work - lastStable > UnstableShare * options.Effort * MostWork;
            end = isSpent || Ahead?.IsGivenUp == true ? BranchEnd.StepLimit : Step(branch, follower, levels);
        }
        branch.End = end.Value;
        work += field.Work - first;
    }

    protected abstract double LongestStep(CurvePoint point);

    /// <summary>Whether a step has ended on a solution of the equations that cannot belong to the branch.</summary>
    protected virtual bool HasStrayed(CurvePoint point) => false;

    /// <summary>The bifurcations within a step, and any point at which the branch must stop.</summary>
    protected abstract IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to);

    /// <summary>Ends the branch if it should, after a step or where none succeeds, and adds any limit to it.</summary>
    protected virtual BranchEnd? Conclude(BranchBuilder branch, CurvePoint point, bool isStuck) =>
        Dense.LargestSize(point.Values) > EquilibriumSearch.Far ? BranchEnd.Unbounded : null;

    protected virtual Solution Describe(CurvePoint point)
    {
        double noise = point.Noise;
        return SolutionFamily.Of(point)
            .Describe(point.Values, point.Exponents, point.Exponents.Count(value => value.Real > noise));
    }

    protected Solution Describe(ExponentCrossing at) => Describe(at.Point) with { UnstableDirections = at.UnstableDirections };

    protected Waypoint Found(BifurcationKind bifurcation, CurvePoint point, Solution? solution = null) =>
        new(point) { SpecialPoint = new SpecialPoint(bifurcation, solution ?? Describe(point), point) };

    protected static Waypoint Found(BifurcationKind bifurcation, ExponentCrossing at, Solution solution) =>
        new(at.Point) { SpecialPoint = new(bifurcation, solution, at.Point) { Direction = at.Direction, Count = at.Count } };

    /// <summary>Takes one step and records what lies within it. Null if the branch goes on.</summary>
    private BranchEnd? Step(BranchBuilder branch, CurveFollower follower, double[][] levels)
    {
        bool hasAdvanced = follower.Advance(LongestStep(follower.Current), HasStrayed);
        if (!hasAdvanced) return Conclude(branch, follower.Current, isStuck: true) ?? BranchEnd.NoConvergence;
        var end = Record(branch, Waypoints(follower.Previous, follower.Current, levels));
        Earlier = (follower.Previous.Exponents, CrossingSearch.Span(follower.Previous, follower.Current));
        return end ?? Conclude(branch, follower.Current, isStuck: false);
    }

    /// <summary>All that lies within a step, in order, and then its end. Between bifurcations no mark is passed twice.</summary>
    private IEnumerable<Waypoint> Waypoints(CurvePoint from, CurvePoint to, double[][] levels)
    {
        double[] normal = from.Curve.NormalTo(to.Values.Plus(-1, from.Values));
        double Progress(Waypoint waypoint) => Dense.Dot(normal, waypoint.Point.Values);
        foreach (var next in Examine(from, to).OrderBy(Progress).Append(new Waypoint(to)))
        {
            foreach (var mark in Marks(from, next.Point, levels).OrderBy(Progress)) yield return mark;
            yield return next;
            from = next.Point;
        }
    }

    private static IEnumerable<Waypoint> Marks(CurvePoint from, CurvePoint to, double[][] levels)
    {
        for (int parameter = 0; parameter < levels.Length; parameter++)
        {
            int index = from.Values.Length - levels.Length + parameter;
            foreach (double level in levels[parameter])
            {
                double before = from.Values[index] - level, after = to.Values[index] - level;

                // A new mesh can move a point just outside, from where the branch may well be heading in.
                bool leaves = level == 0 ? after < Math.Min(before, -OnMark) : level == 1 && after > Math.Max(before, OnMark);
                var end = leaves ? BranchEnd.RangeEnd : (BranchEnd?)null;
                if (Math.Abs(before) > OnMark && (before * after < 0 || Math.Abs(after) <= OnMark))
                {
                    yield return new Waypoint(CurveFollower.AtLevel(from, to, index, level)) { IsMark = true, End = end };
                }
                else if (leaves)
                {
                    yield return new Waypoint(from) { End = end };
                }
            }
        }
    }

    private BranchEnd? Record(BranchBuilder branch, IEnumerable<Waypoint> waypoints)
    {
        foreach (var waypoint in waypoints)
        {
            var point = waypoint.Point;
            if (waypoint is { End: BranchEnd.RangeEnd, IsMark: false }) return waypoint.End;

            // A new mesh can move the start off its mark, and the first step then meets that mark again.
            bool isStart = Earlier is null && waypoint is { IsMark: true, End: null } && branch.Passed is [var first, ..]
                && AreSame(first, SignatureOf(point));
            if (isStart) continue;
            branch.Solutions.Add(waypoint.SpecialPoint?.Solution ?? waypoint.Solution ?? Describe(point));
            if (waypoint.SpecialPoint is { } special) Add(branch, special);
            if (waypoint.IsMark)
            {
                if (CutIfRetraced(branch, SignatureOf(point))) return BranchEnd.NoConvergence;
                bool isNew = RecordMark(branch, SignatureOf(point));
                if (!isNew) return waypoint.End ?? BranchEnd.Closed;
            }
            if (waypoint.End is not null) return waypoint.End;
        }
        return null;
    }

    /// <summary>
    /// Where the parameter all but stands still, rounding can turn a branch round. It then meets its last mark again in the very
    /// same solution, and is cut back to the turn.
    /// </summary>
    private bool CutIfRetraced(BranchBuilder branch, double[] signature)
    {
        bool isSame = marks.Length == 1 && branch.Passed.Count > 1
            && Dense.LargestSize(signature.Plus(-1, branch.Passed[^1])) < Identical * Sameness;
        var solutions = branch.Solutions;
        double Away(Solution solution) => solution.Parameters.Zip(solutions[^1].Parameters, (a, b) => Math.Abs(a - b)).Max();
        int first = solutions.FindLastIndex(solutions.Count - 2, solution => Away(solution) <= Identical * Away(solutions[^2]));
        if (!isSame || first < 0 || first >= solutions.Count - 2) return false;
        int turn = Enumerable.Range(first, solutions.Count - first).MaxBy(i => Away(solutions[i]));
        var dropped = solutions[(turn + 1)..];
        branch.SpecialPoints.RemoveAll(special => dropped.Contains(special.Solution));
        solutions.RemoveRange(turn + 1, dropped.Count);
        return true;
    }

    /// <returns>False if a branch has been here before.</returns>
    private bool RecordMark(BranchBuilder branch, double[] signature)
    {
        // Two marks may lie close together, or on either side of a fold.
        bool isNew = !Knows(signature) || (branch.Passed.Count > 1 && AreSame(branch.Passed[^1], signature));
        branch.IsLoop = !isNew && branch.Passed.Count > 0 && AreSame(branch.Passed[0], signature);
        if (isNew) branch.Passed.Add(signature);
        return isNew;
    }

    /// <summary>
    /// Where a branch meets the one that it splits from, an exponent only touches zero, and its error may make it cross. What is
    /// found there is the other branch's bifurcation over again.
    /// </summary>
    public void DropEchoes()
    {
        double[] Doubled(double[] signature) =>
            signature.Plus(Math.Log(2), Dense.Unit(signature.Length, Branches[0].Solutions[0].Parameters.Length));
        bool Echoes(SpecialPoint point, SpecialPoint origin) => (point.Kind, origin.Kind) switch
        {
            (BifurcationKind.Fold or BifurcationKind.Unresolved, BifurcationKind.BranchPoint)
                or (BifurcationKind.CycleFold or BifurcationKind.Unresolved, BifurcationKind.CycleBranchPoint) =>
                Dense.LargestSize(point.Signature.Plus(-1, origin.Signature)) < Math.Max(Sameness, Singular),
            (BifurcationKind.CycleBranchPoint or BifurcationKind.Unresolved, BifurcationKind.PeriodDoubling) =>
                AreSame(point.Signature, Doubled(origin.Signature)),
            _ => false,
        };
        foreach (var branch in Branches.Where(branch => branch.SpecialPoints.Count > 0))
        {
            var origins = Branches.Where(other => other != branch).SelectMany(other => other.SpecialPoints).ToList();
            branch.SpecialPoints.RemoveAll(point => origins.Exists(origin => Echoes(point, origin)));
        }
    }

    /// <summary>Records a bifurcation, unless it has been met before.</summary>
    protected void Add(BranchBuilder branch, SpecialPoint special)
    {
        Ahead?.Bifurcations.Add(special);
        bool IsApart(SpecialPoint known) =>
            kind == BranchKind.Cycles && special.Cycle is null && branch.SpecialPoints.Contains(known)
            && Math.Abs(known.Point.Values[^1] - special.Point.Values[^1]) > SameOnBranch;
        var same = Branches.SelectMany(each => each.SpecialPoints)
            .FirstOrDefault(known =>
                known.Kind == special.Kind && AreSame(known.Signature, special.Signature) && !IsApart(known));
        if (same is null) branch.SpecialPoints.Add(special);
        else if (!branch.SpecialPoints.Contains(same)) Revisited.Add(same);
    }
}
