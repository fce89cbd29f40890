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
