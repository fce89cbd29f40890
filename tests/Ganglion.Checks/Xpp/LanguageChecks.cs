using Ganglion.Xpp;

namespace Ganglion.Checks.Xpp;

/// <summary>The reader against XPPAUT itself, on texts that no published file holds.</summary>
public class LanguageChecks
{
    private static readonly string[] Operators = ["+", "-", "*", "/", "^", "**", "<", ">", "<=", ">=", "==", "&", "|"];
    private static readonly string[] Atoms = ["0", "1", "2", "3", ".5", "1.25e1", "a", "B", "x", "q"];
    private static readonly string[] Functions = ["heav", "sign", "flr", "abs", "atan", "tanh", "g"];

    [Fact]
    public void Random_formulas_have_the_same_values()
    {
        var random = new Random(1);
        string Pick(string[] choices) => choices[random.Next(choices.Length)];
        string Formula(int depth) =>
            (random.Next(5) == 0 ? "-" : "") + Term(depth)
                + string.Concat(Enumerable.Range(0, random.Next(4)).Select(_ => Pick(Operators) + Term(depth)));
        string Term(int depth) => (depth == 0 ? 9 : random.Next(12)) switch
        {
            0 => $"({Formula(depth - 1)})",
            1 => $"{Pick(Functions)}({Formula(depth - 1)})",
            2 => $"{Pick(["max", "min", "mod", "f"])}({Formula(depth - 1)},{Pick(["2", "-3", "b"])})",
            3 => $"(if({Formula(depth - 1)})then({Formula(depth - 1)})else({Formula(depth - 1)}))",
            4 => $"(not({Formula(depth - 1)})>{Pick(Atoms)})",
            _ => Pick(Atoms),
        };
        // With numbers in place of parameters every formula folds to a constant, through each division's rule for zero.
        const string Head = "# formulas\nnumber a=1.5,b=-2,x=4\nq=a*b\nf(u,a)=u-a^2\ng(t)=2*t>1\ns'=0\n@ total=0.05,bound=1e30\n";
        double ValueOf(string formula) => XppReader.Read($"{Head}aux y={formula}", "a.ode").Outputs[0].Value.Value;
        bool IsTame(string formula) => formula.Length < 200 && Math.Abs(ValueOf(formula)) < 1e12;

        string[] formulas = [.. Enumerable.Range(0, 1000).Select(_ => Formula(2)).Where(IsTame)];
        double[] row = Xppaut.Run(Head + string.Concat(formulas.Select((formula, i) => $"aux y{i}={formula}\n")) + "done\n")[0];
        // Zero times an undefined value is NaN in XPPAUT, and 0 here.
        var defined = formulas.Zip(row.Skip(2)).Where(pair => !double.IsNaN(pair.Second)).ToList();
        Assert.True(defined.Count > 800);
        Assert.All(defined, pair => Assert.Equal(pair.Second, ValueOf(pair.First), 2e-7 * Math.Abs(pair.Second) + 1e-12));
    }

    [Theory]
    [InlineData("conv(even,5,6,w,u0)")]
    [InlineData("conv(0,5,2,w,u0)")]
    [InlineData("conv(periodic,5,3,w,u0)")]
    [InlineData("fftcon(periodic,4,w,u0)")]
    [InlineData("fftcon(periodic,5,w,u0)")]
    [InlineData("fftcon(0,5,w,u0)")]
    [InlineData("mmult(5,3,w,u0)")]
    [InlineData("sparse(5,3,w,c,u0)")]
    [InlineData("interp(0,5,u0)")]
    public void Special_arrays_drive_the_same_solution(string special)
    {
        string text = $"""
            # networks
            table w % 16 0 15 normal(0,.3)
            table c % 16 0 15 flr(ran(6))-1
            special k={special}
            u[0..4]'=-u[j]+tanh(k([j]*.9))
            u[0..4](0)=ran(1)+[j]*([j-3])
            @ total=2,dt=.01,nout=20,meth=euler
            done

            """;
        using var scratch = new Scratch();
        using var run = Command.Succeed("run --solver file --no-figures", scratch.Write("model.ode", text));
        Assert.InRange(Xppaut.WorstDifference(Xppaut.Run(text), Xppaut.Trace(run)).Error, 0, 1e-5);
    }
}
