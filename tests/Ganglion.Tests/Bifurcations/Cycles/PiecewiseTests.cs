using Ganglion.Bifurcations;
using static Ganglion.Tests.Bifurcations.Systems;

namespace Ganglion.Tests.Bifurcations;

public class PiecewiseTests
{
    [Fact]
    public void A_reset_has_its_exact_period_and_multiplier()
    {
        // Only the reset is felt by w, which is halved by it and decays in between.
        var diagram = Parse("v' = i - v; w' = -w; i = 2; w(0) = 1; when v > 1: v = 0, w = w/2 + 1").Follow("i", 1.5, 3);
        Assert.All(diagram.Only(BranchKind.Cycles).Solutions, cycle =>
        {
            Assert.Equal(Math.Log(cycle.Parameter / (cycle.Parameter - 1)), cycle.Period.Value, 1e-8);
            Assert.Equal((1 - 1 / cycle.Parameter) / 2, cycle.Spectrum[1].Real, 1e-6);
        });
    }

    [Fact]
    public void A_relay_has_the_multiplier_of_its_return_map()
    {
        // Each half turn spirals about 1 or -1, and shrinks a displacement along the switch by exp(-m pi).
        var diagram =
            Parse("s = 2*heav(y) - 1; x' = -m*(x - s) + y; y' = -(x - s) - m*y; m = 0.2; x(0) = 5").Follow("m", 0.1, 0.3);
        Assert.All(diagram.Only(BranchKind.Cycles).Solutions, cycle =>
        {
            Assert.Equal(Math.Tau, cycle.Period.Value, 1e-8);
            Assert.Equal(Math.Exp(-Math.Tau * cycle.Parameter), cycle.Spectrum[1].Real, 1e-7);
        });
    }

    [Fact]
    public void An_angle_turns_until_its_equilibria_appear()
    {
        var diagram = Parse("a' = w - sin(a); w = 2").Follow("w", 0.5, 2, 1.25);
        Assert.Equal([BifurcationKind.Fold, BifurcationKind.Snic], diagram.Points.Select(point => point.Kind));
        Assert.Equal(Math.Tau / 0.75, diagram.On(diagram.Only(BranchKind.Cycles), 1.25).Single().Period.Value, 1e-7);
    }

    [Fact]
    public void An_event_that_only_counts_does_not_stand_in_the_way() => Assert.Equal(
        BranchEnd.Hopf, Ring("m - q", "n' = 0; when x > 0.1: n = n + 1").Follow("m", -1, 1).Only(BranchKind.Cycles).Start);

    [Fact]
    public void A_neutral_family_is_named_and_not_listed()
    {
        var diagram = Parse("x' = x*(a - y); y' = y*(x - 1); a = 1; x(0) = 2; y(0) = 1").Follow("a", 0.5, 2);
        Assert.DoesNotContain(diagram.Branches, branch => branch.Kind == BranchKind.Cycles);
        Assert.Contains(diagram.Notes, note => note.Contains("neutral family", StringComparison.Ordinal));
    }
}
