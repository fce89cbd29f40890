using Ganglion.LagMaps;
using Ganglion.Reports.LagMaps;
using Ganglion.Reports.Writing;
using Ganglion.Switching;

namespace Ganglion.Cli.Verbs;

internal sealed class SwitchVerb() : Verb("switch", "Finds a current pulse that moves a circuit from one rhythm to another.")
{
    private const int CyclesMeasured = 6;

    private static readonly Option<string> From =
        Declare.Value("--from", "RHYTHM", "The rhythm to leave, as map names it. Default: each with a basin of 5% or more.");
    private static readonly Option<string> To = Declare.Value("--to", "RHYTHM", "The rhythm to reach. Default: likewise.");
    private static readonly Option<string> Tour =
        Declare.Value("--tour", "RHYTHM,RHYTHM,...", "Visits these rhythms in one run, with a pulse into each cell for each.");
    private static readonly Option<string> Into =
        Declare.Value("--into", "CELL,CELL", "The cells that may be pulsed. Default: all.");
    private static readonly Option<string> Amplitude =
        Declare.Value("--amplitude", "I", "The current; negative inhibits. Default: ten times the least that silences the cell.");
    private static readonly Option<string> Longest =
        Declare.Value("--longest", "T", "The longest pulse. Default: 1.25 cycles, and 6 if no shorter one works.");
    private static readonly Option<string> Grid =
        Declare.Value("--grid", "N", "Starts along each lag, in the map that finds the rhythms. Default: as in map.");

    public override IEnumerable<Symbol> Symbols => [From, To, Tour, Into, Amplitude, Longest, Grid, .. Common.All];

    public override IEnumerable<string> Examples => ["ganglion switch leech-motif --from pacemaker-c1 --to wave-c1-c2-c3"];

    public override IEnumerable<string> Outputs(Job job) =>
        job.Has(Tour) ? ["tour.csv", "tour"] : ["switches.csv", "switch", "lags", "pulses", "pulses-*"];

    public override Report? Run(Job job)
    {
        var options = new SwitchOptions
        {
            Solver = job.Solver,
            Cells = job[Into]?.Split().Select(cell => cell.Text).ToList(),
            Amplitude = job[Amplitude]?.Number(),
            LongestPulse = job.Time(Longest),
            Grid = job[Grid]?.Integer(1, MapOptions.MostStarts),
        };
        if (job[Tour] is { } tour && (job.Has(From) || job.Has(To) || job.Has(Longest)))
        {
            throw tour.Mistake("a tour takes no --from, --to or --longest.");
        }
        var search = new SwitchSearch(job.Model, options, job.Execution);
        if (job.Names(Tour) is [_, ..] stops) return SwitchReport.OfTour(search.Map, search.Tour(stops), stops, job.Execution);
        var results = search.FindAll(job[From]?.Text, job[To]?.Text);
        return SwitchReport.Of(search.Map, results, result => Command(job, result), job.Execution);
    }

    /// <summary>The run that starts on the first rhythm, gives the pulse, and measures the rhythm that follows.</summary>
    private static string Command(Job job, SwitchResult result)
    {
        var (model, found) = (result.Model, result.Found!);
        var (cell, start, duration, amplitude) = found.Pulse;
        var kept = Common.ModelChanges.Concat(Common.BurstRule).Concat(Common.Solver)
            .SelectMany(option => job.All(option).SelectMany(value => (string[])[option.Name, value.Text]));
        var states = model.StateNames.SelectMany(state =>
            (string[])[Common.Set.Name, $"{state}={Display.Number(model.ValueOf(state), 8)}"]);
        double transient = found.SettledAt - model.Schedule.Start;
        return Provenance.CommandLine(
        [
            "run", job.Required(Common.ModelName).Text, .. kept, .. states,
            Common.Pulse.Name, $"{cell}:{Display.Exact(start)}:{Display.Exact(duration)}:{Display.Exact(amplitude)}",
            "--transient", Display.Number(transient), "--duration", Display.Number(transient + CyclesMeasured * result.Period),
        ]);
    }
}
