using Ganglion.Ensembles;
using Ganglion.Reports;

namespace Ganglion.Papers;

/// <summary>One run of a paper: its claims, and the sections, figures and tables that show them.</summary>
internal sealed class Reproduction(Paper paper, Execution execution)
{
    private readonly List<Claim> claims = [];

    public Paper Paper { get; } = paper;

    public Execution Execution { get; } = execution;

    /// <summary>What follows the table of claims on the page. Keys of its summary go into summary.json.</summary>
    public Report Report { get; } = new(paper.Title);

    public IReadOnlyList<Claim> Claims => claims;

    public void Add(params IEnumerable<Claim> checkedClaims) => claims.AddRange(checkedClaims);

    /// <summary>Begins a section of the page, and tells the user how far the run has come.</summary>
    public void Section(string heading)
    {
        Execution.Cancellation.ThrowIfCancellationRequested();
        Execution.Progress?.Report(new JobProgress($"{Paper.Name}: {heading}", 0, null));
        Report.Section(heading);
    }
}
