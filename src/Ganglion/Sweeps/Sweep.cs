using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.Models;

namespace Ganglion.Sweeps;

/// <summary>Measures the rhythms of many circuits.</summary>
public static class Sweep
{
    private const long MostRowsInMemory = 50_000_000;

    /// <summary>Runs a sweep and keeps its rows in memory. A circuit that fails says so in its own row.</summary>
    /// <exception cref="InputException">The options have a mistake.</exception>
    public static SweepResult Run(Model model, SweepOptions options, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        var plan = new SweepPlan(model, options);
        var work = new SweepWork(plan);
        if (work.Count * plan.Design.RowsPerPoint > MostRowsInMemory)
        {
            throw new InputException(
                $"More than {MostRowsInMemory:N0} rows cannot be held in memory. Run a range of rows at a time.");
        }
        return new SweepResult([.. plan.Inputs.Concat(plan.Results).Select(column => column.Name)],
            [.. work.Rows(work.InOrder(execution))]);
    }
}

/// <summary>The circuits of a sweep.</summary>
/// <param name="Columns">The names of the parameters, the measures and the derived columns.</param>
/// <param name="Rows">A row for each circuit, in the order of the input.</param>
public sealed record SweepResult(ImmutableArray<string> Columns, ImmutableArray<SweepRow> Rows)
{
    /// <summary>The numbers in a column, with NaN where one is undefined.</summary>
    public IReadOnlyList<double> this[string column] => [.. Rows.Select(row => row[column])];

    /// <summary>The counts, statistics and fits of the rows, of which there must be at least one.</summary>
    public SweepDigest Summarise()
    {
        if (Rows.IsEmpty) throw new InputException("There are no rows to summarise.");
        var digest = new SweepDigest(Rows[0].Plan, Rows.Length);
        foreach (var row in Rows) digest.Add(row);
        return digest;
    }
}
