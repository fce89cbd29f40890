using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>
/// Follows homoclinic orbits and SNICs in two parameters. Each solution is the equilibrium that the loop meets.
/// </summary>
/// <param name="field">The equations, with two free parameters.</param>
/// <param name="marks">For each parameter, the scaled values at which curves are recognised.</param>
/// <param name="onCurves">The points that were found on the curves of folds and Hopf points.</param>
/// <param name="options">The job's options.</param>
/// <param name="execution">Progress and cancellation.</param>
internal sealed class LoopCurveTracer(
    VectorField field, double[][] marks, List<SpecialPoint> onCurves, ContinuationOptions options, Execution execution)
    : BranchTracer(BranchKind.Homoclinic, marks, options, execution)
{
    private const double Lengthening = 4.6; // The logarithm of 100, by which the period grows beyond the branch's last.
    private const int MostLengthenings = 200;
    private const double LongestLengthening = 0.15; // A step of the period alone, which grows it by 60%.
    private const double OnSaddle = 1e-3, OnGhost = 0.02; // How near the loop must pass, as a share of its extent.
    private const double NearFold = 1e-4; // Of the ranges. A SNIC's cycles lie this near the fold.
    private const double Vanishing = 5e-3, StuckVanishing = 0.1; // The extent of a loop that has shrunk to a point.

    private readonly HashSet<Solution> atFolds = new(ReferenceEqualityComparer.Instance);

    protected override double Turn => 0.2; // A point costs an orbit and a saddle, so steps are bold.

    protected override double Sameness => 1e-3; // Loops of different periods agree no better.

    /// <summary>Follows the curve through the end of a branch of cycles along the first parameter.</summary>
    /// <returns>False if it could not be started.</returns>
    public bool Follow(SpecialPoint end)
    {
        bool Passes(Solution solution) => solution.Parameters.Zip(field.Ranges, (value, range) => range.ShareOf(value))
            .Zip(end.Field.Position(end.Point.Values), (a, b) => Math.Abs(a - b)).Max() < Sameness
            && field.Distance(field.Scaled(solution.State), end.Point.Values[..field.Size]) < OnGhost;
        if (Branches.Exists(branch => branch.Solutions.Exists(Passes))) return true;
        var last = Lengthened(end.Cycle!);
        double[] point = [.. last.Values[..^1], .. end.Field.Position(last.Values)];
        var curve = new LoopCurve(SolutionFamily.Of(last).In(field));
        var start = CurveFollower.Correct(curve, point, Dense.Unit(point.Length, point.Length - 1));
        if (start is null || Met(start) is null || IsSpent) return false;
        FollowBothWays(start);
        return true;
    }

    /// <summary>The curves, cut where the loop passes between a saddle and a saddle-node.</summary>
    public IEnumerable<BranchBuilder> Pieces()
    {
        foreach (var whole in Branches)
        {
            BranchBuilder? piece = null;
            foreach (var (i, solution) in whole.Solutions.Index())
            {
                bool isSnic = atFolds.Contains(solution), changes = i > 0 && isSnic != atFolds.Contains(whole.Solutions[i - 1]);
                if (changes)
                {
                    piece!.End = isSnic ? BranchEnd.Snic : BranchEnd.Homoclinic;
                    yield return piece;
                }
                if (i == 0 || changes)
                {
                    var start = i == 0 ? whole.Start : isSnic ? BranchEnd.Homoclinic : BranchEnd.Snic;
                    piece =
                        new BranchBuilder(isSnic ? BranchKind.Snic : BranchKind.Homoclinic) { Start = start, End = whole.End };
                }
                piece!.Solutions.Add(solution);
            }
            yield return piece!;
        }
    }

    protected override double LongestStep(CurvePoint point) => Math.Min(EquilibriumTracer.UsualStep, Extent(point) / 10);

    /// <summary>
    /// The curve ends where the long cycle no longer meets an equilibrium, so every solution listed is checked.
    /// </summary>
    protected override IEnumerable<Waypoint> Examine(CurvePoint from, CurvePoint to) => Met(to) is not null ? []
        : [new Waypoint(from) { End = Origin(from, StuckVanishing) is null
            ? BranchEnd.NoConvergence
            : BranchEnd.BogdanovTakens }];

    protected override Solution Describe(CurvePoint point)
    {
        var met = Met(point);
        double[] values = met?.Values ?? [.. CycleFamily.OrbitOf(point).Slowest(), .. point.Values[^2..]];
        var family = new EquilibriumFamily(field, values);
        var exponents = family.Exponents(values);
        var solution = family.Describe(values, exponents, (met?.Exponents ?? exponents).Count(value => value.Real > 0));
        if (met?.Curve is BifurcationCurve) atFolds.Add(solution);
        return solution;
    }

    protected override BranchEnd? Conclude(BranchBuilder branch, CurvePoint point, bool isStuck)
    {
        if (Origin(point, isStuck ? StuckVanishing : Vanishing) is not { } end) return base.Conclude(branch, point, isStuck);
        branch.Solutions.Add(end.Solution);
        return BranchEnd.BogdanovTakens;
    }

    private static double Extent(CurvePoint point)
    {
        var orbit = CycleFamily.OrbitOf(point);
        var (least, greatest) = orbit.Mesh.Ranges(orbit.Point, orbit.Size);
        return EquilibriumSearch.Distance(least, greatest);
    }

    /// <summary>Shooting cannot stay at a saddle any longer than it already has.</summary>
    private CurvePoint Lengthened(CurvePoint cycle)
    {
        var follower = new CurveFollower(cycle, LongestLengthening / 4, Turn);
        for (int step = 0; step < MostLengthenings && cycle.Curve is CollocationFamily; step++)
        {
            Execution.Cancellation.ThrowIfCancellationRequested();
            if (follower.Current.Values[^2] > cycle.Values[^2] + Lengthening || !follower.Advance(LongestLengthening)) break;
        }
        return follower.Current;
    }

    /// <summary>The Bogdanov-Takens point into which a small loop is shrinking.</summary>
    private SpecialPoint? Origin(CurvePoint point, double extent) => Extent(point) > extent ? null : onCurves.Find(known =>
        known.Kind == BifurcationKind.BogdanovTakens
        && field.Distance(known.Point.Values, [.. CycleFamily.OrbitOf(point).Slowest(), .. point.Values[^2..]]) < 10 * extent);

    /// <summary>The saddle that a long cycle passes through, or else the fold that it passes beside.</summary>
    private CurvePoint? Met(CurvePoint point)
    {
        var orbit = CycleFamily.OrbitOf(point);
        double[] slowest = orbit.Slowest(), parameters = point.Values[^2..], guess = [.. slowest, .. parameters];
        var (family, extent) = (new EquilibriumFamily(field, slowest), Extent(point));
        if (EquilibriumSearch.Solve(field.At(parameters), slowest) is { } state && orbit.DistanceTo(state) < OnSaddle * extent)
        {
            var saddle = new CurvePoint(family, [.. state, .. parameters], []);
            if (saddle.UnstableDirections > 0 && saddle.UnstableDirections < field.Size) return saddle;
        }

        // The fold is sought at the same value of the parameter that changes faster along the curve.
        int held = guess.Length - (Math.Abs(point.Tangent[^1]) > Math.Abs(point.Tangent[^2]) ? 1 : 2);
        var folds = BifurcationCurve.Through(family, BranchKind.Fold, guess, [.. new HopfPoint(field, guess, 0).RealMode, 0, 0]);
        return CurveFollower.Correct(folds, guess, Dense.Unit(guess.Length, held)) is { } fold
            && orbit.DistanceTo(fold.Values) < OnGhost * extent
                && EquilibriumSearch.Distance(fold.Values[^2..], parameters) < NearFold
            ? fold
            : null;
    }
}
