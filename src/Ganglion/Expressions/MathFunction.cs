using MathNet.Numerics;

namespace Ganglion.Expressions;

/// <summary>A function of one or two numbers that has no vector form of its own: its value and its slopes.</summary>
/// <param name="name">The name that equations call it by.</param>
/// <param name="arity">One or two; a function of one argument ignores the second.</param>
/// <param name="evaluate">The value.</param>
/// <param name="slope">Given a call and an operand's position, the partial derivative.</param>
internal class MathFunction(string name, int arity, Func<double, double, double> evaluate, Func<Expr, int, Expr> slope)
{
    public static readonly MathFunction Log = new("log", 1, (x, _) => Math.Log(x), (f, _) => 1 / f[0]);
    public static readonly MathFunction Log10 = new("log10", 1, (x, _) => Math.Log10(x), (f, _) => 1 / Math.Log(10) / f[0]);
    public static readonly MathFunction Sin = new("sin", 1, (x, _) => Math.Sin(x), (f, _) => Expr.Call(Cos!, f[0]));
    public static readonly MathFunction Cos = new("cos", 1, (x, _) => Math.Cos(x), (f, _) => -Expr.Call(Sin, f[0]));
    public static readonly MathFunction Tan = new("tan", 1, (x, _) => Math.Tan(x), (f, _) => 1 + f * f);
    public static readonly MathFunction Asin = new("asin", 1, (x, _) => Math.Asin(x), (f, _) => 1 / Expr.Sqrt(1 - f[0] * f[0]));
    public static readonly MathFunction Acos = new("acos", 1, (x, _) => Math.Acos(x), (f, _) => -1 / Expr.Sqrt(1 - f[0] * f[0]));
    public static readonly MathFunction Atan = new("atan", 1, (x, _) => Math.Atan(x), (f, _) => 1 / (1 + f[0] * f[0]));
    public static readonly MathFunction Atan2 =
        new("atan2", 2, Math.Atan2, (f, i) => i == 0 ? OverSquares(f[1], f[0]) : -OverSquares(f[0], f[1]));
    public static readonly MathFunction Erf = new("erf", 1, (x, _) => SpecialFunctions.Erf(x), (f, _) => ErfSlope(f[0]));
    public static readonly MathFunction Erfc = new("erfc", 1, (x, _) => SpecialFunctions.Erfc(x), (f, _) => -ErfSlope(f[0]));

    /// <summary>The functions that every model language offers.</summary>
    public static readonly ImmutableArray<MathFunction> Standard =
        [Log, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Erf, Erfc];

    public string Name { get; } = name;

    /// <summary>The argument from which on the value no longer changes, as at the flat end of a table.</summary>
    public double ConstantFrom { get; init; } = double.PositiveInfinity;

    public int Arity { get; } = arity;

    public Func<double, double, double> Evaluate { get; } = evaluate;

    public Func<Expr, int, Expr> Slope { get; } = slope;

    /// <summary>a/(a^2 + b^2), without the squares, which overflow or vanish long before a and b do.</summary>
    private static Expr OverSquares(Expr a, Expr b) => 1 / (a + b * (b / a));

    private static Expr ErfSlope(Expr x) => 2 / Math.Sqrt(Math.PI) * Expr.Exp(-x * x);
}
