using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Models;
using static Ganglion.Input.InputException;

namespace Ganglion.Bifurcations;

/// <summary>Follows a model's equilibria and cycles as parameters change, and locates their bifurcations.</summary>
public static class Continuation
{
    private const double NarrowestRange = 1e-12; // Relative to its ends. A narrower one holds too few doubles to step through.
    private const double SameMark = 1e-8, CloseMark = 0.01; // Shares of the range. A search near another finds nothing new.
    private const double SamePoint = 1e-4; // Each curve locates a meeting point by its own test, so they agree only this well.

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

        var slice = new ParameterSlice(finder, held, marks, options, execution).FollowEquilibria();
        bool followsCycles = options.FollowsCycles && (field.Size > 1 || field.Turns[0] > 0 || !system.Model.Events.IsEmpty);
        if (followsCycles) slice.FollowCycles();
        List<BranchBuilder> branches = [.. slice.Branches];
        if (held is [_, { } second])
        {
            branches.AddRange(Curves(finder, slice, second, options with { FollowsCycles = followsCycles }, execution));
        }
        return new BifurcationDiagram(
            ranges, system.Model.StateNames, [.. branches.Select(branch => branch.ToBranch())], Points(branches),
            [.. system.Notes, .. slice.Notes]);
    }

    private static ImmutableArray<ContinuationRange> Checked(Model model, ContinuationOptions options)
    {
        var given = new[] { options.Range, options.SecondRange }.OfType<ContinuationRange>();
        var ranges = given.Select(range => range with { Parameter = model.Resolve(range.Parameter) }).ToImmutableArray();
        foreach (var range in ranges)
        {
            double span = Math.Abs(range.To - range.From);
            ThrowUnless(double.IsFinite(span) && span > NarrowestRange * Math.Abs(range.From),
                $"The range of {range.Parameter} needs two different ends.");
            ThrowUnless(!range.IsLogarithmic || range.From / range.To is > 0 and < double.PositiveInfinity,
                "A logarithmic range cannot reach 0.");
        }
        ThrowUnless(ranges is not [var x, var y] || x.Parameter != y.Parameter, $"{ranges[0].Parameter} is varied twice.");
        ThrowUnless(options.At.All(value => ranges[0].ShareOf(value) is >= 0 and <= 1),
            $"Each value asked for must lie in the range of {ranges[0].Parameter}.");
        ThrowUnless(options.Tolerance is >= 1e-12 and <= 1e-3, "The tolerance of a continuation must be from 1e-12 to 0.001.");
        ThrowUnless(options.Effort > 0, "The effort must be more than 0.");
        return ranges;
    }

    /// <summary>The wanted values that lie in the range, its ends, and those others that are not close to these.</summary>
    private static double[] MarksWith(double[] wanted, double[] others)
    {
        double[] exact =
            [0, 1, .. wanted.Where(share => share is > SameMark and < 1 - SameMark).DistinctBy(share => Math.Round(share, 8))];
        return [.. exact.Concat(others.Where(mark => exact.All(share => Math.Abs(share - mark) > CloseMark))).Order()];
    }

    /// <summary>The curves through the bifurcations on the main slice, the plane's edges, and a grid across it.</summary>
    private static List<BranchBuilder> Curves(
        SolutionFinder finder, ParameterSlice main, double second, ContinuationOptions options, Execution execution)
    {
        double[][] marks = [SliceMarks, MarksWith([second], SliceMarks)];
        ParameterSlice Across(double?[] held) =>
            new ParameterSlice(finder, held, SliceMarks, options, execution).FollowEquilibria();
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
        var loops =
            new LoopCurveTracer(finder.Field, marks, [.. branches.SelectMany(each => each.SpecialPoints)], options, execution);
        foreach (var end in main.SpecialPoints.Where(special => special.Cycle is not null))
        {
            if (!loops.Follow(end)) main.NoteNoCurve(end.Kind, [end]);
        }
        branches.AddRange(loops.Pieces());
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
                // The curves of a cascade lie packed against its first, and each costs twice the last.
                foreach (var special in slice.Branches.Where(branch => branch.Doublings == 0)
                    .SelectMany(branch => branch.SpecialPoints).Where(special => special.Kind == bifurcation))
                {
                    tracer.Follow(special, slice.Along);
                }
            }
            tracer.FollowFromBautinPoints();
            branches.AddRange(tracer.Branches);
            main.NoteNoCurve(bifurcation, tracer.Unfollowed.Intersect(main.SpecialPoints));
        }
    }

    /// <summary>A point where curves meet is found on each of them, and listed once.</summary>
    private static ImmutableArray<Bifurcation> Points(List<BranchBuilder> branches)
    {
        var found = branches.SelectMany((branch, i) => branch.SpecialPoints.Select(point => (Point: point, Branch: i))).ToList();
        bool AreSame(SpecialPoint a, SpecialPoint b) => a.Kind == b.Kind && a.Kind >= BifurcationKind.Cusp
            && Dense.LargestSize(a.Signature.Plus(-1, b.Signature)) < SamePoint;
        return
        [
            .. found.Where((one, i) => !found.Take(i).Any(earlier => AreSame(earlier.Point, one.Point)))
                .Select(one => new Bifurcation(one.Point.Kind, one.Point.Solution, one.Branch))
                .OrderBy(point => point.Parameter),
        ];
    }
}
