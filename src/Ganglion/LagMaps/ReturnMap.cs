using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.Models;

namespace Ganglion.LagMaps;

/// <summary>
/// The return map of a circuit's phase lags. A lag is the time from an onset of the first cell to a cell's next onset, as a share
/// of the first cell's cycle. One instance compiles its circuit once, and may be used from any thread.
/// </summary>
public sealed class ReturnMap
{
    private readonly Network network;
    private readonly Execution execution;

    /// <summary>Finds each cell's own rhythm, and compiles the circuit.</summary>
    /// <exception cref="InputException">The circuit has no coupling to switch off, or its cells do not burst.</exception>
    public ReturnMap(Model model, SolverSettings? solver = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        this.execution = execution ?? new Execution();
        network = new Network(model, solver ?? new SolverSettings(), this.execution);
    }

    /// <summary>Finds all the attractors of a circuit, from starts by lag and from random states, and their basins.</summary>
    /// <exception cref="InputException">Starts by lag were asked for, and the circuit can have none.</exception>
    public static LagMap Compute(Model model, MapOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        execution ??= new Execution();
        var work = new MapWork(model, options ?? new MapOptions());
        work.Prepare(execution);
        return work.Assemble(work.InOrder(execution), execution);
    }

    /// <summary>Maps many circuits, a thread to each, which keeps the cores busier than mapping them in turn.</summary>
    public static ImmutableArray<LagMap> ComputeEach(
        IReadOnlyList<Model> models, MapOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(models);
        execution ??= new Execution();
        var maps = new LagMap[models.Count];
        int finished = 0;
        execution.ForEach(Enumerable.Range(0, maps.Length), (index, share) =>
        {
            maps[index] = Compute(models[index], options, share);
            execution.Progress?.Report(new JobProgress("Mapping", Interlocked.Increment(ref finished), maps.Length));
        });
        return [.. maps];
    }

    /// <summary>A mapped circuit, starting on one of its rhythms. A locked one starts at an onset of the first cell.</summary>
    public static Model StartingOn(LagMap map, MapRhythm rhythm)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentNullException.ThrowIfNull(rhythm);
        return map.Circuit.StartingAt(rhythm.Attractor.At.State);
    }

    /// <summary>The circuit, starting as a map's start with these lags does.</summary>
    public Model StartingAt(IReadOnlyList<double> lags) => network.Model.StartingAt(Origins([lags])[0].State);

    /// <summary>The lags from cycle 1 on, by true simulation, until they have settled or the cycles run out.</summary>
    public ImmutableArray<ImmutableArray<double>> Follow(
        IReadOnlyList<double> lags, int maxCycles = MapOptions.DefaultMaxCycles) =>
        FollowEach([lags], maxCycles)[0];

    /// <summary>The same from several starts, which takes little longer.</summary>
    public IReadOnlyList<ImmutableArray<ImmutableArray<double>>> FollowEach(
        IReadOnlyList<IReadOnlyList<double>> starts, int maxCycles = MapOptions.DefaultMaxCycles)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxCycles);
        var endings = new AttractorSet(network, execution)
            .Follow(Origins(starts), _ => new StopOptions(maxCycles) { Path = PathDetail.EveryCycle });
        return Array.ConvertAll(endings, ending => ending.Path.Select(point => point.ToImmutableArray()).ToImmutableArray());
    }

    /// <summary>The fixed point, stable or not, that Newton's method finds from each guess; null where it finds none.</summary>
    public ImmutableArray<FixedPoint?> Refine(params IReadOnlyList<IReadOnlyList<double>> guesses) =>
        [.. FixedPointSearch.Near(network, Origins(guesses), execution)];

    /// <summary>
    /// What some fixed points of the same circuit at nearby parameter values have become; null where one is lost.
    /// </summary>
    public ImmutableArray<FixedPoint?> Continue(params IReadOnlyList<FixedPoint> points) =>
        [.. FixedPointSearch.Near(network, points.Select(point => point.At), execution)];

    private TimedState[] Origins(IReadOnlyList<IReadOnlyList<double>> starts)
    {
        new MapOptions { Starts = starts }.For(network.Dimension);
        return network.Protocol.At([.. starts.Select(lags => lags.ToArray())], execution);
    }
}
