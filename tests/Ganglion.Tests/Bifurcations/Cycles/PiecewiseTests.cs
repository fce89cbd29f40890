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

    [Fact]
    public void Angles_that_grow_evenly_give_each_cycle_once()
    {
        // The difference x of the two obeys x' = d - sin(x)/2.
        var diagram = Parse("a' = 1 + d + sin(b - a)/4; b' = 1 + sin(a - b)/4; d = 0.1").Follow("d", -0.25, 0.75, 0.25);
        Assert.Equal(0.5, Assert.Single(diagram.Points).Parameter, 1e-6);
        Assert.Equal(2, diagram.On(diagram.Only(BranchKind.Cycles), 0.25).Length);
    }

    [Fact]
    public void A_cascade_of_resets_doubles_as_its_return_map_does_and_lists_no_cycle_run_twice()
    {
        // From reset to reset, w/2 follows the map u -> p - u^2.
        var diagram = Parse("v' = 1 + w/10; w' = -ln(2)*w*(1 + w/10); p = 1.2; w(0) = 0.1; when v > 1: v = 0, w = 2*(p - w^2)")
            .Follow("p", 1, 1.398, 1.3);
        Assert.All(diagram.Points, point => Assert.Equal(BifurcationKind.PeriodDoubling, point.Kind));
        Assert.Equal([1.25, 1.3681, 1.39405], diagram.Points.Select(point => Math.Round(point.Parameter, 5)));
        Assert.Single(diagram.Branches.SelectMany(branch => diagram.On(branch, 1.3)), cycle => cycle.IsStable);
    }

    [Fact]
    public void A_pendulum_turns_stably_until_its_homoclinic_orbit()
    {
        // Volumes shrink at the rate a. The homoclinic value is from bisection on the saddle's unstable manifold.
        var diagram = Parse("x' = y; y' = i - sin(x) - 0.8*y; i = 0.9; y(0) = 2").Follow("i", 0.5, 1.5);
        Assert.Equal([BifurcationKind.Homoclinic, BifurcationKind.Fold], diagram.Points.Select(point => point.Kind));
        Assert.Equal(0.8591111, diagram.Points[0].Parameter, 1e-6);
        Assert.All(diagram.Only(BranchKind.Cycles).Solutions, cycle =>
            Assert.Equal(Math.Exp(-0.8 * cycle.Period.Value), cycle.Spectrum[1].Real, 1e-4));
    }

    [Fact]
    public void A_cycle_that_is_reset_keeps_within_its_limits_and_ends_at_its_threshold()
    {
        var diagram = Parse("v' = i - v - w; w' = -w/3; i = 2; when v > 1: v = 0, w = w + 0.5").Follow("i", 0.5, 3);
        var cycles = diagram.Only(BranchKind.Cycles).Solutions;
        Assert.Equal(1, cycles.Min(cycle => cycle.Parameter), 1e-9);

        // At the threshold itself rounding decides whether there is a reset.
        Assert.All(cycles.Where(cycle => cycle.Parameter > 1), cycle =>
        {
            Assert.Equal(0, cycle.Minima[0], 1e-6);
            Assert.Equal(1, cycle.Maxima[0], 1e-6);
        });
    }

    [Fact]
    public void A_reset_onto_a_repeller_is_a_homoclinic_orbit()
    {
        var diagram = Parse("v' = v^2 + i; i = 1; v(0) = 1; when v > 10: v = 1").Follow("i", -2, 2);
        Assert.Equal(-1, Assert.Single(diagram[BifurcationKind.Homoclinic]).Parameter, 4e-5);
    }

    [Fact]
    public void Branches_that_are_followed_side_by_side_do_not_depend_on_the_threads()
    {
        // The difference of the angles has two stable values, on separate branches.
        var model = Parse("a' = 1 + d + sin(2*(b - a))/8 + sin(b - a)/50; b' = 1 + sin(2*(a - b))/8; d = 0");
        string Run(int threads) => string.Join(' ', Continuation.Run(model, new(new("d", -0.2, 0.1)), new() { Threads = threads })
            .Branches.SelectMany(branch => branch.Solutions).Select(cycle => (cycle.Parameter, cycle.Period, cycle.State[0])));
        Assert.NotEmpty(Run(1));
        Assert.Equal(Run(1), Run(4));
    }
}
