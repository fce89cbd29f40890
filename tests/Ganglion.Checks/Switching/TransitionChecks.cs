using Ganglion.LagMaps;
using Ganglion.Papers;
using Ganglion.Papers.Polyrhythms;

namespace Ganglion.Checks.Switching;

public sealed class TransitionChecks
{
    [Fact]
    public void A_run_with_the_printed_pulse_confirms_each_of_the_twenty_switches()
    {
        // The stable fixed points of the medium motif, by Newton's method on GSL's rk8pd.
        Dictionary<string, double[]> lags = new()
        {
            [Motif.P1] = [0.4583, 0.4583],
            [Motif.P2] = [0.5417, 0],
            [Motif.P3] = [0, 0.5417],
            [Motif.W123] = [1 / 3.0, 2 / 3.0],
            [Motif.W132] = [2 / 3.0, 1 / 3.0],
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

    [Fact]
    public void The_papers_switches_and_bifurcations_reproduce()
    {
        var paper = new PolyrhythmsPaper();
        var reproduction = new Reproduction(paper, new());
        paper.DescribeTransitions(reproduction);

        var folds = reproduction.Claims.Where(claim => claim.Statement.StartsWith("Fig. 11")).ToList();
        Assert.Equal(3, folds.Count);
        Assert.All(folds, fold => Assert.InRange((double)fold.Computed, 0.41, 0.42));
        Assert.Empty(reproduction.Claims.Where(claim => !claim.Holds).Select(claim => $"{claim.Statement}: {claim.Computed}"));
    }
}
