using Ganglion.Jobs;

namespace Ganglion.Reports.Writing;

/// <summary>
/// Puts new results in the place of old ones. One rename makes a whole draft the folder's next results, and only then is anything
/// removed. Each later step can be repeated, so whichever job comes next completes a replacement that was cut short.
/// </summary>
/// <param name="folder">The result folder, in which it must be this process's turn.</param>
/// <param name="request">The job that does the replacing, which need not be the one that wrote the draft.</param>
internal sealed class Replacement(string folder, FolderRequest request)
{
    public const string NextName = ".ganglion-next";
    private const string AsideName = ".aside", KeptName = "kept";
    private readonly string next = Path.Combine(folder, NextName);

    public bool IsPending => Directory.Exists(next);

    /// <summary>Whether a file or a link stands where a part's folder belongs.</summary>
    public static bool Blocks(string folder, string part) =>
        part.Length > 0 && new FileInfo(Path.Combine(folder, part)) is { Exists: true } or { LinkTarget: not null };

    /// <summary>Makes a draft the next results.</summary>
    public void Begin(string draft, FolderClaim claim)
    {
        foreach (string part in Directory.GetDirectories(draft)) Disk.SyncFolder(part);
        claim.Save(draft);
        Disk.Move(draft, next);
        Disk.SyncFolder(folder);
    }

    /// <summary>Moves the next results into place, if there are any.</summary>
    /// <param name="isInput">Whether a file must be left, though it is one of the old results.</param>
    public void Complete(Func<string, bool> isInput)
    {
        if (!IsPending) return;
        try
        {
            if (File.Exists(Path.Combine(next, FolderClaim.FileName))) Exchange(isInput);
            Directory.Delete(next, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"{Disk.Reason(error)}. The new results are safe in '{next}', and the next command on '{folder}' "
                + "moves them into place.", error);
        }
    }

    /// <summary>Gives a hidden folder a name under which the user will find it, and returns that.</summary>
    public string Keep(string hidden)
    {
        string kept = ResultFolder.Numbered(Path.Combine(folder, KeptName)).First(path => !Path.Exists(path));
        Disk.Move(hidden, kept);
        return kept;
    }

    private void Exchange(Func<string, bool> isInput)
    {
        var (old, claim) = (FolderClaim.Read(folder), FolderClaim.Read(next));
        // The summary leaves first and arrives last, so that a folder which has one holds one job's results, whole.
        var arriving = claim.Files.Keys.Where(name => File.Exists(Path.Combine(next, name))).OrderBy(SummariesLast).ToList();
        var outgoing = old.Files.Keys.Where(name => arriving.Contains(name) || !claim.Files.ContainsKey(name))
            .OrderByDescending(SummariesLast).ToList();
        foreach (string name in outgoing.Union(arriving)) Disk.AwaitClosed(Path.Combine(folder, name));
        outgoing.RemoveAll(name => isInput(name) || !old.Owns(folder, name));

        // An account of a failure is no replacement for good results, nor for a third job's unfinished work.
        var state = new ResumableState(folder, old, request.Slurm);
        bool keepsOld = claim.HasFailed
            && (!old.HasFailed || (old.Successor == claim.Job && state.Of(job => job != old.Job && job != claim.Job).Count > 0));
        // A repeat renames each file over its twin, so that a reader never finds one missing. Where any file has to go
        // or to make way, the summary cannot stay.
        bool hasTwins = old.Job == claim.Job && !keepsOld
            && outgoing.ToHashSet().SetEquals(arriving.Where(name => Path.Exists(Path.Combine(folder, name))));
        foreach (string name in hasTwins ? [] : outgoing) Retire(name, keepsOld);
        foreach (string name in arriving) Place(name, isTwin: hasTwins && outgoing.Contains(name));
        foreach (string part in outgoing.Concat(arriving).Select(PartOf).Where(part => part.Length > 0).Distinct())
        {
            Disk.SyncFolder(Path.Combine(folder, part));
            Disk.DeleteIfEmpty(Path.Combine(folder, part));
        }
        if (old.Successor == claim.Job && state.OfOthersThan(claim.Job) is [_, ..] superseded)
        {
            foreach (string path in superseded) Retire(Path.GetRelativePath(folder, path), keepsOld);
            state.Prune();
        }
        if (Directory.Exists(Path.Combine(next, AsideName)))
        {
            string what = keepsOld ? "The job failed, so the earlier results" : "Files in the way, which were yours or edited,";
            request.Warn($"{what} were moved to '{Keep(Path.Combine(next, AsideName))}'.");
        }
        Disk.SyncFolder(folder);
        Disk.Move(Path.Combine(next, FolderClaim.FileName), Path.Combine(folder, FolderClaim.FileName));
        Disk.SyncFolder(folder);
    }

    private static string PartOf(string name) => Path.GetDirectoryName(name) ?? "";

    private static int SummariesLast(string name) =>
        name == SummaryFile.Name ? 2 : Path.GetFileName(name) == SummaryFile.Name ? 1 : 0;

    private void Retire(string name, bool keep)
    {
        if (keep) SetAside(name);
        else Disk.Delete(Path.Combine(folder, name));
    }

    private void Place(string name, bool isTwin)
    {
        if (Blocks(folder, PartOf(name))) SetAside(PartOf(name));
        if (!isTwin && Path.Exists(Path.Combine(folder, name))) SetAside(name);
        Disk.Move(Path.Combine(next, name), Path.Combine(folder, name));
    }

    private void SetAside(string name)
    {
        string aside = Path.Combine(next, AsideName, PartOf(name), Disk.SpellingOf(Path.Combine(folder, name)));
        Disk.Move(Path.Combine(folder, name), ResultFolder.Numbered(aside).First(path => !Path.Exists(path)));
    }
}
