using System.Text.Json;
using Ganglion.Reports.Writing;

namespace Ganglion.Checks.Jobs;

public sealed class SlurmChecks(Cluster cluster) : IClassFixture<Cluster>
{
    [Theory]
    [InlineData("sweep cardiac --sample 'A.g_ca=uniform(20, 100)' --count 60 --seed 3 --duration 10s", "results.csv",
        "statistics")]
    [InlineData("map leech-motif --grid 4 --cycles 10", "starts.csv", "rhythms")]
    public void An_array_with_a_task_cancelled_and_resubmitted_gives_the_local_results(string line, string table, string key)
    {
        using var scratch = new Scratch();
        string home = Directory.CreateDirectory(scratch["it's a \"folder\" $HOME `id`; 100%j"]).FullName,
        results = Path.Combine(home, "my results");
        Finished Ganglion(string options) =>
            Programs.Run(Paths.Tool, Command.Split($"{line} --no-figures --json {options}"), home, cluster.Variables);
        JsonElement Succeed(string options)
        {
            var run = Ganglion(options);
            Assert.True(run.ExitCode == 0, run.Error);
            return JsonElement.Parse(run.Output);
        }

        // The default partition is down, so nothing runs unless the user's options reach sbatch.
        const string OnSlurm = "--out 'my results' --slurm --tasks 50 --sbatch --partition=open";
        var first = Succeed($"{OnSlurm} --sbatch --hold --no-wait");
        Assert.Equal(Cluster.ArrayLimit, first.GetProperty("shards").GetArrayLength());
        Assert.Equal(0, Succeed($"{OnSlurm} --no-wait").GetProperty("shards").GetArrayLength());

        string array = first.GetProperty("array").GetString();
        cluster.Command("scancel", $"{array}_1");
        cluster.Command("scontrol", "release", $"{array}_0,{array}_2,{first.GetProperty("merge")}");
        var local = Succeed("--out local");
        cluster.WaitUntilIdle();
        Assert.False(File.Exists(Path.Combine(results, table)));

        Assert.Equal(
            [2], Succeed($"{OnSlurm} --no-wait").GetProperty("shards").EnumerateArray().Select(shard => shard.GetInt32()));
        cluster.WaitUntilIdle();
        Assert.Equal(File.ReadAllBytes(Path.Combine(home, "local", table)), File.ReadAllBytes(Path.Combine(results, table)));
        Assert.Equal(local.GetProperty(key).ToString(), Succeed(OnSlurm).GetProperty(key).ToString());
    }

    [Fact]
    public void A_cancelled_merge_is_submitted_again_and_a_whole_node_gives_a_task_its_threads()
    {
        using var scratch = new Scratch();
        var first = Submit(scratch, "--sbatch '--hold --quiet --exclusive'");
        cluster.Command("scancel", first.GetProperty("merge").GetString());

        var second = Submit(scratch, "--sbatch --exclusive");
        cluster.Command("scontrol", "release", first.GetProperty("array").GetString());
        cluster.WaitUntilIdle();

        Assert.Equal(JsonValueKind.Null, second.GetProperty("array").ValueKind);
        Assert.Contains(
            $"--threads {Cluster.Cores} --merge", SummaryFile.Read(scratch["out"]).GetProperty("command").GetString());
    }

    [Fact]
    public void Force_takes_the_earlier_jobs_tasks_out_of_the_queue()
    {
        using var scratch = new Scratch();
        Submit(scratch, "--sbatch --hold");

        Programs.Succeed(Paths.Tool, Command.Split("run morris-lecar --out out --force"), scratch.Path, cluster.Variables);

        Assert.Equal("", cluster.Command("squeue", "--noheader"));
        Assert.False(Directory.Exists(scratch["out/.state"]));
    }

    [Fact]
    public void By_default_the_command_waits_and_prints_the_results()
    {
        using var scratch = new Scratch();
        string[] words = Command.Split(
            "sweep cardiac --vary g_gap=5:40:8 --no-figures --slurm --tasks 2%1 --sbatch '-p open --comment=\"two words\"'");
        Assert.Contains("8 circuits: 8 ok.", Programs.Succeed(Paths.Tool, words, scratch.Path, cluster.Variables));

        var refused = Programs.Run(Paths.Tool, Command.Split("sweep cardiac --vary g_gap=1,2 --slurm --sbatch '-p absent'"),
            scratch.Path, cluster.Variables);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("invalid partition", refused.Error, StringComparison.OrdinalIgnoreCase);
    }

    private JsonElement Submit(Scratch scratch, string options) => JsonElement.Parse(Programs.Succeed(Paths.Tool,
        Command.Split(
            $"sweep cardiac --vary g_gap=5,10 --no-figures --json --out out --slurm --no-wait --sbatch -popen {options}"),
        scratch.Path, cluster.Variables));
}
