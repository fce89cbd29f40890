using Ganglion.Bifurcations;
using Ganglion.Input;
using Ganglion.Library;
using static Ganglion.Tests.Bifurcations.Systems;

namespace Ganglion.Tests.Bifurcations;

public class EquilibriumTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1e-3)]
    [InlineData(1e4)]
    public void Folds_do_not_depend_on_the_units(double unit)
    {
        var diagram = Parse($"u = {unit:R}; x' = p + x - x^3/u^2; p = 0; x(0) = 0.3*u").Follow("p", -unit, unit);
        double fold = 2 / Math.Sqrt(27);
        Assert.Equal([BifurcationKind.Fold, BifurcationKind.Fold], diagram.Points.Select(point => point.Kind));
        Assert.Equal(-fold, diagram.Points[0].Parameter / unit, 1e-12);
        Assert.Equal(fold, diagram.Points[1].Parameter / unit, 1e-12);
        Assert.True(Assert.Single(diagram.Branches).IsComplete);
    }

    [Fact]
    public void An_isolated_loop_is_followed_once()
    {
        var diagram = Parse("x' = 1 - x^2 - p^2; p = 0; x(0) = 1").Follow("p", -3, 3);
        Assert.Equal([-1, 1], diagram.Points.Select(point => Math.Round(point.Parameter, 10)));
        Assert.Equal(BranchEnd.Closed, Assert.Single(diagram.Branches).End);
    }

    [Fact]
    public void A_pitchfork_is_a_branch_point_and_its_branches_are_followed()
    {
        var diagram = Parse("x' = p*x - x^3; p = -1; x(0) = 0").Follow("p", -1, 1, 0.25);
        var point = Assert.Single(diagram.Points);
        Assert.Equal((BifurcationKind.BranchPoint, 0), (point.Kind, Math.Round(point.Parameter, 8)));
        var solutions = diagram.Branches.SelectMany(branch => diagram.On(branch, 0.25)).OrderBy(solution => solution.State[0]);
        Assert.Equal([(-0.5, true), (0, false), (0.5, true)], solutions.Select(s => (Math.Round(s.State[0], 10), s.IsStable)));
    }

    [Fact]
    public void A_neutral_saddle_is_no_bifurcation() =>
        Assert.Empty(Parse("x' = y; y' = x + p*y; p = 0").Follow("p", -1, 1).Points);

    [Fact]
    public void A_branch_that_runs_off_says_so() =>
        Assert.All(Parse("x' = 1 - p*x; p = 1").Follow("p", -1, 1).Branches, branch =>
            Assert.Contains(BranchEnd.Unbounded, new[] { branch.Start, branch.End }));

    [Fact]
    public void The_cornerstone_fold_has_twelve_digits()
    {
        var model = ModelLibrary.Load("cornerstone").With("theta_k2", -0.0106999);
        var diagram = Continuation.Run(model, new ContinuationOptions(new("theta_h", 0.04, 0.042)) { FollowsCycles = false });
        Assert.Equal(0.0413580465809, Assert.Single(diagram[BifurcationKind.Fold]).Parameter, 1e-12);
    }

    [Fact]
    public void Forcing_and_noise_are_stilled_with_a_note_and_delays_are_refused()
    {
        var diagram = Parse("x' = p - x + cos(t) + noise(); p = 0").Follow("p", 0, 1);
        Assert.Equal(2, diagram.Notes.Length);
        Assert.Equal(2, diagram.Branches[0].Solutions.Max(solution => solution.State[0]), 1e-12);
        Assert.Contains(
            "delays", Assert.Throws<InputException>(() => Parse("x' = p - delay(x, 1); p = 0").Follow("p", 0, 1)).Message);
    }

    [Theory]
    [InlineData(0.15)]
    [InlineData(20)]
    public void Runs_that_escape_do_not_hide_a_fold(double reach)
    {
        var model = Parse("x' = y; y' = p - x/2 + x^2 - x*y; p = -0.1; x(0) = -0.1");
        var diagram = Continuation.Run(model, new ContinuationOptions(new("p", -reach, reach)) { FollowsCycles = false });
        Assert.Equal(
            [(BifurcationKind.Hopf, 0), (BifurcationKind.Fold, 0.0625)],
                diagram.Points.Select(p => (p.Kind, Math.Round(p.Parameter, 9))));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1000)]
    public void A_close_pair_is_found_in_any_range(double reach) => Assert.Equal(
        [3.3, 3.34],
            Ring("0.0004 - (m - 3.32)^2 - q").Follow("m", 0, reach).Points.Select(point => Math.Round(point.Parameter, 7)));

    [Fact]
    public void A_conserved_sum_may_hold_the_parameter()
    {
        var diagram = Parse("c' = er - c; er' = -r*(er - c); r = 2; c(0) = 1; er(0) = 2").Follow("r", 1, 4);
        Assert.All(Assert.Single(diagram.Branches).Solutions, s =>
            Assert.Equal((s.Parameter + 2) / (s.Parameter + 1), s.State[0], 1e-10));
    }

    [Theory]
    [InlineData(-3, 0)]
    [InlineData(-3, 4)]
    [InlineData(-1.7, -0.4)]
    public void A_pitchfork_is_one_point_from_whichever_branch_it_is_met(double from, double to)
    {
        var ring = Parse("x' = -x - g*tanh(y); y' = -y - g*tanh(z); z' = -z - g*tanh(x); g = 1; x(0) = 0.1");
        var points = Continuation.Run(ring, new(new("g", from, to)) { FollowsCycles = false }).Points;
        var point = Assert.Single(points, each => each.Kind != BifurcationKind.Hopf);
        Assert.Equal((BifurcationKind.BranchPoint, -1), (point.Kind, Math.Round(point.Parameter, 6)));
    }
}
