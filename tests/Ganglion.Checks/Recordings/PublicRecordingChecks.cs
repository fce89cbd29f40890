using System.Text.Json;
using Ganglion.Statistics;

namespace Ganglion.Checks.Recordings;

/// <summary>Public recordings, against answers that were computed from them with NumPy and SciPy.</summary>
public class PublicRecordingChecks
{
    [Theory]
    [InlineData("")]
    [InlineData("--burst-gap 1s")]
    public void Leech_heart_interneurons(string rule)
    {
        string[] files = ["leech_HN4_peri.txt", "leech_HN4_sync.txt"];
        using var run = Measure(rule, files);
        foreach (string file in files) AssertBursts(Expected(file), Cell(run, file[..^4]));
        AssertPhase(Expected(files[1], "phase_in_HN4_peri_cycle", "by_first_spike"), Cell(run, "leech_HN4_sync"));
    }

    [Fact]
    public void Larval_muscles_of_thirteen_animals()
    {
        const string File = "larva_bursts_master.csv";
        using var run = Measure("--reference wildtype", File);
        Assert.Equal(26, run["cells"].EnumerateObject().Count());
        foreach (var channel in Expected(File, "channels").EnumerateObject())
        {
            AssertBursts(channel.Value, Cell(run, channel.Name));
            if (channel.Value.GetProperty("condition").GetString() != "EKI") continue;
            AssertPhase(Expected(File, "phase_of_EKI_in_wildtype_cycle_by_prep", $"{channel.Value.GetProperty("prep")}"),
                Cell(run, channel.Name));
        }
    }

    [Fact]
    public void Aplysia_feeding_as_marked_and_with_fragments_joined()
    {
        const string File = "aplysia_feeding_epochs.csv";
        using var marked = Measure("--as-marked", File);
        foreach (var channel in Expected(File, "channels").EnumerateObject())
        {
            AssertBursts(channel.Value, Cell(marked, channel.Name));
        }
        foreach (string rule in new[] { "", "--channel force,B38 --burst-gap 0.1", "--burst-gap 0.01" })
        {
            using var joined = Measure($"--reference force {rule}", File);
            AssertBursts(Expected(File, "B38_merged"), Cell(joined, "B38"));
            if (rule is "") AssertPhase(Expected(File, "B38_merged_phase_in_force_cycle"), Cell(joined, "B38"));
        }
    }

