namespace Ganglion.Expressions;

/// <summary>Symbolic derivatives. A jump counts as flat.</summary>
internal static class Derivative
{
    public static Expr Of(Expr expression, string symbol) => Along([expression], name => name == symbol ? Expr.One : null)[0];

    /// <summary>
    /// The derivatives along a direction, which gives the rate of each symbol that moves: the Jacobian times a vector.
    /// </summary>
    public static Expr[] Along(IReadOnlyList<Expr> expressions, Func<string, Expr?> direction)
    {
        var slopes = new Dictionary<Expr, Expr>();
        foreach (var node in Graph.Nodes(expressions))
        {
            slopes[node] = node.IsSymbol ? direction(node.Name) ?? Expr.Zero : Chain(node, i => slopes[node[i]]);
        }
        return [.. expressions.Select(expression => slopes[expression])];
    }

    /// <summary>The entries of the Jacobian that are not zero, by row and then column.</summary>
    public static List<(int Row, int Column, Expr Value)> Jacobian(IReadOnlyList<Expr> expressions, IReadOnlyList<string> symbols)
    {
        var reads = expressions.Select(expression => Graph.Symbols(expression)).ToArray();
        var entries = new List<(int Row, int Column, Expr Value)>();
        foreach (var (column, symbol) in symbols.Index())
        {
            int[] rows = [.. Enumerable.Range(0, reads.Length).Where(row => reads[row].Contains(symbol))];
            var slopes = Along([.. rows.Select(row => expressions[row])], name => name == symbol ? Expr.One : null);
            entries.AddRange(rows.Select((row, i) => (row, column, slopes[i])).Where(entry => !entry.Item3.Is(0)));
        }
        return [.. entries.OrderBy(entry => entry.Row)];
    }

    private static Expr Chain(Expr f, Func<int, Expr> slope)
    {
        bool moves = false;
        for (int i = 0; i < f.Operands.Length; i++) moves |= !slope(i).Is(0);
        if (!moves) return Expr.Zero;
        return f.Operation switch
        {
            Operation.Add => slope(0) + slope(1),
            Operation.Subtract => slope(0) - slope(1),
            Operation.Multiply => slope(0) * f[1] + f[0] * slope(1),
            Operation.Divide => slope(0) / f[1] - f * LogarithmicSlope(f[1], slope(1)),
            Operation.Negate => -slope(0),
            Operation.Power => f[1] * Expr.Power(f[0], f[1] - 1) * slope(0) + f * Expr.Log(f[0]) * slope(1),
            Operation.Exp => f * slope(0),
            Operation.Tanh => (1 - f * f) * slope(0),
            Operation.Sinh => Expr.Cosh(f[0]) * slope(0),
            Operation.Cosh => Expr.Sinh(f[0]) * slope(0),
            Operation.Sqrt => slope(0) / (2 * f),
            Operation.Abs => Expr.Sign(f[0]) * slope(0),
            Operation.Min => Expr.Select(Expr.Less(f[1], f[0]), slope(1), slope(0)),
            Operation.Max => Expr.Select(Expr.Less(f[0], f[1]), slope(1), slope(0)),
            Operation.Select => Expr.Select(f[0], slope(1), slope(2)),
            Operation.Call =>
                Expr.Sum(f.Operands.Select((_, i) => slope(i).Is(0) ? Expr.Zero : f.Function!.Slope(f, i) * slope(i))),
            _ => Expr.Zero,
        };
    }

    // A steep sigmoid's denominator overflows far from its threshold, where the sigmoid is flat: inf/inf must not become NaN.
    private static Expr LogarithmicSlope(Expr denominator, Expr slope) =>
        slope.Is(0) ? Expr.Zero : Expr.Select(Expr.Less(1e150, Expr.Abs(denominator)), Expr.Zero, slope / denominator);
}
