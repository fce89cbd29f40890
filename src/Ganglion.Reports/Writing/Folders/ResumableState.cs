using Ganglion.Jobs;

namespace Ganglion.Reports.Writing;

/// <summary>
/// The hidden folder of journals and Slurm's records. Each file says whose it is, so two jobs' files can lie together until one
/// replaces the other, and a user's own are never touched.
/// </summary>
internal sealed class ResumableState(string folder, FolderClaim claim, Slurm slurm)
{
    public const string Name = ".state";

    public string Path { get; } = System.IO.Path.Combine(folder, Name);

    public Submissions Submissions => new(Path, claim.Job, slurm);

    public static List<string> JournalledJobs(string folder) => [.. Journals(folder).Select(file => file.Job).Distinct()];

    /// <summary>The files of every job but one.</summary>
    public List<string> OfOthersThan(string job) =>
    [
        .. Journals(folder).Where(file => file.Job != job).Select(file => file.Path),
        .. Submissions.FilesOf(owner => owner != job),
    ];

    /// <summary>Removes those of its folders that hold nothing.</summary>
    public void Prune()
    {
        foreach (string each in (string[])[Submissions.Logs, Submissions.Folder, Path]) Disk.DeleteIfEmpty(each);
    }

    private static IEnumerable<(string Path, string Job)> Journals(string folder)
    {
        string state = System.IO.Path.Combine(folder, Name);
        return from path in Directory.Exists(state) ? JournalFile.In(state) : []
               let heading = JournalFile.HeadingOf(path)
               where heading is not null
               select (path, heading.Job);
    }
}
