using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Dynamics;

/// <summary>
/// Gates that start alike and obey one equation stay equal for ever, as do those of all the like synapses that leave one cell.
/// Keeping one of each makes a population's states grow as its cells do, and not as their square.
/// </summary>
internal static class TwinStates
{
    private const string Self = "#self";

    /// <summary>The model with one gate for each set of twins, and the gate that stands for each of the others.</summary>
    /// <param name="model">Any model.</param>
    /// <param name="kept">Parameters that will change, and states that must stay as they are.</param>
    public static (Model Model, Dictionary<string, Expr> Twins) Merge(Model model, IReadOnlyCollection<string> kept)
    {
        var bind = ParameterBinding.Of(model, [.. kept.Except(model.StateNames)]);
        var apart = Graph.Symbols(model.Cells.Select(cell => cell.Voltage));
        apart.UnionWith(model.Events.SelectMany(e => e.Resets).Select(reset => reset.Name));
        apart.UnionWith(model.Delays.Select(delay => delay.State).Concat(kept));
        var forms = new Dictionary<(Operation, double, string, MathFunction?, string), int>();
        var (first, twins) = (new Dictionary<(int, int), Expr>(), new Dictionary<string, Expr>());
        foreach (var state in model.WithStimuliApplied().States.Where(state => !apart.Contains(state.Name)))
        {
            var rate = bind(state.Rate);
            if (Graph.Symbols(Derivative.Of(rate, state.Name)).Contains(state.Name)) continue;
            var key = (FormOf(rate, state.Name), FormOf(bind(state.Initial), state.Name));
            if (!first.TryAdd(key, Expr.Symbol(state.Name))) twins[state.Name] = first[key];
        }
        var merged = model with { States = model.States.RemoveAll(state => twins.ContainsKey(state.Name)) };
        return (merged.Rewrite(Graph.Substitution(twins.GetValueOrDefault)), twins);

        // Equal numbers for expressions that are written alike, but for the state's own name.
        int FormOf(Expr expression, string own)
        {
            var numbers = new Dictionary<Expr, int>();
            foreach (var node in Graph.Nodes([expression]))
            {
                string operands = string.Join(' ', node.Operands.Select(operand => numbers[operand]));
                var form = (node.Operation, node.Value, node.Name == own ? Self : node.Name, node.Function, operands);
                forms.TryAdd(form, forms.Count);
                numbers[node] = forms[form];
            }
            return numbers[expression];
        }
    }

    /// <summary>Tells a user what was merged.</summary>
    public static string Note(int count) =>
        FormattableString.Invariant($"{count} gates always equal others, and are left out with their own eigenvalues.");
}
