using System.Text.Json;

namespace Ganglion.Bench;

/// <summary>What a piece of work took.</summary>
/// <param name="Cpu">Seconds of user and system time, over all threads and children.</param>
/// <param name="Wall">Seconds by the clock.</param>
/// <param name="PeakMegabytes">The most resident memory; NaN for work inside this process.</param>
internal sealed record Cost(double Cpu, double Wall, double PeakMegabytes = double.NaN)
{
    /// <summary>The program's standard output.</summary>
    public string Output { get; init; } = "";

    /// <summary>The result folder of a ganglion command.</summary>
    public string Folder { get; init; } = "";

    public JsonElement Summary => Reports.Writing.SummaryFile.Read(Folder);

    /// <summary>The cost of a job that is so many times this sample of it.</summary>
    public Cost Times(double factor) => this with { Cpu = Cpu * factor, Wall = Wall * factor };

    /// <summary>The run with the median CPU time.</summary>
    public static Cost Median(int runs, Func<Cost> run) =>
        Enumerable.Range(0, runs).Select(_ => run()).OrderBy(cost => cost.Cpu).ElementAt(runs / 2);

    /// <summary>Times work inside this process.</summary>
    public static Cost Of(Action work)
    {
        var (cpu, clock) = (Environment.CpuUsage.TotalTime, System.Diagnostics.Stopwatch.StartNew());
        work();
        return new Cost((Environment.CpuUsage.TotalTime - cpu).TotalSeconds, clock.Elapsed.TotalSeconds);
    }
}
