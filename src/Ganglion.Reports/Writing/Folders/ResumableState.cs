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

    public static List<string> JournalledJobs(string folder) =>
        IsLinked(folder) ? [] : [.. Journals(folder).Select(file => file.Job).Distinct()];

    /// <summary>Whether a job with files here is this folder's. Several folders' links may lead to one place.</summary>
    public bool Includes(string job) => job == claim.Job || job == claim.Successor || !IsLinked(folder);

    /// <summary>The files of some of this folder's jobs.</summary>
    public List<string> Of(Func<string, bool> jobs) =>
    [
        .. Journals(folder).Where(file => jobs(file.Job) && Includes(file.Job)).Select(file => file.Path),
        .. Submissions.FilesOf(owner => jobs(owner) && Includes(owner)),
    ];

    public List<string> OfOthersThan(string job) => Of(owner => owner != job);

    /// <summary>Removes those of its folders that hold nothing.</summary>
    public void Prune()
    {
        foreach (string each in (string[])[Submissions.Logs, Submissions.Folder, Path]) Disk.DeleteIfEmpty(each);
    }

    private static bool IsLinked(string folder) => new FileInfo(System.IO.Path.Combine(folder, Name)).LinkTarget is not null;

    private static IEnumerable<(string Path, string Job)> Journals(string folder)
    {
        string state = System.IO.Path.Combine(folder, Name);
        return from path in Directory.Exists(state) ? JournalFile.In(state) : []
               let heading = JournalFile.HeadingOf(path)
               where heading is not null
               select (path, heading.Job);
    }
}
