namespace Ganglion.Ensembles;

/// <summary>How a job is carried out. Nothing here changes its results.</summary>
public sealed record Execution
{
    /// <summary>The most threads to use; all cores by default.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told how far the job has come, from any thread.</summary>
    public IProgress<JobProgress>? Progress { get; init; }

    /// <summary>Stops the job with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>How far a job has come.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Done">The work finished in this stage.</param>
/// <param name="Total">The work in this stage, or null when it is not known.</param>
public readonly record struct JobProgress(string Stage, double Done, double? Total);