    [Theory]
    [InlineData("--rate 10000", 1e4, 0.01)]
    [InlineData("--rate 1 --spike-height 0.3 --refractory 50 --burst-gap 1000", 1, 1e-4)]
    public void Intracellular_PD_and_LP(string rule, double rate, double tolerance)
    {
        const string File = "stg_PD_LP_two_cycles.csv";
        using var run = Measure($"--names PD,LP {rule}", File);
        foreach (var channel in Expected(File, "channels").EnumerateObject())
        {
            AssertBursts(channel.Value, Cell(run, channel.Name), tolerance, rate);
        }
        AssertPhase(Expected(File, "LP_onset_phase_in_PD_cycle"), Cell(run, "LP"), tolerance);
        Assert.Contains("--rate", Command.Refusal("measure", Paths.Shared("recordings", File)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--spike-height 0.16 --refractory 3ms --burst-gap 0.12 --min-spikes 3")]
    [InlineData("--spike-threshold 0.1237 --burst-gap 0.12 --min-spikes 3")]
    public void Two_units_of_like_height_on_a_pyloric_nerve(string rule)
    {
        const string File = "stg_nerve_baseline.abf";
        using var run = Measure($"--names PD,LP {rule}", File);
        foreach (string unit in new[] { "PD", "LP" })
        {
            var (expected, cell) = (Expected(File, unit), Cell(run, unit));
            Assert.Equal(Number(expected, "mean_period"), Number(cell, "period"), 0.01 * Number(expected, "mean_period"));
            Assert.Equal(Number(expected, "mean_duty"), Number(cell, "duty_cycle"), 0.02);
            Assert.Equal(Number(expected, "bursts"), Number(cell, "bursts"), 1.0);
        }
        AssertPhase(Expected(File, "LP_onset_phase_in_PD_cycle"), Cell(run, "LP"), 0.02);
        double spikes = Expected(File, "large_spikes").GetDouble();
        Assert.Equal(spikes, run["cells/PD/spikes"].GetDouble() + run["cells/LP/spikes"].GetDouble(), 0.05 * spikes);
    }

    [Fact]
    public void Retinal_waves_on_an_electrode_array()
    {
        const string File = "retina_P9_spikes.txt";
        using var run = Measure("--burst-gap 2 --min-spikes 5", File);
        foreach (var channel in Expected(File, "channels").EnumerateObject())
        {
            AssertBursts(channel.Value, Cell(run, channel.Name));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("--spike-threshold 0")]
    public void Tonic_firing_in_two_sweeps_is_no_rhythm(string rule)
    {
        using var run = Measure(rule, "ic_ramp_tonic.abf");
        Assert.Equal(Numbers(Expected("ic_ramp_tonic.abf", "spikes_per_sweep")), Numbers(run["cells/IN0/spikes_per_sweep"]));
        Assert.Equal(("tonic", JsonValueKind.Null), (run["cells/IN0/regime"].GetString(), run["cells/IN0/period"].ValueKind));
    }

    [Fact]
    public void A_voltage_clamp_has_nothing_to_measure()
    {
        using var run = Measure("", "vc_step.atf");
        Assert.Empty(run["cells"].EnumerateObject());
        var sweeps = Ganglion.Recordings.Recording.Read([Paths.Shared("recordings", "vc_step.atf")]).Files[0].Channels
            .SelectMany(channel => ((Ganglion.Recordings.TraceChannel)channel).Sweeps).OrderBy(sweep => sweep.Start);
        Assert.Equal(Numbers(Expected("vc_step.atf", "column_means")), sweeps.Select(s => Math.Round(s.ToArray().Average(), 4)));
    }

    [Fact]
    public void A_step_response_has_bursts_and_no_rhythm()
    {
        const string File = "efel_initial_burst.txt";
        using var stated = Measure("--spike-threshold -30 --burst-gap 50 --min-spikes 2", File);
        using var inferred = Measure("", File);
        foreach (var cell in new[] { stated, inferred }.Select(run => Cell(run, File[..^4])))
        {
            Assert.Equal((9, 2, 3), (Number(cell, "spikes"), Number(cell, "bursts"), Number(cell, "spikes_per_burst")));
            Assert.Equal(("irregular", JsonValueKind.Null),
                (cell.GetProperty("regime").GetString(), cell.GetProperty("period").ValueKind));
        }
        // The reference gives the first sample past the crossing.
        var times = stated.Read("spikes.csv").TrimEnd().Split('\n').Skip(1).Select(line => double.Parse(line.Split(',')[1]));
        Assert.Equal(
            Numbers(Expected(File, "spike_times")), times, (sample, crossing) => sample - crossing is >= 0 and <= 0.1001);
    }

    private static Command Measure(string options, params string[] files) =>
        Command.Succeed($"measure --no-figures --json {options}", [.. files.Select(file => Paths.Shared("recordings", file))]);

    private static JsonElement Expected(params string[] keys) => keys.Aggregate(
        JsonElement.Parse(File.ReadAllText(Paths.Shared("recordings", "expected.json"))).GetProperty("files"),
        (node, key) => node.GetProperty(key));

    private static JsonElement Cell(Command run, string name) => run["cells"].GetProperty(name);

    private static double Number(JsonElement node, string key) => node.GetProperty(key).GetDouble();

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(item => item.GetDouble())];

    /// <summary>By default, to the five places that the answers have.</summary>
    private static void AssertBursts(JsonElement expected, JsonElement cell, double tolerance = 2e-5, double timeScale = 1)
    {
        Assert.Equal(Number(expected, "bursts"), Number(cell, "bursts"));
        if (expected.TryGetProperty("spikes", out var spikes)) Assert.Equal(spikes.GetDouble(), Number(cell, "spikes"));
        Assert.Equal(Number(expected, "mean_duty"), Number(cell, "duty_cycle"), tolerance);
        Assert.Equal(1, timeScale * Number(cell, "period") / Number(expected, "mean_period"), tolerance);
        Assert.Equal(1, timeScale * Number(cell, "burst_duration") / Number(expected, "mean_duration"), tolerance);
    }

    private static void AssertPhase(JsonElement expected, JsonElement cell, double tolerance = 1e-4) =>
        Assert.InRange(Circular.Distance(Number(expected, "mean"), Number(cell, "phase")), 0, tolerance);
}
