using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Jobs;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>
/// One map as a job whose units are its starts. A start's ending depends only on its number and on the survey, which is the same
/// in every process, so shards add up to exactly the map that one process makes.
/// </summary>
internal sealed class MapWork(Model model, MapOptions asked) : IWork
{
    private const int MostOutlines = 400, StartsAtOnce = 2048;

    private readonly Lock gate = new();
    private MapPlan? prepared;

    /// <summary>A circuit with no starts by lag has one unit, which holds nothing.</summary>
    public long Count => Math.Max(1, Prepare(new()).Starts.Length);

    public string Noun => "start";

    /// <summary>A stored start names its attractor by its place in the survey, which any release may change.</summary>
    public string Revision => Release.Current;

    private MapOptions Options => prepared!.Options;

    private double[][] Starts => prepared!.Starts;

    /// <summary>Compiles the circuit and surveys its map, unless that has been done.</summary>
    public MapPlan Prepare(Execution execution)
    {
        lock (gate) return prepared ??= new MapPlan(model, asked, execution);
    }

    public void Compute(IEnumerable<long> units, Action<long, byte[]> finished, Execution execution)
    {
        var plan = Prepare(execution);
        if (plan is not { Circuit.Network: { } network, Stop: { } stop })
        {
            foreach (long unit in units) finished(unit, []);
            return;
        }
        Ensemble.Run(network.Engine, units.Chunk(StartsAtOnce).SelectMany(TrialsOf), execution);

        IEnumerable<Trial> TrialsOf(long[] chunk)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            var doubtful = new List<long>();
            foreach (long unit in chunk)
            {
                if ((plan.Coarse?[unit] ?? Foreseen(unit, stop.ShortCuts?.Forecast)) is { } ending)
                {
                    finished(unit, ending.ToBytes());
                }
                else doubtful.Add(unit);
            }
            return doubtful.Zip(network.Protocol.At(doubtful.ConvertAll(unit => Starts[unit]), execution), (unit, origin) =>
                new SettlingTrial(network, origin, stop with { Path = DetailOf(unit) }, ending =>
                    finished(unit, ending.ToBytes())));
        }
    }

    /// <summary>Makes the map from every start's result, in order.</summary>
    public LagMap Assemble(IEnumerable<byte[]> results, Execution execution) =>
        new MapAssembly(model, Prepare(execution), execution)
        .Of([.. results.Where(bytes => bytes.Length > 0).Select(Ending.FromBytes)]);

    /// <summary>The ending of a start that needs no simulation of its own.</summary>
    private Ending? Foreseen(long unit, Forecast? forecast) => forecast?.AttractorOfStart(Starts[unit]) is { } attractor
        ? new Ending(StartStatus.Forecast, 0, [], new TimedState([], 0))
        {
            Attractor = attractor,
            Path = DetailOf(unit) == PathDetail.None
                ? []
                : LagSeries.Outline(forecast.PathOfStart(Starts[unit]).Wrapped(), Options.Window!.Width(0)),
        }
        : null;

    /// <summary>A picture needs only some of the paths, evenly spread.</summary>
    private PathDetail DetailOf(long unit)
    {
        if (Options.KeepTrajectories) return PathDetail.EveryCycle;
        if (Options.Grid is not { } side || Starts[0].Length == 1)
        {
            return unit % Math.Ceiling((double)Starts.Length / MostOutlines) == 0 ? PathDetail.Outline : PathDetail.None;
        }
        int stride = (int)Math.Ceiling(side / Math.Sqrt(MostOutlines));
        return unit / side % stride == 0 && unit % side % stride == 0 ? PathDetail.Outline : PathDetail.None;
    }
}
