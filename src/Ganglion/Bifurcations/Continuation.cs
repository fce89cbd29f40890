using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Bifurcations;

/// <summary>Follows a model's equilibria and cycles as parameters change, and locates their bifurcations.</summary>
public static class Continuation
{
    // Where branches are sought. The inner values are not round, since bifurcations often lie at round ones.
    private static readonly double[] Marks = [0, 0.1183, 0.2437, 0.3671, 0.4891, 0.6173, 0.7411, 0.8719, 1];
    private static readonly double[] SliceMarks = [0, 0.3671, 0.6173, 1];

    /// <summary>Computes the bifurcation diagram. It needs no starting point.</summary>
    /// <exception cref="InputException">
    /// The model is not a system of ordinary differential equations, or a range is wrong.
    /// </exception>
    public static BifurcationDiagram Run(Model model, ContinuationOptions options, Execution? execution = null)
    {
        execution ??= new();
        var ranges = Checked(model, options);
        var system = Autonomous.Of(model.Freeze(options.Frozen), [.. ranges.Select(range => range.Parameter)], options.Time);
        double[] own = [.. ranges.Select(range => range.ShareOf(model.ValueOf(range.Parameter)))];
        double[] marks = MarksWith([.. options.At.Select(ranges[0].ShareOf), own[0]], Marks);
        double?[] held = ranges.Length == 1 ? [null] : [null, own[1] is >= 0 and <= 1 ? own[1] : 0.5];
        var field = new VectorField(system.Model, ranges);
        var positions = marks.Select(mark => field.Holding(held).Position([mark]));
        if (ranges.Length == 2) positions = positions.Concat(SliceMarks.SelectMany(x => SliceMarks.Select(y => new[] { x, y })));
        var finder = new SolutionFinder(field, positions, execution);

        var slice = new ParameterSlice(finder, held, marks, options, execution);
        string? obstacle = options.FollowsCycles ? ObstacleToCycles(system) : null;
        bool followsCycles = options.FollowsCycles && obstacle is null && field.Size > 1;
        if (followsCycles) slice.FollowCycles();
        List<BranchBuilder> branches = [.. slice.Branches];
        if (held is [_, { } second])
        {
            branches.AddRange(Curves(finder, slice, second, options with { FollowsCycles = followsCycles }, execution));
        }
        string? jumps = system.HasJumps ? "The rates have switches, whose jumps eigenvalues and multipliers do not see." : null;
        return new BifurcationDiagram(
            ranges, system.Model.StateNames, [.. branches.Select(branch => branch.ToBranch())], Points(branches),
            [.. system.Notes, .. new[] { obstacle, jumps }.OfType<string>(), .. slice.Notes]);
    }

    private static ImmutableArray<ContinuationRange> Checked(Model model, ContinuationOptions options)
    {
        var given = new[] { options.Range, options.SecondRange }.OfType<ContinuationRange>();
        ImmutableArray<ContinuationRange> ranges =
            [.. given.Select(range => range with { Parameter = model.Resolve(range.Parameter) })];
        foreach (var range in ranges)
        {
            double span = Math.Abs(range.To - range.From);
            Require(double.IsFinite(span) && span > 1e-12 * Math.Abs(range.From),
                $"The range of {range.Parameter} needs two different ends.");
            Require(!range.IsLogarithmic || range.From / range.To is > 0 and < double.PositiveInfinity,
                "A logarithmic range cannot reach 0.");
        }
        Require(ranges.DistinctBy(range => range.Parameter).Count() == ranges.Length, $"{ranges[0].Parameter} is varied twice.");
        Require(options.At.All(value => ranges[0].ShareOf(value) is >= 0 and <= 1),
            $"Each value asked for must lie in the range of {ranges[0].Parameter}.");
        Require(options.Tolerance is >= 1e-12 and <= 1e-3, "The tolerance of a continuation must be from 1e-12 to 0.001.");
        Require(options.Effort > 0, "The effort must be more than 0.");
        return ranges;

        static void Require(bool condition, string message)
        {
            if (!condition) throw new InputException(message);
        }
    }

    /// <summary>
    /// The wanted values that lie in the range, its ends, and those of some others that are not close to these.
    /// </summary>
    private static double[] MarksWith(double[] wanted, double[] others)
    {
        double[] exact =
            [0, 1, .. wanted.Where(share => share is > 1e-8 and < 1 - 1e-8).DistinctBy(share => Math.Round(share, 8))];
        return [.. exact.Concat(others.Where(mark => exact.All(share => Math.Abs(share - mark) > 0.01))).Order()];
    }

    private static string? ObstacleToCycles(Autonomous system) =>
        !system.Model.Events.IsEmpty ? "Cycles are not followed, because events reset the states."
        : system.Model.States.Length > CycleFamily.MostStates ? $"Cycles are followed only in models of up "
            + $"to {CycleFamily.MostStates} states."
        : null;

    /// <summary>
    /// The curves through the bifurcations on the main slice, on the edges of the plane, and on a grid of lines across it.
    /// </summary>
    private static List<BranchBuilder> Curves(SolutionFinder finder, ParameterSlice main, double second, ContinuationOptions options, Execution execution)
    {
        double[][] marks = [SliceMarks, MarksWith([second], SliceMarks)];
        ParameterSlice Across(double?[] held) => new(finder, held, SliceMarks, options, execution);
        ParameterSlice[] slices =
        [
            main, .. marks[1].Where(y => y != second).Select(y => Across([null, y])), .. marks[0].Select(x => Across([x, null])),
        ];
        List<BranchBuilder> branches = [];
        Follow(BifurcationKind.Fold, BranchKind.Fold);
        Follow(BifurcationKind.Hopf, BranchKind.Hopf);
        if (!options.FollowsCycles) return branches;
        Follow(BifurcationKind.CycleFold, BranchKind.CycleFold);
        Follow(BifurcationKind.PeriodDoubling, BranchKind.PeriodDoubling);
        Follow(BifurcationKind.Torus, BranchKind.Torus);
        return branches;

        void Follow(BifurcationKind bifurcation, BranchKind kind)
        {
            var tracer = new BifurcationCurveTracer(kind, finder.Field, marks, options, execution);
            if (kind == BranchKind.CycleFold)
            {
                tracer.Expect(branches.SelectMany(t => t.SpecialPoints).Where(f => f.Kind == BifurcationKind.Bautin));
            }
            foreach (var slice in slices)
            {
                foreach (var special in slice.SpecialPoints.Where(special => special.Kind == bifurcation))
                {
                    tracer.Follow(special, slice.Along);
                }
            }
            tracer.FollowFromBautinPoints();
            branches.AddRange(tracer.Branches);
        }
    }

    /// <summary>A point where curves meet is found on each of them, and listed once.</summary>
    private static ImmutableArray<Bifurcation> Points(List<BranchBuilder> branches)
    {
        var found = branches.SelectMany((branch, index) => branch.SpecialPoints.Select(special => (SpecialPoint: special, Branch: index)))
            .ToList();
        bool AreSame(SpecialPoint a, SpecialPoint b) =>
            a.Kind == b.Kind && a.Kind >= BifurcationKind.Cusp && Dense.LargestSize(a.Signature.Plus(-1, b.Signature)) < 1e-4;
        return
        [
            .. found.Where((point, i) => !found.Take(i).Any(earlier => AreSame(earlier.SpecialPoint, point.SpecialPoint)))
                .Select(point => new Bifurcation(point.SpecialPoint.Kind, point.SpecialPoint.Solution, point.Branch))
                .OrderBy(point => point.Parameter),
        ];
    }
}
