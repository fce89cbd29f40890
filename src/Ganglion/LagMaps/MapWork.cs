using Ganglion.Ensembles;
using Ganglion.Jobs;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>
/// One map as a job whose units are its starts. A start's ending depends only on its number and on the survey, which is the same
/// in every process, so shards add up to exactly the map that one process makes.
/// </summary>
internal sealed class MapWork : IWork
{
    /// <summary>How near its rhythm a start must be after a fixed number of cycles.</summary>
    private const double ReachAfterFixedCycles = 0.01;

    private const int MostOutlines = 400, StartsAtOnce = 2048;

    private readonly Model model;
    private readonly MapOptions options;
    private readonly double[][] starts;
    private readonly Lock gate = new();
    private (Network Network, MapSurvey MapSurvey, StopOptions StopOptions)? prepared;

    public MapWork(Model model, MapOptions options)
    {
        Network.Require(model);
        (this.model, this.options) = (model, options = options.For(model.Cells.Length - 1));
        starts = options.Starts?.Select(start => start.ToArray()).ToArray()
            ?? (options.Grid is { } side
                ? StartLayout.Lattice(options.Window!, side)
                : StartLayout.Random(options.Window!, options.Samples!.Value, options.Solver.Seed ?? model.Solver.Seed ?? 0));
    }

    public long Count => starts.Length;

    public string Noun => "start";

    /// <summary>A stored start names its attractor by its place in the survey, which any release may change.</summary>
    public string Revision => Release.Current;

    /// <summary>Compiles the circuit and surveys its map, unless that has been done.</summary>
    public (Network Network, MapSurvey MapSurvey, StopOptions StopOptions) Prepare(Execution execution)
    {
        lock (gate)
        {
            if (prepared is { } ready) return ready;
            var network = new Network(model, options.Solver, execution);
            var settling = new StopOptions(options.MaxCycles) { WindowWidth = options.Window!.Width(0) };
            var survey = new MapSurvey(network, options.Window!, options.Exhaustive ? null : settling, execution);
            var stop = options switch
            {
                { Cycles: { } cycles } =>
                    new StopOptions(cycles) { MinCycles = cycles, ShortCuts = new(survey.Known, ReachAfterFixedCycles) },
                { Exhaustive: true } => settling,
                _ => settling with
                {
                    ShortCuts = new(survey.Known) { Forecast = options.KeepTrajectories ? null : survey.Forecast },
                },
            };
            return (prepared = (network, survey, stop)).Value;
        }
    }

