using System.Diagnostics;
using Ganglion.Ensembles;

namespace Ganglion.Tuning;

/// <summary>The simulations and the time that one answer may take.</summary>
internal sealed class Budget(TuningOptions options, Execution execution, string title)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public int Used { get; private set; }

    public int Left => clock.Elapsed > options.TimeLimit ? 0 : options.Budget - Used;

    /// <summary>What ended a search that fell short.</summary>
    public string Reason =>
        Used >= options.Budget ? $"the budget of {options.Budget:N0} simulations was spent"
        : Left <= 0 ? $"the time limit of {options.TimeLimit.TotalSeconds:G4} s ran out after {Used:N0} simulations"
        : $"fresh starts came no closer, after {Used:N0} of the {options.Budget:N0} simulations allowed";

    public void Spend(int simulations) => Used += simulations;

    public void Report(string state) =>
        execution.Progress?.Report(new JobProgress($"{title}: {state} after {Used} simulations", 0, null));
}
