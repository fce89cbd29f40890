using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Reports;

namespace Ganglion.Papers;

/// <summary>One run of a paper: its claims, and the sections, figures and tables that show them.</summary>
internal sealed class Reproduction(Paper paper, Execution execution)
{
    public Paper Paper { get; } = paper;

    public Execution Execution { get; } = execution;

    /// <summary>The body of the page, with the claims in their places. Keys of its summary go into summary.json.</summary>
    public Report Report { get; } = new(paper.Title);

    public IReadOnlyList<Claim> Claims => [.. Report.In(Places.Page).OfType<CheckedClaim>().Select(block => block.Claim)];

    /// <summary>
    /// Puts claims on the page, under the figure that was added last, with each way in which their models differ from the paper.
    /// </summary>
    /// <param name="printed">The paper's values for this case.</param>
    /// <param name="models">The models that gave the computed values.</param>
    /// <param name="claims">The claims.</param>
    public void Check(PrintedValues printed, IEnumerable<Model> models, params IEnumerable<Claim> claims) =>
        Check(models.Select(model => (printed, model)), claims);

    /// <summary>The same for models that each have their own printed values.</summary>
    public void Check(IEnumerable<(PrintedValues Printed, Model Model)> runs, params IEnumerable<Claim> claims)
    {
        ImmutableArray<Departure> departures = [.. runs.SelectMany(run => run.Printed.DeparturesOf(run.Model)).Distinct()];
        foreach (var claim in claims) Report.Add(new CheckedClaim(claim with { Departures = departures }), Places.Page);
    }

    /// <summary>Begins a section of the page, and tells the user how far the run has come.</summary>
    public void Section(string heading)
    {
        Execution.Cancellation.ThrowIfCancellationRequested();
        Execution.Progress?.Report(new JobProgress($"{Paper.Name}: {heading}", 0, null));
        Report.Section(heading);
    }
}

/// <summary>A claim's place on the page. <see cref="ClaimReports"/> gathers neighbours into a table.</summary>
internal sealed record CheckedClaim(Claim Claim) : Block;
