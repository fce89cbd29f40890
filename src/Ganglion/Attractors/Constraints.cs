using Ganglion.Compilation;
using Ganglion.Dynamics;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Numerics;
using Ganglion.Statistics;

namespace Ganglion.Attractors;

/// <summary>
/// What a model's equations never let a state do: leave 0 to 1, turn negative, pass its reset, or change a conserved sum. A start
/// that broke one of these could end on an attractor that the model does not have.
/// </summary>
internal sealed class Constraints
{
    private const int Samples = 12;

    /// <summary>A direction that the rates fill by less than this share is rounding.</summary>
    private const double Rounding = 1e-9;

    private readonly double[] initial, periods, scales;
    private readonly bool[] isDrawn, isPositive, isGate;
    private readonly int[] flowing;
    private readonly List<double[]> directions = [];
    private readonly Dictionary<string, int> rows;
    private readonly Expr[] passed;

    /// <param name="judged">The compiled model.</param>
    /// <param name="initial">Its own initial state.</param>
    /// <param name="isVoltage">Which states are the cells' signals.</param>
    /// <param name="ranges">Where to sample the rates.</param>
    public Constraints(JudgedModel judged, double[] initial, bool[] isVoltage, (double Low, double High)[] ranges)
    {
        var model = judged.Engine.Model;
        var equations = Equations.Of(model.WithoutDelays());
        var (rates, random) = (equations.Rates, new RandomStream(seed: 0));
        rows = model.StateNames.Index().ToDictionary(state => state.Item, state => state.Index);
        int n = initial.Length;
        passed =
        [
            .. model.WithoutDelays().Events.Where(each => each.Direction != Direction.Both)
                .Where(each => each.Resets.Any(reset => Graph.Symbols(each.Condition).Contains(reset.Name)))
                .Select(each => equations.Prepare(each.Direction == Direction.Rising ? each.Condition : -each.Condition))
                .Where(condition => Graph.Symbols(condition).All(rows.ContainsKey)),
        ];
        (this.initial, periods) = (initial, [.. judged.Engine.System.AnglePeriods]);
        (isDrawn, isPositive, isGate, scales) = (new bool[n], new bool[n], new bool[n], new double[n]);
        foreach (var part in judged.Parts)
        {
            foreach (var (state, isStepped) in part.Members.Zip(part.IsStepped)) isDrawn[state] = !isStepped;
        }

        // Gates are tried with the other candidates inside 0 to 1, since one state of a channel fills from the others.
        bool[] mayBeGate = [.. initial.Select((value, i) => value is >= 0 and <= 1 && !isVoltage[i])];
        bool[] mayBePositive = [.. initial.Select((value, i) => value >= 0)];
        var reset = model.Events.SelectMany(each => each.Resets).Select(each => rows[each.Name]).ToHashSet();
        double[][] points = [];

        // A state may stay positive only while another does, so each that fails puts the others to the test again.
        for (bool hasFailed = true; hasFailed;)
        {
            points = [.. Enumerable.Range(0, Samples).Select(_ => Point())];
            int[] failing = [.. Enumerable.Range(0, n).Where(i => mayBePositive[i] && points.Any(p => RateAt(p, i, 0) < 0))];
            foreach (int i in failing) mayBePositive[i] = mayBeGate[i] = false;
            hasFailed = failing.Length > 0;
        }
        for (int i = 0; i < n; i++)
        {
            isPositive[i] = mayBePositive[i];
            isGate[i] = isPositive[i] && mayBeGate[i] && !reset.Contains(i)
                && Array.TrueForAll(points, p => RateAt(p, i, 1) <= 0);
            if (isGate[i] && ranges[i].High > 2) isGate[i] = false;
        }

        // The rates at many points span every direction in which the state can move.
        flowing = [.. Enumerable.Range(0, n).Where(i => isDrawn[i] && !reset.Contains(i) && double.IsInfinity(periods[i]))];
        var sampled = Enumerable.Range(0, 2 * flowing.Length + Samples).Select(_ => Point())
            .Select(point => Array.ConvertAll(flowing, i => RateAt(point, i, point[i])))
            .Where(vector => vector.All(double.IsFinite)).ToList();
        foreach (var (k, i) in flowing.Index())
        {
            scales[i] =
                sampled.Select(vector => Math.Abs(vector[k])).Order().ElementAtOrDefault(3 * sampled.Count / 4) + Dense.Tiny;
        }
        foreach (double[] vector in sampled.TakeWhile(_ => directions.Count < flowing.Length))
        {
            double[] scaled = [.. vector.Select((rate, k) => rate / scales[flowing[k]])], rest = Outside(Outside(scaled));
            double length = Math.Sqrt(Dense.Dot(rest, rest));
            if (length > Rounding * Dense.LargestSize(scaled)) directions.Add(rest.Times(1 / length));
        }
        if (sampled.Count <= flowing.Length || directions.Count == flowing.Length) flowing = [];

        double[] Point() => [.. ranges.Select((range, i) =>
            mayBeGate[i] && range.High <= 2 ? random.Uniform()
            : random.Uniform(mayBePositive[i] ? Math.Max(0, range.Low) : range.Low, range.High)),
            random.Uniform(0, 1000)];

        double RateAt(double[] point, int state, double value) => Interpreter.Evaluate(rates[state], name =>
            !rows.TryGetValue(name, out int row) ? point[^1] : row == state ? value : point[row]);
    }