    public void Compute(IEnumerable<long> units, Action<long, byte[]> finished, Execution execution)
    {
        var (network, _, stop) = Prepare(execution);
        Ensemble.Run(network.Engine, units.Chunk(StartsAtOnce).SelectMany(TrialsOf), execution);

        IEnumerable<Trial> TrialsOf(long[] chunk)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            var doubtful = new List<long>();
            foreach (long unit in chunk)
            {
                if (Foreseen(unit, stop.ShortCuts?.Forecast) is { } ending) finished(unit, ending.ToBytes());
                else doubtful.Add(unit);
            }
            return doubtful.Zip(network.Protocol.At(doubtful.ConvertAll(unit => starts[unit]), execution), (unit, origin) =>
                new SettlingTrial(network, origin, stop with { Path = DetailOf(unit) }, ending =>
                    finished(unit, ending.ToBytes())));
        }
    }

    /// <summary>Makes the map from every start's result, in order.</summary>
    public LagMap Assemble(IEnumerable<byte[]> results, Execution execution)
    {
        var (network, survey, stop) = Prepare(execution);
        Ending[] endings = [.. results.Select(Ending.FromBytes)];
        if (Array.TrueForAll(endings, ending => ending.Status == StartStatus.Failed))
        {
            throw new ComputationException(endings[0].Message);
        }
        execution.Progress?.Report(new JobProgress("Confirming the rhythms", 0, null));
        var known = survey.Known.Copy(execution);
        known.Resolve(endings, stop with { Path = options.KeepTrajectories ? PathDetail.EveryCycle : PathDetail.None });
        known.SearchInsideCircles();

        var rhythms = RhythmGrouping.Of(known, endings, options, [.. model.Cells.Select(cell => cell.Name)]);
        var unstable = known.Unstable.Where(point => options.Window!.Contains(point.Lags))
            .Where(point => point.Kind != FixedPointKind.Saddle || survey.Field?.Resolves(point) != false)
            .Where(point =>
                !known.Attractors.Any(each =>
                    each.Pattern.IsBlurred && each.IsWithin(StopRule.Resolution, point.Lags.AsSpan())))
            .OrderBy(point => point.Kind).ThenBy(point => Math.Round(point.Lags[0], 3)).ThenBy(point => point.Lags[^1])
            .ToImmutableArray();
        return new LagMap(network.Model, options with { Solver = network.Engine.Settings })
        {
            Rules = [.. network.Rules],
            StartedByRelease = network.Protocol is ReleaseStarts,
            Rhythms = [.. rhythms.Values.DistinctBy(rhythm => rhythm.Name).OrderByDescending(rhythm => rhythm.BasinShare)
                .ThenBy(rhythm => rhythm.Name, StringComparer.Ordinal)],
            Unstable = unstable,
            Separatrices = survey.Field is { } field
                ? [.. unstable.SelectMany(point => Separatrices.Of(field, point)).Select(Frozen)]
                : [],
            Starts = [.. starts.Zip(endings, (lags, ending) => StartOf(lags, ending, rhythms))],
            Notes = [.. Notes(network, endings)],
        };
    }

    private static ImmutableArray<ImmutableArray<double>> Frozen(double[][] path) =>
        [.. path.Select(point => point.ToImmutableArray())];

    /// <summary>The ending of a start that needs no simulation of its own.</summary>
    private Ending? Foreseen(long unit, Forecast? forecast) => forecast?.AttractorOfStart(starts[unit]) is { } attractor
        ? new Ending(StartStatus.Forecast, 0, [], new TimedState([], 0))
        {
            Attractor = attractor,
            Path = DetailOf(unit) == PathDetail.None
                ? []
                : LagSeries.Outline(forecast.PathOfStart(starts[unit]).Wrapped(), options.Window!.Width(0)),
        }
        : null;

    /// <summary>A picture needs only some of the paths, evenly spread.</summary>
    private PathDetail DetailOf(long unit)
    {
        if (options.KeepTrajectories) return PathDetail.EveryCycle;
        if (options.Grid is not { } side || starts[0].Length == 1)
        {
            return unit % Math.Ceiling((double)starts.Length / MostOutlines) == 0 ? PathDetail.Outline : PathDetail.None;
        }
        int stride = (int)Math.Ceiling(side / Math.Sqrt(MostOutlines));
        return unit / side % stride == 0 && unit % side % stride == 0 ? PathDetail.Outline : PathDetail.None;
    }

    private MapStart StartOf(double[] lags, Ending ending, Dictionary<int, MapRhythm> rhythms)
    {
        var rhythm = ending.Attractor is { } index ? rhythms[index] : null;
        var final = options.Cycles is null && ending.Status != StartStatus.Settled && rhythm is not null ? rhythm.Lags
            : ending.Lags.Length == 0 ? [.. new double?[lags.Length]]
            : [.. RhythmShape.Defined(ending.Lags, ending.Pattern)];
        return new MapStart([.. lags], final, ending.Cycles, ending.Status, rhythm, Frozen(ending.Path));
    }

    private IEnumerable<string> Notes(Network network, Ending[] endings)
    {
        if (!model.Stimuli.IsEmpty) yield return "The model's stimuli are left out of the map.";
        if (!model.Noises.IsEmpty) yield return "The model's noise is left out of the map: each random number has its mean.";
        if (!network.Parts.IsAutonomous)
        {
            yield return "The equations read the time or the past, so every start was followed to its end, "
                + "and there are no multipliers.";
        }
        if (endings.Where(ending => ending.Status == StartStatus.Failed).ToList() is [var first, ..] failed)
        {
            yield return $"The solver failed from {failed.Count:N0} of the starts. The first: {first.Message}";
        }
    }
}
