using Ganglion.Bifurcations;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.PhasePlanes;

namespace Ganglion.Dissections;

/// <summary>The curves of a slow plane: by continuation where the fast states rest, and from a scan elsewhere.</summary>
internal sealed class SlowGeometry(Model model, DissectionSetup setup, Execution execution)
{
    private readonly ContinuationRange across = new(setup.X, setup.Window.X.From, setup.Window.X.To);
    private readonly ContinuationRange up = new(setup.Y, setup.Window.Y.From, setup.Window.Y.To);
    private readonly VectorField field = new(model, []);

    public SlowPlane With(FastScan scan)
    {
        var (ofX, ofY) = (Nullcline(setup.X, along: up), Nullcline(setup.Y, along: across));
        var resting = new PlaneGeometry("", [.. ofX.Branches, .. ofY.Branches], [.. ofX.Knees, .. ofY.Knees], [.. Crossings()]);
        var averagedX = Averaged(scan, setup.X, point => point.RateX);
        var averagedY = Averaged(scan, setup.Y, point => point.RateY);
        var orbits = averagedX.SelectMany(one => averagedY.SelectMany(other => Intersections(one.Points, other.Points)));
        var bifurcations =
            Continuation.Run(model, new ContinuationOptions(across) { SecondRange = up, FollowsCycles = false }, execution);
        return new SlowPlane(scan, resting, [.. averagedX, .. averagedY], [.. orbits], bifurcations);
    }

    private static List<AveragedNullcline> Averaged(FastScan scan, string variable, Func<FastPoint, double> rate) =>
        Contour.OfGrid(scan.Xs, scan.Ys, (i, j) => scan[i, j].Activity == FastActivity.Resting ? double.NaN : rate(scan[i, j]))
            .ConvertAll(curve => new AveragedNullcline(variable, [.. curve]));

    private static IEnumerable<PlanePoint> Intersections(ImmutableArray<PlanePoint> one, ImmutableArray<PlanePoint> other)
    {
        static double Side(PlanePoint p, PlanePoint a, PlanePoint b) => (b.X - a.X) * (p.Y - a.Y) - (b.Y - a.Y) * (p.X - a.X);
        foreach (var (a, b) in one.Zip(one.Skip(1)))
        {
            foreach (var (c, d) in other.Zip(other.Skip(1)))
            {
                double atA = Side(a, c, d), atB = Side(b, c, d);
                if (atA < 0 != atB < 0 && Side(c, a, b) < 0 != Side(d, a, b) < 0) yield return a.Towards(b, atA / (atA - atB));
            }
        }
    }

    /// <summary>A slow state's nullcline: the equilibria of that state and the fast ones, along the other slow state.</summary>
    private (List<NullclineBranch> Branches, List<Knee> Knees) Nullcline(string variable, ContinuationRange along)
    {
        var diagram = Continuation.Run(model, new ContinuationOptions(along) { FollowsCycles = false }, execution);
        int index = diagram.StateNames.IndexOf(variable);
        if (index < 0) return ([], []);
        PlanePoint At(Solution s) => variable == setup.X ? new(s.State[index], s.Parameter) : new(s.Parameter, s.State[index]);
        int frozen = model.FindState(along.Parameter);
        bool Attracts(Solution s) =>
            diagram.StateNames.Length == field.Size - 1 && IsFastStable(s.State.Insert(frozen, s.Parameter));
        var branches = diagram.Branches
            .SelectMany(branch =>
                branch.Pieces(Attracts).Where(piece => piece.Holds).Select(piece => branch with { Solutions = piece.Solutions }))
            .SelectMany(branch => branch.Pieces(solution => solution.IsStable))
            .Select(piece => new NullclineBranch(variable, piece.Holds, [.. piece.Solutions.Select(At)]))
            .Where(branch => branch.Points.Any(setup.Window.Contains));
        var knees = diagram[BifurcationKind.Fold].Where(fold =>
            setup.Window.Contains(At(fold.Solution)) && Attracts(fold.Solution)).Select(fold =>
        {
            var solutions = diagram.Branches[fold.Branch].Solutions;
            var beside = solutions[solutions.IndexOf(fold.Solution) is > 0 and var place ? place - 1 : 1];
            return new Knee(variable, At(fold.Solution).X, At(fold.Solution).Y, fold.Parameter > beside.Parameter);
        });
        return ([.. branches], [.. knees]);
    }

    /// <summary>Slow motion follows only equilibria that attract the fast states. Others would clutter the plane.</summary>
    private bool IsFastStable(ImmutableArray<double> state)
    {
        int[] fast = [.. model.StateNames.Except([setup.X, setup.Y]).Select(name => model.StateNames.IndexOf(name))];
        var jacobian = field.StateJacobian([.. state]);
        double[] block = [.. fast.SelectMany(_ => fast, (i, j) => jacobian[i * field.Size + j])];
        return Dense.Eigenvalues(block, fast.Length)[0].Real < 0;
    }

    private IEnumerable<PlaneEquilibrium> Crossings()
    {
        var (x, y) = (model.FindState(setup.X), model.FindState(setup.Y));
        return Equilibria.Find(model, execution)
            .Where(point => setup.Window.Contains(new(point.State[x], point.State[y])) && IsFastStable(point.State))
            .Select(point => new PlaneEquilibrium(point.State[x], point.State[y], point.Kind, point.Eigenvalues))
            .OrderBy(point => point.X);
    }
}
