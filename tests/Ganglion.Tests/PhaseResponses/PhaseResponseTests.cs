using Ganglion.Bifurcations;
using Ganglion.Library;
using Ganglion.Solvers;
using Ganglion.Statistics;
using static Ganglion.Tests.Bifurcations.Systems;

namespace Ganglion.Tests.PhaseResponses;

public class PhaseResponseTests
{
    [Fact]
    public void A_radial_clock_has_its_exact_adjoint_and_its_exact_response_to_a_large_kick()
    {
        var curve = PhaseResponse.Of(Ring("1 - q"), new() { Amplitude = 6e5, Duration = 1e-6, Phases = 16 });
        Assert.Equal(2 * Math.PI, curve.Period, 1e-7);
        Assert.All(curve.Cycle, sample => Assert.Equal(-sample.State[1], sample.Adjoint[0], 1e-6));
        double origin = Math.Atan2(curve.Cycle[0].State[1], curve.Cycle[0].State[0]);
        Assert.All(curve.Pulses, pulse =>
        {
            double before = origin + 2 * Math.PI * pulse.Phase, after = Math.Atan2(Math.Sin(before), Math.Cos(before) + 0.6);
            Assert.Equal(Circular.Difference(after / Math.Tau, before / Math.Tau), pulse.Shift.Value, 1e-5);
        });
    }

    [Theory]
    [InlineData("hodgkin-huxley")]
    [InlineData("morris-lecar")]
    public void The_adjoint_agrees_with_small_pulses(string name)
    {
        var curve = PhaseResponse.Of(ModelLibrary.Load(name), new() { Phases = 24 });
        Assert.InRange(curve.Disagreement.Value, 0, 0.02);
        Assert.InRange(curve.AdjointError.Value, 0, 1e-5);
    }

    [Fact]
    public void A_cell_that_resets_has_its_exact_response_by_pulses_and_by_the_adjoint()
    {
        var curve =
            PhaseResponse.Of(Parse("v' = 2 - v; when v > 1: v = 0"), new() { Amplitude = 10, Duration = 1e-5, Phases = 8 });
        Assert.All(curve.Pulses, pulse =>
            Assert.Equal(1e-4 * Math.Pow(2, pulse.Phase) / 2 / Math.Log(2), pulse.Predicted.Value, 1e-7));
        Assert.Equal(Math.Log(2), curve.Period, 1e-8);
        Assert.All(curve.Pulses, pulse =>
            Assert.Equal(1e-4 * Math.Pow(2, pulse.Phase) / 2 / Math.Log(2), pulse.Shift.Value, 1e-7));
    }

    [Fact]
    public void A_pulse_that_ends_the_rhythm_has_no_shift()
    {
        var curve = PhaseResponse.Of(Ring("-0.2 + q - q^2").With("x", 1), new() { Amplitude = 800, Duration = 1e-3, Phases = 8 });
        Assert.Contains(curve.Pulses, pulse => pulse.Shift is null);
        Assert.Contains(curve.Pulses, pulse => pulse.Shift is not null);
    }

    [Fact]
    public void A_model_at_rest_has_no_phase() =>
        Assert.Contains("rest", Assert.Throws<ComputationException>(() => PhaseResponse.Of(Ring("-1 - q"))).Message);

    [Fact]
    public void Shifts_converge_on_a_weakly_attracting_cycle()
    {
        // The asymptotic phase is the angle less twice the logarithm of the radius.
        var model = Parse("s = 0.001*(1 - v^2 - w^2); v' = s*v - (1 + 2*s)*w; w' = s*w + (1 + 2*s)*v; v(0) = 1");
        var curve = PhaseResponse.Of(model, new() { Amplitude = 0.01, Duration = 0.01, Phases = 4 });
        Assert.Equal(-1e-4 * (2 * Math.Cos(0.005) + Math.Sin(0.005)) / Math.Tau, curve.Pulses[1].Shift.Value, 6e-8);
    }

    [Fact]
    public void A_clock_whose_speed_wavers_has_the_mean_response_of_a_steady_one()
    {
        var model = Parse("""
            q = v^2 + y^2; k = 1 + 0.02*a; v' = v*(1 - q) - k*y; y' = y*(1 - q) + k*v; v(0) = 1
            r = a^2 + b^2; a' = a*(1 - r) - 0.381966*b; b' = b*(1 - r) + 0.381966*a; a(0) = 1
            """);
        var curve = PhaseResponse.Of(model, new() { Amplitude = 10, Duration = 1e-3, Phases = 4 });
        Assert.InRange(curve.Jitter.Value, 0.005, 0.02);
        Assert.All(curve.Pulses, pulse =>
        {
            Assert.Equal(0.01 * Math.Cos(Math.Asin(curve.Level) + Math.Tau * pulse.Phase) / Math.Tau, pulse.Shift.Value, 1e-4);
            Assert.InRange(pulse.Spread.Value, 1e-7, 2e-4);
        });
    }

    [Fact]
    public void A_conductance_drives_the_voltage_towards_its_reversal()
    {
        var options = new PhaseResponseOptions { Amplitude = 10, Reversal = 0.5, Duration = 1e-5, Phases = 8 };
        Assert.All(PhaseResponse.Of(Parse("v' = 2 - v; when v > 1: v = 0"), options).Pulses, pulse =>
        {
            double v = 2 - 2 * Math.Pow(2, -pulse.Phase);
            Assert.Equal(1e-4 * (0.5 - v) / (2 - v) / Math.Log(2), pulse.Shift.Value, 1e-7);
        });
    }

    [Fact]
    public void Two_unequal_clocks_lock_where_a_gap_junction_makes_up_their_difference()
    {
        using var scratch = new Scratch();
        scratch.Write("pair.toml", """
            synapses = [{ between = ["a", "b"], type = "gap-junction", g = 0.02 }]
            cells = { a = { type = "clock", k = 1.005 }, b = { type = "clock" } }
            [cell_types.clock]
            burst_threshold = 0
            equations = "v' = v*(1 - v^2 - w^2) - k*w - i_syn; w' = w*(1 - v^2 - w^2) + k*v; k = 1; v(0) = 1"
            """);
        using var run = Command.Succeed("prc --no-figures --pair a,b", Path.Combine(scratch.Path, "pair.toml"));
        foreach (string key in new[] { "locked", "mapped" })
        {
            var stable = Assert.Single(run[key].EnumerateArray(), each => each.GetProperty("stable").GetBoolean());
            Assert.Equal(Math.Asin(0.005 / 0.02) / Math.Tau, stable.GetProperty("lag").GetDouble(), key == "locked"
                ? 1e-5
                : 2e-3);
        }
    }

    [Fact]
    public void A_cell_whose_voltage_is_an_angle_has_its_onset_at_half_a_turn()
    {
        // With one state, the adjoint is the reciprocal of the rate.
        var curve = PhaseResponse.Of(Parse("v' = 1 - cos(v) + (1 + cos(v))/4; v(0) = 0"), new() { Phases = 4 });
        Assert.Equal(Math.Tau, curve.Period, 1e-6);
        Assert.Equal(Math.PI, curve.Level, 1e-9);
        Assert.Equal(2, curve.Pulses[2].Shift.Value * curve.Period / (curve.Amplitude * curve.Duration), 0.02);
    }
}
