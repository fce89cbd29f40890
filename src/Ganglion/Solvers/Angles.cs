using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Solvers;

/// <summary>Finds the states that can grow by a period with no effect on anything.</summary>
internal static class Angles
{
    /// <summary>Each angle's period.</summary>
    /// <param name="equations">The model.</param>
    /// <param name="signals">What is read from it besides its own equations.</param>
    public static Dictionary<string, double> Of(Equations equations, IEnumerable<Expr> signals)
    {
        var model = equations.Model;
        var states = equations.StateNames.ToDictionary(name => name);
        foreach (var delay in model.Delays) states[delay.Name] = delay.State;
        Expr[] roots = [.. equations.Rates, .. signals.Concat(model.Events.SelectMany(Effects)).Select(equations.Prepare)];
        return Periodicity.Of(roots, states.GetValueOrDefault)
            .Select(angle => (angle.Key, Period: Periodicity.Common(angle.Value) ?? 0))
            .Where(angle => angle.Period > 0).ToDictionary();
    }

    /// <summary>
    /// All that an event reads: the side of its condition, and each new value, or its change if it adds to the old.
    /// </summary>
    public static IEnumerable<Expr> Effects(ResetEvent reset) => reset.Resets
        .Select(each => Graph.Symbols(each.Value).Contains(each.Name) ? each.Value - Expr.Symbol(each.Name) : each.Value)
        .Append(Expr.Heaviside(reset.Condition));
}
