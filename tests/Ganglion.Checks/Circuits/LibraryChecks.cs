using System.Text.Json;
using System.Text.RegularExpressions;
using Ganglion.Library;
using Ganglion.Rhythms;

namespace Ganglion.Checks.Circuits;

/// <summary>The built-in circuits against the reference values, at the tolerances that come with those.</summary>
public class LibraryChecks
{
    [Fact]
    public void Cardiac_gives_every_example()
    {
        var rows = Reference("cardiac-examples.csv").FindAll(row => row["C_nF"] == 1);
        string[] names = ["A.g_ca", "A.g_k", "A.g_leak", "g_syn_a", "B.g_ca", "B.g_k", "B.g_leak", "g_syn_b", "g_gap"];
        string[] columns = ["gCa_A", "gK_A", "gL_A", "gsyn_A", "gCa_B", "gK_B", "gL_B", "gsyn_B", "ggap"];
        var runs = Measure("cardiac", names, rows, columns, 40_000);
        Assert.Equal(24, rows.Count);
        Assert.All(rows.Zip(runs), pair => Assert.All(pair.Second.Rhythm.Cells, cell =>
        {
            Near(pair.First[$"period_{cell.Name}_ms"], cell.Period.Mean, 0.005);
            Assert.Equal(pair.First[$"duty_{cell.Name}"], cell.DutyCycle.Mean, 0.003);
        }));
    }

    [Fact]
    public void The_swim_cell_rests_spikes_and_bursts_where_it_should()
    {
        var rows = Reference("swim-cell.csv")
            .FindAll(row => row.Text("kind") is "fig6" or "fig3" && row.Text("regime") is "quiescent" or "tonic" or "bursting");
        string[] names = ["SiN.tau_x", "SiN.rho", "SiN.g_h", "delta_ca", "delta_x"];
        var runs = Measure("swim-cell", names, rows, ["tau_x_ms", "rho_per_ms", "g_h", "delta_Ca", "delta_x"], 500_000);
        Assert.True(rows.Count > 150);
        Assert.All(rows.Zip(runs), pair =>
        {
            var (row, cell) = (pair.First, pair.Second.Rhythm["SiN"]);
            if (row.Text("regime") == "quiescent")
            {
                Assert.Empty(cell.Spikes);
                Assert.Equal(row["v_rest_mV"], pair.Second.FinalState[0], 0.05);
            }
            else if (row.Text("regime") == "tonic")
            {
                Near(row["rate_hz"], 1000 * cell.SpikeRate.Mean, 0.01);
            }
            else
            {
                Near(1000 * row["period_s"], cell.Period?.Mean ?? 1 / cell.SpikeRate.Mean, 0.01);
                Assert.Equal(row["spikes_per_burst"], cell.SpikesPerBurst?.Mean ?? 1);
            }
        });
    }

    [Theory]
    [InlineData("swim-hco", 8)]
    [InlineData("swim-ei", 11)]
    public void Each_swim_preset_is_its_reference_network(string name, int presets)
    {
        var model = ModelLibrary.Load(name);
        var reference = JsonElement.Parse(File.ReadAllText(Paths.Shared("reference", "swim-networks.json")));
        var networks = reference.GetProperty("networks").EnumerateArray()
            .ToDictionary(n => "fig" + n.GetProperty("id").GetString().Replace('_', '-'), n => n.GetProperty("result"));
        string[] names = [.. model.Presets.SelectMany(preset => preset.Values).Select(value => value.Name).Distinct()];
        // Fig. 17's bursting dies after a chaotic transient whose length hangs on rounding, so only its end is compared.
        bool Dies(string preset) =>
            networks[preset].GetProperty("cell1").GetProperty("state").GetString() == "silent" && preset.StartsWith("fig17");
        var variants = model.PresetNames.Select(preset => new Variant([.. names.Select(model.WithPreset(preset).ValueOf)])
        {
            Duration = Dies(preset) ? 3_000_000 : 600_000,
            Transient = Dies(preset) ? 2_600_000 : 200_000,
        });
        var runs = Simulation.MeasureEach(
            model, names, [.. variants], new() { Duration = 600_000, Transient = 200_000, Solver = new() { Tolerance = 1e-8 } });
        Assert.Equal(presets, runs.Length);
        Assert.All(model.PresetNames.Zip(runs), pair =>
        {
            var (expected, rhythm) = (networks[pair.First], pair.Second.Rhythm);
            foreach (var (index, cell) in rhythm.Cells.Index())
            {
                Near(expected.GetProperty($"cell{index + 1}").GetProperty("mean_rate_hz").GetDouble(), cell.Spikes.Length / 400.0,
                    0.05);
            }

            // The shallow alternation of the printed Fig. 15 is irregular, so only its rates are compared.
            if (pair.First.EndsWith("caption") || !expected.GetProperty("cell1").TryGetProperty("period_s", out var period))
            {
                return;
            }
            Near(1000 * period.GetDouble(), rhythm["c1"].Period.Mean, name == "swim-hco" ? 0.01 : 0.05);
            if (expected.TryGetProperty("phase_lag", out var lag))
            {
                Assert.Equal(lag.GetDouble(), rhythm["c2"].Phase.Mean, name == "swim-hco" ? 0.01 : 0.03);
            }
        });
    }

    [Fact]
    public void The_example_with_its_own_cell_type_runs_and_maps()
    {
        string example = Path.Combine(Paths.Repository, "examples", "two-bursters.toml");
        using var run = Command.Succeed("run --no-figures", example);
        using var map = Command.Succeed("map --grid 8 --no-figures", example);
        double[] lags = [.. map["rhythms"].EnumerateArray().Select(rhythm => rhythm.GetProperty("lags")[0].GetDouble())];
        Assert.Contains(lags, lag => Math.Abs(lag - run["cells/right/phase"].GetDouble()) < 0.003);
        Assert.All(lags, lag => Assert.Contains(lags, mirror => Math.Abs(Math.IEEERemainder(lag + mirror, 1)) < 0.003));
        Near(run["cells/left/period"].GetDouble(), map["rhythms/0/period"].GetDouble(), 0.01);
    }

    [Fact]
    public void Every_circuit_in_the_manual_runs()
    {
        var circuits =
            Regex.Matches(File.ReadAllText(Path.Combine(Paths.Repository, "docs", "circuit-files.md")), "```toml\n([^`]*)```");
        Assert.NotEmpty(circuits);
        Assert.All(circuits.Select(match => ModelLibrary.Parse(match.Groups[1].Value)), model =>
            Assert.Equal(MeasurementStatus.Finished, Simulation.Measure(model, new() { Duration = 100 }).Status));
    }

    private static List<ReferenceRow> Reference(string file) => ReferenceRow.Read(Paths.Shared("reference", file));

    private static System.Collections.Immutable.ImmutableArray<Measurement> Measure(
        string model, string[] names, List<ReferenceRow> rows, string[] columns, double duration) =>
        Simulation.MeasureEach(
            ModelLibrary.Load(model), names, rows.ConvertAll(row => new Variant([.. columns.Select(column => row[column])])),
            new() { Duration = duration, Transient = duration / 2, Solver = new() { Tolerance = 1e-7 } });

    private static void Near(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, share * Math.Abs(expected));
}
