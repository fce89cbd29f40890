using Ganglion.Ensembles;
using Ganglion.Jobs;
using Ganglion.Models;

namespace Ganglion.LagMaps;

/// <summary>A map that keeps its survey, so that further starts can be followed at little cost.</summary>
internal sealed class MapProbe
{
    private readonly MapWork work;

    public MapProbe(Model model, MapOptions options, Execution execution)
    {
        work = new MapWork(model, options);
        Map = work.Assemble(work.InOrder(execution), execution);
    }

    public LagMap Map { get; }

    /// <summary>
    /// Simulates one start until its rhythm is certain. Also gives the circuit as it starts there, and its time scale.
    /// </summary>
    public (MapStart Start, Model Starting, double Period) Follow(double[] lags, Execution execution)
    {
        var (network, survey, stop) = work.Prepare(execution).ByLags();
        new MapOptions { Starts = [lags] }.For(network.Dimension);
        var known = survey.Known.Copy(execution);
        var origins = network.Protocol.At([lags], execution);
        stop = stop with { ShortCuts = new ShortCuts(known), Path = PathDetail.EveryCycle };
        var endings = known.Follow(origins, _ => stop);
        known.Resolve(endings, stop);

        var ending = endings[0];
        var rhythm = ending.Attractor is { } index ? RhythmOf(known.Attractors[index]) : null;
        var start = new MapStart([.. lags], rhythm?.Lags ?? [], ending.Cycles, ending.Status, rhythm,
            [.. ending.Path.Select(point => point.ToImmutableArray())]);
        return (start, network.Model.StartingAt(origins[0].State), network.Period);
    }

    private MapRhythm RhythmOf(Attractor found) =>
        Map.Rhythms.FirstOrDefault(known => known.Includes(found) || known.Attractor.Holds(found.Pattern, found.Orbit.Last))
        ?? RhythmShape.Of(found, [.. Map.Model.Cells.Select(cell => cell.Name)]);
}
