using Ganglion.PhasePlanes;
using Ganglion.Reports.Bifurcations;
using Ganglion.Reports.Dissections;

namespace Ganglion.Cli.Verbs;

internal sealed class DissectVerb()
    : Verb("dissect", "Freezes the slow states, and shows where the fast ones spike and where they rest.")
{
    private static readonly Option<string> Slow =
        Declare.Value("--slow", "VAR,VAR", "The slow states, across and up; or just one. Default: the first cell's two slowest.");
    private static readonly Option<string> Grid = Declare.Value("--grid", "N", "Points along each side. Default 300.");
    private static readonly Option<string[]> Inputs =
        Declare.Values("--inputs", "VAR,...", "The states that drive the cell. Default: those of other cells and of synapses.");
    private static readonly Option<string> Snapshots =
        Declare.Value("--snapshots", "N", "Into how many parts a network's cycle is cut. Default 8.");
    private static readonly Option<string[]> Hold =
        Declare.Values("--hold", "VAR=VALUE",
            "Holds an input at a value, and draws the nullclines under it as the one snapshot.");
    private static readonly Option<string> Duration =
        Declare.Value("--duration", "T", "How long the whole model runs. Default: until its rhythm has settled.");

    private static readonly string[] OfLine = ["points.csv", "branches.csv", "diagram"];
    private static readonly string[] OfPlane =
        ["curves.csv", "grid.csv", "trajectory.csv", "dissection", "averages", "snapshots"];

    public override IEnumerable<Symbol> Symbols =>
    [
        Slow, PlaneArguments.XRange, PlaneArguments.YRange, Grid, Inputs, Snapshots, Hold, Duration,
        .. Common.Model, Common.SpikeThreshold, .. Common.Solver, .. Common.Results,
    ];

    public override IEnumerable<string> Examples =>
    [
        "ganglion dissect swim-cell --slow ca,x --grid 100",
        "ganglion dissect swim-hco --slow c1.ca,c1.x --grid 60 --snapshots 4",
        "ganglion dissect cornerstone --slow m_k2",
    ];

    public override IEnumerable<string> Outputs(Job job) => job[Slow]?.Split().Length switch
    {
        null => [.. OfLine, .. OfPlane],
        1 => OfLine,
        _ => OfPlane,
    };

    public override Report Run(Job job)
    {
        var defaults = new DissectionOptions();
        var options = new DissectionOptions
        {
            Slow = [.. (job[Slow]?.Split() ?? []).Select(name => name.Text)],
            XRange = PlaneArguments.Span(job[PlaneArguments.XRange]),
            YRange = PlaneArguments.Span(job[PlaneArguments.YRange]),
            Grid = job[Grid]?.Integer(least: 2) ?? defaults.Grid,
            Inputs = job.Has(Inputs) ? job.Names(Inputs) : null,
            Snapshots = job[Snapshots]?.Integer(least: 0) ?? defaults.Snapshots,
            Held = job.All(Hold).Select(held => held.Assignment()).GroupBy(held => held.Name)
                .ToDictionary(held => held.Key, held => held.Last().Value.Number()),
            Duration = job.Time(Duration),
            Solver = job.Solver,
        };
        var (plane, line) = SlowFast.DissectAsSuits(job.Model, options, job.Execution);
        return plane is null ? ContinuationReport.Of(job.Model, line!) : DissectionReport.Of(job.Model, plane);
    }
}
