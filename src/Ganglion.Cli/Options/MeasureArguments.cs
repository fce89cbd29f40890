using Ganglion.Rhythms;

namespace Ganglion.Cli;

/// <summary>The options that say how long a model is simulated for its rhythm.</summary>
internal static class MeasureArguments
{
    public static readonly Option<string> Duration =
        Declare.Value("--duration", "T", "The whole time, transient included. Default: until the rhythm has settled.");
    public static readonly Option<string> Transient =
        Declare.Value("--transient", "T", "The time left out of the measures. Default: the leading cycles that differ.");
    public static readonly Option<string> Reference =
        Declare.Value("--reference", "CELL", "The cell in whose cycle phases are measured. Default: the first that bursts.");
    public static readonly Option<string> MaxCycles =
        Declare.Value("--max-cycles", "N", "Gives up a rhythm that has not settled after about this many cycles. Default 20000.");
    public static readonly Option<bool> Settle =
        Declare.Flag("--settle", "Runs until the rhythm has settled, even if a file states a duration.");

    public static readonly Symbol[] All = [Duration, Transient, Reference, MaxCycles];

    public static MeasureOptions Read(Job job) => new()
    {
        Solver = job.Solver,
        Duration = job.Time(Duration),
        Transient = job[Transient]?.TimeOrZero(job.Model.Units.Time),
        Reference = job[Reference]?.Text,
        MaxCycles = job[MaxCycles]?.Integer() ?? new MeasureOptions().MaxCycles,
    };
}
