namespace Ganglion.Expressions;

/// <summary>Plain evaluation, node by node. It defines what each operation means; compiled code is tested against it.</summary>
internal static class Interpreter
{
    public static double Evaluate(Expr expression, Func<string, double> symbols) => Values([expression], symbols)[expression];

    /// <summary>The value of every node under the roots.</summary>
    public static Dictionary<Expr, double> Values(IEnumerable<Expr> roots, Func<string, double> symbols)
    {
        var values = new Dictionary<Expr, double>();
        double ValueOf(Expr node) => values[node];
        foreach (var node in Graph.Nodes(roots)) values[node] = node.IsSymbol ? symbols(node.Name) : Apply(node, ValueOf);
        return values;
    }

    /// <summary>The value of one node that is not a symbol, given those of its operands.</summary>
    public static double Apply(Expr node, Func<Expr, double> valueOf)
    {
        double a = node.Operands.Length > 0 ? valueOf(node[0]) : 0;
        double b = node.Operands.Length > 1 ? valueOf(node[1]) : 0;
        return node.Operation switch
        {
            Operation.Constant => node.Value,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Negate => -a,
            Operation.Power => Math.Pow(a, b),
            Operation.Exp => Math.Exp(a),
            Operation.Tanh => Math.Tanh(a),
            Operation.Sinh => Math.Sinh(a),
            Operation.Cosh => Math.Cosh(a),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Abs => Math.Abs(a),
            Operation.Min => Math.Min(a, b),
            Operation.Max => Math.Max(a, b),
            Operation.Floor => Math.Floor(a),
            Operation.Less => a < b ? 1 : 0,
            Operation.LessOrEqual => a <= b ? 1 : 0,
            Operation.Equal => a == b ? 1 : 0,
            Operation.IsFinite => double.IsFinite(a) ? 1 : 0,
            Operation.Select => a != 0 ? b : valueOf(node[2]),
            Operation.Call => node.Function!.Evaluate(a, b),
            _ => throw new ArgumentException($"The symbol '{node.Name}' has no value of its own.", nameof(node)),
        };
    }
}
