using Ganglion.Reports;

namespace Ganglion.Bench;

/// <summary>A benchmark's Markdown table and the remarks under it.</summary>
internal sealed class Results
{
    private readonly List<string> rows = [];
    private readonly List<string> remarks = [];

    /// <summary>Adds a row.</summary>
    /// <param name="job">What was done.</param>
    /// <param name="program">Who did it, and how.</param>
    /// <param name="cost">What it took.</param>
    /// <param name="error">The distance from the true answer.</param>
    /// <param name="against">The peer's cost for the same job; the table gives the ratio of the CPU times.</param>
    public void Add(string job, string program, Cost cost, double? error = null, Cost? against = null)
    {
        string[] cells =
        [
            job, program, Display.Number(cost.Cpu, 3), Display.Number(cost.Wall, 3), Display.Number(cost.PeakMegabytes, 3),
            Display.Number(error, 2), Display.Number(against?.Cpu / cost.Cpu, 3),
        ];
        rows.Add($"| {string.Join(" | ", cells)} |");
    }

    public void Remark(string text) => remarks.Add(text);

    public void Write(TextWriter output)
    {
        if (rows.Count > 0)
        {
            output.WriteLine(
                "| Job | Program | CPU (s) | Wall (s) | Peak (MB) | Error | Peer's CPU / this |\n|---|---|--:|--:|--:|--:|--:|");
            rows.ForEach(output.WriteLine);
            if (remarks.Count > 0) output.WriteLine();
        }
        foreach (string remark in remarks) output.WriteLine("- " + remark);
    }
}
