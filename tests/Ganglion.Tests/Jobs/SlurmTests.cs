using Ganglion.Input;
using Ganglion.Jobs;

namespace Ganglion.Tests.Jobs;

/// <summary>What Ganglion asks of Slurm, against a stand-in. The slow checks use a real cluster.</summary>
public sealed class SlurmTests : IDisposable
{
    private readonly Scratch folder = new();
    private readonly List<(string Number, string Cluster, string Script, string[] Options)> queue = [];
    private readonly List<double> pauses = [];
    private readonly Journal journal;
    private int lastNumber;

    public SlurmTests() => journal = new Journal(folder.Path, "job", "equations", new Squares(4));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_cancelled_merge_is_submitted_again_and_a_queued_one_is_not()
    {
        var first = Submit();
        Assert.Equal((null, null, 1), Submit() is var same ? (same.Array, same.Merge, same.Queued) : default);

        queue.RemoveAll(job => job.Number == first.Merge.Job.Number);
        var second = Submit();

        Assert.Null(second.Array);
        Assert.Contains($"--dependency=afterany:{first.Array.Job.Number}", queue.Single(job => job.Number == "3").Options);
    }

    [Fact]
    public void A_repeat_that_asks_for_other_files_gets_a_merge_that_writes_them()
    {
        Submit();
        Submitted Repeat() => new SlurmArray(journal, Records(), "job", "ganglion --parquet").Submit(new(1, null, []), 1, true);

        Assert.NotNull(Repeat().Merge);
        Assert.Contains("--parquet", File.ReadAllText(queue[^1].Script));
        Assert.Null(Repeat().Merge);
        Assert.Equal(3, queue.Count);
    }

    [Theory]
    [InlineData("sweep --slurm --out here -- a.ode", "sweep a.ode --out there")]
    [InlineData("sweep --slurm --seed 1 -- --force", "sweep --seed 1 ./--force --out there")]
    public void Options_can_be_added_to_a_tasks_command_after_a_double_dash(string given, string expected) =>
        Assert.Equal(expected.Split(' '), Ganglion.Cli.Shards.TaskArguments(given.Split(' '), "there"));

    [Fact]
    public void Finished_shards_get_a_merging_job_only_for_one_who_does_not_wait()
    {
        journal.Compute([journal.All], new());

        Assert.Null(Array().Submit(new(1, null, []), 1, mergesAlone: false));
        Assert.NotNull(Submit().Merge);
        Assert.EndsWith("merge.sh", queue.Single().Script);
    }

    [Theory]
    [InlineData("--quiet", null)]
    [InlineData("-Q", null)]
    [InlineData("-HQ", "-H")]
    public void A_quiet_sbatch_still_gives_its_number(string option, string? passedOn)
    {
        Assert.Equal("1", Submit(option).Array.Job.Number);
        Assert.Equal(passedOn, queue[0].Options.SingleOrDefault(word => !word.StartsWith("--")));
    }

    [Fact]
    public void An_sbatch_that_gives_no_number_is_not_called_a_refusal() =>
        Assert.Contains("gave no job number", Assert.Throws<InputException>(() => Submit("--test-only")).Message);

    [Fact]
    public void A_job_is_followed_and_cancelled_on_the_cluster_that_took_it()
    {
        Submit("--clusters=far,near");

        Assert.Equal(["far", "far"], queue.Select(job => job.Cluster));
        Assert.Equal("--clusters=far", queue[1].Options.Last(word => word.StartsWith("--clusters")));
        Assert.Null(Submit().Array);
        Assert.Equal(["2", "1"], Records().Cancel("job".Equals, new()).Select(job => job.Number));
        Assert.Empty(queue);
    }

    [Fact]
    public void A_copy_of_the_folder_does_not_cancel_the_originals_jobs()
    {
        Submit();
        foreach (string path in Directory.GetFiles(folder["slurm"]))
        {
            folder.Write($"copy/slurm/{Path.GetFileName(path)}", File.ReadAllText(path));
        }

        Assert.Empty(new Submissions(folder["copy"], "", new Slurm(Answer)).Cancel("job".Equals, new()));
        Assert.Equal(2, queue.Count);
    }

    [Fact]
    public void Waiting_an_hour_asks_Slurm_a_few_dozen_times()
    {
        Submit();

        Records(endsAfterSeconds: 3600).Wait("job".Equals, new());

        Assert.InRange(pauses.Count, 30, 45);
        Assert.Equal(pauses.Order(), pauses);
        Assert.Equal((2, 120), (pauses[0], pauses[^1]));
    }

    [Fact]
    public void Submissions_in_the_first_format_are_still_awaited()
    {
        folder.Write("slurm/7.submission", "ganglion-slurm-1 1 8\n");
        queue.AddRange([("7", "", folder["slurm/shard-of-1.sh"], ["--array=0"]), ("8", "", folder["slurm/merge.sh"], [])]);

        Assert.Equal((null, null, 1), Submit() is var same ? (same.Array, same.Merge, same.Queued) : default);
    }

    private Submissions Records(double endsAfterSeconds = double.PositiveInfinity) => new(folder.Path, "job", new Slurm(Answer))
    {
        Pause = (time, _) =>
        {
            pauses.Add(time.TotalSeconds);
            if (pauses.Sum() > endsAfterSeconds) queue.Clear();
        },
    };

    private SlurmArray Array() => new(journal, Records(), "job", "ganglion");

    private Submitted Submit(params string[] sbatch) => Array().Submit(new(1, null, sbatch), 1, mergesAlone: true);

    private (int, string, string) Answer(string program, string[] words)
    {
        string cluster = words.LastOrDefault(word => word.StartsWith("--clusters="))?.Split('=', ',')[1] ?? "";
        switch (program)
        {
            case "sbatch" when words.Contains("--test-only"):
                return (0, "", "sbatch: Job 1 to start at noon");
            case "sbatch":
                queue.Add(($"{++lastNumber}", cluster, words[^1], words[..^1]));
                bool isQuiet = words[..^1].Any(word => word == "--quiet" || (word[1] != '-' && word.Contains('Q')));
                return (0, isQuiet ? "" : $"{lastNumber};{cluster}".TrimEnd(';') + "\n", "");
            case "squeue":
                var lines = queue.Where(job => job.Cluster == cluster)
                    .Select(job => $"{job.Number} {(job.Options.Contains("--array=0") ? "0" : "N/A")} {job.Script}\n");
                return (0, (cluster == "" ? "" : $"CLUSTER: {cluster}\n") + string.Concat(lines), "");
            case "scancel":
                queue.RemoveAll(job => job.Cluster == cluster && words.Contains(job.Number));
                break;
        }
        return (0, "", "");
    }
}
