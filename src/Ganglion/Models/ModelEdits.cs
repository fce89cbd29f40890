using Ganglion.Expressions;
using Ganglion.Input;

namespace Ganglion.Models;

/// <summary>The changes that analyses make to a model's equations.</summary>
internal static class ModelEdits
{
    /// <summary>Passes every expression that may read a state or time through a rewriter.</summary>
    public static Model Rewrite(this Model model, Func<Expr, Expr> rewrite) => model with
    {
        States = [.. model.States.Select(s => s with { Rate = rewrite(s.Rate) })],
        Outputs = [.. model.Outputs.Select(o => o with { Value = rewrite(o.Value) })],
        Definitions = [.. model.Definitions.Select(d => d with { Value = rewrite(d.Value) })],
        Cells = [.. model.Cells.Select(c => c with { Voltage = rewrite(c.Voltage) })],
        Delays = [.. model.Delays.Select(d => d with { Lag = rewrite(d.Lag) })],
        Events =
        [
            .. model.Events.Select(e => e with
            {
                Condition = rewrite(e.Condition),
                Resets = [.. e.Resets.Select(reset => reset with { Value = rewrite(reset.Value) })],
            }),
        ],
    };

    /// <summary>
    /// Adds a hidden last state that integrates an expression; its change over a span, divided by the span, is the mean.
    /// </summary>
    public static Model WithIntegral(this Model model, string name, Expr integrand) =>
        model with { States = model.States.Add(new State(name, Expr.Zero, integrand) { Hidden = true }) };

    /// <summary>Writes the stimuli into the equations of their cells.</summary>
    public static Model WithStimuliApplied(this Model model) =>
        model.Stimuli.Aggregate(model with { Stimuli = [] }, (result, stimulus) =>
            result.WithCurrent(stimulus.Cell, stimulus.Current));

    /// <summary>Injects a current into a cell.</summary>
    public static Model WithCurrent(this Model model, string cellName, Expr current)
    {
        var cell = model.FindCell(cellName);
        if (cell.Input is { } input)
        {
            var total = Expr.Symbol(input) + current;
            return model.Rewrite(Graph.Substitution(name => name == input ? total : null));
        }
        if (!cell.Voltage.IsSymbol)
        {
            throw new InputException($"The cell '{cell.Name}' is a derived output, so no current can enter it.");
        }
        int index = model.FindState(cell.Voltage.Name);
        return model with
        {
            States = model.States.SetItem(index, model.States[index] with { Rate = model.States[index].Rate + current }),
        };
    }
}
