using System.Numerics;
using Ganglion.Expressions;

namespace Ganglion.Tests.Expressions;

/// <summary>Mantissa * 2^Exponent, with 120 digits and no overflow: a reference independent of the library.</summary>
internal readonly record struct BigFloat
{
    private const int Bits = 400, Halvings = 16;

    // Beyond this argument an exponential levels off, some 10^11 decades outside the doubles.
    private const double LargestArgument = 1e12;

    private static readonly BigFloat Ln2 = 2 * Atanh((BigFloat)1 / 3);

    private readonly BigInteger mantissa;
    private readonly long exponent;

    private BigFloat(BigInteger mantissa, long exponent)
    {
        int excess = (int)BigInteger.Abs(mantissa).GetBitLength() - Bits;
        (this.mantissa, this.exponent) = mantissa.IsZero ? (0, 0) : (mantissa >> excess, exponent + excess);
    }

    public static implicit operator BigFloat(double x) =>
        x == 0 ? default : new((long)Math.ScaleB(x, 52 - Math.ILogB(x)), Math.ILogB(x) - 52);

    public static explicit operator double(BigFloat x) =>
        Math.ScaleB((double)x.mantissa, (int)Math.Clamp(x.exponent, -5000, 5000));

    public static BigFloat operator +(BigFloat a, BigFloat b)
    {
        if (a.mantissa.IsZero || b.mantissa.IsZero) return a.mantissa.IsZero ? b : a;
        if (a.exponent < b.exponent) (a, b) = (b, a);
        long gap = a.exponent - b.exponent;
        return gap > Bits ? a : new((a.mantissa << (int)gap) + b.mantissa, b.exponent);
    }

    public static BigFloat operator -(BigFloat a) => new(-a.mantissa, a.exponent);

    public static BigFloat operator -(BigFloat a, BigFloat b) => a + -b;

    public static BigFloat operator *(BigFloat a, BigFloat b) => new(a.mantissa * b.mantissa, a.exponent + b.exponent);

    public static BigFloat operator /(BigFloat a, BigFloat b) =>
        new((a.mantissa << Bits) / b.mantissa, a.exponent - b.exponent - Bits);

    /// <exception cref="ArithmeticException">At a pole, or outside a function's domain.</exception>
    public static BigFloat Evaluate(Expr expression, Func<string, BigFloat> symbols)
    {
        var values = new Dictionary<Expr, BigFloat>();
        foreach (var node in Graph.Nodes([expression]))
        {
            BigFloat a = node.Operands.Length > 0 ? values[node[0]] : 0, b = node.Operands.Length > 1 ? values[node[1]] : 0;
            values[node] = node.Operation switch
            {
                Operation.Constant => node.Value,
                Operation.Symbol => symbols(node.Name),
                Operation.Add => a + b,
                Operation.Subtract => a - b,
                Operation.Multiply => a * b,
                Operation.Divide => a / b,
                Operation.Negate => -a,
                Operation.Power => Exp(b * Log(a)),
                Operation.Sqrt => Exp(0.5 * Log(a)),
                Operation.Exp => Exp(a),
                Operation.Tanh => 1 - 2 / (1 + Exp(2 * a)),
                Operation.Sinh => (Exp(a) - Exp(-a)) / 2,
                Operation.Cosh => (Exp(a) + Exp(-a)) / 2,
                Operation.Min => (a - b).mantissa.Sign < 0 ? a : b,
                Operation.Call when node.Function == MathFunction.Log => Log(a),
                _ => throw new NotSupportedException(node.ToString()),
            };
        }
        return values[expression];
    }

    private static BigFloat Exp(BigFloat x)
    {
        if (Math.Abs((double)x) > LargestArgument) x = x.mantissa.Sign * LargestArgument;
        double twos = Math.Round((double)x / Math.Log(2));
        BigFloat rest = (x - twos * Ln2) * Math.ScaleB(1, -Halvings), sum = 1, term = 1;
        for (int n = 1; n * Halvings < Bits; n++) sum += term = term * rest / n;
        for (int i = 0; i < Halvings; i++) sum *= sum;
        return new(sum.mantissa, sum.exponent + (long)twos);
    }

    private static BigFloat Log(BigFloat x)
    {
        if (x.mantissa.Sign <= 0) throw new ArithmeticException("Only positive numbers have logarithms.");
        double guess = Math.Log((double)x.mantissa);
        var ratio = new BigFloat(x.mantissa, 0) / Exp(guess);
        return guess + x.exponent * Ln2 + 2 * Atanh((ratio - 1) / (ratio + 1));
    }

    private static BigFloat Atanh(BigFloat x)
    {
        BigFloat sum = x, power = x;
        for (int n = 3; !power.mantissa.IsZero && power.exponent > sum.exponent - Bits; n += 2) sum += (power *= x * x) / n;
        return sum;
    }
}
