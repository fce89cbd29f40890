using Ganglion.Input;

namespace Ganglion.Jobs;

/// <summary>What a user may choose about a job array.</summary>
/// <param name="Tasks">The number of shards; null leaves it to the size of the job.</param>
/// <param name="AtOnce">The most tasks that may run at a time.</param>
/// <param name="Sbatch">Options for sbatch, word by word.</param>
internal sealed record ArrayOptions(int? Tasks, int? AtOnce, IReadOnlyList<string> Sbatch);

/// <summary>What it took to have the queue lead to a job's results.</summary>
/// <param name="Array">The array that was submitted, if one was needed.</param>
/// <param name="Shards">Its shards.</param>
/// <param name="Merge">The merging job that was submitted, if one was needed.</param>
/// <param name="Queued">The shards that were in the queue already.</param>
internal sealed record Submitted(Submission? Array, List<int> Shards, Submission? Merge, int Queued);

/// <summary>Computes what a journal lacks as a Slurm job array, a shard to a task, and merges the shards in a last job.</summary>
/// <param name="journal">The job's journal, on a file system that the nodes share.</param>
/// <param name="submissions">What has been submitted from its folder.</param>
/// <param name="owner">The job's fingerprint.</param>
/// <param name="command">The job's command line, quoted for a shell. --shard or --merge is added to it.</param>
internal sealed class SlurmArray(Journal journal, Submissions submissions, string owner, string command)
{
    private const int DefaultTasks = 100;
    private const string ShardScript = "shard-of-*.sh", MergeScript = "merge.sh";

    /// <summary>Slurm sets the first only for --cpus-per-task. The second is what --exclusive gives a task.</summary>
    private const string Threads = "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}";

    /// <summary>The names of the scripts, as patterns.</summary>
    public static IReadOnlyList<string> Scripts => [ShardScript, MergeScript];

    /// <summary>
    /// Submits the shards that are neither finished nor in the queue, and a merging job unless one waits for all that are in
    /// the queue. Returns null where the shards are finished and nothing is queued or was submitted.
    /// </summary>
    /// <param name="options">The user's choices.</param>
    /// <param name="fewestUnits">Unless the user says otherwise, a task gets at least this many units.</param>
    /// <param name="mergesAlone">Whether to submit a merging job even if every shard is finished.</param>
    public Submitted? Submit(ArrayOptions options, int fewestUnits, bool mergesAlone)
    {
        Directory.CreateDirectory(submissions.Logs);
        // The queue is read first, so that a task which ends in between counts as finished or as running, never as lost.
        var queue = submissions.Queued(owner.Equals).ToLookup(line => line.Submission.IsMerge);
        var arrays = queue[false].Select(line => line.Submission).Distinct().ToList();
        var missing = journal.Missing(journal.All);
        if (missing.Count == 0 && queue.Count == 0 && !mergesAlone) return null;

        int parts = arrays is [var first, ..] ? first.Parts : Parts(options, fewestUnits);
        List<int> shards =
            [.. Shard.Holding(missing, journal.All.Count, parts).Except(queue[false].Select(line => line.Task + 1 ?? 0))];
        Submission? array = null, merge = null;
        if (shards.Count > 0)
        {
            string tasks = Shard.List(shards.Select(number => number - 1)) + (options.AtOnce is { } most ? $"%{most}" : "");
            string script = Script(ShardScript.Replace("*", $"{parts}"), $"--shard \"$((SLURM_ARRAY_TASK_ID + 1))/{parts}\"");
            arrays.Add(array = Send(script, "%A_%a.log", ["--array=" + tasks], parts, []));
        }
        string[] awaited = [.. arrays.Select(each => each.Job.Number)];
        // Slurm has its own copy of a queued script, which would miss a later --parquet or the like.
        string queued = Path.Combine(submissions.Folder, MergeScript);
        bool hasChanged = File.Exists(queued) && File.ReadAllText(queued) != TextOf("--merge");
        if (hasChanged || !queue[true].Any(line => awaited.All(line.Submission.Awaits.Contains)))
        {
            string[] order = awaited.Length == 0 ? [] : ["--dependency=afterany:" + string.Join(':', awaited)];
            merge = Send(Script(MergeScript, "--merge"), "%j_merge.log", order, 0, awaited);
        }
        return new Submitted(array, shards, merge, queue[false].Count());

        // Each is recorded at once, so that an array is not submitted twice even if its merging job is refused.
        Submission Send(string script, string log, string[] own, int parts, string[] awaits)
        {
            // A job can only wait for those on its own cluster, so all go where the first went.
            string[] there = arrays is [var earlier, ..] ? earlier.Job.There : [];
            var job = submissions.Slurm.Submit([.. Defaults(log), .. options.Sbatch, .. there, .. own], script);
            var submission = new Submission(job, owner, parts, awaits);
            submissions.Add(submission);
            return submission;
        }
    }

    private int Parts(ArrayOptions options, int fewestUnits)
    {
        int limit = submissions.Slurm.ArrayLimit();
        if (limit == 0)
        {
            throw new InputException("Job arrays are switched off on this cluster. Submit jobs of your own with --shard I/N.");
        }
        long wanted = options.Tasks ?? Math.Clamp(journal.All.Count / fewestUnits, 1, DefaultTasks);
        return (int)Math.Max(1, Math.Min(Math.Min(wanted, journal.All.Count), limit));
    }

    /// <summary>They come before the user's options, which therefore override them.</summary>
    private string[] Defaults(string log)
    {
        // Slurm expands % in a log's name, unless the name has a backslash; then the tasks share one log.
        string logs = submissions.Logs, folder = logs.Contains('\\') ? logs.Replace(@"\", @"\\") : logs.Replace("%", "%%");
        return ["--job-name=ganglion", "--open-mode=append", $"--output={folder}/{log}"];
    }

    private string Script(string name, string options)
    {
        string path = Path.Combine(submissions.Folder, name);
        WholeFile.Write(path, TextOf(options));
        return path;
    }

    private string TextOf(string options) => $"#!/bin/sh\n{command} --threads \"{Threads}\" {options}\n";
}
