using Ganglion.Expressions;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Xpp;

namespace Ganglion.Tests.Xpp;

/// <summary>Exported files are read back here; the checks run them in XPPAUT itself.</summary>
public class ExportTests
{
    public static TheoryData<string> BuiltIns => [.. ModelLibrary.Names];

    [Theory]
    [MemberData(nameof(BuiltIns))]
    public void A_built_in_circuit_keeps_its_rates_and_fits_XPPAUTs_limits(string name)
    {
        var circuit = ModelLibrary.Load(name);
        var copy = Exported(circuit.WithPulse(circuit.Cells[0].Name, 1, 2, 0.01));
        AssertSameRates(circuit.WithPulse(circuit.Cells[0].Name, 1, 2, 0.01).WithStimuliApplied(), copy, time: 1.5);
        AssertSameRates(circuit, copy, time: 4);
        Assert.All(copy.StateNames.Concat(copy.ParameterNames),
            exported => Assert.Matches("^[A-Za-z][A-Za-z0-9_]{0,9}$", exported));
        Assert.All(copy.Text.Split('\n').Where(line => !line.StartsWith('#')), line => Assert.InRange(line.Length, 0, 130));
    }

    [Fact]
    public void Parameters_stay_parameters_and_presets_become_sets()
    {
        var circuit = ModelLibrary.Load("leech-motif");
        var copy = XppReader.Read(XppWriter.Write(circuit).Replace("# set ", "set "), "copy.ode");
        AssertSameRates(circuit.WithPreset("long").With("g", 0.5).With("c2.v", 0),
            copy.WithPreset("long").With("g", 0.5).With("c2_v", 0));
    }

    [Fact]
    public void Random_expressions_survive_XPPAUTs_precedence()
    {
        Operation[] binary =
        [
            Operation.Add, Operation.Subtract, Operation.Multiply, Operation.Divide, Operation.Power, Operation.Less,
            Operation.LessOrEqual,
            Operation.Equal, Operation.Max,
        ];
        var random = new Random(2);
        Expr Draw(int depth) => (depth == 0 ? random.Next(2) : random.Next(10)) switch
        {
            0 => Expr.Symbol("x"),
            1 => Expr.Symbol("x") + random.Next(-3, 4) / 2.0,
            2 => -Draw(depth - 1),
            3 => Expr.Select(Draw(depth - 1), Draw(depth - 1), random.Next(-2, 3)),
            4 => Expr.Apply(binary[random.Next(binary.Length)], random.Next(-3, 0), Draw(depth - 1)),
            _ => Expr.Apply(binary[random.Next(binary.Length)], Draw(depth - 1), Draw(depth - 1)),
        };
        var start = new Model("random") { States = [new State("x", 0.7, 0)] };
        var finite = Enumerable.Range(0, 400).Select(_ => Draw(5))
            .Where(e => Interpreter.Values([e], _ => 0.7).Values.All(double.IsFinite));
        var model = start with { Outputs = [.. finite.Select((value, i) => new Output($"y{i}", value))] };
        Assert.True(model.Outputs.Length > 100);
        Assert.All(model.Aux().Zip(Exported(model).Aux()),
            pair => Assert.Equal(pair.First, pair.Second, 1e-12 * Math.Abs(pair.First)));
    }

    [Fact]
    public void Awkward_names_stay_distinct_and_text_stays_a_comment()
    {
        string[] names = ["g", "G", "sum", "T", "\u03c4", "a.very_long_name1", "a.very_long_name2", "a_g", "a.g", "_x"];
        var model = new Model("names\ndone") with
        {
            Description = "ends in \\",
            Parameters = [.. names.Select((name, i) => new Parameter(name, Math.Pow(2, i)) { Description = "\npar g=7 \\" })],
            States = [new State("x", 0, Expr.Sum(names.Select(Expr.Symbol)))],
        };
        var copy = Exported(model);
        Assert.Equal(1023, copy.At(copy.States[0].Rate));
    }

    [Fact]
    public void Simultaneous_resets_are_put_in_sequence()
    {
        Expr x = Expr.Symbol("x"), y = Expr.Symbol("y");
        var model = new Model("swap")
        {
            States = [new State("x", 1, 1), new State("y", 2, 0), new State("z", 3, 0)],
            Events = [new ResetEvent(x - 5, Direction.Both, [new("x", y), new("y", x), new("z", 10 * x + y)])],
        };
        var copy = Exported(model);
        Assert.Equal([Direction.Rising, Direction.Falling], copy.Events.Select(e => e.Direction));
        var resets = copy.Events[0].Resets.ToDictionary(reset => reset.Name, reset => copy.At(reset.Value));
        Assert.Equal((2, 1, 12), (resets["x"], resets["y"], resets["z"]));
    }

    private static Model Exported(Model model)
    {
        var copy = XppReader.Read(XppWriter.Write(model), "copy.ode");
        Assert.Empty(copy.Warnings);
        return copy;
    }

    private static void AssertSameRates(Model expected, Model actual, double time = 0)
    {
        var bind = ParameterBinding.Of(expected, []);
        Assert.Equal(expected.States.Length, actual.States.Length);
        foreach (var (original, copy) in expected.States.Zip(actual.States))
        {
            double rate = expected.At(bind(original.Rate), time);
            Assert.Equal(rate, actual.At(copy.Rate, time), 1e-12 + 1e-10 * Math.Abs(rate));
        }
    }
}
