using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>Follows equilibria in one parameter.</summary>
internal sealed class EquilibriumTracer(VectorField field, double[] marks, ContinuationOptions options, Execution execution)
    : BranchTracer(BranchKind.Equilibria, [marks], options, execution)
{
    private const int MostBranches = 200;
    private const double SideStep = 2e-3;

    protected override double Turn => 0.08;

    protected override double Sameness => 1e-6;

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
        int next = Branches.Count;
        for (FollowBothWays(start); next < Branches.Count; next++)
        {
            foreach (var crossing in Branches[next].SpecialPoints.FindAll(special => special.Kind == BifurcationKind.BranchPoint))
            {
                if (Switch(crossing, SideStep) is not { IsLoop: true }) Switch(crossing, -SideStep);
            }
        }
    }

    protected override double LongestStep(CurvePoint point) => 0.02;

    protected override IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to) =>
        IsContinuum(from) && IsContinuum(to)
            ? []
            : ExponentCrossing.Within(from, to, depth: field.Size <= 20 ? 5 : 0, NoiseOf(from)).Select(Name);

    /// <summary>
    /// Where equilibria fill a line at one value of the parameter, an eigenvalue is zero and its sign is rounding error.
    /// </summary>
    private static bool IsContinuum(CurvePoint point) => Math.Abs(point.Tangent[^1]) < 1e-13;

    private Waypoint Name(ExponentCrossing crossing)
    {
        var solution = Describe(crossing.Point) with { UnstableDirections = crossing.UnstableDirections };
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
        return new Waypoint(crossing.Point) { SpecialPoint = new SpecialPoint(kind, solution, crossing.Point) { Direction = direction } };
    }

    /// <summary>Leaves a branch point along the null vector, at right angles to the branch that it was found on.</summary>
    private BranchBuilder? Switch(SpecialPoint crossing, double step)
    {
        var (curve, point) = (crossing.Point.Curve, crossing.Point.Values);
        double[] side = [.. HopfPoint.NullVector(field, point), 0];
        side = curve.Normalised(side.Plus(-curve.Dot(side, crossing.Direction), crossing.Direction)).Times(Math.Sign(step));
        if (IsFull || CurveFollower.Correct(curve, point.Plus(Math.Abs(step), side), side, iterations: 30) is not { } start)
        {
            return null;
        }
        if (start.Values[^1] is < 0 or > 1) return null;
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
