using System.Globalization;

namespace Ganglion.Expressions;

/// <summary>Writes an expression for a message, in the language of circuit files. What lies deep inside becomes "...".</summary>
internal static class Printer
{
    private const int Depth = 6;
    private const int Comparison = 0, Sum = 1, Product = 2, Prefix = 3, Power = 4, Atom = 5;

    public static string Print(Expr expression) => Print(expression, Comparison, Depth);

    private static string Print(Expr node, int context, int depth)
    {
        if (depth == 0 && node.Operands.Length > 0) return "...";
        var (text, level) = node.Operation switch
        {
            Operation.Constant => (node.Value.ToString(CultureInfo.InvariantCulture), node.Value < 0 ? Prefix : Atom),
            Operation.Symbol => (node.Name, Atom),
            Operation.Add => Infix(" + ", Sum),
            Operation.Subtract => Infix(" - ", Sum),
            Operation.Multiply => Infix("*", Product),
            Operation.Divide => Infix("/", Product),
            Operation.Less => Infix(" < ", Comparison),
            Operation.LessOrEqual => Infix(" <= ", Comparison),
            Operation.Equal => Infix(" == ", Comparison),
            Operation.Negate => ("-" + Operand(0, Prefix), Prefix),
            Operation.Power => (Operand(0, Atom) + "^" + Operand(1, Power), Power),
            Operation.Select => Call("if"),
            _ => Call(node.Function?.Name ?? node.Operation.ToString().ToLowerInvariant()),
        };
        return level < context ? $"({text})" : text;

        string Operand(int index, int needed) => Print(node[index], needed, depth - 1);
        (string, int) Infix(string sign, int own) => (Operand(0, own) + sign + Operand(1, own + 1), own);
        (string, int) Call(string name) =>
            ($"{name}({string.Join(", ", node.Operands.Select((_, i) => Operand(i, Comparison)))})", Atom);
    }
}
