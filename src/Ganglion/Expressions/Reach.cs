namespace Ganglion.Expressions;

/// <summary>The extremes that a value may reach while the symbols that it reads are ordinary numbers, or zero.</summary>
/// <param name="Overflows">Whether it may be huge or infinite, as an exponential or a pole is.</param>
/// <param name="Vanishes">Whether it may be tiny. A difference does not count: it cannot fall far below its terms.</param>
/// <param name="IsVertical">Whether its slope may be infinite where it is itself finite, as a root's is at zero.</param>
internal readonly record struct Reach(bool Overflows, bool Vanishes, bool IsVertical)
{
    /// <summary>That of a node, given those of its first three operands.</summary>
    public static Reach Of(Expr node, Reach a, Reach b, Reach c)
    {
        var (overflows, vanishes) = node.Operation switch
        {
            Operation.Constant => (false, node.Is(0)),
            Operation.Add or Operation.Subtract => (a.Overflows || b.Overflows, a.Vanishes && b.Vanishes),
            Operation.Multiply or Operation.Min or Operation.Max => (a.Overflows || b.Overflows, a.Vanishes || b.Vanishes),
            Operation.Divide => (a.Overflows || b.Vanishes, a.Vanishes || b.Overflows),
            Operation.Select => (b.Overflows || c.Overflows, b.Vanishes || c.Vanishes),
            Operation.Negate or Operation.Abs or Operation.Sqrt => (a.Overflows, a.Vanishes),
            Operation.Power when node[1].IsConstant => node[1].Value > 0 ? (a.Overflows, a.Vanishes) : (a.Vanishes, a.Overflows),
            Operation.Power or Operation.Exp or Operation.Sinh => (true, true),
            Operation.Cosh => (true, false),
            _ => (false, true),
        };
        bool isVertical = node.Operation is Operation.Sqrt or Operation.Call
            || (node.Operation == Operation.Power && !(node[1].IsConstant && (node[1].Value >= 1 || node[1].Value < 0)));
        return new(overflows, vanishes, isVertical || a.IsVertical || b.IsVertical || c.IsVertical);
    }
}
