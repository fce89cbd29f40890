using System.Text.Json;
using Ganglion.Checks.Circuits;

namespace Ganglion.Checks.PhasePlanes;

/// <summary>One run of the swim paper, whose tables are compared with the reference values at their stated tolerances.</summary>
public sealed class SwimChecks(SwimChecks.Paper paper) : IClassFixture<SwimChecks.Paper>
{
    private static readonly List<ReferenceRow> Cell = ReferenceRow.Read(Paths.Shared("reference", "swim-cell.csv"));

    [Fact]
    public void The_regime_map_agrees()
    {
        var map = paper.Table("fig3-regimes").ToDictionary(row => (row["delta_ca"], row["delta_x"]));
        var regular = Cell.FindAll(row => row.Text("kind") == "fig3" && row.Text("regime") != "irregular_bursting");
        Assert.All(regular, row => AssertAlike(row, map[(row["delta_Ca"], row["delta_x"])]));
        Tally.Print($"Swim cell: {regular.Count} points of the regime map agree");
    }

    /// <summary>
    /// With its printed signs the h-current is negligible, so the cell must do what the reference's does without it.
    /// </summary>
    [Fact]
    public void The_cases_of_figure_6_agree_with_both_signs_of_the_h_current() => Assert.All(paper.Table("fig6-cases"), ours =>
        AssertAlike(Cell.Single(row => row.Text("label") == ours.Text("panel") && row["tau_x_ms"] == 100
            && row["g_h"] == (ours["v_h"] > 0 ? 0 : ours["g_h"])), ours));

    [Fact]
    public void The_fold_and_the_end_of_spiking_agree() => Assert.All(Cell.Where(row => row.Text("kind") == "snic"), row =>
    {
        var ours = paper.Table("fig4-fold").Single(other => other["ca"] == row["ca"]);
        Assert.Equal(row["x"], ours["x_fold"], 1e-5);
        Assert.Equal(row["x_spiking_ends"], ours["x_spiking_ends"], 1e-3);
    });

    [Fact]
    public void The_rebounds_agree() => Assert.All(Cell.Where(row => row.Text("kind") == "fig7_rebound"), row =>
    {
        var ours = paper.Table("fig7-rebound")
            .Single(other => other["delta_ca"] == row["delta_Ca"] && other["g"] == row["g_pulse"]);
        AssertNear(row["latency_s"], ours["latency_s"], 0.02);
        AssertNear(row["peak_rate_hz"], ours["peak_rate_hz"], 0.01);
        Assert.Equal(row["spikes_first_10s"], ours["spikes_in_10_s"], 1.0);
    });

    [Fact]
    public void The_synapses_mean_activations_agree()
    {
        var pairs = ReferenceRow.Read(Paths.Shared("reference", "swim-synapses.csv")).Where(row => row.Text("set") == "fig9")
            .Join(paper.Table("fig9-means"), row => row["I_app"] > 0
                ? row["I_app"]
                : row["delta_Ca"], row => row["value"], (row, ours) => (row, ours)).ToList();
        Assert.Equal(19, pairs.Count);
        Assert.All(pairs, pair =>
        {
            AssertNear(pair.row["rate_hz"], pair.ours["rate_hz"], 0.01);
            AssertNear(pair.row["mean_S_alpha"], pair.ours["alpha"], 0.02);
            AssertNear(pair.row["mean_S_second_order"], pair.ours["second_order"], 0.02);
            AssertNear(pair.row["mean_SM_dynamic"], pair.ours["dynamic"], 0.02);
            AssertNear(pair.row["mean_S_logistic"], pair.ours["logistic"], 0.02);
        });
    }

    [Fact]
    public void The_networks_agree()
    {
        var networks = JsonElement.Parse(File.ReadAllText(Paths.Shared("reference", "swim-networks.json")))
            .GetProperty("networks");
        Assert.All(networks.EnumerateArray(), network =>
        {
            string preset = "fig" + network.GetProperty("id").GetString().Replace('_', '-');
            var (result, ours) =
                (network.GetProperty("result"), paper.Table("networks").Single(row => row.Text("preset") == preset));
            Assert.All(["cell1", "cell2"], cell =>
                Assert.Equal(result.GetProperty(cell).GetProperty("state").GetString(), ours.Text(cell)));

            // What is left after the captions' collapse is irregular.
            if (preset.EndsWith("caption") || !result.GetProperty("cell1").TryGetProperty("period_s", out var period)) return;
            bool isHalfCentre = string.CompareOrdinal(preset, "fig14") < 0;
            AssertNear(period.GetDouble(), ours["period_s"], isHalfCentre ? 0.01 : 0.05);
            if (result.TryGetProperty("phase_lag", out var lag))
            {
                Assert.Equal(lag.GetDouble(), ours["lag"], isHalfCentre ? 0.01 : 0.03);
            }
        });
    }

    [Fact]
    public void The_loser_oscillates_below_threshold() =>
        AssertNear(7.5, paper.Table("networks").Single(row => row.Text("preset") == "fig13-weak")["period_s"], 0.01);

    [Theory]
    [InlineData("Fig. 6 A2", "reproduces", "as printed")]
    [InlineData("Fig. 6 C3: the cell's regime at ΔCa = 105", "does not reproduce", "as printed")]
    [InlineData("Fig. 6 C3: the cell's regime at ΔCa = 125", "reproduces after correction", "authors' code")]
    [InlineData("Sec. 2.10: the alpha synapse", "does not reproduce", "authors' code")]
    [InlineData("Fig. 11: with the printed synaptic threshold", "does not reproduce", "caption slip")]
    [InlineData("Fig. 11: strong inhibition", "reproduces after correction", "authors' code")]
    [InlineData("Fig. 15: with strong coupling", "reproduces after correction", "authors' code")]
    [InlineData("Fig. 17: with strong excitation the", "does not reproduce", "authors' code")]
    [InlineData("Fig. 17: with strong excitation and", "reproduces after correction", "our inference")]
    public void A_claim_has_the_verdict_and_basis_that_the_reference_notes_imply(string start, string verdict, string basis)
    {
        var claim = paper.Run["claims"].EnumerateArray().Single(each => each.GetProperty("claim").GetString().StartsWith(start));
        Assert.Equal((verdict, basis), (claim.GetProperty("verdict").GetString(), claim.GetProperty("basis").GetString()));
    }

    [Fact]
    public void Every_departure_and_figure_is_accounted_for() => Referee.Review(paper.Run.Summary);

    private static void AssertAlike(ReferenceRow row, ReferenceRow ours)
    {
        Assert.Equal((row.ToString(), row.Text("regime").Replace("quiescent", "silent")), (row.ToString(), ours.Text("regime")));
        if (row.Text("regime") == "quiescent") Assert.Equal(row["v_rest_mV"], ours["v_final"], 0.05);
        else if (row.Text("regime") == "tonic") AssertNear(row["rate_hz"], ours["rate_hz"], 0.01);
        else if (row["spikes_per_burst"] == 1) AssertNear(row["period_s"], 1 / ours["rate_hz"], 0.01);
        else AssertNear(row["period_s"], ours["period_s"], 0.01);
        if (row["spikes_per_burst"] > 1) Assert.Equal(row["spikes_per_burst"], ours["spikes_per_burst"]);
    }

    private static void AssertNear(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, share * Math.Abs(expected));

    public sealed class Paper : IDisposable
    {
        internal Command Run { get; } = Command.Succeed("reproduce swim");

        public void Dispose() => Run.Dispose();

        internal List<ReferenceRow> Table(string name) => ReferenceRow.Read(Path.Combine(Run.Folder, name + ".csv"));
    }
}
