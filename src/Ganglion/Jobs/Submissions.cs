using System.Globalization;
using Ganglion.Ensembles;
using Ganglion.Input;

namespace Ganglion.Jobs;

/// <summary>One job that was given to Slurm.</summary>
/// <param name="Job">Its number.</param>
/// <param name="Owner">The fingerprint of the job that it works for.</param>
/// <param name="Parts">For an array, the shards in all: task i computes shard i + 1. For a merging job, 0.</param>
/// <param name="Awaits">For a merging job, the numbers of the arrays that it waits for.</param>
internal sealed record Submission(SlurmJob Job, string Owner, int Parts, IReadOnlyList<string> Awaits)
{
    public bool IsMerge => Parts == 0;
}

/// <summary>What has been given to Slurm from one result folder: a file for each job, its scripts and its logs.</summary>
/// <param name="state">The folder's resumable state.</param>
/// <param name="firstOwner">The job that the first format's submissions, which name none, belong to.</param>
/// <param name="slurm">Slurm's commands.</param>
internal sealed class Submissions(string state, string firstOwner, Slurm slurm)
{
    private const string Extension = ".submission", FirstFormat = "ganglion-slurm-1", Format = "ganglion-slurm-2", None = "-";
    private const int MostFailedPolls = 10;

    /// <summary>Each squeue is a call to the controller, which its manual asks that a loop not burden.</summary>
    private const double FirstPauseInSeconds = 2, PauseGrowth = 1.5, LongestPauseInSeconds = 120;

    public Slurm Slurm => slurm;

    public string Folder { get; } = Path.GetFullPath(Path.Combine(state, "slurm"));

    public string Logs => Path.Combine(Folder, "logs");

    /// <summary>Lets time pass. A test puts a record of the pauses in its place.</summary>
    public Action<TimeSpan, CancellationToken> Pause { get; init; } = (time, stop) => stop.WaitHandle.WaitOne(time);

    public List<Submission> All() => [.. Records().SelectMany(Read)];

    public void Add(Submission submission)
    {
        var (number, cluster) = submission.Job;
        string name = cluster.Length == 0 ? number : $"{number}.{Uri.EscapeDataString(cluster)}";
        string[] words = [Format, submission.Owner, number, cluster.Length == 0 ? None : cluster, $"{submission.Parts}"];
        WholeFile.Write(Path.Combine(Folder, name + Extension), string.Join(' ', words.Concat(submission.Awaits)));
    }

    /// <summary>What waits or runs for some owners.</summary>
    public List<(Submission Submission, int? Task)> Queued(Func<string, bool> owners)
    {
        var known = All().Where(each => owners(each.Owner)).DistinctBy(each => each.Job).ToDictionary(each => each.Job);
        // A number alone may be another job's: in a copy of the folder, or after Slurm has begun counting again.
        var scripts = slurm.Queue(known.Keys).GroupBy(line => line.Script).Where(lines => IsHere(lines.Key));
        return [.. scripts.SelectMany(lines => lines).Select(line => (known[line.Job], line.Task))];
    }

    /// <summary>Returns when the queue holds nothing for some owners.</summary>
    public void Wait(Func<string, bool> owners, Execution execution)
    {
        double pause = FirstPauseInSeconds;
        for (int most = 0, failures = 0; ; pause = Math.Min(PauseGrowth * pause, LongestPauseInSeconds))
        {
            Pause(TimeSpan.FromSeconds(pause), execution.Cancellation);
            execution.Cancellation.ThrowIfCancellationRequested();
            try
            {
                int left = Queued(owners).Count;
                if (left == 0) return;
                (most, failures) = (Math.Max(most, left), 0);
                execution.Progress?.Report(new JobProgress("Waiting for Slurm", most - left, most));
            }
            catch (IOException) when (++failures < MostFailedPolls)
            {
                // A busy controller times out now and then.
            }
        }
    }

    /// <summary>Takes the jobs of some owners out of the queue, and returns them once they have left it.</summary>
    public List<SlurmJob> Cancel(Func<string, bool> owners, Execution execution)
    {
        // Merging jobs go first, since the end of an array would start them.
        List<SlurmJob> jobs =
            [.. Queued(owners).OrderBy(line => !line.Submission.IsMerge).Select(line => line.Submission.Job).Distinct()];
        if (jobs.Count == 0) return jobs;
        slurm.Cancel(jobs);
        Wait(owners, execution);
        return jobs;
    }

    /// <summary>The logs and records of some owners' jobs, and the scripts if no others are left to use them.</summary>
    public List<string> FilesOf(Func<string, bool> owners)
    {
        var records = Records().ToLookup(path => Read(path).All(each => owners(each.Owner)));
        var numbers = records[true].SelectMany(Read).Select(each => each.Job.Number).ToHashSet();
        if (numbers.Count == 0) return [];
        var logs = Directory.Exists(Logs) ? Directory.GetFiles(Logs, "*_*.log") : [];
        return
        [
            .. logs.Where(log => numbers.Contains(Path.GetFileName(log).Split('_')[0])),
            .. records[false].Any() ? [] : SlurmArray.Scripts.SelectMany(name => Directory.GetFiles(Folder, name)),
            .. records[true],
        ];
    }

    private string[] Records() => Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*" + Extension) : [];

    private bool IsHere(string? script) =>
        script is null || (Path.GetDirectoryName(script) is { Length: > 0 } home && Disk.RealPath(home) == Disk.RealPath(Folder));

    private Submission[] Read(string path)
    {
        static int? Count(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int parts) ? parts : null;
        switch (File.ReadAllText(path).Trim().Split(' '))
        {
            case [Format, var owner, var number, var cluster, var shards, .. var awaits] when Count(shards) is { } parts:
                return [new(new(number, cluster == None ? "" : cluster), owner, parts, awaits)];
            case [FirstFormat, var shards, var merge] when Count(shards) is { } parts:
                var array = new Submission(new(Path.GetFileNameWithoutExtension(path), ""), firstOwner, parts, []);
                return merge == None ? [array] : [array, new(new(merge, ""), firstOwner, 0, [array.Job.Number])];
            case [""]:
                // The first format was not synced, so a power cut could leave it empty.
                return [];
            default:
                throw new InputException($"'{path}' is damaged, or was written by a newer Ganglion.");
        }
    }
}
