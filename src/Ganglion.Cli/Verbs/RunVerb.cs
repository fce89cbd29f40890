using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;

namespace Ganglion.Cli.Verbs;

internal sealed class RunVerb() : Verb("run", "Simulates a model, and measures and draws its rhythm.")
{
    private static readonly Option<string> Every = Declare.Value("--every", "DT", "The interval between the rows of trace.csv.");

    public override IEnumerable<Symbol> Symbols =>
        [.. MeasureArguments.All, MeasureArguments.Settle, Every, .. Common.All, Common.Pulse];

    public override IEnumerable<string> Examples =>
    [
        "ganglion run pyloric",
        "ganglion run cardiac --set g_gap=10 --duration 20s --transient 10s",
        "ganglion run cornerstone --preset silent --pulse cell:2s:1ms:-0.2 --duration 4s --transient 1s",
    ];

    public override IEnumerable<string> Outputs(Job job) => ["trace.csv", "cycles.csv", "traces", "detail", "phases"];

    public override Report Run(Job job)
    {
        var model = job.Model;
        var measuring = MeasureArguments.Read(job);
        var options = new RunOptions(measuring) { Every = job.Time(Every), UntilSettled = job.Has(MeasureArguments.Settle) };
        options.Check();
        var execution = job.Execution;
        RunResult run = null!;
        job.Folder.Draft.WriteCsv("trace", TraceSampler.ColumnsOf(model),
            csv => run = Simulation.Run(model, options with { OnRow = csv.WriteNumbers }, execution));
        if (run.Measurement is { Status: MeasurementStatus.Unsettled } or { IsChanging: true })
        {
            job.Warn(run.Measurement.Message!);
        }
        return RunReport.Of(model, run);
    }
}
