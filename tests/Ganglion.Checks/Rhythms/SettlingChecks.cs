using Ganglion.Library;
using Ganglion.Rhythms;
using Ganglion.Xpp;

namespace Ganglion.Checks.Rhythms;

/// <summary>Runs that are told nothing of how long to last, against references that ran for a long fixed time.</summary>
public class SettlingChecks
{
    [Fact]
    public void The_swim_cell_settles_into_each_regime_of_its_map()
    {
        var rows = Csv.Rows(Paths.Shared("reference", "swim-cell.csv"))
            .FindAll(row => row["kind"] == "fig3" && row["tau_x_ms"] == "100" && !row["regime"].StartsWith("irregular"));
        var measured = Simulation.MeasureEach(ModelLibrary.Load("swim-cell"), ["delta_ca", "delta_x"],
            rows.ConvertAll(row => new Variant([double.Parse(row["delta_Ca"]), double.Parse(row["delta_x"])])),
            new() { Solver = new() { Tolerance = 1e-8 } });
        Assert.All(rows.Zip(measured), pair =>
        {
            var (row, cell) = (pair.First, pair.Second.Rhythm["SiN"]);
            // Bursts of one spike are evenly spaced spikes, which is tonic firing here.
            bool single = row["spikes_per_burst"] == "1.0";
            Assert.Equal(single ? "tonic" : row["regime"].Replace("quiescent", "silent"), NamedMeasure.NameOf(cell.Regime));
            if (row["period_s"] != "")
            {
                Assert.Equal(1,
                    (single ? 1 / cell.SpikeRate.Mean : cell.Period.Mean) / 1000 / double.Parse(row["period_s"]), 0.01);
            }
            if (row["rate_hz"] != "") Assert.Equal(1, 1000 * cell.SpikeRate.Mean / double.Parse(row["rate_hz"]), 0.01);
            if (row["v_rest_mV"] != "") Assert.Equal(double.Parse(row["v_rest_mV"]), cell.MaxVoltage.Value, 0.05);
        });
    }

    [Fact]
    public void The_gastric_mill_settles_into_each_rhythm_or_into_none()
    {
        var listing = ModelLibrary.Load(Paths.Shared("reference", "KNN-2015.ode")).WithCell("LG", "vL")
            .WithRule(new() { BurstThreshold = -33 });
        Assert.All(Csv.Rows(Paths.Shared("reference", "gastric.csv")), row =>
        {
            var changes = row["changes_from_listing"].Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(change => change.Split('='));
            var cell = Simulation.Measure(
                changes.Aggregate(listing, (model, change) => model.With(change[0], double.Parse(change[1])))).Rhythm["LG"];
            Assert.Equal(row["period_s"] == "" ? Regime.Silent : Regime.Bursting, cell.Regime);
            if (cell.Regime == Regime.Silent) return;
            Assert.Equal(double.Parse(row["period_s"]), cell.Period.Mean / 1000, 0.02);
            Assert.Equal(double.Parse(row["active_s"]), cell.BurstDuration.Mean / 1000, 0.02);
        });
    }
}
