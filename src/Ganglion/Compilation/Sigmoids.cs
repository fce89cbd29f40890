using Ganglion.Expressions;

namespace Ganglion.Compilation;

/// <summary>Finds the exponentials that may level off at extreme values, since they only make a gate open or shut.</summary>
internal static class Sigmoids
{
    /// <summary>
    /// Those used only as in a/(c + exp(x)), where that quotient is in turn only added, multiplied or chosen. Under a logarithm
    /// or as a divisor, even its smallest values would count.
    /// </summary>
    /// <param name="outputs">The expressions.</param>
    /// <param name="nodes">All their nodes, operands first.</param>
    public static HashSet<Expr> ExponentialsIn(IEnumerable<Expr> outputs, List<Expr> nodes)
    {
        HashSet<Expr> gates = [], used = [.. outputs], magnified = [];
        foreach (var node in Enumerable.Reverse(nodes))
        {
            if (!used.Contains(node) && !gates.Contains(node)) continue;
            if (!magnified.Contains(node) && ExponentialOf(node) is { } exp)
            {
                gates.Add(exp);
                used.Add(node[0]);
                continue;
            }
            foreach (var (position, operand) in node.Operands.Index())
            {
                used.Add(operand);
                if (magnified.Contains(node) || Magnifies(node, position)) magnified.Add(operand);
            }
        }
        gates.ExceptWith(used);
        return gates;
    }

    private static Expr? ExponentialOf(Expr node) =>
        node is { Operation: Operation.Divide, Operands: [_, { Operation: Operation.Add, Operands: [var a, var b] }] }
        && (a.IsConstant ? b : b.IsConstant ? a : null) is { Operation: Operation.Exp } exp
            ? exp
            : null;

    private static bool Magnifies(Expr node, int operand) => node.Operation switch
    {
        Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate or Operation.Select => false,
        Operation.Divide => operand == 1,
        Operation.Power => !(node[1].IsConstant && node[1].Value >= 1),
        _ => true,
    };
}
