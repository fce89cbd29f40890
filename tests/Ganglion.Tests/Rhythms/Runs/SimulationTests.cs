using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;
using Ganglion.Xpp;

namespace Ganglion.Tests.Rhythms;

public class SimulationTests
{
    /// <summary>
    /// A circle of radius sqrt(m), gone round at the rate w; for m below 0, a damped oscillation of the same period.
    /// </summary>
    public const string Circle = "par m=1,w=1\nx'=w*(x*(m-x^2-y^2)-y)\ny'=w*(y*(m-x^2-y^2)+x)\ninit x=0.1";

    public static Model Ode(string text, double? level = null, double? spike = null) =>
        ModelLibrary.Parse(text + "\ndone\n", "test.ode").WithCell("a", "x")
            .WithRule(new() { BurstThreshold = level, SpikeThreshold = spike });

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1)]
    [InlineData(1e3)]
    public void A_rhythm_settles_whatever_its_time_scale(double rate)
    {
        var found = Simulation.Measure(Ode(Circle, level: 0.5).With("w", rate));
        Assert.Equal(MeasurementStatus.Settled, found.Status);
        Assert.Equal(Math.Tau, found.Rhythm["a"].Period.Mean * rate, 1e-3);
        Assert.Equal(1.0 / 3, found.Rhythm["a"].DutyCycle.Mean, 1e-4);
        Assert.InRange(found.End / found.Rhythm["a"].Period.Mean, 3, 25);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(null)]
    public void A_damped_oscillation_ends_as_silent(double? level)
    {
        var found = Simulation.Measure(Ode(Circle, level).With("m", -0.02));
        Assert.Equal((MeasurementStatus.Settled, Regime.Silent, null),
            (found.Status, found.Rhythm["a"].Regime, found.Rhythm["a"].Period));
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData(100.0, 50.0)]
    [InlineData(100.0, null)]
    public void An_oscillation_below_threshold_has_a_period(double? duration, double? transient)
    {
        var cell = Simulation.Measure(Ode(Circle, spike: 2).With("x", 1),
            new() { Duration = duration, Transient = transient }).Rhythm["a"];
        Assert.Equal(Regime.Subthreshold, cell.Regime);
        Assert.Equal(Math.Tau, cell.Period.Mean, 1e-5);
        Assert.Equal(1, cell.MaxVoltage.Value, 1e-3);
    }

    [Fact]
    public void A_ripple_does_not_hide_a_slow_wave()
    {
        var cell = Simulation.Measure(Ode("x'=cos(t)+1.6*cos(20*t)", spike: 5)).Rhythm["a"];
        Assert.Equal(Regime.Subthreshold, cell.Regime);
        Assert.Equal(Math.Tau, cell.Period.Mean, 1e-3);
    }

    [Fact]
    public void A_long_pause_near_a_fold_is_not_rest()
    {
        // The period of p' = 1 + e - cos p is 2 pi / sqrt(e^2 + 2 e).
        var model = Ode("par e=1e-8\np'=1+e-cos(p)\naux x=-cos(p)\ninit p=3", level: 0);
        Assert.Equal(1, Simulation.Measure(model).Rhythm["a"].Period.Mean * Math.Sqrt(2e-8) / Math.Tau, 1e-3);
        Assert.Equal(Regime.Silent, Simulation.Measure(model.With("e", -1e-4)).Rhythm["a"].Regime);
    }

    [Fact]
    public void A_burst_of_thousands_of_spikes_is_not_tonic()
    {
        var model = ModelLibrary.Load("cornerstone").With("theta_h", 0.041).With("theta_k2", -0.010502);
        var cell = Simulation.Measure(model, new() { Solver = new() { Tolerance = 1e-7 } }).Rhythm["cell"];
        Assert.Equal(Regime.Bursting, cell.Regime);
        Assert.InRange(cell.SpikesPerBurst.Mean, 2000, 4000);
    }

    [Fact]
    public void Rest_is_not_declared_before_a_late_switch()
    {
        var driven = Simulation.Measure(Ode("x'=-x+heav(t-5000)*sin(t)\ninit x=1", level: 0)).Rhythm["a"];
        Assert.Equal(Math.Tau, driven.Period.Mean, 1e-4);
    }

    [Fact]
    public void Chatter_on_a_switch_is_no_rhythm()
    {
        var found = Simulation.Measure(Ode("x'=s-x\ns'=(heav(0.4-x)-s)/20", level: 0.4));
        Assert.Equal((Regime.Silent, null), (found.Rhythm["a"].Regime, found.Rhythm["a"].Period));
    }

    [Fact]
    public void Chaos_is_reported_as_not_settled()
    {
        var found = Simulation.Measure(Ode("x'=10*(y-x)\ny'=x*(28-z)-y\nz'=x*y-8*z/3\ninit x=1", level: 0));
        Assert.Equal((MeasurementStatus.Unsettled, Regime.Irregular), (found.Status, found.Rhythm["a"].Regime));
    }

    [Fact]
    public void An_integrate_and_fire_cell_is_tonic_at_its_exact_rate()
    {
        var cell = Simulation.Measure(Ode("x'=2-x\nglobal 1 x-1 {x=0}")).Rhythm["a"];
        Assert.Equal(Regime.Tonic, cell.Regime);
        Assert.Equal(1 / Math.Log(2), cell.SpikeRate.Mean, 1e-6);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(3000.0)]
    public void The_rule_of_a_square_wave_burster_is_inferred(double? duration)
    {
        var model = Ode("x'=y-x^3+3*x^2-z+2\ny'=1-5*x^2-y\nz'=0.002*(4*(x+1.6)-z)\ninit x=-1.5,y=-10,z=2");
        var options = new MeasureOptions { Duration = duration };
        var stated = Simulation.Measure(model.WithRule(new() { SpikeThreshold = 1, BurstGap = 80 }), options).Rhythm["a"];
        var inferred = Simulation.Measure(model, options).Rhythm["a"];
        Assert.Equal((Regime.Bursting, stated.SpikesPerBurst.Mean), (inferred.Regime, inferred.SpikesPerBurst.Mean));
        Assert.Equal(stated.Period.Mean, inferred.Period.Mean, 0.05);
    }

    [Fact]
    public void A_noisy_rhythm_keeps_its_period()
    {
        var model = Ode(Circle.Replace("-y)\n", "-y)+0.05*n\n") + "\nwiener n", level: 0);
        var cell = Simulation.Measure(model,
            new() { Solver = new() { Step = 0.01 }, Duration = 400, Transient = 40 }).Rhythm["a"];
        Assert.Equal(Math.Tau, cell.Period.Mean, 0.1);
    }

    [Fact]
    public void Latency_counts_from_the_start_of_a_depolarising_pulse()
    {
        var model = Ode("x'=-x", spike: 0.5).WithPulse("a", 10, 5, 1);
        Assert.Equal(Math.Log(2), Simulation.Measure(model).Rhythm["a"].Latency.Mean, 1e-6);
        Assert.Equal(Math.Log(2), Simulation.Measure(model, new() { Duration = 30 }).Rhythm["a"].Latency.Mean, 1e-6);
    }

    [Fact]
    public void A_batch_keeps_its_order_and_one_bad_row_costs_only_itself()
    {
        var rows = Simulation.MeasureEach(Ode("par p=0\nx'=p*x^2\ninit x=1"), ["p"],
            [new([-1]), new([1]), new([0]) { Duration = 5 }], new() { Duration = 2 });
        Assert.Equal([MeasurementStatus.Finished, MeasurementStatus.Failed, MeasurementStatus.Finished],
            rows.Select(row => row.Status));
        Assert.Equal(1.0 / 3, rows[0].FinalState[0], 1e-5);
        Assert.Equal(5, rows[2].End);
    }

    [Fact]
    public void Trace_rows_fall_on_exact_multiples_through_the_end()
    {
        var model = ModelLibrary.Parse("u'=cos(t)\naux twice=2*u\n@ t0=1,total=7,dt=0.1\ndone\n", "test.ode") with { Cells = [] };
        var trace = Simulation.Run(model).Trace;
        Assert.Equal<string>(["t", "u", "twice"], trace.Names);
        Assert.Equal(Enumerable.Range(0, 71).Select(k => 1 + k / 10.0), trace.Times);
        Assert.Equal(2 * (Math.Sin(8) - Math.Sin(1)), trace["twice"][^1], 1e-7);
    }

    [Fact]
    public void A_long_trace_is_passed_on_whole_and_only_its_end_is_kept()
    {
        long rows = 0;
        var trace = Simulation.Run(Ode("x'=1", level: 1), new() { Duration = 1.5e6, Every = 1, OnRow = _ => rows++ }).Trace;
        Assert.Equal((1_500_001, 1.5e6), (rows, trace.Times[^1]));
        Assert.Equal(1.5e6 + 1 - trace.Times.Count, trace.Times[0]);
        Assert.InRange(trace.Times.Count, 1, 1_400_000);
    }

    [Fact]
    public void A_blow_up_names_its_time() =>
        Assert.Matches(@"t = (1|0\.9999)",
            Assert.Throws<ComputationException>(() => Simulation.Measure(Ode("x'=x^2\ninit x=1"))).Message);

    [Fact]
    public void The_verb_writes_the_measures_the_trace_and_the_cycles()
    {
        using var run = Command.Succeed("run cardiac --no-figures --duration 10s --transient 5s --every 100");
        Assert.Equal(1007.7, run["cells/A/period"].GetDouble(), 1.0);
        Assert.Equal(102, run.Read("trace.csv").TrimEnd().Split('\n').Length);
        Assert.StartsWith("cell,cycle,onset", run.Read("cycles.csv"));
        Assert.Contains("leaves nothing to measure", Command.Refusal("run cardiac --duration 1s --transient 2s"));
    }
}
