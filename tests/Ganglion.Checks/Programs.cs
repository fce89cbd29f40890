using System.Diagnostics;

namespace Ganglion.Checks;

internal sealed record Finished(int ExitCode, string Output, string Error);

/// <summary>Runs other programs.</summary>
internal static class Programs
{
    /// <summary>Debian's Python, which has SciPy, pandas and Neo.</summary>
    public const string Python = "/usr/bin/python3";

    /// <summary>
    /// Starts a program whose output and error the caller reads. A null variable is removed from its environment.
    /// </summary>
    public static Process Start(
        string program, IEnumerable<string> arguments, string folder = null, Dictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder ?? "",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? []) start.Environment[name] = value;
        var process = Process.Start(start);
        process.StandardInput.Close();
        return process;
    }

    /// <summary>Runs a program to its end. One that takes too long is killed with its children, and the check fails.</summary>
    public static Finished Run(
        string program, IEnumerable<string> arguments, string folder = null, Dictionary<string, string> environment = null,
        int seconds = 600)
    {
        using var process = Start(program, arguments, folder, environment);
        return Wait(process, seconds);
    }

    public static Finished Wait(Process process, int seconds = 600)
    {
        var (output, error) = (Drain(process.StandardOutput), Drain(process.StandardError));
        if (!process.WaitForExit(TimeSpan.FromSeconds(seconds)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} did not end within {seconds} s.");
        }
        return new Finished(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Runs a program that must succeed, and returns its output.</summary>
    public static string Succeed(
        string program, IEnumerable<string> arguments, string folder = null, Dictionary<string, string> environment = null,
        int seconds = 600)
    {
        var run = Run(program, arguments, folder, environment, seconds);
        Assert.True(run.ExitCode == 0,
            $"{program} {string.Join(' ', arguments)} ended with status {run.ExitCode}:\n{run.Output}\n{run.Error}");
        return run.Output;
    }

    /// <summary>Reads on a thread of its own, since other checks may be keeping the pool busy.</summary>
    private static Task<string> Drain(StreamReader stream) =>
        Task.Factory.StartNew(stream.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
