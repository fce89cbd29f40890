namespace Ganglion.Expressions;

/// <summary>
/// A node with its slope, and the chain rule that gives it. The slope of exp(u) overflows before exp(u) does, and long before
/// a quotient that it is part of, so each node also has its logarithmic slope, f'/f, which for exp(u) is just u'. A term of the
/// plain rule that is not finite is taken from that instead. Both are identities, so slopes can be differentiated again.
/// </summary>
/// <param name="Value">The node.</param>
/// <param name="Slope">Its derivative.</param>
/// <param name="LogSlope">That of its logarithm. It has a pole where the node is zero.</param>
/// <param name="Reach">The extremes that the node may reach, which decide the terms that need care.</param>
/// <param name="IsCurved">Whether it is nonlinear in what moves. If not, its slope must not read what moves.</param>
internal sealed record Tangent(Expr Value, Expr Slope, Expr LogSlope, Reach Reach, bool IsCurved)
{
    private static readonly Tangent Absent = new(Expr.Zero, Expr.Zero, Expr.Zero, default, false);

    private bool Moves => !Slope.Is(0);

    public static Tangent OfSymbol(Expr symbol, Expr slope) =>
        new(symbol, slope, slope / symbol, Reach.Of(symbol, default, default, default), false);

    /// <summary>That of any other node, given those of the operands that it has.</summary>
    public static Tangent Of(Expr f, Tangent? a, Tangent? b, Tangent? c)
    {
        (a, b, c) = (a ?? Absent, b ?? Absent, c ?? Absent);
        var reach = Reach.Of(f, a.Reach, b.Reach, c.Reach);
        if (!a.Moves && !b.Moves && !c.Moves) return new(f, Expr.Zero, Expr.Zero, reach, false);
        bool isCurved = a.IsCurved || b.IsCurved || c.IsCurved || f.Operation switch
        {
            Operation.Add or Operation.Subtract or Operation.Negate or Operation.Select => false,
            Operation.Multiply => a.Moves && b.Moves,
            Operation.Divide => b.Moves,
            _ => true,
        };
        var logSlope = LogSlopeOf(f, a, b, c);
        var slope = SlopeOf(f, a, b, c, logSlope, isCurved);
        return new(f, slope, slope.Is(0) ? Expr.Zero : logSlope ?? slope / f, reach, isCurved);
    }

    private static Expr SlopeOf(Expr f, Tangent a, Tangent b, Tangent c, Expr? logSlope, bool isCurved) => f.Operation switch
    {
        Operation.Add => a.Slope + b.Slope,
        Operation.Subtract => a.Slope - b.Slope,
        Operation.Negate => -a.Slope,
        Operation.Multiply when !isCurved => a.Slope * b.Value + a.Value * b.Slope,
        Operation.Multiply => a.Term(a.Slope * b.Value, f) + b.Term(a.Value * b.Slope, f),
        Operation.Divide when !isCurved => a.Slope / b.Value,
        Operation.Divide => a.Term(a.Slope / b.Value, f) - b.Flattened(f * b.LogSlope),
        Operation.Power => PowerSlope(f, a, b, logSlope!),
        Operation.Sqrt => ZeroIfNaN(a.Term(a.Slope / (2 * f), f / 2)),
        Operation.Exp => a.Flattened(f * a.Slope),

        // 1 - tanh^2 would have no digits left in the tails.
        Operation.Tanh => a.Flattened(4 / (1 + Expr.Exp(2 * a.Value)) * (1 / (1 + Expr.Exp(-2 * a.Value))) * a.Slope),
        Operation.Sinh => Expr.Cosh(a.Value) * a.Slope,
        Operation.Cosh => Expr.Sinh(a.Value) * a.Slope,
        Operation.Abs => Expr.Sign(a.Value) * a.Slope,
        Operation.Min or Operation.Max or Operation.Select => Chosen(f, a.Slope, b.Slope, c.Slope),
        Operation.Call when f.Function == MathFunction.Log => a.LogSlope,
        Operation.Call when f.Function == MathFunction.Log10 => a.LogSlope / Math.Log(10),
        Operation.Call => a.Through(f, 0) + b.Through(f, 1),
        _ => Expr.Zero,
    };

