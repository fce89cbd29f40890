using Ganglion.Library;
using Ganglion.Rhythms;

namespace Ganglion.Tests.Library;

public class LibraryTests
{
    [Fact]
    public void Every_built_in_circuit_and_preset_loads_without_warnings()
    {
        Assert.All(ModelLibrary.Names, name =>
        {
            var model = ModelLibrary.Load(name);
            Assert.Empty(model.Warnings);
            Assert.NotEmpty(model.Description);
            Assert.All(model.PresetNames, preset =>
                Assert.True(double.IsFinite(model.WithPreset(preset).ValueOf(model.StateNames[0]))));
        });
    }

    [Fact]
    public void An_envelope_of_bursts_has_no_spikes()
    {
        var cell = Simulation.Measure(ModelLibrary.Load("cardiac")).Rhythm["A"];
        Assert.Equal((Regime.Bursting, null), (cell.Regime, cell.SpikeCount));
    }

    [Fact]
    public void A_run_of_spiking_cells_says_how_to_get_their_phases()
    {
        using var scratch = new Scratch();
        string pair = scratch.Write("pair.toml", "base = 'hodgkin-huxley'\ncells.b = { type = 'hodgkin-huxley', i_app = 10 }");
        using var spiking = Command.Succeed("run --no-figures", pair);
        using var advised = Command.Succeed("run --no-figures --burst-threshold -20", pair);

        Assert.Contains("--burst-threshold -20", spiking.Output);
        Assert.Equal(1, spiking["cells/b/spike_rate"].GetDouble() * advised["cells/b/period"].GetDouble(), 1e-4);
    }

    [Fact]
    public void A_name_that_only_one_part_has_needs_no_prefix() =>
        Assert.Equal(3, ModelLibrary.Load("morris-lecar").With("g_ca", 3).ValueOf("cell.g_ca"));

    /// <summary>Periods and duty cycles from GSL, on the same equations written in C.</summary>
    [Theory]
    [InlineData("leech-motif", "g", 45, 15, 10.455926, 0.3747)]
    [InlineData("cornerstone", null, 8, 2.5, 1.984813, 0.327987)]
    [InlineData("cardiac", null, 30_000, 20_000, 1007.65, 0.2981)]
    [InlineData("gastric-mill", "g_p", 150_000, 30_000, 34_903.9, 8.4051 / 34.9039)]
    [InlineData("swim-cell", null, 120_000, 80_000, 8377.29, 2.82401 / 8.37729)]
    public void A_built_in_circuit_has_its_reference_rhythm(
        string name, string? zeroed, double duration, double transient, double period, double duty)
    {
        var model = zeroed is null ? ModelLibrary.Load(name) : ModelLibrary.Load(name).With(zeroed, 0);
        var cell = Simulation.Measure(model, new() { Duration = duration, Transient = transient }).Rhythm.Cells[0];
        Assert.Equal(period, cell.Period.Mean, 1e-4 * period);
        Assert.Equal(duty, cell.DutyCycle.Mean, 1e-3);
    }
}
