using Ganglion.Expressions;

namespace Ganglion.Xpp;

/// <summary>XPPAUT's operators and built-in functions, as expressions.</summary>
internal static class Builtins
{
    /// <summary>What XPPAUT divides by in place of zero.</summary>
    public const double ZeroDivisor = 2.23e-15;

    private static readonly Dictionary<string, Entry> Table = Build();

    // XPPAUT documents these but does not have them, so a file may define them itself.
    private static readonly string[] Redefinable = ["ceil", "besselis"];

    public static int LongestName { get; } = Table.Keys.Max(name => name.Length);

    public static IEnumerable<string> Names => Table.Keys;

    /// <summary>The built-in's name in lower case, if there is one.</summary>
    public static string? Find(ReadOnlySpan<char> name) =>
        Table.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out string? found, out _) ? found : null;

    public static bool IsReserved(string name) => Find(name) is { } found && !Redefinable.Contains(found);

    public static int Arity(string name) => Table[name].Arity;

    /// <summary>A function that needs nothing but the values of its operands.</summary>
    public static Expr Call(string name, Expr[] operands) => name == "-" ? -operands[0] : Table[name].Apply!(operands);

    public static Expr Operate(string symbol, Expr a, Expr b) => symbol switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / (b.Is(0) ? ZeroDivisor : b),
        "^" or "**" => Expr.Power(a, b),
        "<" => Expr.Less(a, b),
        ">" => Expr.Less(b, a),
        "<=" => Expr.LessOrEqual(a, b),
        ">=" => Expr.LessOrEqual(b, a),
        "==" => Expr.Equal(a, b),
        "!=" => Not(Expr.Equal(a, b)),
        "&" => Expr.Select(a, Truth(b), Expr.Zero),
        _ => Expr.Select(a, Expr.One, Truth(b)),
    };

    public static bool IsComparison(Expr value) => value.Operation is Operation.Less or Operation.LessOrEqual or Operation.Equal;

    private static Expr Truth(Expr value) => IsComparison(value) ? value : Expr.Select(value, Expr.One, Expr.Zero);

    private static Expr Not(Expr value) => Expr.Select(value, Expr.Zero, Expr.One);

    /// <summary>C's remainder, plus the divisor where that is negative. For a positive divisor it is the usual one.</summary>
    private static Expr Mod(Expr a, Expr b)
    {
        var usual = Expr.Modulo(a, b);
        if (b.IsConstant && b.Value > 0) return usual;
        var forNegativeDivisor = Expr.Select(Expr.Less(a, 0), usual + b * Expr.Less(usual, 0), Expr.Modulo(a, -b));
        return Expr.Select(Expr.Less(0, b), usual, forNegativeDivisor);
    }

    private static Dictionary<string, Entry> Build()
    {
        var table = new Dictionary<string, Entry>(StringComparer.OrdinalIgnoreCase)
        {
            ["exp"] = new(1, x => Expr.Exp(x[0])),
            ["ln"] = new(1, x => Expr.Log(x[0])),
            ["sinh"] = new(1, x => Expr.Sinh(x[0])),
            ["cosh"] = new(1, x => Expr.Cosh(x[0])),
            ["tanh"] = new(1, x => Expr.Tanh(x[0])),
            ["sqrt"] = new(1, x => Expr.Sqrt(x[0])),
            ["abs"] = new(1, x => Expr.Abs(x[0])),
            ["heav"] = new(1, x => Expr.Heaviside(x[0])),
            ["sign"] = new(1, x => Expr.Sign(x[0])),
            ["flr"] = new(1, x => Expr.Floor(x[0])),
            ["ceil"] = new(1, x => -Expr.Floor(-x[0])),
            ["not"] = new(1, x => Not(x[0])),
            ["min"] = new(2, x => Expr.Min(x[0], x[1])),
            ["max"] = new(2, x => Expr.Max(x[0], x[1])),
            ["mod"] = new(2, x => Mod(x[0], x[1])),
            ["besselis"] = new(2, x => Expr.Call(XppFunctions.BesselI, x[0], x[1]) * Expr.Exp(-Expr.Abs(x[1]))),

            // The parser and the lowering know these by name.
            ["t"] = new(0),
            ["pi"] = new(0),
            ["i'"] = new(0),
            ["if"] = new(1),
            ["sum"] = new(2),
            ["shift"] = new(2),
            ["delay"] = new(2),
            ["del_shft"] = new(3),
            ["ran"] = new(1),
            ["normal"] = new(2),
            ["poisson"] = new(1),
        };
        foreach (var function in MathFunction.Standard.AddRange(XppFunctions.Named))
        {
            table[function.Name] = new(function.Arity, x => Expr.Call(function, [.. x]));
        }
        return table;
    }

    private sealed record Entry(int Arity, Func<Expr[], Expr>? Apply = null);
}
