using Ganglion.Bifurcations;
using static Ganglion.Tests.Bifurcations.Systems;

namespace Ganglion.Tests.Bifurcations;

public class TwoParameterTests
{
    [Fact]
    public void Two_fold_curves_meet_at_a_cusp()
    {
        var diagram = Parse("x' = a + b*x - x^3; a = 0; b = 1; x(0) = 1").FollowTwo(new("a", -1, 1), new("b", -1, 2));
        Assert.All(diagram.Only(BranchKind.Fold).Solutions, s =>
            Assert.Equal(4 * Math.Pow(s.Parameters[1], 3), 27 * s.Parameter * s.Parameter, 1e-9));
        Assert.All(Assert.Single(diagram[BifurcationKind.Cusp]).Solution.Parameters, value => Assert.Equal(0, value, 1e-8));
    }

    [Fact]
    public void A_hopf_curve_ends_on_the_fold_curve_at_a_bogdanov_takens_point()
    {
        var diagram = Parse("x' = y; y' = a + b*x + x^2 - x*y; a = 0; b = -0.5")
            .FollowTwo(new("a", -1, 1), new("b", -1, 1), cycles: false);
        var hopf = diagram.Only(BranchKind.Hopf);
        Assert.All(hopf.Solutions, solution => Assert.Equal(0, solution.Parameter, 1e-9));
        Assert.Contains(BranchEnd.BogdanovTakens, new[] { hopf.Start, hopf.End });
        Assert.All(Assert.Single(diagram[BifurcationKind.BogdanovTakens]).Solution.Parameters, value =>
            Assert.Equal(0, value, 1e-7));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-0.5)]
    public void Cycle_folds_join_the_bautin_point_whether_or_not_the_slice_meets_them(double own)
    {
        var diagram = Ring("m + b*q - q^2", $"b = {own:R}").FollowTwo(new("m", -1, 1), new("b", -1, 1.5));
        Assert.All(Assert.Single(diagram[BifurcationKind.Bautin]).Solution.Parameters, value => Assert.Equal(0, value, 1e-6));
        var folds = diagram.Only(BranchKind.CycleFold);
        Assert.All(folds.Solutions, s => Assert.Equal(-s.Parameters[1] * s.Parameters[1] / 4, s.Parameter, 1e-7));
        Assert.Equal([BranchEnd.RangeEnd, BranchEnd.Bautin], new[] { folds.Start, folds.End }.Order());
    }

    [Theory]
    [InlineData("z' = b - z^2; z(0) = 1", BifurcationKind.ZeroHopf)]
    [InlineData("u' = b*u - 1.7*w - u^3; w' = 1.7*u + b*w", BifurcationKind.DoubleHopf)]
    public void A_hopf_curve_meets_another_curve(string other, BifurcationKind kind)
    {
        var diagram = Ring("m - q", $"b = 0.5; {other}").FollowTwo(new("m", -1, 1), new("b", -1, 0.8), cycles: false);
        Assert.All(Assert.Single(diagram[kind]).Solution.Parameters, value => Assert.Equal(0, value, 1e-7));
    }

    [Fact]
    public void Two_curves_of_cycle_folds_meet_at_a_cusp()
    {
        var diagram = Ring("m + b*(q - 2) - (q - 2)^3", "b = 0.5").FollowTwo(new("m", -0.5, 0.5), new("b", -0.3, 0.7));
        Assert.All(diagram.Only(BranchKind.CycleFold).Solutions, s =>
            Assert.Equal(4 * Math.Pow(s.Parameters[1], 3), 27 * s.Parameter * s.Parameter, 1e-5));
        Assert.All(Assert.Single(diagram[BifurcationKind.CycleCusp]).Solution.Parameters, value => Assert.Equal(0, value, 1e-5));
    }

    [Fact]
    public void A_torus_curve_is_where_the_transverse_growth_vanishes()
    {
        var diagram = Ring("1 - q", "b = 0.5; g = m - b^2*q - 2*(1 - q); u' = g*u - 0.37*w; w' = 0.37*u + g*w")
            .FollowTwo(new("m", 0, 1), new("b", 0.2, 0.8));
        Assert.All(diagram.Only(BranchKind.Torus).Solutions, s =>
            Assert.Equal(s.Parameters[1] * s.Parameters[1], s.Parameter, 1e-6));
    }

    [Fact]
    public void A_snic_curve_is_the_fold_on_the_circle()
    {
        var diagram = Parse("q = x^2 + y^2; x' = x*(1 - q) - y*(m - b*y); y' = y*(1 - q) + x*(m - b*y); m = 2; b = 1; x(0) = 1")
            .FollowTwo(new("m", 0.5, 2), new("b", 0.8, 1.5));
        var curve = diagram.Only(BranchKind.Snic);
        Assert.Equal((BranchEnd.RangeEnd, BranchEnd.RangeEnd), (curve.Start, curve.End));
        Assert.All(curve.Solutions, s => Assert.Equal(s.Parameters[1], s.Parameter, 1e-9));
    }

    [Fact]
    public void A_homoclinic_curve_is_where_the_attracting_level_meets_the_saddle()
    {
        var diagram = Parse("h = y^2/2 - x^2/2 + x^3/3; x' = y; y' = x - x^2 - y*(h - m + b^2); m = -0.1; b = 0; x(0) = 1.1")
            .FollowTwo(new("m", -0.1, 0.2), new("b", -0.3, 0.3));
        var curve = diagram.Only(BranchKind.Homoclinic);
        Assert.Equal((BranchEnd.RangeEnd, BranchEnd.RangeEnd), (curve.Start, curve.End));
        Assert.All(curve.Solutions, s => Assert.Equal(s.Parameters[1] * s.Parameters[1], s.Parameter, 1e-6));
    }
}
