using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Reports.LagMaps;
using Ganglion.Zones;

namespace Ganglion.Cli.Verbs;

internal sealed class MapVerb()
    : Verb("map", "Finds every rhythm and state of rest of a circuit, and the starts that lead to each.")
{
    private const int StartsWorthATask = 16, DefaultPoints = 9;

    private static readonly Option<string> Grid = Declare.Value(
        "--grid", "N",
        "Starts along each lag. Default: 100 for two cells, 40 for three. More cells get N squared random starts, "
        + "400 by default.");
    private static readonly Option<string> Samples =
        Declare.Value("--samples", "N", "This many random starts, in place of a grid.");
    private static readonly Option<string[]> Start =
        Declare.Values("--start", "LAG,LAG", "One start, in place of a grid, with its trajectory. Repeatable.");
    private static readonly Option<string> Zoom =
        Declare.Value("--zoom", "FROM:TO[,FROM:TO]", "Starts only in this window: one range for all lags, or one for each.");
    private static readonly Option<string> Cycles =
        Declare.Value("--cycles", "N", "Runs exactly this many cycles from every start.");
    private static readonly Option<bool> Exhaustive =
        Declare.Flag("--exhaustive", "Follows every start to its rhythm, with no short cut.");
    private static readonly Option<string> MaxCycles =
        Declare.Value(
            "--max-cycles", "N", $"A start that has not settled by then is unresolved. Default {MapOptions.DefaultMaxCycles}.");
    private static readonly Option<bool> Trajectories =
        Declare.Flag("--trajectories", "Simulates every start all the way, and writes each cycle's lags to trajectories.csv.");
    private static readonly Option<bool> Torus =
        Declare.Flag("--torus", "Also draws the map of three cells on the torus, in 3D.");
    private static readonly Option<string[]> Vary = Declare.Values(
        "--vary", "P=FROM:TO:COUNT",
        "Follows the rhythms through a parameter, and locates their bifurcations. Give it once or twice.");

    private static readonly Option<string> Cells =
        Declare.Value("--cells", "A,B,...", "The cells whose lags count. Default: all but those that never burst.");
    private static readonly Option<string> Legs = Declare.Value(
        "--legs", "LH,RH,LF,RF",
            "Four or six legs, in pairs from the hind to the front, for naming gaits. Default: by their names.");
    private static readonly Option<string> States =
        Declare.Value(
            "--states", "N", "This many random initial states; 0 for none. Default: 16 to 512, by what they find and cost.");
    private static readonly Option<string[]> Box =
        Declare.Values("--box", "STATE=LO:HI", "The range from which a state is drawn. Repeatable. Default: inferred.");

    public override IEnumerable<Symbol> Symbols =>
    [
        Grid, Samples, Start, Zoom, Cycles, Exhaustive, MaxCycles, Trajectories, Cells, Legs, States, Box, Torus, Vary,
        .. Shards.Options, .. Common.All,
    ];

    public override IEnumerable<string> Examples =>
    [
        "ganglion map leech-motif",
        "ganglion map leech-motif --grid 12 --set g12=7.5e-4 --set g21=7.5e-4",
        "ganglion map leech-motif --start 0.3,0.7 --cycles 100",
        "ganglion map leech-motif --grid 12 --vary g=4e-4:6e-4:3",
    ];

    public override IEnumerable<string> Outputs(Job job) => job.Has(Vary)
        ? ["rhythms.csv", "bifurcations.csv", "zones"]
        : ["starts.csv", "attractors.csv", "attractors", "footfalls",
            "unstable.csv", "trajectories.csv", "map", "rhythms", "torus"];

    public override Report? Run(Job job)
    {
        Shards.Accept(job);
        if (job.Has(Torus)
            && (job.Model.Cells.Length != 3 || job.Has(Vary) || job.Has(Zoom) || job.Has(Samples) || job.Has(Start)))
        {
            throw new InputException("--torus draws one whole map of three cells, from a grid of starts.");
        }
        if (job.Has(Vary)) return Follow(job);
        var work = new MapWork(job.Model, Read(job));
        // A circuit that cannot be mapped is refused before anything is written or submitted.
        work.Prepare(job.Execution);
        return Shards.Run(job, work, results => Describe(work.Assemble(results, job.Execution)), StartsWorthATask);

        Report Describe(LagMap map) => job.Has(Torus) ? MapReport.Of(map).Add(TorusView.Of(map)) : MapReport.Of(map);
    }

    private static Report? Follow(Job job)
    {
        if (job.Has(Trajectories)) throw job.Required(Vary).Mistake("--trajectories belongs to a single map.");
        var work = new ZoneWork(
            job.Model, new() { Axes = [.. job.All(Vary).Select(axis => axis.Axis(DefaultPoints))], Map = Read(job) });
        return Shards.Run(job, work, results => ZoneReport.Of(work.Assemble(results, job.Execution)));
    }

    private static MapOptions Read(Job job)
    {
        if (job.Has(Cycles) && job[MaxCycles] is { } limit) throw limit.Mistake("--cycles already says how many cycles to run.");
        string[]? cells = Names(Cells), legs = Names(Legs);
        string[]? Names(Option<string> option) => job[option]?.Split().Select(name => name.Text).ToArray();
        return new MapOptions
        {
            Cells = cells,
            Legs = legs,
            States = job[States]?.Integer(0, MapOptions.MostStarts),
            Box = job.All(Box).Select(range => range.Assignment("STATE=LO:HI")).GroupBy(range => range.Name).ToDictionary(
                range => range.Key, range =>
                    range.Last().Value.Parts("LO:HI") is var ends ? (ends[0].Number(), ends[1].Number()) : default),
            Solver = job.Solver,
            Grid = job[Grid]?.Integer(1, MapOptions.MostStarts),
            Samples = job[Samples]?.Integer(1, MapOptions.MostStarts),
            Starts = job.Has(Start)
                ? [.. job.All(Start).Select(start => Array.ConvertAll(start.Split(), lag => lag.Number()))]
                : null,
            Window = job[Zoom] is { } zoom ? Window(zoom, ((cells ?? legs)?.Length ?? job.Model.Cells.Length) - 1) : null,
            Cycles = job[Cycles]?.Integer(1, MapOptions.MostCycles),
            Exhaustive = job.Has(Exhaustive),
            MaxCycles = job[MaxCycles]?.Integer(1, MapOptions.MostCycles) ?? MapOptions.DefaultMaxCycles,
            KeepTrajectories = job.Has(Trajectories) || job.Has(Start),
        };
    }

    private static LagWindow Window(Given zoom, int lags)
    {
        var ranges = zoom.Split().Select(range => range.Parts("FROM:TO")).Select(ends => (ends[0].Number(), ends[1].Number()))
            .ToList();
        return new LagWindow([.. ranges is [var only] ? Enumerable.Repeat(only, Math.Max(1, lags)) : ranges]);
    }
}
