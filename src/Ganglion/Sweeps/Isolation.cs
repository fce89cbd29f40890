using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Sweeps;

/// <summary>Cuts one cell out of a circuit, so that simulating it alone costs only its own equations.</summary>
internal static class Isolation
{
    /// <summary>The cell with the coupling at zero, and those of the free parameters that it still depends on.</summary>
    public static (Model Model, string[] Free) Of(Model model, Cell cell, IEnumerable<string> free)
    {
        model = model.Coupling.Aggregate(model, (uncoupled, name) => uncoupled.With(name, 0));
        string[] remaining = [.. free.Except(model.Coupling)];
        var needed = Influences(model.WithStimuliApplied(), cell.Voltage, ParameterBinding.Of(model, remaining));
        var driver = model.Cells.FirstOrDefault(other => other != cell && needed.Contains(other.Voltage.Name));
        if (model.Coupling.IsEmpty && driver is not null)
        {
            throw new InputException(
                $"'{cell.Name}' cannot be isolated from '{driver.Name}'. Name the parameters that couple them with --coupling.");
        }
        model = model.Freeze(model.StateNames.Where(state => !needed.Contains(state)));
        var alone = model with
        {
            Cells = [cell],
            Synapses = [],
            Stimuli = model.Stimuli.RemoveAll(stimulus => stimulus.Cell != cell.Name),
            Events = model.Events.RemoveAll(reset => reset.Resets.IsEmpty && !reset.StopsRun),
        };
        return (alone, [.. remaining.Where(needed.Contains)]);
    }

    /// <summary>The symbols that can affect a signal, however indirectly.</summary>
    private static HashSet<string> Influences(Model model, Expr signal, Func<Expr, Expr> bind)
    {
        var found = new HashSet<string>();
        var unread = new Queue<Expr>([signal]);
        while (unread.TryDequeue(out var expression))
        {
            foreach (var source in Graph.Symbols(bind(expression)).Where(found.Add).SelectMany(name => Sources(model, name)))
            {
                unread.Enqueue(source);
            }
        }
        return found;
    }

    private static IEnumerable<Expr> Sources(Model model, string name) =>
    [
        .. model.States.Where(state => state.Name == name).SelectMany(state => new[] { state.Rate, state.Initial }),
        .. model.Events.SelectMany(
            e => e.Resets.Where(reset => reset.Name == name).SelectMany(reset => new[] { e.Condition, reset.Value })),
        .. model.Delays.Where(delay => delay.Name == name)
            .SelectMany(delay => new[] { Expr.Symbol(delay.State), delay.Lag, delay.History ?? 0 }),
    ];
}
