using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Solvers;

/// <summary>Finds the states that can grow by a period with no effect on anything.</summary>
internal static class Angles
{
    private const double WholeTurn = 1e-9; // Of a turn: the rounding of 2 pi as people type it in full.

    /// <summary>Each angle's period.</summary>
    /// <param name="equations">The model.</param>
    /// <param name="signals">What is read from it besides its own equations.</param>
    public static Dictionary<string, double> Of(Equations equations, IEnumerable<Expr> signals)
    {
        var model = equations.Model;
        var states = equations.StateNames.ToDictionary(name => name);
        foreach (var delay in model.Delays) states[delay.Name] = delay.State;

        // An event that only takes a whole turn off an angle changes nothing, wherever it falls.
        var wraps = model.Events.ToLookup(each => WrapOf(each, equations) is not null);
        var angles = Find(wraps[false]);
        return wraps[true].All(each => angles.TryGetValue(each.Resets[0].Name, out double period)
            && Math.Abs(Math.IEEERemainder(WrapOf(each, equations)!.Value, period)) < WholeTurn * period)
            ? angles
            : Find(model.Events);

        Dictionary<string, double> Find(IEnumerable<ResetEvent> events)
        {
            Expr[] roots = [.. equations.Rates, .. signals.Concat(events.SelectMany(Effects)).Select(equations.Prepare)];
            return Periodicity.Of(roots, states.GetValueOrDefault)
                .Select(angle => (angle.Key, Period: Periodicity.Common(angle.Value) ?? 0))
                .Where(angle => angle.Period > 0).ToDictionary();
        }
    }

    /// <summary>
    /// All that an event reads: the side of its condition, and each new value, or its change if it adds to the old.
    /// </summary>
    public static IEnumerable<Expr> Effects(ResetEvent reset) => reset.Resets
        .Select(each => Graph.Symbols(each.Value).Contains(each.Name) ? each.Value - Expr.Symbol(each.Name) : each.Value)
        .Append(Expr.Heaviside(reset.Condition));

    /// <summary>By how much an event shifts the one state that it reads, if it does nothing else.</summary>
    private static double? WrapOf(ResetEvent reset, Equations equations)
    {
        if (reset is not { StopsRun: false, Resets: [var (name, value)] }) return null;
        var shifted = equations.Prepare(value);
        return Graph.Symbols(shifted, equations.Prepare(reset.Condition)).SetEquals([name]) && Derivative.Of(shifted, name).Is(1)
            ? Interpreter.Evaluate(shifted, _ => 0)
            : null;
    }
}
