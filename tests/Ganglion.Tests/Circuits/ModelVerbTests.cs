using Ganglion.Circuits;
using Ganglion.Library;
using Ganglion.Testing;

namespace Ganglion.Tests.Circuits;

public class ModelVerbTests
{
    [Fact]
    public void Models_lists_the_library_and_prints_an_entry()
    {
        using Command list = Command.Succeed("models --json"), entry = Command.Succeed("models logistic");
        Assert.Contains("Pyloric", list["circuits/pyloric"].GetString());
        Assert.Contains("[synapse_types.logistic]", entry.Output);
        Assert.Contains("Did you mean 'pyloric'", Command.Refusal("check pylorik"));
    }

    [Fact]
    public void New_writes_a_file_that_check_describes_and_does_not_overwrite_it()
    {
        using var scratch = new Scratch();
        Command.Succeed("new --from cardiac --types", scratch["mine"]).Dispose();
        using var check = Command.Succeed("check --json --set g_gap=2", scratch["mine.toml"]);
        Assert.Equal(2, check["parameters/A_B_gap.g"].GetDouble());
        Assert.Equal(-40, check["states/B.v"].GetDouble());
        Assert.Contains("--force", Command.Refusal("new", scratch["mine.toml"]));
    }

    [Fact]
    public void A_copy_with_its_types_has_the_same_equations() => Assert.All(ModelLibrary.Names, name =>
    {
        var (original, copy) = (ModelLibrary.Load(name), Texts.Read(CircuitTemplate.Of(name, withTypes: true)));
        Assert.Equal(original.ParameterNames.ToArray(), copy.ParameterNames.ToArray());
        Assert.Equal(original.Rate(original.StateNames[0]), copy.Rate(original.StateNames[0]));
    });

    [Fact]
    public void Check_names_an_expression_that_is_undefined_at_the_start()
    {
        using var scratch = new Scratch();
        using var check = Command.Run("check", scratch.Write("log.toml", Texts.Block("ca' = 1 - ln(ca)")));
        Assert.Equal(1, check.ExitCode);
        Assert.Contains("log(ca)", check.Error);
    }
}
