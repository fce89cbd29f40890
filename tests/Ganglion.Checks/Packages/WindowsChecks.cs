namespace Ganglion.Checks.Packages;

/// <summary>Wine keeps Windows's rules for files: names ignore case, and an open file cannot be renamed.</summary>
[Collection(nameof(BuiltPackages))]
public sealed class WindowsChecks(Wine wine) : IClassFixture<Wine>
{
    private const string Sweep = "sweep morris-lecar --vary i_app=90,100 --no-figures --out out";

    [Theory]
    [InlineData("map leech-motif")]
    [InlineData("run pyloric")]
    [InlineData("sweep cardiac --vary g_gap=0:40:5 --parquet")]
    public void The_Windows_build_gives_the_tables_of_x64_Linux(string line)
    {
        using var scratch = new Scratch();

        wine.Succeed(line + " --out out", scratch.Path);

        NativeResults.AssertSame(BuiltPackages.Windows, line, scratch);
    }

    [Fact]
    public void A_users_file_that_differs_from_a_result_only_in_case_is_not_overwritten()
    {
        using var scratch = new Scratch();
        string mine = scratch.Write("out/Results.csv", "mine");

        var refused = wine.Run(Sweep, scratch.Path);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("exists and is not this job's", refused.Error);
        Assert.Equal([mine], Directory.GetFileSystemEntries(scratch["out"]));
        wine.Succeed(Sweep + " --force", scratch.Path);
        Assert.Equal("mine", File.ReadAllText(scratch["out/kept/Results.csv"]));
    }

    [Fact]
    public void A_result_that_is_open_elsewhere_is_named_and_neither_the_old_results_nor_the_new_are_lost()
    {
        using var scratch = new Scratch();
        wine.Succeed(Sweep, scratch.Path);
        string[] Shown() => [.. Directory.GetFiles(scratch["out"]).Where(path => !Path.GetFileName(path).StartsWith('.'))
            .Order().Select(File.ReadAllText)];
        string[] before = Shown();

        // The command prompt holds the file open for as long as the job runs.
        var held = wine.Run(@"run morris-lecar --no-figures --force --out out < out\results.csv", scratch.Path);

        Assert.Equal(1, held.ExitCode);
        Assert.Contains(@"'out\results.csv' is open in another program", held.Error);
        Assert.Equal(before, Shown());
        // Even a job that is then refused puts the waiting results in place.
        Assert.Equal(2, wine.Run(Sweep, scratch.Path).ExitCode);
        Assert.True(File.Exists(scratch["out/trace.csv"]));
        Assert.False(File.Exists(scratch["out/results.csv"]));
    }
}
