using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>When a model's stimuli act on its cells.</summary>
internal sealed class PulseTimes
{
    private const int MostPulses = 100_000;

    private readonly ImmutableArray<string> free;
    private readonly (string Cell, Expr[] Times)[] stimuli;

    public PulseTimes(Model model, Equations equations)
    {
        free = equations.Free;
        stimuli =
        [
            .. model.Stimuli.Select(s =>
                (s.Cell, Array.ConvertAll([s.Start, s.Duration, s.Amplitude, s.Period ?? double.PositiveInfinity],
                    equations.Prepare))),
        ];
    }

    /// <summary>
    /// The times from which a cell's latencies count: the starts of depolarising pulses and the ends of hyperpolarising ones.
    /// A cell with no pulse of its own answers to those of the others.
    /// </summary>
    public IReadOnlyList<double> Of(string cell, double[] parameters, double end)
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
}
