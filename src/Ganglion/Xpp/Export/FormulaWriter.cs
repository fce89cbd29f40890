using System.Globalization;
using Ganglion.Expressions;
using Ganglion.Input;

namespace Ganglion.Xpp;

/// <summary>Writes expressions in XPPAUT's precedence. Parts that are long, or used again, become fixed variables.</summary>
internal sealed class FormulaWriter
{
    private const int LongestRepeated = 24;

    private readonly OdeNames names;
    private readonly Func<Expr, Expr> merge = EqualNodes.Merger();
    private readonly Dictionary<Expr, int> uses = [];
    private readonly Dictionary<Expr, string> labels = [];
    private readonly Dictionary<Expr, Written> written = [];

    /// <param name="names">The names of the symbols, and the source of new ones.</param>
    /// <param name="shared">The expressions whose common parts are worth naming.</param>
    /// <param name="labelled">Expressions that have a name of their own.</param>
    public FormulaWriter(OdeNames names, IEnumerable<Expr> shared, IEnumerable<(Expr Value, string Name)> labelled)
    {
        this.names = names;
        var roots = shared.Select(merge).ToList();
        foreach (var used in Graph.Nodes(roots).SelectMany(node => node.Operands).Concat(roots))
        {
            uses[used] = uses.GetValueOrDefault(used) + 1;
        }
        foreach (var (value, name) in labelled) labels.TryAdd(merge(value), name);
    }

    /// <summary>
    /// How tightly a formula holds together. One that starts with a minus may only open a formula or a bracket.
    /// </summary>
    private enum Level { Sum, Product, Power, Atom }

    public int LongestFormula { get; init; } = 100;

    public static string Number(double value) => double.IsNaN(value)
        ? throw new InputException("The model holds a value that is not a number, so it cannot be exported.")
        : (double.IsInfinity(value) ? Math.CopySign(1e300, value) : value).ToString(CultureInfo.InvariantCulture)
            .ToLowerInvariant();

    /// <summary>The formula. The fixed variables that it needs are added to the lines first, named after a stem.</summary>
    public string Write(Expr expression, string stem, List<string> lines)
    {
        var root = merge(expression);
        foreach (var node in Graph.Nodes([root], written.ContainsKey))
        {
            while ((written[node] = Compose(node)).Text.Length > LongestFormula)
            {
                Name(node.Operands.MaxBy(operand => written[operand].Text.Length)!);
            }
            bool isRepeated = uses.GetValueOrDefault(node) > 1
                && (labels.ContainsKey(node) || written[node].Text.Length > LongestRepeated);
            if (isRepeated && node.Operands.Length > 0) Name(node);
        }
        return written[root].Text;

        void Name(Expr node)
        {
            string name = labels.Remove(node, out string? label) ? label : names.Numbered(stem);
            lines.Add($"{name}={written[node].Text}");
            written[node] = new Written(name, Level.Atom);
        }
    }

    private Written Compose(Expr node)
    {
        return node.Operation switch
        {
            Operation.Constant when node.Is(Math.PI) => new("pi", Level.Atom),
            Operation.Constant => new(Number(node.Value), node.Value < 0 ? Level.Product : Level.Atom),
            Operation.Symbol => new(node.Name == Expr.TimeName ? node.Name : names[node.Name], Level.Atom),
            Operation.Add => new($"{Text(0)} + {Following(1, Level.Product)}", Level.Sum),
            Operation.Subtract => new($"{Text(0)} - {Following(1, Level.Product)}", Level.Sum),
            Operation.Multiply => new($"{Leading(0, Level.Product)}*{Following(1, Level.Power)}", Level.Product),
            Operation.Divide => new($"{Leading(0, Level.Product)}/{Following(1, Level.Power)}", Level.Product),
            Operation.Negate => new($"-{Following(0, Level.Product)}", Level.Product),
            Operation.Power => new($"{Leading(0, Level.Atom)}^{Following(1, Level.Atom)}", Level.Power),
            Operation.LessOrEqual when node[0].Is(0) => new($"heav({Text(1)})", Level.Atom),
            Operation.Less => Comparison("<"),
            Operation.LessOrEqual => Comparison("<="),
            Operation.Equal => Comparison("=="),
            Operation.Select => new($"if({Text(0)})then({Text(1)})else({Text(2)})", Level.Sum),
            Operation.Floor => Call("flr"),
            Operation.Call => Call(FunctionName(node.Function!)),
            _ => Call(node.Operation.ToString().ToLowerInvariant()),
        };

        string Text(int operand) => written[node[operand]].Text;
        string Leading(int operand, Level needed) => written[node[operand]].Level < needed ? $"({Text(operand)})" : Text(operand);
        string Following(int operand, Level needed) => Leading(operand, Text(operand)[0] == '-' ? Level.Atom : needed);
        Written Call(string name) => new($"{name}({string.Join(",", node.Operands.Select((_, i) => Text(i)))})", Level.Atom);
        Written Comparison(string sign) => new($"({Leading(0, Level.Atom)}{sign}{Following(1, Level.Atom)})", Level.Atom);
    }

    private static string FunctionName(MathFunction function) =>
        function == MathFunction.Log ? "ln"
        : MathFunction.Standard.Contains(function) || XppFunctions.Named.Contains(function) ? function.Name
        : throw new InputException($"The function or table '{function.Name}' cannot be exported.");

    private readonly record struct Written(string Text, Level Level);
}
