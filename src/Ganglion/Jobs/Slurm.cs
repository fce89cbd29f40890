using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Ganglion.Input;

namespace Ganglion.Jobs;

/// <summary>A job's number, which means nothing without its cluster. That is empty for the local one.</summary>
internal readonly record struct SlurmJob(string Number, string Cluster)
{
    /// <summary>The option that takes a command to this job's cluster.</summary>
    public string[] There => Cluster.Length == 0 ? [] : ["--clusters=" + Cluster];
}

/// <summary>A job that waits or runs, or one task of such an array.</summary>
/// <param name="Job">The job.</param>
/// <param name="Task">The task's index; null for a plain job.</param>
/// <param name="Script">The path of the script that was submitted, where Slurm tells it.</param>
internal sealed record QueueLine(SlurmJob Job, int? Task, string? Script);

/// <summary>Slurm's commands. Their arguments pass through no shell.</summary>
/// <param name="run">Runs a program to its end.</param>
internal sealed partial class Slurm(Func<string, string[], (int Status, string Output, string Error)> run)
{
    private const int DefaultArrayLimit = 1001;

    /// <summary>The commands on the PATH.</summary>
    public static Slurm Installed { get; } = new(Run);

    /// <summary>The most tasks that an array may have here, numbered from 0.</summary>
    public int ArrayLimit() => ArrayLimitIn(run("scontrol", ["show", "config"]).Output);

    public static int ArrayLimitIn(string configuration) => Limits().Matches(configuration)
        .Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture)).DefaultIfEmpty(DefaultArrayLimit).Min();

    public SlurmJob Submit(IEnumerable<string> options, string script)
    {
        // A quiet sbatch withholds the job's number. Nothing that it prints reaches the user in any case.
        var audible = options.Where(word => !Quiet().IsMatch(word))
            .Select(word => ShortFlags().IsMatch(word) ? word.Replace("Q", "") : word);
        var (status, output, error) = run("sbatch", ["--parsable", .. audible, script]);
        if (status != 0) throw new InputException($"Slurm did not accept the job. {error.Trim()}");
        return JobNumber().Match(output) is { Success: true } job
            ? new SlurmJob(job.Groups["number"].Value, job.Groups["cluster"].Value)
            : throw new InputException($"sbatch gave no job number. See with squeue whether it queued a job. {error.Trim()}");
    }

    /// <summary>Those of some jobs that wait or run, with a line for each task of an array.</summary>
    public List<QueueLine> Queue(IEnumerable<SlurmJob> jobs) => [.. jobs.GroupBy(job => job.Cluster).SelectMany(cluster =>
    {
        string lines = Ask("squeue",
            [.. cluster.First().There, "--noheader", "--array", "--all", "--user", Environment.UserName, "--format", "%F %K %o"]);
        return lines.Split('\n').Select(line => line.Trim().Split(' ', 3))
            .Select(words => new QueueLine(
                new SlurmJob(words[0], cluster.Key), int.TryParse(words.ElementAtOrDefault(1), out int task) ? task : null,
                words.ElementAtOrDefault(2)))
            .Where(line => cluster.Contains(line.Job));
    })];

    public void Cancel(IEnumerable<SlurmJob> jobs)
    {
        foreach (var cluster in jobs.GroupBy(job => job.Cluster))
        {
            Ask("scancel", [.. cluster.First().There, "--quiet", .. cluster.Select(job => job.Number)]);
        }
    }

    private string Ask(string program, string[] arguments)
    {
        var (status, output, error) = run(program, arguments);
        return status == 0 ? output : throw new IOException($"Slurm does not answer. {error.Trim()}");
    }

    private static (int Status, string Output, string Error) Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        // A user's own defaults for these commands would hide jobs.
        string[] defaults = [.. start.Environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL")];
        foreach (string name in defaults) start.Environment.Remove(name);
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, error.Result);
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"Slurm's '{program}' is not on the PATH. Use --slurm on a cluster's login node, and --shard elsewhere.");
        }
    }

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks)\s*=\s*(\d{1,9})")]
    private static partial Regex Limits();

    [GeneratedRegex(@"^(?<number>\d+)(?:;(?<cluster>\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobNumber();

    [GeneratedRegex("^(?:-Q+|--qu(?:i|ie|iet)?)$")]
    private static partial Regex Quiet();

    /// <summary>Several of sbatch's options that take no value, after one dash.</summary>
    [GeneratedRegex("^-[HOQsv]+$")]
    private static partial Regex ShortFlags();
}
