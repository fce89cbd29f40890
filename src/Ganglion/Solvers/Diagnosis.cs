using Ganglion.Expressions;

namespace Ganglion.Solvers;

/// <summary>Works out why a trajectory cannot go on, by interpreting its equations where it stopped.</summary>
internal static unsafe class Diagnosis
{
    private const double Huge = 1e9;

    public static string When(Engine engine, double time) => $"t = {time:G8} {engine.Model.Units.Time}".TrimEnd();

    /// <summary>The values of a lane's symbols, for the interpreter.</summary>
    public static Func<string, double> Symbols(Bundle bundle, int lane, double time, Func<int, double> state)
    {
        var layout = bundle.Engine.System.Layout;
        var values = new Dictionary<string, double>();
        for (int row = 0; row < layout.Inputs.Count; row++) values[layout.Inputs[row]] = bundle.Inputs[row * bundle.Width + lane];
        for (int row = 0; row < layout.States.Count; row++) values[layout.States[row]] = state(row);
        values[Expr.TimeName] = time;
        return name => values[name];
    }

    /// <summary>Explains a step from the lane's state that failed at every length.</summary>
    public static string Explain(Bundle bundle, int lane, double[] state)
    {
        var engine = bundle.Engine;
        var (names, rates) = (engine.System.Equations.StateNames, engine.System.Rates);
        double time = bundle.Time[lane];
        string when = When(engine, time);
        string advice = engine.IsAdaptive || engine.Method == Models.SolverMethod.Discrete
            ? ""
            : " A smaller step, or an adaptive solver, may help.";
        int largest = Enumerable.Range(0, state.Length)
            .MaxBy(i => double.IsNaN(state[i]) ? double.PositiveInfinity : Math.Abs(state[i]));
        if (double.IsNaN(state[largest])) return $"{names[largest]} is not a number at {when}.";
        if (Math.Abs(state[largest]) > Huge)
        {
            return $"The solution blows up at {when}: {names[largest]} has reached {state[largest]:G4}.{advice}";
        }

        var here = Interpreter.Values(rates, Symbols(bundle, lane, time, i => state[i]));
        for (int reach = 0; reach <= 64; reach = Math.Max(1, 4 * reach))
        {
            double span = reach * bundle.Span[lane];
            var values = reach == 0
                ? here
                : Interpreter.Values(rates, Symbols(bundle, lane, time + span, i => state[i] + span * here[rates[i]]));
            int broken = Array.FindIndex(rates, rate => !double.IsFinite(values[rate]));
            if (broken >= 0)
            {
                return $"The rate of {names[broken]} has no finite value at {when}: {Culprit(rates[broken], values)}.{advice}";
            }
        }
        int fastest = Enumerable.Range(0, state.Length)
            .MaxBy(i => Math.Abs(here[rates[i]]) / bundle.Scale[i * bundle.Width + lane]);
        return $"The solution blows up at {when}: {names[fastest]} = {state[fastest]:G6} changes at the "
            + $"rate {here[rates[fastest]]:G4}.{advice}";
    }

    /// <summary>The innermost expression that makes a rate infinite or NaN.</summary>
    private static string Culprit(Expr node, Dictionary<Expr, double> values)
    {
        while (Used(node).FirstOrDefault(operand => !double.IsFinite(values[operand])) is { } operand) node = operand;
        if (node.IsConstant) return $"its parameters make part of it {(double.IsNaN(node.Value) ? "undefined" : "infinite")}";
        var arguments = node.Operands.Where(operand => !operand.IsConstant).Select(operand => $"{operand} = {values[operand]:G6}")
            .ToList();
        string result = double.IsNaN(values[node]) ? "undefined" : "infinite";
        return $"{node} is {result}" + (arguments.Count > 0 ? $" for {string.Join(" and ", arguments)}" : "");

        IEnumerable<Expr> Used(Expr x) => x.Operation == Operation.Select ? [x[values[x[0]] != 0 ? 1 : 2]] : x.Operands;
    }
}
