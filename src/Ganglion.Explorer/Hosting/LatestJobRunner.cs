namespace Ganglion.Explorer.Hosting;

/// <summary>Runs one job at a time. A newer request cancels the older, whether that is running or waiting.</summary>
internal sealed class LatestJobRunner
{
    private readonly Lock gate = new(), turn = new();
    private (string Page, double Serial) newest = ("", 0);
    private CancellationTokenSource? current;
    private int jobs;

    /// <summary>The jobs that are running or waiting.</summary>
    public int Jobs => Volatile.Read(ref jobs);

    /// <param name="page">Which browser tab asks.</param>
    /// <param name="serial">The request's number in that tab; requests may arrive out of order.</param>
    /// <param name="job">The work.</param>
    /// <param name="limit">Ends the work for any other reason.</param>
    /// <exception cref="OperationCanceledException">A newer request came, or the limit was reached.</exception>
    public T Run<T>(string page, double serial, Func<CancellationToken, T> job, CancellationToken limit)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(limit);
        lock (gate)
        {
            if (newest.Page == page && newest.Serial > serial) throw new OperationCanceledException();
            current?.Cancel();
            (newest, current) = ((page, serial), cancellation);
            jobs++;
        }
        try
        {
            lock (turn)
            {
                cancellation.Token.ThrowIfCancellationRequested();
                return job(cancellation.Token);
            }
        }
        finally
        {
            lock (gate)
            {
                jobs--;
                if (current == cancellation) current = null;
            }
        }
    }
}
