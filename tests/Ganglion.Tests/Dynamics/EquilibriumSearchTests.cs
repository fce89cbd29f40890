using Ganglion.Bifurcations;
using static Ganglion.Tests.Bifurcations.Systems;

namespace Ganglion.Tests.Dynamics;

public class EquilibriumSearchTests
{
    [Theory]
    [InlineData(-1, 0, 0, -2, EquilibriumKind.StableNode)]
    [InlineData(-1, -3, 3, -1, EquilibriumKind.StableFocus)]
    [InlineData(1, 0, 1, 2, EquilibriumKind.UnstableNode)]
    [InlineData(1, -3, 3, 1, EquilibriumKind.UnstableFocus)]
    [InlineData(1, 2, 3, -1, EquilibriumKind.Saddle)]
    [InlineData(0, 1, -1, 0, EquilibriumKind.NonHyperbolic)]
    public void The_kind_follows_from_the_jacobian(double a, double b, double c, double d, EquilibriumKind kind) =>
        Assert.Equal(kind, Equilibrium.Of([0, 0], [a, b, c, d]).Kind);

    [Fact]
    public void All_27_equilibria_of_three_bistable_units_are_found()
    {
        var found = Equilibria.Find(
            Parse("a' = a - a^3; b' = 1e3*(b - 1e4*b^3); c' = 1e-3*(c - 1e-4*c^3); a(0) = 0.5; b(0) = 0.002; c(0) = 30"));
        Assert.Equal(27, found.Length);
        Assert.Equal(8, found.Count(point => point.IsStable));
        Assert.Equal(100, found.Max(point => point.State[2]), 1e-9);
    }

    [Fact]
    public void An_equilibrium_within_a_steep_sigmoid_is_found()
    {
        var found = Equilibria.Find(Parse("v' = -v - 70 + 60/(1 + exp(-20*(v + 40))); v(0) = -65"));
        Assert.Equal([-70, -40, -10], found.Select(point => Math.Round(point.State[0], 8)));
    }

    [Fact]
    public void A_conserved_sum_keeps_its_initial_value()
    {
        var point = Assert.Single(Equilibria.Find(Parse("c' = 3*o - c; o' = c - 3*o; c(0) = 2; o(0) = 0")));
        Assert.Equal([1.5, 0.5], point.State.Select(value => Math.Round(value, 10)));
        Assert.True(point.IsStable);
    }
}
