using System.Diagnostics;
using System.Text;
using Ganglion.Ensembles;
using Ganglion.Jobs;
using Ganglion.Reports.Writing;

namespace Ganglion.Cli;

/// <summary>Standard output for results, and standard error for warnings and progress.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error) : IProgress<JobProgress>
{
    private const int ProgressWidth = 79;

    // In seconds. A quick job shows no progress, a log gets ever fewer lines, and the first estimates are wild.
    private const double FirstShown = 0.5, Redraw = 0.1, ShortestLogGap = 5, LongestLogGap = 60, FirstEstimate = 2;

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double lastShown, stageStart;
    private string stage = "";
    private bool showsProgress;

    public TextWriter Output { get; } = output;

    /// <summary>Whether progress is one line that rewrites itself. Otherwise it is a line now and then, for a log.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Where results go when the user names no folder.</summary>
    public string ResultsDirectory { get; init; } = "results";

    /// <summary>Uses streams directly: the console's own writers load the terminal database, which slows start-up.</summary>
    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows()) Console.OutputEncoding = Encoding.UTF8;
        var error = TextWriter.Null;
        Disk.IfPossible(() => error = new StreamWriter(Console.OpenStandardError()) { AutoFlush = true });
        return new Terminal(new StreamWriter(Console.OpenStandardOutput()), error)
        {
            IsInteractive = !Console.IsErrorRedirected,
        };
    }

    /// <summary>Writes a line to standard error.</summary>
    public void Tell(string message)
    {
        lock (gate)
        {
            ClearProgress();
            Show(PlainText.Printable(message) + error.NewLine);
        }
    }

    public void ClearProgress()
    {
        lock (gate)
        {
            if (showsProgress) Show($"\r{new string(' ', ProgressWidth)}\r");
            showsProgress = false;
        }
    }

    public void Report(JobProgress value)
    {
        lock (gate)
        {
            double now = clock.Elapsed.TotalSeconds;
            if (value.Stage != stage) (stage, stageStart) = (value.Stage, now);
            double onScreen = showsProgress ? Redraw : FirstShown, inLog = Math.Clamp(now / 4, ShortestLogGap, LongestLogGap);
            if (now - lastShown < (IsInteractive ? onScreen : inLog)) return;
            (lastShown, showsProgress) = (now, IsInteractive);
            string line = PlainText.Printable(Describe(value, now - stageStart));
            Show(IsInteractive ? "\r" + line.PadRight(ProgressWidth)[..ProgressWidth] : line + "\n");
        }
    }

    /// <summary>A log that is full or closed is no reason to lose the job, and there is nowhere left to say so.</summary>
    private void Show(string text) => Disk.IfPossible(() => error.Write(text));

    private static string Describe(JobProgress progress, double elapsed)
    {
        if (progress.Total is not > 0)
        {
            return progress.Done > 0 ? $"{progress.Stage}: {Display.Number(progress.Done)}" : progress.Stage;
        }
        double share = Math.Clamp(progress.Done / progress.Total.Value, 0, 1), left = elapsed * (1 - share) / share;
        string estimate = elapsed < FirstEstimate || !double.IsFinite(left) ? ""
            : left < 1.5 * 60 ? $", {left:F0} s left"
            : left < 1.5 * 3600 ? $", {left / 60:F0} min left"
            : $", {left / 3600:F1} h left";
        return $"{progress.Stage}: {Math.Floor(100 * share)}%{estimate}";
    }
}
