using System.Text.Json;

namespace Ganglion.Checks.Sweeps;

/// <summary>The whole reproduction against values from an independent program (RK4 in C).</summary>
public sealed class CardiacChecks(CardiacChecks.Reproduced reproduced) : IClassFixture<CardiacChecks.Reproduced>
{
    private Command Run => reproduced.Run;

    /// <summary>The deviations are those between seeds; the last is binomial.</summary>
    [Theory]
    [InlineData("kept_fraction", 0.978, 0.001)]
    [InlineData("r_squared_5a", 0.813, 0.002)]
    [InlineData("r_squared_5b", 0.743, 0.004)]
    [InlineData("r_squared_5c", 0.128, 0.007)]
    [InlineData("r_squared_6a", 0.937, 0.001)]
    [InlineData("r_squared_6b", 0.785, 0.003)]
    [InlineData("share_bursting_alone", 0.403, 0.002)]
    public void The_population_is_within_four_deviations(string key, double mean, double deviation) =>
        Assert.Equal(mean, Run["population/" + key].GetDouble(), 4 * deviation);

    /// <summary>The reference has one seed here. The two samples differ with a deviation of about 0.01, or less.</summary>
    [Theory]
    [InlineData("kept_fraction", 0.947)]
    [InlineData("r_squared_5a", 0.630)]
    [InlineData("r_squared_5b", 0.435)]
    [InlineData("r_squared_5c", 0.005)]
    [InlineData("r_squared_6a", 0.614)]
    [InlineData("r_squared_6b", 0.734)]
    public void The_population_at_the_printed_capacitance_agrees(string key, double value) =>
        Assert.Equal(value, Run["at_10_nf/population/" + key].GetDouble(), 4 * 0.01);

    [Theory]
    [InlineData("1", "examples.csv")]
    [InlineData("10", "examples-10nf.csv")]
    public void The_captions_networks_have_the_reference_periods_and_duty_cycles(string capacitance, string file)
    {
        var names = new Dictionary<string, string> { ["syn_x0"] = "silenced", ["syn_x2"] = "doubled" };
        var ours = Rows(Path.Combine(Run.Folder, file)).ToDictionary(row => (row["figure"], row["condition"]));
        var reference = Rows(Paths.Shared("reference", "cardiac-examples.csv")).Where(row => row["C_nF"] == capacitance).ToList();
        Assert.Equal(24, reference.Count);
        foreach (var (expected, cell) in reference.SelectMany(row => new[] { (row, "A"), (row, "B") }))
        {
            var row = ours[(expected["figure"], names.GetValueOrDefault(expected["condition"], expected["condition"]))];
            Assert.Equal(expected[$"duty_{cell}"] == "", row[$"{cell}.duty_cycle"] == "");
            if (expected[$"duty_{cell}"] == "") continue;
            Assert.Equal(1, double.Parse(row[$"{cell}.period"]) / double.Parse(expected[$"period_{cell}_ms"]), 0.005);
            Assert.Equal(double.Parse(expected[$"duty_{cell}"]), double.Parse(row[$"{cell}.duty_cycle"]), 0.003);
        }
    }

    [Fact]
    public void Silencing_changes_the_frequency_as_in_the_reference_in_every_bin()
    {
        var (ours, reference) = (Rows(Path.Combine(Run.Folder, "silencing.csv")),
            Rows(Paths.Shared("reference", "cardiac-silencing.csv")));
        Assert.Equal(reference.Count, ours.Count);
        foreach (var (row, expected) in ours.Zip(reference))
        {
            double median = double.Parse(row["median_change_percent"]), wanted = double.Parse(expected["median_freq_change_pct"]);
            Assert.Equal(Math.Sign(wanted), Math.Sign(median));
            // A median's error is about 1.25 times a mean's, and both samples have one.
            Assert.Equal(wanted, median, 4 * 1.25 * Math.Sqrt(2) * double.Parse(expected["sem_pct"]) + 0.01);
        }
    }

    [Fact]
    public void The_claims_that_fail_are_those_that_fail_in_the_reference()
    {
        string[] failing =
        [
            "Results", "Fig. 5A", "Fig. 5B", "Fig. 5C", "Fig. 5D left: at 1 nF, the duty", "Fig. 6A",
            "Fig. 6B: at 1 nF, the diff",
            "Fig. 7A: at 1 nF, the rhythm is faster", "Fig. 8D: at 1 nF, reversing at 0 mV, silencing",
            "Fig. 8E: at 1 nF, reversing at 15 mV, it slows", "Fig. 9B",
        ];
        // The reference has no value for doubling the synapses of the whole population.
        foreach (JsonElement claim in Run["claims"].EnumerateArray().Where(claim =>
            claim.GetProperty("basis").GetString() == "our inference" && claim.GetProperty("where").GetString() != "Fig. 7"))
        {
            string statement = claim.GetProperty("claim").GetString();
            Assert.True(failing.Any(statement.StartsWith) == (claim.GetProperty("verdict").GetString() == "does not reproduce"),
                claim.ToString());
        }
    }

    [Fact]
    public void Only_the_printed_capacitance_counts_as_printed()
    {
        Assert.All(Run["claims"].EnumerateArray(), claim => Assert.Equal(
            claim.GetProperty("claim").GetString().Contains("at 10 nF"), claim.GetProperty("basis").GetString() == "as printed"));
        Referee.Review(Run.Summary);
    }

    private static List<Dictionary<string, string>> Rows(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public sealed class Reproduced : IDisposable
    {
        internal Command Run { get; } = Command.Succeed("reproduce cardiac");

        public void Dispose() => Run.Dispose();
    }
}
