using Ganglion.Expressions;
using MathNet.Numerics;

namespace Ganglion.Xpp;

/// <summary>
/// The special functions that only .ode files have. As in XPPAUT, the order of a Bessel function is cut to a whole number.
/// </summary>
internal static class XppFunctions
{
    public static readonly MathFunction BesselJ =
        new("besselj", 2, (n, x) => Bessel(SpecialFunctions.BesselJ, n, x), BesselSlope(-1));

    public static readonly MathFunction BesselY =
        new("bessely", 2, (n, x) => x < 0 ? double.NaN : Bessel(SpecialFunctions.BesselY, n, x), BesselSlope(-1));

    public static readonly MathFunction BesselI =
        new("besseli", 2, (n, x) => Bessel(SpecialFunctions.BesselI, Math.Abs(n), x), BesselSlope(1));

    public static readonly MathFunction LogGamma =
        new("lgamma", 1, (x, _) => LogAbsGamma(x), (f, _) => Expr.Call(Digamma!, f[0]));

    /// <summary>The Poisson count with a given mean that a uniform number stands for.</summary>
    public static readonly MathFunction PoissonQuantile = new("poisson", 2, Poisson, (_, _) => Expr.Zero);

    public static readonly MathFunction Truncate = new("truncate", 1, (x, _) => Math.Truncate(x), (_, _) => Expr.Zero);

    public static readonly ImmutableArray<MathFunction> Named = [BesselJ, BesselY, BesselI, LogGamma];

    private const int HighestOrder = 10_000;

    private static readonly MathFunction Digamma = new("digamma", 1, (x, _) => x is > -1e6 and < double.PositiveInfinity
        ? SpecialFunctions.DiGamma(x)
        : double.NaN, (f, _) => CentralDifference(f));

    private static double Bessel(Func<double, double, double> function, double order, double x)
    {
        if (!(Math.Abs(order) <= HighestOrder && double.IsFinite(x))) return double.NaN;
        int n = (int)order;
        double sign = n % 2 != 0 && n < 0 != x < 0 ? -1 : 1;
        return sign * function(Math.Abs(n), Math.Abs(x));
    }

    private static Func<Expr, int, Expr> BesselSlope(double signOfHigher) => (f, operand) =>
    {
        var order = Expr.Call(Truncate, f[0]);
        return operand == 0 ? Expr.Zero : (f.With([order - 1, f[1]]) + signOfHigher * f.With([order + 1, f[1]])) / 2;
    };

    private static Expr CentralDifference(Expr f)
    {
        var step = 1e-5 * Expr.Max(Expr.Abs(f[0]), 1e-3);
        return (f.With([f[0] + step]) - f.With([f[0] - step])) / (2 * step);
    }

    private static double LogAbsGamma(double x) =>
        x > 0 ? SpecialFunctions.GammaLn(x) : Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - SpecialFunctions.GammaLn(1 - x);

    private static double Poisson(double mean, double uniform)
    {
        if (!(mean > 0)) return 0;
        if (mean > 500)
        {
            // exp(-mean) would underflow, and the normal law with its first skewness term is close.
            double z = -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * Math.Clamp(uniform, 1e-300, 1 - 1e-16));
            return Math.Max(0, Math.Round(mean + Math.Sqrt(mean) * z + (z * z - 1) / 6));
        }
        int count = 0;
        for (double term = Math.Exp(-mean), below = term; below < uniform && term > 0; below += term) term *= mean / ++count;
        return count;
    }
}
