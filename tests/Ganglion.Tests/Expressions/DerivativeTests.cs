using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using static Ganglion.Tests.Bifurcations.Systems;

namespace Ganglion.Tests.Expressions;

public class DerivativeTests
{
    // Differences over it, in 400 bits, are exact to far more digits than a double has.
    private static readonly BigFloat Step = Math.ScaleB(1, -90);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Steep_random_expressions_have_the_slopes_of_differences_in_120_digits(int seed)
    {
        const int count = 300;
        var source = new SteepExpressions(seed);
        int compared = 0;
        for (int i = 0; i < count; i++)
        {
            var f = source.Next();
            double[] exact = Differences(f, source.Point);
            if (!exact.All(value => Math.Abs(value) < 1e250)) continue;

            // A term rounds at the size of the function times its steepness. A logarithm rounds at 1 even where it is 0.
            double size = Math.Abs(exact[0]) + (Graph.Nodes([f]).Any(node => node.Function == MathFunction.Log) ? 1e-3 : 1e-22);
            foreach (double[] found in Evaluations(f, source.Point))
            {
                if (!double.IsFinite(found[0])) continue;
                if (Math.Abs(found[0] - exact[0]) > 1e-8 * size) continue;
                for (int k = 1; k < exact.Length; k++)
                {
                    double allowed = 1e-7 * Math.Abs(exact[k]) + (k <= 2 ? 1e-8 : 1e-5) * size;
                    Assert.True(Math.Abs(found[k] - exact[k]) <= allowed, $"Derivative {k} of {f}: {found[k]}, not {exact[k]}.");
                }
                compared++;
            }
        }
        // The rest are themselves beyond the doubles, or are quotients of two numbers that are.
        Assert.InRange(compared, 0.88 * 2 * count, 2 * count);
    }

    [Theory]
    [InlineData("(1/(1 + exp(-x/0.1)))^0.01", -40)]
    [InlineData("(1/(1 + exp(-x/0.1)))^0.01", -70.9)]
    [InlineData("(1/(1 + exp(-x/0.1)))^0.01", -150)]
    [InlineData("(1/(1 + exp(-x/0.1)))^0.01", 0)]
    [InlineData("(y/(1 + exp(-x/0.1)))^(y/100)", -150)]
    [InlineData("(0.5*(1 + tanh(x)))^0.01", -30)]
    [InlineData("(0.5 - 0.5*tanh(x))^0.01", 30)]
    [InlineData("log(1 + exp(100*x))", 20)]
    [InlineData("log(cosh(100*x))", -20)]
    [InlineData("1/(1 + exp(100*x))", 4)]
    [InlineData("1/cosh(100*x)", 4)]
    [InlineData("tanh(x)", 30)]
    [InlineData("x + exp(100*x)/(1 + exp(100*x))", 4)]
    [InlineData("x + exp(100*x)/(1 + exp(100*x))", 7.09)]
    [InlineData("x + exp(-exp(100*x))", 8)]
    [InlineData("x + x/(exp(x) - 1)", 800)]
    [InlineData("x + x/sinh(x)", 800)]
    [InlineData("x/(1 - exp(-x))", 1e-5)]
    [InlineData("x/sinh(x)", 0.124)]
    [InlineData("x + 1/(1 + (1e-76/x)^-4)", 10)]
    public void A_term_survives_at_the_edge_of_the_doubles(string formula, double x)
    {
        var f = Formula(formula);
        double[] exact = Differences(f, [x, 1]);
        foreach (double[] found in Evaluations(f, [x, 1]))
        {
            Assert.Equal(exact[0], found[0], 1e-11 * Math.Abs(exact[0]));
            Assert.Equal(exact[1], found[1], 1e-11 * Math.Abs(exact[1]));
            Assert.Equal(exact[3], found[3], 1e-9 * (Math.Abs(exact[3]) + Math.Abs(exact[1])));
        }
    }

