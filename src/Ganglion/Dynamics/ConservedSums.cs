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

    /// <summary>One state of each conserved sum, written in terms of the others.</summary>
    public static Dictionary<string, Expr> Balances(Model model, IReadOnlyList<string> varied)
    {
        if (model.States.Length is < 2 or > MostStates || !model.Events.IsEmpty) return [];
        if (Sample(model, varied) is not { } rows) return [];
        int count = rows.Length, samples = count + SpareSamples;
        var replacements = new Dictionary<string, Expr>();
        for (int i = 0; i < count; i++)
        {
            double largest = Dense.LargestSize(rows[i].AsSpan(0, samples));
            if (largest > Negligible)
            {
                int pivot = Array.FindIndex(rows[i], value => Math.Abs(value) == largest);
                foreach (var later in rows[(i + 1)..]) Dense.AddScaled(later, -later[pivot] / rows[i][pivot], rows[i]);
            }
            else if (Balance(model, i, rows[i][samples..]) is { } balance)
            {
                replacements[model.States[i].Name] = balance;
            }
        }
        return replacements;
    }

    /// <summary>The last state of a conserved sum, from the earlier ones.</summary>
    private static Expr? Balance(Model model, int last, double[] weights)
    {
        var others = Enumerable.Range(0, last).Where(i => Math.Abs(weights[i]) > LeastWeight * Math.Abs(weights[last])).ToList();
        var changes =
            others.Select(i => weights[i] / weights[last] * (Expr.Symbol(model.States[i].Name) - model.States[i].Initial));
        return others.Count == 0 ? null : model.States[last].Initial - Expr.Sum(changes);
    }

    /// <summary>A row for each state: its rate at random points near the initial state, then its row of the identity.</summary>
    private static double[][]? Sample(Model model, IReadOnlyList<string> varied)
    {
        var equations = Equations.Of(model, varied);
        string[] names = [.. equations.StateNames, .. equations.Free];
        double[] centre = [.. names.Select(model.ValueOf)];
        int count = model.States.Length, samples = count + SpareSamples;
        double[][] rows = [.. Enumerable.Range(0, count).Select(i => Dense.Unit(samples + count, samples + i))];
        var random = new RandomStream(seed: 1);
        for (int sample = 0; sample < samples; sample++)
        {
            var point = new Dictionary<string, double>();
            for (int i = 0; i < names.Length; i++)
            {
                point[names[i]] = (centre[i] == 0 ? 0.5 : centre[i]) * random.Uniform(0.5, 1.5);
            }
            var values = Interpreter.Values(equations.Rates, name => point[name]);
            for (int i = 0; i < count; i++) rows[i][sample] = values[equations.Rates[i]];
        }
        rows = Array.ConvertAll(rows, row => row.Times(1 / Dense.LargestSize(row.AsSpan(0, samples))));
        return rows.All(row => row.All(double.IsFinite)) ? rows : null;
    }
}
