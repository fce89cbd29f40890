using Ganglion.Bifurcations;
using Ganglion.Library;
using static Ganglion.Tests.Bifurcations.Systems;

namespace Ganglion.Tests.Bifurcations;

public class CycleTests
{
    [Theory]
    [InlineData("")]
    [InlineData("z' = -40*z + x")]
    public void A_multiplier_near_one_is_no_bifurcation(string third)
    {
        var diagram = Ring("m - q", third).Follow("m", 0.01, 1);
        Assert.Empty(diagram.Points);
        Assert.All(diagram.Only(BranchKind.Cycles).Solutions, cycle =>
        {
            Assert.Equal(2 * Math.PI, cycle.Period.Value, 1e-7);
            Assert.Equal(1, cycle.Spectrum[0]);
            Assert.Equal(1, cycle.Spectrum[1].Real / Math.Exp(-4 * Math.PI * cycle.Parameter), 1e-5);
            Assert.Equal(Math.Sqrt(cycle.Parameter), cycle.Maxima[0], 1e-5);
        });
    }

    [Fact]
    public void The_stiff_van_der_pol_cycle_is_found_from_the_origin()
    {
        var diagram = Parse("x' = y; y' = mu*(1 - x^2)*y - x; mu = 100").Follow("mu", 90, 110, 100);
        var cycle = Assert.Single(diagram.On(diagram.Only(BranchKind.Cycles), 100));
        Assert.Equal(162.83707, cycle.Period.Value, 1e-4);
        Assert.True(cycle.IsStable);
        Assert.False(Assert.Single(diagram.On(diagram.Only(BranchKind.Equilibria), 100)).IsStable);
        Assert.Empty(diagram.Points);
    }

    [Fact]
    public void A_subcritical_hopf_point_leads_to_a_cycle_fold()
    {
        var diagram = Ring("m + q - q^2").Follow("m", -1, 1);
        Assert.Equal([BifurcationKind.CycleFold, BifurcationKind.Hopf], diagram.Points.Select(point => point.Kind));
        Assert.Equal(-0.25, diagram.Points[0].Parameter, 1e-8);
        Assert.Equal(Criticality.Subcritical, diagram.Points[1].Solution.Criticality);

        // With an eigenvector of length one, z = (x + i y)/sqrt(2), which doubles the cubic coefficient.
        Assert.Equal(2, diagram.Points[1].Solution.LyapunovCoefficient.Value, 1e-6);
    }

    [Fact]
    public void Quadratic_terms_count_in_the_lyapunov_coefficient()
    {
        // Guckenheimer and Holmes's formula gives a = f_xy (f_xx + f_yy)/16 = -1/8.
        var hopf = Parse("x' = m*x - y + x^2 - x*y; y' = x + m*y; m = 0").Follow("m", -0.01, 0.01)[BifurcationKind.Hopf].Single();
        Assert.Equal(-0.25, hopf.Solution.LyapunovCoefficient.Value, 1e-6);
    }

    [Fact]
    public void An_isolated_loop_of_cycles_is_found_by_simulation()
    {
        var diagram = Ring("1 - m^2 - (q - 2)^2").With("x", 2).Follow("m", -2, 2);
        Assert.Equal([-1, 1], diagram[BifurcationKind.CycleFold].Select(point => Math.Round(point.Parameter, 7)));
        Assert.Equal(BranchEnd.Closed, diagram.Only(BranchKind.Cycles).End);
    }

    [Theory]
    [InlineData("a' = (m - 0.3)*a - 0.37*b; b' = 0.37*a + (m - 0.3)*b", BifurcationKind.Torus)]
    [InlineData("a' = (m - 1.3 + x)*a + (y - 0.5)*b; b' = (y + 0.5)*a + (m - 1.3 - x)*b", BifurcationKind.PeriodDoubling)]
    [InlineData("a' = (m - 0.3*q)*a - a^3", BifurcationKind.CycleBranchPoint)]
    public void Each_way_out_of_the_unit_circle_is_named(string transverse, BifurcationKind kind)
    {
        var points = Ring("1 - q", transverse).With("m", 0).Follow("m", 0, 0.5)[kind];
        Assert.Equal(0.3, points.Single().Parameter, 1e-6);
    }

    [Fact]
    public void A_cycle_ends_at_a_snic()
    {
        var diagram = Parse("q = x^2 + y^2; x' = x*(1 - q) - y*(m - y); y' = y*(1 - q) + x*(m - y); m = 2; x(0) = 1")
            .Follow("m", 0.5, 2, 1.25);
        var cycles = diagram.Only(BranchKind.Cycles);
        Assert.Equal((BranchEnd.Snic, BranchEnd.RangeEnd), (cycles.Start, cycles.End));
        Assert.Equal(1, diagram[BifurcationKind.Snic].Single().Parameter, 1e-10);
        Assert.Equal(2 * Math.PI / 0.75, diagram.On(cycles, 1.25).Single().Period.Value, 1e-6);
    }

    [Fact]
    public void A_cycle_ends_at_a_homoclinic_orbit()
    {
        // The level set h = m attracts, and at m = 0 it is the loop of the saddle.
        var diagram = Parse("h = y^2/2 - x^2/2 + x^3/3; x' = y; y' = x - x^2 - y*(h - m); m = -0.1; x(0) = 1.1")
            .Follow("m", -0.2, 0.1);
        var cycles = diagram.Only(BranchKind.Cycles);
        Assert.Equal((BranchEnd.Hopf, BranchEnd.Homoclinic), (cycles.Start, cycles.End));
        Assert.Equal(0, diagram[BifurcationKind.Homoclinic].Single().Parameter, 1e-7);
    }

    [Fact]
    public void A_canard_explosion_has_one_fold()
    {
        var diagram = ModelLibrary.Load("fitzhugh-nagumo").Follow("i_app", 0, 2);
        var folds = diagram[BifurcationKind.CycleFold];
        Assert.Equal((4, 2), (diagram.Points.Length, folds.Length));

        // The model is symmetric about i_app = a/b.
        Assert.Equal(2 * 0.7 / 0.8, folds[0].Parameter + folds[1].Parameter, 1e-7);
    }

    [Fact]
    public void A_branch_that_is_given_up_says_so()
    {
        var diagram = Continuation.Run(Ring("m - q"), new ContinuationOptions(new("m", -1, 1)) { Effort = 0.002 });
        Assert.Contains(diagram.Branches, branch => branch is { End: BranchEnd.StepLimit, IsComplete: false });
    }
}