    [Theory]
    [InlineData("x^(y + 1)", 0, 0, 0)]
    [InlineData("x^y", 0, 1, 0)]
    [InlineData("x^(y - 1)", 0, 0, double.NegativeInfinity)]
    [InlineData("x*sqrt(x)", 0, 0, 0)]
    [InlineData("x*(1 - sqrt(x^2 + (y - 1)^2))", 0, 1, 0)]
    [InlineData("sqrt(max(x, 0))", -1, 0, 0)]
    [InlineData("max(x, 0)^0.3", -1, 0, 0)]
    [InlineData("1/(1 + (y/x)^4)", 0, 0, 0)]
    [InlineData("sqrt(x)", 0, double.PositiveInfinity, 0)]
    [InlineData("x^0.3", 0, double.PositiveInfinity, 0)]
    [InlineData("atan2(1e-200*x, 1e-200*y)", 1, 0.5, -0.5)]
    public void Powers_at_zero_have_their_limiting_slopes(string formula, double x, double byX, double byY)
    {
        foreach (double[] found in Evaluations(Formula(formula), [x, 1]))
        {
            Assert.Equal(byX, found[1], 1e-14);
            Assert.Equal(byY, found[2], 1e-14);
        }
    }

    [Fact]
    public void The_slope_of_a_linear_rate_does_not_read_its_state() =>
        Assert.Equal(["y"], Graph.Symbols(Derivative.Of(Formula("(exp(y)*(1 - x) - x*exp(-y))/cosh(y)*sqrt(y)"), "x")));

    [Fact]
    public void A_steep_gate_under_a_small_power_makes_a_saddle()
    {
        var model = Parse("""
            v' = -(v + 50) + 2000*(c - exp(-4))
            c' = (1/(1 + exp(-(v + 10)/0.1)))^0.01 - c
            v(0) = -50; c(0) = 0.0183
            """);
        var plane = PhasePlane.Of(model, new PlaneOptions { XRange = new(-55, -45), YRange = new(0.01, 0.03), Duration = 0 });
        var saddle = Assert.Single(plane.Geometry.Equilibria);
        double root = Math.Sqrt(2000 * 0.1 * Math.Exp(-4));
        Assert.Equal(-1 + root, saddle.Eigenvalues[0].Real, 1e-9);
        Assert.Equal(-1 - root, saddle.Eigenvalues[1].Real, 1e-9);
    }

    [Fact]
    public void A_branch_goes_unbroken_through_the_overflow_of_a_steep_gate()
    {
        var diagram = Parse("""
            v' = i - 0.1*(v + 60) - c*(v + 75)
            c' = ((1/(1 + exp(-(v + 10)/0.1)))^0.01 - c)/3
            i = 0; v(0) = -60
            """).Follow("i", -10, 10, -5);
        var branch = Assert.Single(diagram.Branches);
        Assert.True(branch.IsComplete);
        var rest = Assert.Single(diagram.On(branch, -5));
        double v = rest.State[0], gate = Math.Exp(0.1 * (v + 10));
        Assert.Equal(gate, rest.State[1], 1e-12);
        Assert.Equal(-5, 0.1 * (v + 60) + gate * (v + 75), 1e-9);
    }

    private static Expr Formula(string text) => Parse($"x' = {text}; y' = 0; x(0) = 1; y(0) = 1").States[0].Rate;

    /// <summary>The value, and the derivatives by x, y, xx and xy: interpreted, and then compiled.</summary>
    private static double[][] Evaluations(Expr f, double[] point)
    {
        var rate = Equations.Of(new Model("f") { States = [new("x", 0, f), new("y", 0, 0)] }).Rates[0];
        var byX = Derivative.Of(rate, "x");
        Expr[] all = [rate, byX, Derivative.Of(rate, "y"), Derivative.Of(byX, "x"), Derivative.Of(byX, "y")];
        var values = Interpreter.Values(all, name => point[name == "x" ? 0 : 1]);
        var compiled = new double[all.Length];
        CompiledFunction.Compile(["x", "y"], all).Evaluate(point, compiled);
        return [[.. all.Select(node => values[node])], compiled];
    }

    /// <summary>The same by differences; NaN where the function has no value.</summary>
    private static double[] Differences(Expr f, double[] point)
    {
        BigFloat At(int i, int j) => BigFloat.Evaluate(f, name => name == "x" ? point[0] + i * Step : point[1] + j * Step);
        try
        {
            BigFloat here = At(0, 0), right = At(1, 0), left = At(-1, 0), up = At(0, 1);
            BigFloat[] all =
            [
                here, (right - left) / (2 * Step), (up - here) / Step,
                (right - 2 * here + left) / Step / Step, (At(1, 1) - right - up + here) / Step / Step,
            ];
            return Array.ConvertAll(all, value => (double)value);
        }
        catch (ArithmeticException)
        {
            return [double.NaN];
        }
    }
}