    /// <summary>Null where there is no better form than the slope over the value.</summary>
    private static Expr? LogSlopeOf(Expr f, Tangent a, Tangent b, Tangent c) => f.Operation switch
    {
        Operation.Add when a.Reach.Overflows || b.Reach.Overflows =>
            a.InSum(f, 1, b, 1) + b.InSum(f, 1, a, 1),
        Operation.Subtract when a.Reach.Overflows || b.Reach.Overflows =>
            a.InSum(f, 1, b, -1) + b.InSum(f, -1, a, 1),
        Operation.Negate or Operation.Abs => a.LogSlope,
        Operation.Multiply => a.LogSlope + b.LogSlope,
        Operation.Divide => a.LogSlope - b.LogSlope,
        Operation.Power => b.Value * a.LogSlope + Expr.Log(a.Value) * b.Slope,
        Operation.Sqrt => a.LogSlope / 2,
        Operation.Exp => a.Slope,
        Operation.Sinh => a.Slope / Expr.Tanh(a.Value),
        Operation.Cosh => a.Slope * Expr.Tanh(a.Value),
        Operation.Min or Operation.Max or Operation.Select => Chosen(f, a.LogSlope, b.LogSlope, c.LogSlope),
        _ => null,
    };

    private static Expr PowerSlope(Expr f, Tangent x, Tangent exponent, Expr logSlope)
    {
        var p = exponent.Value;
        var byBase = p * Expr.Power(x.Value, p - 1) * x.Slope;
        if (p.IsConstant && p.Value >= 1) return x.Term(byBase, p * f);

        // x^(p - 1) leaves the range of numbers before x^p does, but only the plain rule holds where x is zero.
        return FiniteOr(f * logSlope, ZeroIfNaN(byBase) + ZeroIfNaN(f * Expr.Log(x.Value) * exponent.Slope));
    }

    private static Expr Chosen(Expr f, Expr a, Expr b, Expr c) => f.Operation switch
    {
        Operation.Min => Expr.Select(Expr.Less(f[1], f[0]), b, a),
        Operation.Max => Expr.Select(Expr.Less(f[0], f[1]), b, a),
        _ => Expr.Select(f[0], b, c),
    };

    /// <summary>A term with this node's slope as a factor, given also what that term is in logarithmic slopes.</summary>
    private Expr Term(Expr plain, Expr logSlopes)
    {
        if (Reach.Overflows) plain = FiniteOr(plain, logSlopes * LogSlope);
        return Reach.IsVertical ? ZeroIfNaN(plain) : plain;
    }

    /// <summary>This term's part of a sum's logarithmic slope. Where it overflows, an ordinary other term is nothing.</summary>
    private Expr InSum(Expr sum, double sign, Tangent other, double otherSign) =>
        Term(sign * Slope / sum, other.Reach.Overflows ? 1 - otherSign * other.Value / sum : 1);

    /// <summary>This operand's part of the slope of a call.</summary>
    private Expr Through(Expr call, int position) => Moves ? ZeroIfNaN(call.Function!.Slope(call, position) * Slope) : Expr.Zero;

    /// <summary>A term of a function that levels off as this node grows, and so is flat where this node is infinite.</summary>
    private Expr Flattened(Expr term) => Reach.Overflows || Reach.IsVertical ? ZeroIfNaN(term) : term;

    private static Expr FiniteOr(Expr first, Expr second) => Expr.Select(Expr.IsFinite(first), first, second);

    /// <summary>Makes zero times infinity zero, as in the slope of x sqrt(x) at zero, or of sqrt(max(x, 0)) below it.</summary>
    private static Expr ZeroIfNaN(Expr term) => Expr.Select(Expr.Equal(term, term), term, Expr.Zero);
}