    public bool HasConservedSums => flowing.Length > 0;

    /// <summary>The whole range of a gate or an angle, or the one value of a state that is not drawn.</summary>
    public (double Low, double High)? Whole(int state) => !isDrawn[state] ? (initial[state], initial[state])
        : double.IsFinite(periods[state]) ? (0, periods[state])
        : isGate[state] ? (0, 1)
        : null;

    public (double Low, double High) Clip(int state, (double Low, double High) range) =>
        isGate[state] && isDrawn[state] ? (Math.Clamp(range.Low, 0, 1), Math.Clamp(range.High, 0, 1))
        : Whole(state) ?? (isPositive[state] ? (Math.Max(0, range.Low), Math.Max(0, range.High)) : range);

    /// <summary>The states that have been put past the threshold at which they reset, and so never would.</summary>
    public IEnumerable<int> PastResets(double[] state) => passed
        .Where(condition => Interpreter.Evaluate(condition, name => state[rows[name]]) >= 0)
        .SelectMany(condition => Graph.Symbols(condition)).Select(name => rows[name]).Order();

    /// <summary>Lets a state take any value that it is given.</summary>
    public void Release(int state) => isPositive[state] = false;

    /// <summary>
    /// The nearest state with the model's own conserved sums, drawn back towards its start if that is negative.
    /// </summary>
    public double[] Keep(double[] state)
    {
        double[] excess = Outside(Array.ConvertAll(flowing, i => (state[i] - initial[i]) / scales[i]));
        int[] bound =
            [.. Enumerable.Range(0, flowing.Length).Where(k => Math.Abs(excess[k]) > Rounding * Dense.LargestSize(excess))];
        foreach (int k in bound) state[flowing[k]] -= excess[k] * scales[flowing[k]];
        double share = bound.Select(k => flowing[k]).Where(i => isPositive[i] && state[i] < 0)
            .Select(i => initial[i] / (initial[i] - state[i])).Append(1).Min();
        foreach (int i in bound.Select(k => flowing[k])) state[i] = initial[i] + share * (state[i] - initial[i]);
        return state;
    }

    private double[] Outside(double[] vector)
    {
        double[] rest = [.. vector];
        foreach (double[] direction in directions.Where(_ => rest.Length > 0))
        {
            Dense.AddScaled(rest, -Dense.Dot(rest, direction), direction);
        }
        return rest;
    }
}
