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
    private readonly VectorField field = finder.Field.Holding(held);
    private List<(double[] Position, List<double[]> Equilibria)> places = [];

    /// <summary>Which parameter is followed.</summary>
    public int Along { get; } = Array.IndexOf(held, null);

    public List<BranchBuilder> Branches { get; } = [];

    public List<string> Notes { get; } = [];

    public IEnumerable<SpecialPoint> SpecialPoints => Branches.SelectMany(branch => branch.SpecialPoints);

    public ParameterSlice FollowEquilibria()
    {
        places = [.. marks.Select(mark => field.Position([mark])).Select(position => (position, finder.Equilibria(position)))];
        var tracer = new EquilibriumTracer(field, marks, options, execution);
        foreach (var (position, equilibria) in places) equilibria.ForEach(state => tracer.Follow(position[Along], state));
        Branches.AddRange(tracer.Branches);
        if (tracer.IsFull) Notes.Add($"There are more branches of equilibria than the {Branches.Count} that were followed.");
        return this;
    }

    /// <summary>Follows the cycles from the Hopf points, and then those that only simulation finds, the simplest first.</summary>
    public void FollowCycles()
    {
        var tracer = new CycleTracer(field, marks, [.. SpecialPoints], options, execution);
        tracer.FollowFromHopfPoints();
        execution.Progress?.Report(new JobProgress("Looking for cycles", 0, null));
        foreach (var (position, cycle) in finder.Cycles(places).OrderBy(found => found.Cycle.Steps))
        {
            tracer.Follow(position[Along], cycle, finder);
        }
        Branches.AddRange(tracer.Branches);
        if (tracer.Unsolved.Count == 0) return;
        string values = string.Join(", ", tracer.Unsolved.Select(value => value.ToString("G6", CultureInfo.InvariantCulture)));
        Notes.Add($"Cycles were simulated, but could not be solved for, at {field.Ranges[0].Parameter} = {values}. "
            + "They may not be isolated.");
    }
}
