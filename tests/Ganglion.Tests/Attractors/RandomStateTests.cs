using Ganglion.Dynamics;
using Ganglion.LagMaps;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Switching;

namespace Ganglion.Tests.Attractors;

/// <summary>Maps of circuits that cannot be started by their lags alone. Each answer is known in closed form.</summary>
public class RandomStateTests
{
    /// <summary>Rest at the origin, inside an unstable cycle of radius 1 and a stable one of radius 2 and period pi.</summary>
    private const string Bistable = """
        r = v^2 + w^2
        v' = -0.2*(r - 1)*(r - 4)*v - 2*w + i_app
        w' = -0.2*(r - 1)*(r - 4)*w + 2*v
        v(0) = 0.1
        """;

    private static Model Cell(string equations) => ModelLibrary.Parse($"[cells.a]\nequations = \"\"\"\n{equations}\n\"\"\"");

    [Fact]
    public void A_cycle_far_outside_the_models_own_start_is_found_and_can_be_started_from()
    {
        var map = ReturnMap.Compute(Cell(Bistable), new() { States = 32 });
        Assert.Equal([AttractorKind.Rest, AttractorKind.Periodic], map.Attractors.Select(each => each.AttractorKind).Order());
        Assert.Equal(Math.PI, map["periodic"].FullPeriod.Value, 1e-3);
        var started = ReturnMap.StartingOn(map, map["periodic"]);
        Assert.Equal(2, double.Hypot(started.ValueOf("a.v"), started.ValueOf("a.w")), 1e-3);
    }

    [Fact]
    public void A_pulse_switches_rest_to_a_rhythm_and_back()
    {
        var search = new SwitchSearch(Cell(Bistable));
        foreach (var (from, to, radius) in new[] { ("rest", "periodic", 2.0), ("periodic", "rest", 0) })
        {
            var end = Ganglion.Rhythms.Simulation.Measure(search.Find(from, to).Model).FinalState;
            Assert.Equal(radius, double.Hypot(end[0], end[1]), 1e-2);
        }
    }

    [Fact]
    public void A_conserved_sum_is_kept_so_that_no_attractor_is_invented()
    {
        var map = ReturnMap.Compute(Cell("v' = o - v; o' = 2*c - o; c' = o - 2*c; c(0) = 1"), new() { States = 16 });
        Assert.Equal(2.0 / 3, ReturnMap.StartingOn(map, Assert.Single(map.Attractors)).ValueOf("a.v"), 1e-6);
        Assert.Empty(map.Notes);
    }

    [Fact]
    public void No_start_lies_beyond_a_reset()
    {
        var map = ReturnMap.Compute(Cell("v' = 2 - v\nwhen v > 1: v = 0"), new() { States = 32 });
        Assert.Equal(Math.Log(2), Assert.Single(map.Attractors).Period.Value, 1e-4);
    }

    [Fact]
    public void Spiking_cells_need_no_threshold_and_a_chain_names_a_wave_of_small_lags()
    {
        var chain = ModelLibrary.Parse("""
            synapses = [
              { between = ["a", "b"], type = "sine" }, { between = ["b", "c"], type = "sine" }, { between = ["c", "d"], type = "sine" },
            ]
            cells = { a = { type = "rotor", w = 1.01 }, b = { type = "rotor" }, c = { type = "rotor" }, d = { type = "rotor", w = 0.99 } }
            cell_types.rotor.equations = "theta' = w - i_syn; v = sin(theta); w = 1"
            synapse_types.sine.equations = "i_syn = -g*sin(pre.theta - post.theta); g = 0.2"
            """);
        var wave = Assert.Single(ReturnMap.Compute(chain, new() { Samples = 4, States = 4 }).Attractors);
        Assert.Equal("travelling-wave-a-b-c-d", wave.Name);
        Assert.Equal(Math.Asin(0.05) / Math.Tau, wave.Lags[0].Value, 2e-4);
    }

    [Theory]
    [InlineData("walk", new[] { 0.0, 0.5, 0.25, 0.75 })]
    [InlineData("trot", new[] { 0.0, 0.5, 0.5, 0 })]
    [InlineData("pace", new[] { 0.0, 0.5, 0, 0.5 })]
    [InlineData("bound", new[] { 0.0, 0, 0.5, 0.5 })]
    [InlineData("gallop", new[] { 0.0, 0.1, 0.5, 0.6 })]
    [InlineData("pronk", new[] { 0.0, 0, 0, 0 })]
    [InlineData("tripod", new[] { 0.0, 0.5, 0.5, 0, 0, 0.5 })]
    [InlineData("tetrapod", new[] { 0.0, 0.67, 0.33, 0, 0.67, 0.33 })]
    [InlineData("wave", new[] { 0.0, 0.5, 0.17, 0.67, 0.33, 0.83 })]
    public void Textbook_gaits_get_their_names(string gait, double[] phases) => Assert.Equal(gait, Gaits.Of(phases));
}
