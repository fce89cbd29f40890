using Ganglion.LagMaps;

namespace Ganglion.Checks.Switching;

public sealed class TransitionChecks
{
    [Fact]
    public void A_run_with_the_printed_pulse_confirms_each_of_the_twenty_switches()
    {
        // The stable fixed points of the medium motif, by Newton's method on GSL's rk8pd.
        Dictionary<string, double[]> lags = new()
        {
            ["pacemaker-c1"] = [0.4583, 0.4583],
            ["pacemaker-c2"] = [0.5417, 0],
            ["pacemaker-c3"] = [0, 0.5417],
            ["travelling-wave-c1-c2-c3"] = [1 / 3.0, 2 / 3.0],
            ["travelling-wave-c1-c3-c2"] = [2 / 3.0, 1 / 3.0],
        };
        using var search = Command.Succeed("switch leech-motif --no-figures");
        var switches = search["switches"].EnumerateArray().ToList();

        Assert.Equal(20, switches.Count);
        Assert.All(switches, each =>
        {
            using var run =
                Command.Succeed(each.GetProperty("run_command").GetString()["ganglion ".Length..] + " --no-figures --every 10");
            double[] reached = [run["cells/c2/phase"].GetDouble(), run["cells/c3/phase"].GetDouble()];
            Assert.InRange(Torus.Distance(reached, lags[each.GetProperty("to").GetString()]), 0, 0.025);
        });
        Tally.Print($"{switches.Count} of 20 switches found, and confirmed by run");
    }
}
