using System.Text.Json;

namespace Ganglion.Checks.LagMaps;

/// <summary>Maps of other people's circuits, against brute force by independent programs.</summary>
public class AttractorChecks
{
    [Theory]
    [InlineData("morris-lecar-tristable")]
    [InlineData("depressing-half-centre")]
    [InlineData("swimmeret-chain")]
    public void Every_attractor_that_brute_force_finds_is_found_and_no_other(string name)
    {
        var known = JsonElement.Parse(File.ReadAllText(Paths.Shared("circuits", "attractors.json"))).GetProperty(name);
        using var run = Map("", name);
        var found = run["attractors"].EnumerateArray().ToList();
        var expected = known.GetProperty("attractors").EnumerateArray()
            .Concat(known.GetProperty("minor_attractors").EnumerateArray()).ToList();

        Assert.Equal(expected.Count, found.Count);
        Assert.All(expected, each => Assert.Single(found, other => AreSame(each, other)));
    }

    [Fact]
    public void Doublets_have_their_true_period_and_lag()
    {
        using var run = Map("", "wang-rinzel-slow");
        var doublets = run["attractors"].EnumerateArray().Single(each => Text(each, "rhythm") == "anti-phase-doublets");
        Assert.Equal(300.263, doublets.GetProperty("period").GetDouble(), 0.02);
        Assert.Equal(0.5, doublets.GetProperty("lags")[0].GetDouble(), 1e-3);
        Assert.Equal(2, run["attractors"].EnumerateArray().Count(each => Text(each, "kind") == "rest"));
    }

    [Fact]
    public void Bursts_that_jitter_are_locked_with_a_spread()
    {
        using var run = Map("", "hill");
        Assert.Equal(("anti-phase", 1.0), (run["rhythms/0/name"].GetString(), run["rhythms/0/basin_share"].GetDouble()));
        Assert.Equal(8.6, run["rhythms/0/period"].GetDouble(), 0.1);
        Assert.InRange(run["rhythms/0/lag_spread/0"].GetDouble(), 1e-4, 0.03);
    }

    [Fact]
    public void A_quadruped_with_interneurons_trots_and_gallops_by_the_lags_of_its_flexors()
    {
        using var run = Map("--samples 16 --set alpha=0.9", "danner");
        Assert.Equal(["F_rh", "F_lf", "F_rf"], run["lag_cells"].EnumerateArray().Select(cell => cell.GetString()));
        Assert.Equal(["gallop", "gallop", "trot"], run["attractors"].EnumerateArray().Select(each => Text(each, "gait")).Order());
    }

    [Fact]
    public void Each_gait_ends_where_continuation_of_its_cycle_does()
    {
        using var run = Map("--samples 8 --states 0 --vary alpha=0.75,0.85,0.95,1.05", "danner-limbs");
        var ends = run["bifurcations"].EnumerateArray()
            .Select(each => (At: each.GetProperty("parameter").GetDouble(), Gait: Text(each, "gait"), Kind: Text(each, "kind")))
            .OrderBy(end => Math.Round(end.At, 2)).ThenBy(end => end.Gait).ToList();

        // Long runs by RK4 bracket these too, but in 40 s the gallop has not yet faded at 0.98.
        (double At, string Gait, string Kind)[] expected =
        [
            (0.8377, "gallop", "saddle-node"), (0.8377, "gallop", "saddle-node"), (0.92669, "trot", "branch-point"),
            (0.97965, "bound", "branch-point"), (0.97965, "gallop", "branch-point"), (0.97965, "gallop", "branch-point"),
        ];
        Assert.Equal(expected.Select(end => (end.Gait, end.Kind)), ends.Select(end => (end.Gait, end.Kind)));
        Assert.All(expected.Zip(ends), pair => Assert.Equal(pair.First.At, pair.Second.At, 5e-4));
    }

    private static Command Map(string options, string name) =>
        Command.Succeed($"map --no-figures {options}", Paths.Shared("circuits", name + ".toml"));

    private static string Text(JsonElement fields, string key) => fields.GetProperty(key).GetString();

    private static bool AreSame(JsonElement known, JsonElement found) => Text(known, "kind") == Text(found, "kind")
        && (Text(known, "kind") == "rest"
            ? known.GetProperty("state").EnumerateObject().All(state =>
                Math.Abs(state.Value.GetDouble() - found.GetProperty("state").GetProperty(state.Name).GetDouble()) < 1e-3)
            : Math.Abs(known.GetProperty("period").GetDouble() / found.GetProperty("period").GetDouble() - 1) < 1e-3
                && known.GetProperty("lags").EnumerateArray().Zip(found.GetProperty("lags").EnumerateArray())
                    .All(lags => Statistics.Circular.Distance(lags.First.GetDouble(), lags.Second.GetDouble()) < 2e-3));
}
