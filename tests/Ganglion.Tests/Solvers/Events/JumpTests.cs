using Ganglion.Models;
using static Ganglion.Tests.Solvers.Recorder;

namespace Ganglion.Tests.Solvers;

public class JumpTests
{
    [Theory]
    [MemberData(nameof(AccuracyTests.Methods), MemberType = typeof(AccuracyTests))]
    public void No_method_steps_over_a_pulse(SolverMethod method) =>
        Assert.Equal(1,
            new Recorder(1000).On(EngineOf("v' = 10*heav(t - 100)*heav(100.1 - t); v(0) = 0", Using(method, 7))).Final[0], 1e-9);

    [Theory]
    [InlineData("if(abs(t - 100) < 0.05, 10, 0)", 1)]
    [InlineData("if(mod(t, 10) < 0.01, 1, 0)", 1)]
    [InlineData("heav(sin(2*pi*t/100) - 0.5)", 1000 / 3.0)]
    [InlineData("exp(-(t - 500)^2)", 1.7724538509055159)]
    [InlineData("max(0, 1 - abs(t - 500))", 1)]
    public void A_pulse_is_found_however_it_is_written(string rate, double area) =>
        Assert.Equal(area, new Recorder(1000).On(EngineOf($"v' = {rate}; v(0) = 0")).Final[0], 1e-5);

    [Fact]
    public void Events_on_the_end_of_a_step_each_fire_once()
    {
        const string equations =
            "u' = 1; a' = 0; b' = 0; u(0) = 0; a(0) = 0; b(0) = 0\nwhen u > 0.001: a = a + t\nwhen u > 0.002: b = b + t";
        double[] end = new Recorder(0.003).On(EngineOf(equations, Using(SolverMethod.Euler, 1e-6))).Final;

        Assert.Equal(0.001, end[1], 1e-12);
        Assert.Equal(0.002, end[2], 1e-12);
    }

    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.Stiff)]
    [InlineData(SolverMethod.Rk4)]
    public void An_integrate_and_fire_cell_spikes_on_time(SolverMethod method)
    {
        var engine = EngineOf("v' = 2 - v; v(0) = 0\nwhen v > 1: v = 0", Using(method) with { Tolerance = 1e-9 }, probes: ["v"]);
        var run = new Recorder(7) { Levels = [1] }.On(engine);

        Assert.Equal(20, run.Crossings.Count);
        Assert.All(run.Crossings.Index(), c => Assert.Equal((c.Index / 2 + 1) * Math.Log(2), c.Item.Time, 1e-6));
        Assert.Equal(1, run.Ranges[0].Max, 1e-9);
    }

    [Fact]
    public void An_exponential_spike_reaches_its_reset_although_time_cannot_resolve_it()
    {
        // v' = exp(v) takes exp(-v(0)) to blow up, and the last 40 of its 80 units of v take under 1e-17.
        var run = new Recorder(5.5) { Levels = [70] }.On(EngineOf("v' = exp(v); v(0) = 0\nwhen v > 80: v = 0", probes: ["v"]));

        Assert.Equal(10, run.Crossings.Count);
        Assert.Equal(Math.Log(2), run.Final[0], 1e-4);
    }

    [Fact]
    public void A_bouncing_ball_does_not_fall_through_the_floor()
    {
        double[] end = new Recorder(4.25).On(EngineOf("x' = v; v' = -2; x(0) = 1; v(0) = 0\nwhen x < 0: v = -v")).Final;
        Assert.Equal(1 - 0.25 * 0.25, end[0], 1e-9);
    }

    [Theory]
    [InlineData("-sign(x)", SolverMethod.Auto, 1e-4)]
    [InlineData("if(x > 0, -1, 1)", SolverMethod.Rk5, 1e-4)]
    [InlineData("1 - 2*heav(x)", SolverMethod.Euler, 0.05)]
    public void A_trajectory_slides_along_a_switch_and_leaves_it_when_it_can(string pull, SolverMethod method, double error)
    {
        // x reaches zero at t = 10 - sqrt(80), is held there until the push wins at t = 10, then grows as (t - 10)^2/20.
        var run = new Recorder(14) { Every = 5 }.On(EngineOf($"x' = {pull} + t/10; x(0) = 1", Using(method)));

        Assert.Equal(0, run.Samples[0].State[0], error);
        Assert.Equal(0.8, run.Final[0], error);
        Assert.InRange(run.Outcome.Steps, 1, 5000);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-8)]
    [InlineData(1e-10)]
    public void Crossings_that_come_ever_faster_end_at_rest_on_the_switch(double tolerance)
    {
        const string equations = "v' = -(v + 60) + 300*s; s' = if(v < -33, (1 - s)/14000, -s/5000); v(0) = -60; s(0) = 0";
        var run = new Recorder(1e6).On(EngineOf(equations, new() { Tolerance = tolerance }));

        Assert.Equal(-33, run.Final[0], 2000 * tolerance);
        Assert.InRange(run.Outcome.Steps, 1, 30_000);
    }

    [Fact]
    public void The_series_around_a_removable_singularity_is_no_switch() =>
        Assert.Empty(EngineOf("v' = (v + 40)/(1 - exp(-(v + 40)/10)); v(0) = -60").System.Switches);

    [Fact]
    public void A_condition_that_guards_a_domain_is_not_held_past_it() =>
        Assert.Equal(
            2.0 / 3, new Recorder(2).On(EngineOf("x' = -1; y' = if(x > 0, sqrt(x), 0); x(0) = 1; y(0) = 0")).Final[1], 1e-4);
}
