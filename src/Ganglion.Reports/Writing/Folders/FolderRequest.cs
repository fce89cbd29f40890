using Ganglion.Ensembles;
using Ganglion.Jobs;

namespace Ganglion.Reports.Writing;

/// <summary>What a job tells a result folder about itself.</summary>
/// <param name="Job">Its fingerprint.</param>
internal sealed record FolderRequest(string Job)
{
    /// <summary>Whether it may replace another job's results, and move a user's file out of its way.</summary>
    public bool Force { get; init; }

    /// <summary>The files that it may write, as paths within the folder. The last part of each may hold * and ?.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>The paths of the files that it has read so far.</summary>
    public Func<IEnumerable<string>> Inputs { get; init; } = () => [];

    public Action<string> Warn { get; init; } = _ => { };

    public Execution Execution { get; init; } = new();

    public Slurm Slurm { get; init; } = Slurm.Installed;
}
