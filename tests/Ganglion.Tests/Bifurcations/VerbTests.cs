namespace Ganglion.Tests.Bifurcations;

public class VerbTests
{
    [Fact]
    public void Continue_lists_its_points_by_kind_and_parameter()
    {
        using var run = Command.Succeed("continue fitzhugh-nagumo --vary i_app=0:1 --no-cycles --at 0.5 --no-figures");

        // The trace 1 - v^2 - epsilon b vanishes at a Hopf point.
        double v = -Math.Sqrt(1 - 0.08 * 0.8);
        Assert.Equal("hopf", run["points/0/kind"].GetString());
        Assert.Equal((v + 0.7) / 0.8 - v + v * v * v / 3, run["points/0/parameter"].GetDouble(), 1e-10);
        Assert.False(run["at/0/stable"].GetBoolean());
        Assert.StartsWith("branch,kind,i_app,stable", run.Read("branches.csv"));
    }

    [Theory]
    [InlineData("", "--vary")]
    [InlineData("--vary i_ap=0:1", "i_app")]
    [InlineData("--vary i_app=0:1:50", "steps are chosen")]
    [InlineData("--vary i_app=0:1 --vary i_app=1:2", "twice")]
    [InlineData("--vary i_app=0:1 --at 3", "range")]
    [InlineData("--vary i_app=0:1 --over nowhere", "two parameters")]
    [InlineData("--vary i_app=0:1 --freeze cell.v,cell.w", "0 states")]
    public void Continue_names_a_mistake(string options, string cause) =>
        Assert.Contains(cause, Command.Refusal($"continue fitzhugh-nagumo {options}"));
}
