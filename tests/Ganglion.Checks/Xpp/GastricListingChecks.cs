namespace Ganglion.Checks.Xpp;

/// <summary>The gastric mill paper's own .ode listing, unchanged.</summary>
public class GastricListingChecks
{
    public static TheoryData<string> Cases => [.. Table().Select(row => row[0])];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_listing_gives_the_reference_durations(string name)
    {
        string[] row = Table().Single(each => each[0] == name);
        string changes =
            string.Concat(row[2].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(change => " --set " + change));
        using var run = Command.Succeed(
            $"run --cell LG=vL --burst-threshold -33 --duration 500000 --transient 300000 --every 1000 --no-figures{changes}",
            Paths.Shared("reference", "KNN-2015.ode"));
        if (row[3].StartsWith("rest"))
        {
            Assert.Equal(System.Text.Json.JsonValueKind.Null, run["cells/LG/period"].ValueKind);
            Assert.Equal("silent", run["cells/LG/regime"].GetString());
            return;
        }
        double period = run["cells/LG/period"].GetDouble() / 1000, active = run["cells/LG/burst_duration"].GetDouble() / 1000;
        Assert.Equal(double.Parse(row[4]), period, 0.02);
        Assert.Equal(double.Parse(row[5]), active, 0.02);
        Assert.Equal(double.Parse(row[6]), period - active, 0.02);
    }

    private static IEnumerable<string[]> Table() =>
        File.ReadLines(Paths.Shared("reference", "gastric.csv")).Skip(1).Select(line => line.Split(','));
}
