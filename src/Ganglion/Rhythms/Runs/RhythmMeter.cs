using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Rhythms;

/// <summary>
/// A model compiled for measuring its cells. Any number of <see cref="RhythmTrial"/>s share one, from any thread.
/// </summary>
internal sealed class RhythmMeter
{
    /// <param name="model">The model.</param>
    /// <param name="options">The solver, and the times that trials use unless they bring their own.</param>
    /// <param name="varied">The parameters and initial values that each trial sets.</param>
    /// <param name="defaultTolerance">The tolerance when neither the options nor the model state one.</param>
    /// <param name="outputs">What a trial's <see cref="RhythmTrial.Sampler"/> can read besides the state.</param>
    public RhythmMeter(
        Model model, MeasureOptions options, IEnumerable<string>? varied = null,
        double defaultTolerance = Tolerances.Ensemble, IEnumerable<Expr>? outputs = null)
    {
        options.Check();
        Model = model;
        Options = options.Reference is null ? options : options with { Reference = model.FindCell(options.Reference).Name };
        Varied = [.. varied ?? []];
        var equations = Equations.Of(model, Varied);
        bool noisy = SolverSystem.IsNoisy(equations);
        Traits = [.. model.Cells.Select(cell => TraitsOf(cell, noisy))];
        Probes = [.. model.Cells.SelectMany((_, cell) => ProbesOf(cell))];
        Engine = new Engine(model, new EngineOptions
        {
            Solver = options.Solver,
            Varied = [.. Varied],
            Probes = [.. Probes.Select(probe => model.Cells[probe.Cell].Voltage)],
            Outputs = [.. outputs ?? []],
            DefaultTolerance = defaultTolerance,
            Ranges = RangeDetail.InsideSteps,
        });
        Forcing = new Forcing(model, equations);
    }

    public Model Model { get; }

    public MeasureOptions Options { get; }

    public ImmutableArray<string> Varied { get; }

    public Engine Engine { get; }

    public Forcing Forcing { get; }

    public ImmutableArray<SignalTraits> Traits { get; }

    /// <summary>What each of the engine's probes watches: a level of a cell's <see cref="SignalWatch"/>, or its guard.</summary>
    public ImmutableArray<(int Cell, int Level, bool IsGuard)> Probes { get; }

    private IEnumerable<(int, int, bool)> ProbesOf(int cell)
    {
        var watch = new SignalWatch(Model.Cells[cell].Rule, Traits[cell]);
        for (int level = 0; level < watch.Levels.Length; level++)
        {
            yield return (cell, level, false);
            if (watch.IsGuarded(level)) yield return (cell, level, true);
        }
    }

    private SignalTraits TraitsOf(Cell cell, bool noisy) => new(Model.Units)
    {
        Noisy = noisy,
        Resets = cell.Voltage.IsSymbol && Model.Events.Any(e => e.Resets.Any(reset => reset.Name == cell.Voltage.Name)
            && Graph.Symbols(e.Condition).Contains(cell.Voltage.Name)),
    };
}
