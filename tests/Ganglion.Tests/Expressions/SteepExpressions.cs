using Ganglion.Expressions;

namespace Ganglion.Tests.Expressions;

/// <summary>Random functions of x and y whose exponentials, at one point, lie all over the range of doubles and beyond.</summary>
internal sealed class SteepExpressions(int seed)
{
    private readonly Random random = new(seed);
    private readonly List<Expr> arguments = [];

    /// <summary>The values of x and y.</summary>
    public double[] Point { get; private set; }

    public Expr Next()
    {
        Point = [Between(0.1, 2), Between(0.1, 2)];
        arguments.Clear();
        return Signed(depth: random.Next(3));
    }

    private Expr Signed(int depth) => random.Next(depth == 0 ? 1 : 7) switch
    {
        0 or 1 => Positive(depth + 1),
        2 => Signed(depth - 1) - Signed(depth - 1),
        3 => Signed(depth - 1) * Signed(depth - 1),
        4 => Signed(depth - 1) / Positive(depth),
        5 => Expr.Log(Positive(depth)),
        _ => Expr.Tanh(Argument()) * Signed(depth - 1),
    };

    private Expr Positive(int depth) => depth == 0 ? Leaf(Argument()) : random.Next(12) switch
    {
        0 => Positive(depth - 1) + Positive(depth - 1),
        1 or 2 => Positive(depth - 1) * Positive(depth - 1),
        3 => Positive(depth - 1) / Positive(depth - 1),
        4 => 1 / (Between(0.1, 2) + Positive(depth - 1)),
        5 or 6 => Expr.Power(Positive(depth - 1), Pick(0.001, 0.00925, 0.03, -0.01)),
        7 => Expr.Power(Positive(depth - 1), Pick(0.25, 0.5, 1.7, 3, -1, -2.2)),
        8 => Expr.Power(Positive(depth - 1), Pick(0.01, 1) * Symbol(random.Next(2))),
        9 => Share(Positive(depth - 1), Positive(depth - 1)),
        10 => Pick(Expr.Sqrt, x => Expr.Min(x, 3), x => Expr.Exp(-x), (Expr x) => Expr.Tanh(0.1 + x))(Positive(depth - 1)),
        _ => Positive(depth - 1),
    };

    private Expr Leaf(Expr u) => random.Next(12) switch
    {
        0 or 1 or 2 => 1 / (1 + Expr.Exp(u)),
        3 or 4 => Expr.Exp(u),
        5 => Share(Expr.Exp(u), 1),
        6 => Expr.Cosh(u),
        7 => u / (Expr.Exp(u) - 1),
        8 => u / Expr.Sinh(u),
        9 => Expr.Power(Pick(1e-70, 1e-3, 1) * Symbol(random.Next(2)), Pick(4, -4, 0.3)),
        _ => Between(0.1, 100) * Symbol(random.Next(2)),
    };

    /// <summary>A steep line. Many pass where an exponential, its square or its slope is about to overflow or vanish.</summary>
    private Expr Argument()
    {
        if (arguments.Count > 0 && random.Next(3) == 0) return Pick(1, 1, -1, 2, 0.5) * Pick([.. arguments]);
        double value = Pick(-1, 1)
            * Pick(Between(0, 0.2), Between(0, 40), Between(340, 380), Between(700, 712), Between(0, 2000));
        int axis = random.Next(2);
        double slope = Pick(-1, 1) * Pick(1, 10, 100, Between(1, 1000));
        arguments.Add(slope * (Symbol(axis) - (Point[axis] - value / slope)));
        return arguments[^1];
    }

    private static Expr Share(Expr part, Expr rest) => part / (part + rest);

    private static Expr Symbol(int axis) => Expr.Symbol(axis == 0 ? "x" : "y");

    private double Between(double low, double high) => low + (high - low) * random.NextDouble();

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
