using System.Text.RegularExpressions;

namespace Ganglion.Checks.Jobs;

public sealed class CrashChecks
{
    private const int Rows = 6000;

    [Fact]
    public void A_sweep_killed_at_ten_random_moments_gives_the_same_table()
    {
        using var scratch = new Scratch();
        Programs.Succeed(Paths.Tool, Sweep(scratch["whole"], Rows));
        long whole = Journalled(scratch["whole"]);

        // The moments are set by progress, not by the clock, so they fall inside the job on a machine of any speed.
        var random = new Random(1);
        foreach (double share in Enumerable.Range(0, 10).Select(kill => 0.05 * (kill + random.NextDouble())))
        {
            using var process = Programs.Start(Paths.Tool, Sweep(scratch["killed"], Rows));
            long target = Math.Max((long)(share * whole), Journalled(scratch["killed"]) + 1);
            while (!process.HasExited && Journalled(scratch["killed"]) < target) Thread.Sleep(2);
            Thread.Sleep(random.Next(30));
            process.Kill();
            var killed = Programs.Wait(process);
            Assert.True(killed.ExitCode is 137 or 0, killed.Error);
        }

        var last = Programs.Run(Paths.Tool, Sweep(scratch["killed"], Rows));
        Assert.InRange(int.Parse(Regex.Match(last.Error, "Resuming: ([0-9,]+) of").Groups[1].Value.Replace(",", "")),
            0.4 * Rows, Rows);
        Assert.Equal(File.ReadAllBytes(scratch["whole/results.csv"]), File.ReadAllBytes(scratch["killed/results.csv"]));
        Assert.InRange(Journalled(scratch["killed"]), 0.99 * whole, 1.1 * whole);
    }

    [Fact]
    public void Two_first_runs_at_once_in_one_folder_both_succeed_and_agree()
    {
        using var scratch = new Scratch();
        using var first = Programs.Start(Paths.Tool, [.. Sweep(scratch["both"], 500), "--json"]);
        using var second = Programs.Start(Paths.Tool, [.. Sweep(scratch["both"], 500), "--json"]);
        var runs = new[] { first, second }.Select(process => Programs.Wait(process)).ToList();
        Programs.Succeed(Paths.Tool, Sweep(scratch["alone"], 500));

        Assert.All(runs, run => Assert.True(run.ExitCode == 0, run.Error));
        Assert.Equal(runs[0].Output, runs[1].Output);
        Assert.Equal(File.ReadAllBytes(scratch["alone/results.csv"]), File.ReadAllBytes(scratch["both/results.csv"]));
    }

    private static string[] Sweep(string folder, int rows) =>
        [.. Command.Split(
            $"sweep cardiac --sample A.g_ca=uniform(0,100) --count {rows} --duration 12s --threads 1 --no-figures --out"),
            folder];

    private static long Journalled(string folder) => new DirectoryInfo(Path.Combine(folder, ".state")) is { Exists: true } state
        ? state.GetFiles("*.journal").Sum(file => file.Length)
        : 0;
}
