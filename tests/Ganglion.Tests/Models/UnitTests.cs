using Ganglion.Cli;
using Ganglion.Tests.Circuits;

namespace Ganglion.Tests.Models;

public class UnitTests
{
    [Theory]
    [InlineData("1min", 60_000)]
    [InlineData("2h", 7_200_000)]
    [InlineData("1.5s", 1500)]
    [InlineData("250us", 0.25)]
    public void A_time_means_the_same_in_a_file_and_on_the_command_line(string time, double milliseconds)
    {
        var model = Texts.Read("units = { time = \"ms\" }\n" + Texts.Block($"v' = {time}"));

        Assert.Equal(milliseconds, model.Rate("v"));
        Assert.Equal(milliseconds, new Given("--duration", time).Time("ms"));
    }

    [Fact]
    public void A_gate_named_h_is_never_read_as_hours() =>
        Assert.Contains("2*h", Texts.Mistake("units = { time = \"ms\" }\n" + Texts.Block("v' = 2h; h' = -h")).Message);
}
