using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>When a model is acted on from outside: its pulses, and the switches that time alone throws.</summary>
internal sealed class Forcing
{
    private const int MostPulses = 100_000;

    private readonly ImmutableArray<string> free;
    private readonly List<Expr> switches = [];
    private readonly (string Cell, Expr[] Times)[] stimuli;

    public Forcing(Model model, Equations equations)
    {
        free = equations.Free;
        stimuli =
        [
            .. model.Stimuli.Select(s =>
                (s.Cell, Array.ConvertAll([s.Start, s.Duration, s.Amplitude, s.Period ?? double.PositiveInfinity],
                    equations.Prepare))),
        ];
        Expr[] written = [.. equations.Model.States.Select(state => state.Rate), .. model.Events.Select(e => e.Condition)];
        if (Graph.Symbols(written).Contains(Expr.TimeName)) FindSwitches(equations);
    }

    /// <summary>
    /// The time after which nothing new is switched on: the last switch, or the second round of a repeating one.
    /// </summary>
    public double LastSwitch(double[] parameters)
    {
        if (switches.Count == 0) return double.NegativeInfinity;
        var values = Evaluate(switches, parameters);
        return switches.Select(time => values[time]).Where(double.IsFinite).DefaultIfEmpty(double.NegativeInfinity).Max();
    }

    /// <summary>
    /// The times from which a cell's latencies count: the starts of depolarising pulses and the ends of hyperpolarising ones.
    /// A cell with no pulse of its own answers to those of the others.
    /// </summary>
    public IReadOnlyList<double> Pulses(string cell, double[] parameters, double end)
    {
        if (stimuli.Length == 0) return [];
        bool own = Array.Exists(stimuli, stimulus => stimulus.Cell == cell);
        var times = new List<double>();
        foreach (var (_, parts) in stimuli.Where(stimulus => !own || stimulus.Cell == cell))
        {
            var values = Evaluate(parts, parameters);
            var (start, duration, amplitude, period) = (values[parts[0]], values[parts[1]], values[parts[2]], values[parts[3]]);
            if (amplitude == 0 || !(period > 0)) continue;
            for (double time = amplitude < 0 ? start + duration : start; time < end && times.Count < MostPulses; time += period)
            {
                times.Add(time);
            }
        }
        times.Sort();
        return times;
    }

    private Dictionary<Expr, double> Evaluate(IEnumerable<Expr> expressions, double[] parameters) =>
        Interpreter.Values(expressions, name => parameters[free.IndexOf(name)]);

    private void FindSwitches(Equations equations)
    {
        Expr[] conditions = [.. equations.Model.Events.Select(e => equations.Prepare(e.Condition))];
        Expr[] roots = [.. equations.Rates, .. conditions];
        var timed = Graph.Dependents(roots, name => name == Expr.TimeName);
        timed.ExceptWith(Graph.Dependents(roots, name => name != Expr.TimeName && !free.Contains(name)));
        var atZero = Graph.Substitution(name => name == Expr.TimeName ? Expr.Zero : null);
        foreach (var node in Graph.Nodes(roots).Where(timed.Contains))
        {
            if (node.Operation is Operation.Less or Operation.LessOrEqual) AddZeroOf(node[0] - node[1]);
            else if (node.Operation == Operation.Floor) AddZeroOf(node[0] - 2);
            else if (conditions.Contains(node)) AddZeroOf(node);
        }

        // Exact for a straight line in time, and for the first round of a sawtooth.
        void AddZeroOf(Expr line)
        {
            var slope = Derivative.Of(line, Expr.TimeName);
            if (!Graph.Symbols(slope).Contains(Expr.TimeName)) switches.Add(atZero(-line / slope));
        }
    }
}
