using System.Globalization;
using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>All the branches along one parameter, with any other held.</summary>
/// <param name="finder">The scaled model.</param>
/// <param name="held">The scaled value of each parameter; null for the one that is followed.</param>
/// <param name="marks">Its scaled values at which branches are sought.</param>
/// <param name="options">The job's options.</param>
/// <param name="execution">Threads, progress and cancellation.</param>
internal sealed class ParameterSlice(
    SolutionFinder finder, double?[] held, double[] marks, ContinuationOptions options, Execution execution)
{
    private const int MostValuesNamed = 12;
    private const double OnMark = 1e-6; // Of the range.

    private readonly VectorField field = finder.Field.Holding(held);
    private List<(double[] Position, List<double[]> Equilibria)> places = [];

    /// <summary>Which parameter is followed.</summary>
    public int Along { get; } = Array.IndexOf(held, null);

    public List<BranchBuilder> Branches { get; private set; } = [];

    public List<string> Notes { get; private set; } = [];

    public IEnumerable<SpecialPoint> SpecialPoints => Branches.SelectMany(branch => branch.SpecialPoints);

    public ParameterSlice FollowEquilibria()
    {
        execution.Progress?.Report(new JobProgress("Looking for equilibria", 0, null));
        places = [.. marks.Select(mark => field.Position([mark])).Select(position => (position, finder.Equilibria(position)))];
        TraceEquilibria([]);
        return this;
    }

    /// <summary>
    /// Follows the cycles. One that shrinks to a point shows a Hopf point, so if none is known there, the equilibria are followed
    /// again with short steps around it.
    /// </summary>
    public void FollowCycles()
    {
        execution.Progress?.Report(new JobProgress("Looking for cycles", 0, null));
        var mapped = new MappedRhythms(field, marks, execution);
        var simulated = mapped.Locked.Concat(finder.Cycles(places, mapped.Others).OrderBy(found => found.Cycle.Steps)).ToList();
        var tracer = TraceCycles(simulated);
        if (tracer.UnlistedHopfPoints.Count > 0)
        {
            int known = SpecialPoints.Count();
            TraceEquilibria(tracer.UnlistedHopfPoints);
            if (SpecialPoints.Count() > known) tracer = TraceCycles(simulated);
        }
        Branches.AddRange(tracer.Branches);
        tracer.Obstacles.RemoveWhere(each =>
            each.Kind == Obstacle.Unsolved && tracer.Obstacles.Contains((Obstacle.Neutral, each.Parameter)));
        foreach (var group in tracer.Obstacles.GroupBy(obstacle => obstacle.Kind, obstacle => obstacle.Parameter))
        {
            Notes.Add(Explain(group.Key, Name(group)));
        }

        // Where a stable solution is known after all, the runs were only too short.
        double[] open = [.. finder.Unsettled.Where(position => !HasStableSolutionAt(position[Along]))
            .Select(position => field.Ranges[Along].ValueAt(position[Along])).Order()];
        if (open.Length > 0)
        {
            Notes.Add($"At {Name(open)} no simulation came to rest or to a cycle within the work allowed: "
                + "the motion there may be quasiperiodic or chaotic, or a cycle may be missing.");
        }
    }

    /// <summary>Names the bifurcations of one kind that could not be followed into the second parameter.</summary>
    public void NoteNoCurve(BifurcationKind kind, IEnumerable<SpecialPoint> points)
    {
        double[] values = [.. points.Select(point => point.Solution.Parameter)];
        string name = System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());
        if (values.Length > 0) Notes.Add($"No curve could be followed through the {name} point at {Name(values)}.");
    }

    private static string Explain(Obstacle obstacle, string place) => obstacle switch
    {
        Obstacle.Unsolved => $"Cycles were simulated, but could not be solved for, at {place}.",
        Obstacle.Neutral => $"At {place} the cycles form a neutral family: within the tolerance they neither attract nor repel, "
            + "so they are not isolated, and none is listed.",
        Obstacle.NotSwitched => $"A branch that splits off at {place} could not be started.",
        Obstacle.DeepDoubling =>
            $"A cascade is followed through {CycleTracer.MostDoublings} doublings, so the cycles born at {place} were not.",
        Obstacle.NoWorkLeft => $"The work allowed was spent before the cycles at {place} were followed: raise the effort.",
        Obstacle.UnknownSymmetry => $"Several modes change stability together at {place}, and no exchange of states explains it, "
            + "so some of the branches born there may be missing.",
        _ => $"Cycles shrink to a point at {place}, where no Hopf point could be solved for.",
    };

    private bool HasStableSolutionAt(double mark) => Branches.SelectMany(branch => branch.Solutions)
        .Any(solution => solution.IsStable && Math.Abs(field.Ranges[Along].ShareOf(solution.Parameters[Along]) - mark) < OnMark);

    private string Name(IEnumerable<double> values)
    {
        string[] all = [.. values.Select(value => value.ToString("G6", CultureInfo.InvariantCulture)).Distinct()];
        return $"{field.Ranges[Along].Parameter} = {string.Join(", ", all.Take(MostValuesNamed))}"
            + (all.Length > MostValuesNamed ? $" and {all.Length - MostValuesNamed} more values" : "");
    }

    private void TraceEquilibria(List<double[]> suspects)
    {
        var tracer =
            new EquilibriumTracer(field, marks, options, execution) { Suspects = [.. suspects.Select(point => point[^1])] };
        foreach (var (position, equilibria) in places) equilibria.ForEach(state => tracer.Follow(position[Along], state));
        foreach (var suspect in suspects) tracer.Follow(suspect[^1], suspect[..^1], isOnMark: false);
        tracer.DropEchoes();
        (Branches, Notes) = ([.. tracer.Branches], []);
        if (tracer.IsFull) Notes.Add($"There may be more branches of equilibria than the {Branches.Count} that were followed.");
        if (tracer.Unexplained.Count > 0) Notes.Add(Explain(Obstacle.UnknownSymmetry, Name(tracer.Unexplained)));
    }

    /// <summary>
    /// A network has many Hopf points whose cycles are never stable, so its attractors have first call on the work.
    /// </summary>
    private CycleTracer TraceCycles(List<(double[] Position, SimulatedCycle Cycle)> simulated)
    {
        var tracer = new CycleTracer(field, marks, [.. SpecialPoints], options, execution);
        if (tracer.PrefersShooting)
        {
            tracer.Follow(simulated.ConvertAll(each => (each.Position[Along], each.Cycle)), finder);
            tracer.FollowConnected();
        }
        tracer.FollowFromHopfPoints();
        tracer.FollowConnected();
        foreach (var (position, cycle) in tracer.PrefersShooting ? [] : simulated)
        {
            tracer.Follow(position[Along], cycle, finder);
            tracer.FollowConnected();
        }
        return tracer;
    }
}
