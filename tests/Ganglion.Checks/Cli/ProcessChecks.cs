namespace Ganglion.Checks.Cli;

/// <summary>What only a process of its own can show.</summary>
public sealed class ProcessChecks
{
    [Theory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    public void A_signal_ends_a_job_cleanly(string signal, int status)
    {
        using var scratch = new Scratch();
        string[] endless = ["sweep", "morris-lecar", "--vary", "i_app=0:100:10000000", "--threads", "1", "--out", scratch["out"]];
        // A job that a script starts in the background inherits a SIGINT that is ignored.
        using var job = Programs.Start("env", ["--default-signal=INT", Paths.Tool, .. endless]);
        Assert.True(SpinWait.SpinUntil(() => Directory.Exists(scratch["out"]) || job.HasExited, TimeSpan.FromMinutes(2)));

        Programs.Succeed("bash", ["-c", $"kill -s {signal} {job.Id}"]);
        var end = Programs.Wait(job, seconds: 120);

        Assert.Equal(status, end.ExitCode);
        Assert.DoesNotContain("   at ", end.Error);
        Assert.False(File.Exists(scratch["out/summary.json"]));
    }

    [Fact]
    public void Two_first_runs_at_once_both_succeed_and_agree()
    {
        using var scratch = new Scratch();
        using var first = Programs.Start(Paths.Tool, ["run", "morris-lecar", "--json"], scratch.Path);
        var second = Programs.Run(Paths.Tool, ["run", "morris-lecar", "--json"], scratch.Path);
        var (status, output, _) = Programs.Wait(first);

        Assert.Equal((0, 0), (status, second.ExitCode));
        Assert.Equal(output, second.Output);
        Assert.Equal(
            second.Output, File.ReadAllText(Path.Combine(Directory.GetDirectories(scratch["results"]).Single(), "summary.json")));
    }

    [Fact]
    public void Output_to_a_full_disk_is_a_plain_error()
    {
        var run = Programs.Run("bash", ["-c", "\"$0\" models > /dev/full", Paths.Tool]);

        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith("error: No space left on device", run.Error);
    }

    [Theory]
    [InlineData("2> /dev/full")]
    [InlineData("2>&-")]
    public void A_standard_error_that_is_full_or_closed_changes_no_outcome(string redirection)
    {
        using var scratch = new Scratch();
        int Status(string line) =>
            Programs.Run("bash", ["-c", $"\"$0\" {line} {redirection}", Paths.Tool], scratch.Path).ExitCode;
        const string Sweep = "sweep morris-lecar --vary i_app=90,100 --no-figures --out out";

        // The second says that it resumes, and the third is refused.
        Assert.Equal([0, 0, 2], [Status(Sweep + " --shard 1/2"), Status(Sweep), Status("run absent")]);
        Assert.True(File.Exists(scratch["out/results.csv"]));
    }

    [Fact]
    public void A_stray_file_with_the_name_of_a_value_does_not_make_another_job()
    {
        using var scratch = new Scratch();
        string[] words = Command.Split("run morris-lecar --seed 1 --no-figures --json --out out");
        string first = Programs.Succeed(Paths.Tool, words, scratch.Path);
        scratch.Write("1", "stray");
        scratch.Write("morris-lecar", "stray");

        Assert.Equal(first, Programs.Succeed(Paths.Tool, words, scratch.Path));
    }

    [Fact]
    public void A_run_keeps_another_job_out_of_its_folder_until_it_is_killed()
    {
        using var scratch = new Scratch();
        string[] quick = Command.Split("run morris-lecar --no-figures --out out");
        using var endless =
            Programs.Start(Paths.Tool, Command.Split("run pyloric --duration 1e9 --every 1e5 --out out"), scratch.Path);
        bool IsAtWork() => Directory.Exists(scratch["out"]) && Directory.GetDirectories(scratch["out"]).Length > 0;
        Assert.True(SpinWait.SpinUntil(() => IsAtWork() || endless.HasExited, TimeSpan.FromMinutes(2)));

        var refused = Programs.Run(Paths.Tool, quick, scratch.Path);
        endless.Kill();
        Assert.Equal(137, Programs.Wait(endless).ExitCode);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("A different job is running", refused.Error);
        Programs.Succeed(Paths.Tool, quick, scratch.Path);
        Assert.Equal([scratch["out/.ganglion-job"]], Directory.GetFileSystemEntries(scratch["out"], ".*"));
    }

    [Fact]
    public void Numbers_do_not_follow_the_locale()
    {
        using var scratch = new Scratch();
        string Run(string locale) =>
            Programs.Succeed(Paths.Tool, ["run", "morris-lecar", "--duration", "1.5s", "--no-figures"], scratch.Path,
                new() { ["LC_ALL"] = locale });

        Assert.Equal(Run("C"), Run("de_DE.UTF-8"));
    }
}
