namespace Ganglion.Expressions;

/// <summary>
/// Rewrites small powers and logarithms of exponentials, which bring back into view what has left the range of numbers:
/// (1/(1 + exp(800)))^0.01 is 0.0003, and would come out as zero. The operand is carried as a mantissa times exp(exponent).
/// </summary>
internal sealed class Overflows
{
    // From this power up, what vanishes in floats, at 2^-126, stays below their rounding, 2^-24. Doubles have more room.
    private const double SmallPower = 24.0 / 126;

    private readonly Dictionary<Expr, Scaled> scaled = [];

    /// <summary>A rewriter; see <see cref="Graph.Rewriter(Func{Expr, Expr})"/>.</summary>
    public static Func<Expr, Expr> Remover() => Graph.Rewriter(new Overflows().Remove);

    private Expr Remove(Expr node)
    {
        bool isLog = node.Function == MathFunction.Log || node.Function == MathFunction.Log10;
        bool isSmallPower = node.Operation == Operation.Power && (!node[1].IsConstant || Math.Abs(node[1].Value) < SmallPower);
        if (!isLog && !isSmallPower) return node;
        foreach (var below in Graph.Nodes([node[0]], scaled.ContainsKey)) scaled[below] = Scale(below);
        var (mantissa, exponent) = scaled[node[0]];
        if (exponent.Is(0)) return node;
        return isLog
            ? node.With([mantissa]) + exponent * node.With([Math.E])
            : Expr.Power(mantissa, node[1]) * Expr.Exp(node[1] * exponent);
    }

    private Scaled Scale(Expr node)
    {
        if (node.Operation == Operation.Exp) return new(1, node[0]);
        if (node.Operation is Operation.Cosh or Operation.Sinh)
        {
            return Sum(new(0.5, node[0]), new(node.Operation == Operation.Cosh ? 0.5 : -0.5, -node[0]));
        }
        if (TanhGate(node) is var (height, u)) return Quotient(new(height, 0), Sum(new(1, 0), new(1, -2 * u)));
        Scaled[] x = [.. node.Operands.Select(operand => scaled[operand])];
        if (Array.TrueForAll(x, operand => operand.Exponent.Is(0))) return new(node, 0);
        return node.Operation switch
        {
            Operation.Add => Sum(x[0], x[1]),
            Operation.Subtract => Sum(x[0], x[1] with { Mantissa = -x[1].Mantissa }),
            Operation.Multiply => new(x[0].Mantissa * x[1].Mantissa, x[0].Exponent + x[1].Exponent),
            Operation.Divide => Quotient(x[0], x[1]),
            Operation.Negate or Operation.Abs => x[0] with { Mantissa = node.With([x[0].Mantissa]) },
            Operation.Sqrt => new(Expr.Sqrt(x[0].Mantissa), x[0].Exponent / 2),
            Operation.Power => new(Expr.Power(x[0].Mantissa, node[1]), node[1] * x[0].Exponent),
            Operation.Select =>
                new(Expr.Select(node[0], x[1].Mantissa, x[2].Mantissa), Expr.Select(node[0], x[1].Exponent, x[2].Exponent)),
            _ => new(node, 0),
        };
    }

    /// <summary>The node as height (1 + tanh(u))/2, if it is that. As written, it rounds to zero once u is below -19.</summary>
    private static (double Height, Expr U)? TanhGate(Expr node)
    {
        if (node.Operation is not (Operation.Add or Operation.Subtract)) return null;
        double second = node.Operation == Operation.Add ? 1 : -1;
        var (term, factor, constant) =
            node[0].IsConstant ? (node[1], second, node[0].Value) : (node[0], 1, second * node[1].Value);
        if (term.Operation == Operation.Multiply && term[0].IsConstant) (term, factor) = (term[1], factor * term[0].Value);
        bool isGate = term.Operation == Operation.Tanh && Math.Abs(factor) == Math.Abs(constant);
        return isGate ? (2 * constant, factor / constant * term[0]) : null;
    }

    private static Scaled Quotient(Scaled a, Scaled b) => new(a.Mantissa / b.Mantissa, a.Exponent - b.Exponent);

    /// <summary>Takes out the larger exponent. At a tie, the slopes of this minimum and maximum are of the same side.</summary>
    private static Scaled Sum(Scaled a, Scaled b)
    {
        if (a.Exponent.Is(0)) (a, b) = (b, a);
        var lead = a.Exponent - b.Exponent;
        var excess = Expr.Max(0, lead);
        return new(a.Mantissa * Expr.Exp(Expr.Min(lead, 0)) + b.Mantissa * Expr.Exp(-excess), b.Exponent + excess);
    }

    private sealed record Scaled(Expr Mantissa, Expr Exponent);
}
