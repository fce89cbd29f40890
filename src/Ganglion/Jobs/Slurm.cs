using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Ganglion.Input;

namespace Ganglion.Jobs;

/// <summary>Slurm's commands. Their arguments pass through no shell.</summary>
internal static partial class Slurm
{
    private const int DefaultArrayLimit = 1001;

    /// <summary>The most tasks that an array may have here, numbered from 0.</summary>
    public static int ArrayLimit() => ArrayLimitIn(Run("scontrol", "show", "config").Output);

    public static int ArrayLimitIn(string configuration) => Limits().Matches(configuration)
        .Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture)).DefaultIfEmpty(DefaultArrayLimit).Min();

    /// <summary>Submits a script, and returns the job's number.</summary>
    public static string Submit(IEnumerable<string> options, string script)
    {
        var (status, output, error) = Run("sbatch", ["--parsable", .. options, script]);
        return status == 0 && JobNumber().Match(output) is { Success: true } number
            ? number.Groups[1].Value
            : throw new InputException($"Slurm did not accept the job. {error.Trim()}");
    }

    /// <summary>The user's jobs that wait or run, with a line for each task of an array. A plain job's task is null.</summary>
    public static List<(string Job, int? Task)> Queue()
    {
        var (status, output, error) = Run("squeue", "--noheader", "--array", "--all", "--user", Environment.UserName,
            "--format", "%F %K");
        if (status != 0) throw new IOException($"Slurm does not answer. {error.Trim()}");
        return
        [
            .. output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split(' '))
                .Select(words => (words[0], int.TryParse(words[^1], out int task) ? task : (int?)null)),
        ];
    }

    private static (int Status, string Output, string Error) Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        // A user's own defaults for squeue would hide jobs.
        string[] defaults = [.. start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))];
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

    [GeneratedRegex(@"^(\d+)(;\S+)?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobNumber();
}
