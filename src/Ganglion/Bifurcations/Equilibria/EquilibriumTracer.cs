using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>Follows equilibria in one parameter.</summary>
internal sealed class EquilibriumTracer(VectorField field, double[] marks, ContinuationOptions options, Execution execution)
    : BranchTracer(BranchKind.Equilibria, [marks], options, execution)
{
    public const double UsualTurn = 0.08, UsualStep = 0.02; // Equilibria are cheap, so their curves are drawn smooth.
    private const double SideStep = 2e-3; // Far enough from a branch point not to fall back on the old branch.
    private const double Continuum = 1e-13; // A tangent with less of the parameter in it has only rounding error.
    private const int MostBranches = 200, IterationsToSwitch = 30; // Beside a branch point convergence is slow.
    private const int Halvings = 5, MostStatesToHalve = 20; // Near the imaginary axis a step is halved, if eigenvalues are cheap.

    protected override double Turn => UsualTurn;

    protected override double Sameness => EquilibriumSearch.Same;

    /// <summary>Whether there were more branches than are followed.</summary>
    public bool IsFull => Branches.Count >= MostBranches;

    /// <summary>The eigenvalues' rounding error.</summary>
    public static double NoiseOf(CurvePoint point) =>
        Equilibrium.NeutralShare * point.Exponents.Select(value => value.Magnitude).DefaultIfEmpty().Max();

    /// <summary>Follows the branch through an equilibrium at a mark, and those that split from it.</summary>
    public void Follow(double mark, double[] state)
    {
        double[] point = [.. state, mark];
        var family = new EquilibriumFamily(field, state);
        if (IsFull || CurveFollower.Correct(family, point, Dense.Unit(point.Length, field.Size)) is not { } start) return;
        int first = Branches.Count;
        FollowBothWays(start);
        for (int next = first; next < Branches.Count; next++)
        {
            foreach (var crossing in Branches[next].SpecialPoints.FindAll(special => special.Kind == BifurcationKind.BranchPoint))
            {
                var oneSide = SwitchBranch(crossing, SideStep);
                if (oneSide is not { IsLoop: true }) SwitchBranch(crossing, -SideStep);
            }
        }
    }

    protected override double LongestStep(CurvePoint point) => UsualStep;

    protected override IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to) =>
        IsContinuum(from) && IsContinuum(to)
            ? []
            : ExponentCrossing.Within(from, to, field.Size <= MostStatesToHalve ? Halvings : 0, NoiseOf(from)).Select(Classify);

    /// <summary>Where equilibria fill a line at one value of the parameter, an eigenvalue is zero and has no sign.</summary>
    private static bool IsContinuum(CurvePoint point) => Math.Abs(point.Tangent[^1]) < Continuum;

    private Waypoint Classify(ExponentCrossing crossing)
    {
        var solution = Describe(crossing);
        var kind = !crossing.IsSmooth ? BifurcationKind.Unresolved
            : !crossing.IsReal ? BifurcationKind.Hopf
            : crossing.Turns ? BifurcationKind.Fold
            : BifurcationKind.BranchPoint;
        if (kind == BifurcationKind.Hopf)
        {
            var hopf = new HopfPoint(field, crossing.Point.Values, crossing.Exponent.Imaginary);
            bool isSimple = Math.Abs(crossing.Before.UnstableDirections - crossing.After.UnstableDirections) == 2;
            solution = solution with { Period = hopf.Period, LyapunovCoefficient = isSimple ? hopf.LyapunovCoefficient() : 0 };
        }
        var direction = crossing.Point.Curve.Normalised(crossing.After.Values.Plus(-1, crossing.Before.Values));
        return new Waypoint(crossing.Point) { SpecialPoint = new(kind, solution, crossing.Point) { Direction = direction } };
    }

    /// <summary>Leaves a branch point along the null vector, at right angles to the branch that it was found on.</summary>
    private BranchBuilder? SwitchBranch(SpecialPoint crossing, double step)
    {
        var (curve, point) = (crossing.Point.Curve, crossing.Point.Values);
        double[] side = [.. HopfPoint.NullVector(field, point), 0];
        side = curve.Normalised(side.Plus(-curve.Dot(side, crossing.Direction), crossing.Direction)).Times(Math.Sign(step));
        var start = IsFull ? null : CurveFollower.Correct(curve, point.Plus(Math.Abs(step), side), side, IterationsToSwitch);
        if (start is null || start.Values[^1] is < 0 or > 1) return null;
        var branch = Begin(crossing.Solution, BranchEnd.BranchPoint);
        branch.Solutions.Add(Describe(start));
        branch.Passed.Add(SignatureOf(start));
        Extend(branch, start, ownMark: start.Values[^1]);

        // If it met a known branch before any new mark, it was a piece of that branch.
        int parameters = field.Ranges.Length;
        bool IsAtStart(double[] signature) => AreSame(signature[..parameters], branch.Passed[0][..parameters]);
        if (branch is { End: BranchEnd.Closed or BranchEnd.RangeEnd, IsLoop: false } && branch.Passed.TrueForAll(IsAtStart))
        {
            Branches.Remove(branch);
        }
        return branch;
    }
}
