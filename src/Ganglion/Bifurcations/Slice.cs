using System.Globalization;
using Ganglion.Ensembles;

namespace Ganglion.Bifurcations;

/// <summary>All the branches along one parameter, with any other held.</summary>
internal sealed class Slice
{
    private readonly Survey survey;
    private readonly VectorField field;
    private readonly double[] marks;
    private readonly ContinuationOptions options;
    private readonly Execution execution;
    private readonly List<(double[] Position, List<double[]> Equilibria)> places;

    /// <summary>Follows the equilibria.</summary>
    /// <param name="survey">The scaled model.</param>
    /// <param name="held">The scaled value of each parameter; null for the one that is followed.</param>
    /// <param name="marks">Its scaled values at which branches are sought.</param>
    /// <param name="options">The job's options.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public Slice(Survey survey, double?[] held, double[] marks, ContinuationOptions options, Execution execution)
    {
        (this.survey, this.marks, this.options, this.execution) = (survey, marks, options, execution);
        (field, Along) = (survey.Field.Holding(held), Array.IndexOf(held, null));
        places = [.. marks.Select(mark => field.Position([mark])).Select(position => (position, survey.Equilibria(position)))];
        var tracer = new EquilibriumTracer(field, marks, options, execution);
        foreach (var (position, equilibria) in places) equilibria.ForEach(state => tracer.Follow(position[Along], state));
        Tracks.AddRange(tracer.Tracks);
        if (tracer.IsFull) Notes.Add($"There are more branches of equilibria than the {tracer.Tracks.Count} that were followed.");
    }

    /// <summary>Which parameter is followed.</summary>
    public int Along { get; }

    public List<Track> Tracks { get; } = [];

    public List<string> Notes { get; } = [];

    public IEnumerable<Finding> Findings => Tracks.SelectMany(track => track.Findings);

    /// <summary>Follows the cycles from the Hopf points, and then those that only simulation finds, the simplest first.</summary>
    public void FollowCycles()
    {
        var tracer = new CycleTracer(field, marks, [.. Findings], options, execution);
        tracer.FollowFromHopfPoints();
        execution.Progress?.Report(new JobProgress("Looking for cycles", 0, null));
        foreach (var (position, cycle) in survey.Cycles(places).OrderBy(found => found.Cycle.Steps))
        {
            tracer.Follow(position[Along], cycle, survey);
        }
        Tracks.AddRange(tracer.Tracks);
        if (tracer.Unsolved.Count == 0) return;
        string values = string.Join(", ", tracer.Unsolved.Select(value => value.ToString("G6", CultureInfo.InvariantCulture)));
        Notes.Add(
            $"Cycles were simulated, but could not be solved for, at {field.Ranges[0].Parameter} = {values}. "
            + $"They may not be isolated.");
    }
}
