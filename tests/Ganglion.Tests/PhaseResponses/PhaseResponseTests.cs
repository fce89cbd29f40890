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
    public void A_cell_that_resets_gets_pulses_and_no_adjoint()
    {
        var curve =
            PhaseResponse.Of(Parse("v' = 2 - v; when v > 1: v = 0"), new() { Amplitude = 10, Duration = 1e-5, Phases = 8 });
        Assert.Null(curve.AdjointError);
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
}
