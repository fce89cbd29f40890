namespace Ganglion.Cli;

/// <summary>The options that mean the same in every verb. A <see cref="Job"/> applies them.</summary>
internal static class Common
{
    public static readonly Argument<string> ModelName =
        Declare.Argument("MODEL", "A built-in name (see 'ganglion models'), a .toml circuit or an .ode file.");

    public static readonly Option<string[]> Set =
        Declare.Values("--set", "NAME=VALUE", "Sets a parameter or an initial value; a cell's own is CELL.NAME. Repeatable.");
    public static readonly Option<string[]> Preset =
        Declare.Values("--preset", "NAME", "Applies one of the model's presets, before --set.");
    public static readonly Option<string> SetFile =
        Declare.Value("--set-file", "FILE", "Applies an XPPAUT .set file, before --preset.");
    public static readonly Option<string[]> Cell =
        Declare.Values("--cell", "NAME=VARIABLE", "Measures a variable of an .ode file as a cell. Repeatable.");
    public static readonly Option<string[]> Coupling =
        Declare.Values("--coupling", "P,P", "The parameters of an .ode file that isolate its cells when they are zero.");
    public static readonly Option<string[]> Pulse = Declare.Values(
        "--pulse", "CELL:START:DURATION:AMPLITUDE", "Injects a current pulse; a duration of inf makes it a step. Repeatable.");

    public static readonly Option<string> BurstThreshold =
        Declare.Value("--burst-threshold", "V", "A burst is the time spent above this level.");
    public static readonly Option<string> SpikeThreshold =
        Declare.Value("--spike-threshold", "V", "A spike is a rise through this level.");
    public static readonly Option<string> BurstGap =
        Declare.Value("--burst-gap", "T", "A longer pause between spikes ends a burst.");
    public static readonly Option<string> MinSpikes = Declare.Value("--min-spikes", "N", "The fewest spikes that make a burst.");

    public static readonly Option<string> Method = Declare.Value(
        "--solver", "NAME",
        "auto (default), rk5, rk8, stiff; with a fixed step rk4, heun, euler, exponential-euler; or file, an .ode file's own.");
    public static readonly Option<string> Tolerance =
        Declare.Value("--tolerance", "X", "The relative error allowed in an adaptive step.");
    public static readonly Option<string> Step = Declare.Value("--step", "T", "The step of a fixed-step solver, and of noise.");
    public static readonly Option<string> MaxStep = Declare.Value("--max-step", "T", "The longest step of an adaptive solver.");
    public static readonly Option<string> StepLimit =
        Declare.Value("--step-limit", "N", "Gives up a trajectory that needs more steps.");
    public static readonly Option<string> Seed = Declare.Value("--seed", "N", "The seed of all random numbers.");

    public static readonly Option<string> Out =
        Declare.Value("--out", "DIR", "The folder for the results. Default: a new one under results/.");
    public static readonly Option<bool> Force = Declare.Flag("--force", "Replaces what is there.");
    public static readonly Option<bool> Json = Declare.Flag("--json", "Prints the summary as JSON, and nothing else.");
    public static readonly Option<bool> NoFigures = Declare.Flag("--no-figures", "Draws no figures.");
    public static readonly Option<string> Threads =
        Declare.Value("--threads", "N", "The most threads to use. Default: all cores.");

    /// <summary>The options that change a model, for a verb with a model argument of its own.</summary>
    public static readonly Symbol[] ModelChanges = [Set, Preset, SetFile, Cell, Coupling];

    public static readonly Symbol[] Model = [ModelName, .. ModelChanges];
    public static readonly Symbol[] BurstRule = [BurstThreshold, SpikeThreshold, BurstGap, MinSpikes];
    public static readonly Symbol[] Solver = [Method, Tolerance, Step, MaxStep, StepLimit, Seed];

    /// <summary>For a verb that writes a result folder. None of these changes what a job computes.</summary>
    public static readonly Symbol[] Results = [Out, Force, Json, NoFigures, Threads];

    /// <summary>All but <see cref="Pulse"/>: what a verb takes that simulates a model and measures its rhythm.</summary>
    public static readonly Symbol[] All = [.. Model, .. BurstRule, .. Solver, .. Results];

    /// <summary>The heading under which the help lists a common option.</summary>
    public static string? HeadingOf(Option option) =>
        ModelChanges.Contains(option) || option == Pulse ? "Model"
        : BurstRule.Contains(option) ? "Bursts (inferred from the signal where neither the model nor you give a rule)"
        : Solver.Contains(option) ? "Solver"
        : Shards.Options.Contains(option) ? "Clusters"
        : Results.Contains(option) ? "Results"
        : null;
}
