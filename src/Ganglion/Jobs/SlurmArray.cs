using System.Globalization;
using Ganglion.Ensembles;
using Ganglion.Input;

namespace Ganglion.Jobs;

/// <summary>What a user may choose about a job array.</summary>
/// <param name="Tasks">The number of shards; null leaves it to the size of the job.</param>
/// <param name="AtOnce">The most tasks that may run at a time.</param>
/// <param name="Sbatch">Options for sbatch, word by word.</param>
internal sealed record ArrayOptions(int? Tasks, int? AtOnce, IReadOnlyList<string> Sbatch);

/// <summary>A job array, and the job that merges its shards.</summary>
/// <param name="Array">The array's number in Slurm.</param>
/// <param name="Parts">The shards that the job was divided into. Task i computes shard i + 1.</param>
/// <param name="Merge">The merging job's number.</param>
internal sealed record Submission(string Array, int Parts, string Merge);

/// <summary>Computes what a journal lacks as a Slurm job array, a shard to a task.</summary>
/// <param name="journal">The job's journal, on a file system that the nodes share.</param>
/// <param name="directory">Where the scripts, the logs and the list of submissions go.</param>
/// <param name="command">The job's command line, quoted for a shell. --shard or --merge is added to it.</param>
internal sealed class SlurmArray(Journal journal, string directory, string command)
{
    private const int DefaultTasks = 100, MostFailedPolls = 10;
    private const string SubmissionExtension = ".submission", SubmissionFormat = "ganglion-slurm-1";

    public string Logs => Path.Combine(directory, "logs");

    /// <summary>
    /// Submits the shards that are neither finished nor in the queue, and returns them; null if there are none.
    /// </summary>
    /// <param name="options">The user's choices.</param>
    /// <param name="fewestUnits">Unless the user says otherwise, a task gets at least this many units.</param>
    public (Submission Jobs, List<int> Shards)? Submit(ArrayOptions options, int fewestUnits)
    {
        Directory.CreateDirectory(Logs);
        // The queue is read first, so that a task which ends in between counts as finished or as running, never as lost.
        var queued = QueuedShards();
        var missing = journal.Missing(journal.All);
        int parts = queued.Count > 0 ? queued[0].Parts : Parts(options, fewestUnits);
        var shards = Shard.Holding(missing, journal.All.Count, parts).Except(queued.Select(shard => shard.Number)).ToList();
        if (shards.Count == 0) return null;

        string tasks = Shard.List(shards.Select(number => number - 1)) + (options.AtOnce is { } most ? $"%{most}" : "");
        string script = Script($"shard-of-{parts}.sh", $"--shard \"$((SLURM_ARRAY_TASK_ID + 1))/{parts}\"");
        string array = Slurm.Submit([.. Defaults("%A_%a.log"), .. options.Sbatch, "--array=" + tasks], script);
        // Recorded at once, so that the array is not submitted twice even if the merging job is refused.
        Record(new Submission(array, parts, "-"));
        var awaited = Submissions().Select(each => each.Array).Intersect(Slurm.Queue().Select(line => line.Job)).Union([array]);
        string merge = Slurm.Submit(
            [.. Defaults("%j_merge.log"), .. options.Sbatch, "--dependency=afterany:" + string.Join(':', awaited)],
            Script("merge.sh", "--merge"));
        return (Record(new Submission(array, parts, merge)), shards);
    }

    /// <summary>Returns when the queue holds nothing of this job.</summary>
    public void Wait(Execution execution)
    {
        var jobs = Submissions().SelectMany(each => new[] { each.Array, each.Merge }).ToHashSet();
        double pause = 0.2;
        for (int most = 0, failures = 0; ; pause = Math.Min(1.1 * pause, 30))
        {
            try
            {
                int left = Slurm.Queue().Count(line => jobs.Contains(line.Job));
                if (left == 0) return;
                (most, failures) = (Math.Max(most, left), 0);
                execution.Progress?.Report(new JobProgress("Waiting for Slurm", most - left, most));
            }
            catch (IOException) when (++failures < MostFailedPolls)
            {
                // A busy controller times out now and then.
            }
            execution.Cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause));
            execution.Cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>The shards that wait or run.</summary>
    public List<Shard> QueuedShards()
    {
        var parts = Submissions().ToDictionary(each => each.Array, each => each.Parts);
        return [.. Slurm.Queue().Where(line => line.Task >= 0 && parts.ContainsKey(line.Job))
            .Select(line => new Shard(line.Task!.Value + 1, parts[line.Job]))];
    }

    private int Parts(ArrayOptions options, int fewestUnits)
    {
        int limit = Slurm.ArrayLimit();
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
        string folder = Logs.Contains('\\') ? Logs.Replace(@"\", @"\\") : Logs.Replace("%", "%%");
        return ["--job-name=ganglion", "--open-mode=append", $"--output={folder}/{log}"];
    }

    private string Script(string name, string options)
    {
        string path = Path.Combine(directory, name);
        Replace(path, $"#!/bin/sh\n{command} --threads \"${{SLURM_CPUS_PER_TASK:-1}}\" {options}\n");
        return path;
    }

    private Submission Record(Submission submission)
    {
        Replace(Path.Combine(directory, submission.Array + SubmissionExtension),
            $"{SubmissionFormat} {submission.Parts} {submission.Merge}\n");
        return submission;
    }

    private IEnumerable<Submission> Submissions() => Directory.EnumerateFiles(directory, "*" + SubmissionExtension).Select(path =>
        File.ReadAllText(path).Trim().Split(' ') is [SubmissionFormat, var parts, var merge]
            ? new Submission(Path.GetFileNameWithoutExtension(path), int.Parse(parts, CultureInfo.InvariantCulture), merge)
            : throw new InputException($"'{path}' is damaged, or was written by a newer Ganglion."));

    private static void Replace(string path, string text)
    {
        string partial = $"{path}.{Guid.NewGuid():N}";
        File.WriteAllText(partial, text);
        File.Move(partial, path, overwrite: true);
    }
}
