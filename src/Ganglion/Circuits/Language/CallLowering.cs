using Ganglion.Expressions;

namespace Ganglion.Circuits;

/// <summary>The operators and functions of the expression language.</summary>
internal static class CallLowering
{
    private static readonly string[] Own =
        ["exp", "ln", "sqrt", "abs", "sinh", "cosh", "tanh", "floor", "ceil", "sign", "heav", "mod", "pow", "min", "max", "if"];

    public static IEnumerable<string> Names => Own.Concat(MathFunction.Standard.Select(function => function.Name));

    /// <summary>The value of a call, or null if no such function exists.</summary>
    public static Expr? Call(string name, Expr[] x, Place place)
    {
        if (MathFunction.Standard.FirstOrDefault(f => f.Name == name) is { } function)
        {
            CheckArity(name, function.Arity, x, place);
            return Expr.Call(function, [.. x]);
        }
        if (!Own.Contains(name)) return null;
        CheckArity(
            name, name switch { "if" => 3, "mod" or "pow" => 2, "min" or "max" => Math.Max(2, x.Length), _ => 1 }, x, place);
        return name switch
        {
            "exp" => Expr.Exp(x[0]),
            "ln" => Expr.Log(x[0]),
            "sqrt" => Expr.Sqrt(x[0]),
            "abs" => Expr.Abs(x[0]),
            "sinh" => Expr.Sinh(x[0]),
            "cosh" => Expr.Cosh(x[0]),
            "tanh" => Expr.Tanh(x[0]),
            "floor" => Expr.Floor(x[0]),
            "ceil" => -Expr.Floor(-x[0]),
            "sign" => Expr.Sign(x[0]),
            "heav" => Expr.Heaviside(x[0]),
            "mod" => Expr.Modulo(x[0], x[1]),
            "pow" => Expr.Power(x[0], x[1]),
            "min" => x.Aggregate(Expr.Min),
            "max" => x.Aggregate(Expr.Max),
            _ => Expr.Select(x[0], x[1], x[2]),
        };
    }

    public static void CheckArity(string name, int arity, Expr[] arguments, Place place)
    {
        if (arguments.Length == arity) return;
        throw place.Error($"'{name}' takes {arity} argument{(arity == 1 ? "" : "s")}, not {arguments.Length}.");
    }

    public static Expr Operator(string sign, Expr a, Expr b) => sign switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "^" => Expr.Power(a, b),
        "<" => Expr.Less(a, b),
        "<=" => Expr.LessOrEqual(a, b),
        ">" => Expr.Less(b, a),
        ">=" => Expr.LessOrEqual(b, a),
        "==" => Expr.Equal(a, b),
        "!=" => Not(Expr.Equal(a, b)),
        "and" or "&&" => Expr.Select(a, Truth(b), 0),
        _ => Expr.Select(a, 1, Truth(b)),
    };

    public static Expr Not(Expr a) => Expr.Select(a, 0, 1);

    private static Expr Truth(Expr a) =>
        a.Operation is Operation.Less or Operation.LessOrEqual or Operation.Equal ? a : Expr.Select(a, 1, 0);
}
