using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Statistics;

namespace Ganglion.Dynamics;

/// <summary>Finds weighted sums of states that never change, as in a kinetic scheme, where no equilibrium is isolated.</summary>
internal static class ConservedSums
{
    private const double Negligible = 1e-11; // What rounding leaves of a rate that depends linearly on the others.
    private const double LeastWeight = 1e-8; // A state with a smaller share of a sum is in it only by rounding error.
    private const int SpareSamples = 12, MostStates = 60; // With more samples than states, no dependence is a coincidence.

    /// <summary>
    /// One state of each conserved sum, written in terms of the others. Its weights may read the varied parameters.
    /// </summary>
    public static Dictionary<string, Expr> Balances(Model model, IReadOnlyList<string> varied)
    {
        if (model.States.Length is < 2 or > MostStates || !model.Events.IsEmpty) return [];
        var (equations, random) = (Equations.Of(model, varied), new RandomStream(seed: 1));
        Dictionary<string, double> Near(IEnumerable<string> names) => names.ToDictionary(
            name => name, name => (model.ValueOf(name) is not 0 and var own ? own : 0.5) * random.Uniform(0.5, 1.5));
        int count = model.States.Length, samples = count + SpareSamples;
        var states = Enumerable.Range(0, samples).Select(_ => Near(equations.StateNames)).ToList();
        Dictionary<string, double> parameters = Near(equations.Free), otherParameters = Near(equations.Free);
        if (Sample(equations, states, parameters) is not { } rows) return [];
        var (replacements, pivots) = (new Dictionary<string, Expr>(), new int[count]);
        for (int i = 0; i < count; i++)
        {
            double largest = Dense.LargestSize(rows[i].AsSpan(0, samples));
            if (largest > Negligible)
            {
                int pivot = pivots[i] = Array.FindIndex(rows[i], value => Math.Abs(value) == largest);
                foreach (var later in rows[(i + 1)..]) Dense.AddScaled(later, -later[pivot] / rows[i][pivot], rows[i]);
                continue;
            }
            double[] sum = rows[i][samples..];
            int[] others = [.. Enumerable.Range(0, i).Where(k => Math.Abs(sum[k]) > LeastWeight * Math.Abs(sum[i]))];
            if (others.Length == 0) continue;
            var weights = Holds(sum, Sample(equations, states, otherParameters))
                ? Array.ConvertAll(others, k => Expr.Constant(-sum[k] / sum[i]))
                : Weights(equations, [.. others, i], states, parameters);
            var changes =
                others.Zip(weights, (k, weight) => weight * (Expr.Symbol(model.States[k].Name) - model.States[k].Initial));
            replacements[model.States[i].Name] = model.States[i].Initial + Expr.Sum(changes);
        }
        return replacements;
    }

    /// <summary>Whether a sum is conserved in other samples too.</summary>
    private static bool Holds(double[] sum, double[][]? rows) => rows is not null
        && Enumerable.Range(0, sum.Length + SpareSamples).All(sample =>
        {
            double[] terms = [.. rows.Select((row, i) => sum[i] * row[sample] / row[sum.Length + SpareSamples + i])];
            return Math.Abs(terms.Sum()) <= LeastWeight * Dense.LargestSize(terms);
        });

    /// <summary>
    /// The last of some rates in terms of the others, as expressions of the varied parameters. At fixed states the rates are
    /// such expressions, so elimination gives them, with the pivots that are best at some values of the parameters.
    /// </summary>
    private static Expr[] Weights(
        Equations equations, int[] members, List<Dictionary<string, double>> states, Dictionary<string, double> parameters)
    {
        var rows = states.ConvertAll(state => members.Select(i => equations.Rates[i])
            .Select(Graph.Substitution(name => state.TryGetValue(name, out double value) ? Expr.Constant(value) : null))
                .ToArray());
        for (int k = 0; k < members.Length - 1; k++)
        {
            int best = Enumerable.Range(k, rows.Count - k)
                .MaxBy(i => Math.Abs(Interpreter.Evaluate(rows[i][k], name => parameters[name])));
            (rows[k], rows[best]) = (rows[best], rows[k]);
            Expr[] pivot = [.. rows[k].Select(entry => entry / rows[k][k])];
            rows = [.. rows.Select((row, i) => i == k ? pivot : [.. row.Zip(pivot, (entry, above) => entry - row[k] * above)])];
        }
        return [.. rows.Take(members.Length - 1).Select(row => row[^1])];
    }

    /// <summary>A row for each state: its rate at random points near the initial state, then its row of the identity.</summary>
    private static double[][]? Sample(
        Equations equations, List<Dictionary<string, double>> states, Dictionary<string, double> parameters)
    {
        int count = equations.Rates.Length, samples = states.Count;
        double[][] rows = [.. Enumerable.Range(0, count).Select(i => Dense.Unit(samples + count, samples + i))];
        foreach (var (sample, state) in states.Index())
        {
            var values =
                Interpreter.Values(equations.Rates, name => state.TryGetValue(name, out double x) ? x : parameters[name]);
            for (int i = 0; i < count; i++) rows[i][sample] = values[equations.Rates[i]];
        }
        rows = Array.ConvertAll(rows, row => row.Times(1 / Dense.LargestSize(row.AsSpan(0, samples))));
        return rows.All(row => row.All(double.IsFinite)) ? rows : null;
    }
}
