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
}
