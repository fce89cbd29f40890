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
    private const int Divisions = 24; // Of a step, in search of a close pair.
    private const int MostStatesToHalve = 20; // Where eigenvalues are cheap, the middle of every step is looked at.
    private const double ShortestNearSuspect = 1e-7; // Of the range.

    /// <summary>Scaled values of the parameter at which a bifurcation was missed, and around which steps must be short.</summary>
    public double[] Suspects { get; init; } = [];

    /// <summary>The values of the parameter at which several eigenvalues pass zero, with no symmetry to say why.</summary>
    public List<double> Unexplained { get; } = [];

    protected override double Turn => UsualTurn;

    protected override double Sameness => EquilibriumSearch.Same;

    /// <summary>Whether there were more branches than are followed.</summary>
    public bool IsFull => Branches.Count >= MostBranches || IsSpent;

    /// <summary>Follows the branch through an equilibrium at a mark, and those that split from it.</summary>
    public void Follow(double mark, double[] state, bool isOnMark = true)
    {
        double[] point = [.. state, mark];
        var family = new EquilibriumFamily(field, state);
        if (IsFull || CurveFollower.Correct(family, point, Dense.Unit(point.Length, field.Size)) is not { } start) return;
        int first = Branches.Count;
        if (isOnMark) FollowBothWays(start);
        else FollowThrough(start);
        for (int next = first; next < Branches.Count; next++)
        {
            foreach (var crossing in Branches[next].SpecialPoints.FindAll(special => special.Kind == BifurcationKind.BranchPoint))
            {
                var neutral = new HopfPoint(field, crossing.Point.Values, frequency: 0);
                if (crossing.Count > 1 && field.Symmetries.Length == 0) Unexplained.Add(crossing.Solution.Parameter);
                foreach (var mode in crossing.Count > 1 ? neutral.Modes(isReal: true) : [neutral])
                {
                    var oneSide = SwitchBranch(crossing, mode.RealMode, SideStep);
                    if (oneSide is not { IsLoop: true }) SwitchBranch(crossing, mode.RealMode, -SideStep);
                }
            }
        }
    }

    protected override double LongestStep(CurvePoint point) =>
        Suspects.Select(at => Math.Abs(at - point.Values[^1]) / 2 + ShortestNearSuspect).Append(UsualStep).Min();

    protected override IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to) =>
        IsContinuum(from) && IsContinuum(to)
            ? []
            : new CrossingSearch(Divisions, from.Noise).Within(from, to, field.Size <= MostStatesToHalve ? null : Earlier)
                .Select(Classify);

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
            bool isSimple = crossing.Count == 2;
            solution = solution with { Period = hopf.Period, LyapunovCoefficient = isSimple ? hopf.LyapunovCoefficient() : 0 };
        }
        return Found(kind, crossing, solution);
    }

    /// <summary>Leaves a branch point along the null vector, at right angles to the branch that it was found on.</summary>
    private BranchBuilder? SwitchBranch(SpecialPoint crossing, double[] mode, double step)
    {
        var (curve, point) = (crossing.Point.Curve, crossing.Point.Values);
        double[] side = [.. mode, 0];
        side = curve.Normalised(side.Plus(-curve.Dot(side, crossing.Direction), crossing.Direction)).Times(Math.Sign(step));
        var start = IsFull ? null : CurveFollower.Correct(curve, point.Plus(Math.Abs(step), side), side, IterationsToSwitch);
        return start is { Values: [.., >= 0 and <= 1] } ? FollowAside(crossing.Solution, BranchEnd.BranchPoint, start) : null;
    }
}
