namespace Ganglion.Ensembles;

/// <summary>Spreads independent jobs over threads, for work that is not a batch of trajectories.</summary>
public static class Concurrency
{
    /// <summary>The results in the order of the items. The first exception is thrown here as it was.</summary>
    public static ImmutableArray<TResult> Map<T, TResult>(this Execution execution, IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, execution.Threads), CancellationToken = execution.Cancellation };
        Parallel.ForAsync(0, items.Count, options, (index, _) =>
        {
            results[index] = work(items[index]);
            return ValueTask.CompletedTask;
        }).GetAwaiter().GetResult();
        return [.. results];
    }
}
