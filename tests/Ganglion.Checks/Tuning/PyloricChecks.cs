namespace Ganglion.Checks.Tuning;

public class PyloricChecks
{
    private const string H = "0.040:0.042", K2 = "-0.0107:-0.003", Driver = $"--free AB.theta_h={H} --free AB.theta_k2={K2}";

    private static string Settings(Command tuned) =>
        string.Concat(
            tuned["parameters"].EnumerateObject().Select(parameter => $" --set {parameter.Name}={parameter.Value.GetRawText()}"));

    [Fact]
    public void The_reproduction_agrees_with_the_reference_tables()
    {
        using var run = Command.Succeed("reproduce pyloric --no-figures");
        foreach (string name in (string[])["table1", "table2"])
        {
            var (computed, reference) = (Csv.Rows(Path.Combine(run.Folder, name + ".csv")),
                Csv.Rows(Paths.Shared("reference", $"pyloric-{name}.csv")));
            Assert.Equal(80, computed.Count);
            Assert.All(computed.Zip(reference), pair => Compare(pair.First, pair.Second));
        }

        string Verdict(string start) => run["claims"].EnumerateArray()
            .Single(claim => claim.GetProperty("claim").GetString().StartsWith(start)).GetProperty("verdict").GetString();
        Assert.All(["Fig. 8C: LP's", "Fig. 1B: the cell bursts"], claim => Assert.Equal("does not reproduce", Verdict(claim)));
        Assert.All(["Fig. 8C: with", "Fig. 1A", "Fig. 1C", "Fig. 1D", "Fig. 1E", "Fig. 3C"],
            claim => Assert.Equal("reproduces after correction", Verdict(claim)));
        Assert.Equal(20, run["ensemble2_one_parameter/periods_held"].GetInt32());
        Referee.Review(run.Summary);
        Assert.Equal(0.0413580465809, run["cornerstone/follower_fold"].GetDouble(), 1e-11);
        Assert.Equal(-0.01050535, run["cornerstone/theta_k2"].GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(23)]
    public void The_driver_is_tuned_from_bounds_alone(double period)
    {
        using var tuned =
            Command.Succeed($"tune pyloric {Driver} --no-figures --target AB.period={period} --target AB.duty_cycle=1/3");
        using var fresh = Command.Succeed(
            $"run cornerstone --tolerance 1e-12 --duration {3 * period} --transient {period} --every 1 "
            + $"--no-figures{Settings(tuned).Replace("AB.", "")}");
        Assert.Equal(period, fresh["cells/cell/period"].GetDouble(), 0.005 * period);
        Assert.Equal(1.0 / 3, fresh["cells/cell/duty_cycle"].GetDouble(), 0.01);
    }

    [Theory]
    [
        InlineData(1, $"--free AB.theta_h,LP.theta_h,PY.theta_h={H} --free AB.theta_k2,LP.theta_k2,PY.theta_k2={K2}",
            1.0 / 3, 2.0 / 3),
    ]
    [InlineData(2, $"{Driver} --free LP.theta_k2={K2} --free PY.theta_k2={K2}", 0.25, 0.7)]
    [InlineData(3, $"{Driver} --free PY.theta_h={H}", 1.0 / 3, 2.0 / 3)]
    [InlineData(4, $"{Driver} --free LP.theta_k2={K2} --free PY.theta_h={H}", 1.0 / 3, 2.0 / 3)]
    public void Each_ensemble_is_tuned_to_its_phases_at_an_unlisted_period(int ensemble, string free, double lp, double py)
    {
        string circuit = $"pyloric --preset ensemble{ensemble}";
        using var tuned = Command.Succeed(
            $"tune {circuit} --no-figures {free} --target AB.period=1.4 --target LP.phase={lp} --target PY.phase={py}");
        using var fresh = Command.Succeed($"run {circuit} --every 1 --no-figures{Settings(tuned)}");
        Assert.Equal(1.4, fresh["cells/AB/period"].GetDouble(), 0.007);
        Assert.Equal(lp, fresh["cells/LP/phase"].GetDouble(), 0.01);
        Assert.Equal(py, fresh["cells/PY/phase"].GetDouble(), 0.01);
    }

    [Fact]
    public void A_published_ode_model_is_tuned_and_its_series_is_a_table_for_sweep()
    {
        const string Cell = "--cell LG=vL --burst-threshold -33 --set gP=0 --no-figures";
        string model = Paths.Shared("reference", "KNN-2015.ode");
        using var tuned =
            Command.Succeed(
                $"tune {Cell} --free taulo=2000:30000 --free tauhi=1000:20000 --target LG.period=15000,25000 --target "
                + "LG.duty_cycle=0.5", model);
        using var swept = Command.Succeed($"sweep {Cell} --duration 200000 --transient 80000 --table",
            Path.Combine(tuned.Folder, "parameters.csv"), model);
        var rows = Csv.Rows(Path.Combine(swept.Folder, "results.csv"));
        Assert.Equal(15000, double.Parse(rows[0]["LG.period"]), 75.0);
        Assert.Equal(25000, double.Parse(rows[1]["LG.period"]), 125.0);
        Assert.All(rows, row => Assert.Equal(0.5, double.Parse(row["LG.duty_cycle"]), 0.01));
    }

    private static void Compare(Dictionary<string, string> computed, Dictionary<string, string> reference)
    {
        Assert.Equal(1, double.Parse(computed["AB.period"]) / double.Parse(reference["period_s"]), 1e-4);
        Assert.Equal(reference["triphasic"] == "yes", computed["triphasic"] == "true");
        // In these rows the followers' bursts vary from cycle to cycle.
        bool varies = int.Parse(reference["ensemble"]) >= 3 && int.Parse(reference["trajectory"]) <= 2;
        (string Ours, string Theirs, double Tolerance)[] measures =
            [
                ("duty_cycle", "duty", varies ? 0.015 : 0.001),
                ("phase", "phase", varies ? 0.015 : 0.001),
                ("spikes_per_burst", "spikes", varies ? 2 : 1),
            ];
        foreach (var (cell, (ours, theirs, tolerance)) in from cell in new[] { "AB", "LP", "PY" }
                                                          from measure in measures
                                                          select (cell, measure))
        {
            var (expected, found) = (reference[$"{cell}_{theirs}"], computed[$"{cell}.{ours}"]);
            if (expected is "" or "0") Assert.Equal("", found);
            else Assert.Equal(double.Parse(expected), double.Parse(found), tolerance);
        }
    }
}
