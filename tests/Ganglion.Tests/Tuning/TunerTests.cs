using Ganglion.Input;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Tuning;
using static Ganglion.Tests.Rhythms.SimulationTests;

namespace Ganglion.Tests.Tuning;

public class TunerTests
{
    private static readonly TuningOptions CircleOptions = new()
    {
        Free = [new("m", -2, 4), new("w", 0.1, 10) { IsLogarithmic = true }],
        Targets = [new("a.period", 3), new("a.duty_cycle", 0.25) { Tolerance = 0.001 }],
    };

    [Fact]
    public void Period_and_duty_cycle_give_the_exact_parameters_on_any_number_of_threads()
    {
        var result = Tuner.Tune(Ode(Circle, level: 0.5), CircleOptions, new() { Threads = 1 });
        Assert.True(result.Met);
        // Above 0.5 for a quarter of the cycle: sqrt(m) cos(pi/4) = 0.5.
        Assert.Equal(0.5, result.Parameters[0].Value, 0.005);
        Assert.Equal(Math.Tau / 3, result.Parameters[1].Value, 0.011);
        Assert.Equal<KeyValuePair<string,
        double>>(result.Parameters, Tuner.Tune(Ode(Circle, level: 0.5), CircleOptions, new() { Threads = 3 }).Parameters);
    }

    [Fact]
    public void A_period_a_hair_from_a_fold_is_found_from_wide_bounds()
    {
        var model = Ode("par b=1\np'=b-cos(p)\naux x=-cos(p)\ninit p=3", level: 0);
        var result = Tuner.Tune(model, new TuningOptions { Free = [new("b", 0, 3)], Targets = [new("period", 2000)] });
        Assert.True(result.Met);
        Assert.Equal(2000, Math.Tau / Math.Sqrt(Math.Pow(result.Parameters[0].Value, 2) - 1), 10.0);
    }

    [Fact]
    public void A_target_out_of_reach_ends_within_the_budget_with_the_closest_answer()
    {
        var result = Tuner.Tune(Ode(Circle, level: 0.5),
            new TuningOptions { Free = [new("w", 1, 2)], Targets = [new("period", 1)], Budget = 200 });
        Assert.False(result.Met);
        Assert.InRange(result.Simulations, 1, 200);
        Assert.Equal(Math.PI - 1, result.Targets[0].Miss.Value, 0.01);
    }

    [Fact]
    public void A_regime_can_be_the_target()
    {
        var result = Tuner.Tune(Ode(Circle, level: 0.5),
            new TuningOptions { Free = [new("m", -10, 10)], Targets = [new("a", Regime.Subthreshold)] });
        Assert.True(result.Met);
        Assert.InRange(result.Parameters[0].Value, 0, 0.25);
    }

    [Fact]
    public void Only_what_acts_on_a_cell_is_simulated()
    {
        var model = ModelLibrary.Load("pyloric").WithPreset("ensemble3");
        var graph = new DependencyGraph(model, "LP.theta_h");
        var (ab, lp) = (graph.Upstream(model.FindCell("AB").Voltage), graph.Upstream(model.FindCell("LP").Voltage));
        Assert.Equal(["AB"], model.Cells.Where(cell => ab.Contains(cell.Voltage.Name)).Select(cell => cell.Name));
        Assert.Equal((false, true), (ab.Contains("LP.theta_h"), lp.Contains("LP.theta_h")));
    }

    [Theory]
    [InlineData("--free A.g_ca=1:2 --target A.peroid=3", "'period'")]
    [InlineData("--free A.gca=1:2 --target A.period=3", "'A.g_ca'")]
    [InlineData("--free A.g_ca=1:2 --target A.duty_cycle=30", "from 0 to 1")]
    [InlineData("--free A.g_ca=1:2 --target A.phase=0.5", "always 0")]
    [InlineData("--free A.g_ca=1:2 --target A.period=1,2,3 --target A.duty_cycle=0.1,0.2", "has 2 values")]
    [InlineData("--free A.g_ca=1:2 --free A.g_ca=1:3 --target A.period=3", "free twice")]
    [InlineData("--free A.g_ca=1:2", "needs --target")]
    public void A_mistake_is_named(string options, string expected) =>
        Assert.Contains(expected, Command.Refusal("tune cardiac " + options));

    [Fact]
    public void The_saved_circuit_runs_with_the_tuned_rhythm()
    {
        using var tuned = Command.Succeed(
            "tune cardiac --set g_gap=12 --free A.g_ca,B.g_ca=10:100 --free A.g_k,B.g_k=10:100 --target A.period=1.1s --target "
            + "A.duty_cycle=1/4 --no-figures");
        var model = ModelLibrary.Parse(tuned.Read("tuned.toml"));
        Assert.Equal((12, tuned["parameters/A.g_k"].GetDouble()), (model.ValueOf("g_gap"), model.ValueOf("B.g_k")));
        var cell = Simulation.Measure(model).Rhythm["A"];
        Assert.Equal(1100, cell.Period.Mean, 5.5);
        Assert.Equal(0.25, cell.DutyCycle.Mean, 0.01);
    }

    [Fact]
    public void An_unmet_target_exits_with_1_and_says_how_far_it_missed()
    {
        using var run = Command.Run("tune cardiac --free g_gap=5:40 --target A.period=10s --budget 64 --no-figures");
        Assert.Equal((1, false), (run.ExitCode, run["met"].GetBoolean()));
        Assert.Contains("A.period misses by -", run.Error);
    }

    [Fact]
    public void No_free_parameter_acting_on_the_target_is_a_mistake() => Assert.Throws<InputException>(() =>
        Tuner.Tune(ModelLibrary.Load("pyloric"),
            new TuningOptions { Free = [new("LP.theta_h", 0.04, 0.042)], Targets = [new("AB.period", 1)] }));

    [Fact]
    public void A_saved_answer_loads_with_the_wanted_period_and_the_values_set_before_tuning()
    {
        var original = ModelLibrary.Parse(Sweeps.SweepTests.Circle);
        var model = original.With("a", 0.25);
        var result = Tuner.Tune(model, new() { Free = [new("w", 1, 4)], Targets = [new("x.period", 3)] });
        var whole = ModelLibrary.Parse(result.CircuitText(model, original));
        var preset = ModelLibrary.Parse($"{original.Text}\n{result.PresetText(model, original)}").WithPreset("tuned");

        Assert.Equal(Math.Tau / 3, whole.ValueOf("w"), 0.011);
        Assert.All([whole, preset], saved =>
            Assert.Equal((result.Parameters[0].Value, 0.25), (saved.ValueOf("w"), saved.ValueOf("a"))));
    }
}
