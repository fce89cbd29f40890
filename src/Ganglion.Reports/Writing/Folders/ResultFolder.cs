using Ganglion.Input;
using Ganglion.Jobs;

namespace Ganglion.Reports.Writing;

/// <summary>
/// One process's use of a job's folder, from before it computes until it ends. Processes of the same job may share the folder,
/// and a different job is kept out. Nothing that the user can see changes until <see cref="Commit"/>.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private readonly FolderRequest request;
    private readonly string existingAncestor;
    private readonly Lease lease;
    private readonly Admission admission;
    private readonly Replacement replacement;
    private readonly List<string> discarded = [];
    private FolderClaim? beforeForcing;

    private ResultFolder(string path, FolderRequest request)
    {
        (Path, this.request, existingAncestor) = (path, request, ExistingAncestor(path));
        lease = new Lease(path, request.Job);
        admission = new Admission(path, request, lease);
        replacement = new Replacement(path, request);
        Draft = new Draft(path, request.Job, lease.DraftFolder);
    }

    public string Path { get; }

    public string Job => request.Job;

    /// <summary>Where the job writes its results.</summary>
    public Draft Draft { get; }

    /// <summary>Whether the user has agreed, in this command or an earlier shard's, that the job replace what is here.</summary>
    public bool IsForced => request.Force || FolderClaim.Read(Path).Successor == Job;

    /// <summary>Whether this job's results are here already.</summary>
    public bool IsFinished =>
        FolderClaim.Read(Path) is var claim && claim.Job == Job && claim.Successor != Job && claim.Owns(Path, SummaryFile.Name);

    /// <summary>NAME, NAME-2, NAME-3 and so on.</summary>
    public static IEnumerable<string> Numbered(string name) =>
        Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? name : $"{name}-{number}");

    public static void CheckWritable(string path)
    {
        string existing = ExistingAncestor(path);
        if (!Directory.Exists(existing)) throw new InputException($"Cannot write results to '{path}': '{existing}' is a file.");
        try
        {
            string probe = System.IO.Path.Combine(existing, $".{Guid.NewGuid():N}{WholeFile.PartialSuffix}");
            File.Create(probe, 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (DirectoryNotFoundException)
        {
            // A job that came to nothing has just taken its empty folder away, so one can be made there.
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot write results to '{path}': {Disk.Reason(error)}. Choose another folder with --out.");
        }
    }

    /// <summary>Enters the folder that the user named, or says why the job may not.</summary>
    public static ResultFolder Open(string path, FolderRequest request) =>
        TryOpen(path, request, out string? refusal) ?? throw new InputException(refusal!);

    /// <summary>Enters the job's own folder among NAME, NAME-2 and so on, or else the first that holds nothing.</summary>
    public static ResultFolder OpenFresh(string name, FolderRequest request)
    {
        bool IsClaimed(string path) => FolderClaim.Read(path).Job == request.Job;
        bool IsFree(string path) => new DirectoryInfo(path).EnumerateFileSystemInfos().All(entry => entry.Name.StartsWith('.'))
            || Lease.Mentions(path, request.Job) || IsClaimed(path);
        // A gap in the numbers must not hide a folder further on from which the job could resume.
        var parent = new DirectoryInfo(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(name))!);
        string stem = System.IO.Path.GetFileName(name);
        var later = (parent.Exists ? parent.GetDirectories(stem + "-*") : []).Select(folder => folder.Name[stem.Length..])
            .Where(suffix => suffix.Skip(1).All(char.IsAsciiDigit)).Order(StringComparer.Ordinal).Select(suffix => name + suffix);
        if (later.Prepend(name).FirstOrDefault(path => Holds(path, IsClaimed)) is { } own) return Open(own, request);
        return Numbered(name).Where(path => !System.IO.Path.Exists(path) || Holds(path, IsFree))
            .Select(path => TryOpen(path, request with { Force = false }, out _)).First(folder => folder is not null)!;

        static bool Holds(string path, Func<string, bool> condition)
        {
            try
            {
                return Directory.Exists(path) && condition(path);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
            {
                // A folder that cannot be understood is someone else's.
                return false;
            }
        }
    }

    /// <summary>The folder for journals. From here on the job keeps its place after this process has ended.</summary>
    public ResumableState Resumable()
    {
        var claim = FolderClaim.Read(Path);
        if (request.Force || !admission.IsNamedBy(claim))
        {
            InTurn(() =>
            {
                claim = FolderClaim.Read(Path);
                if (!admission.IsNamedBy(claim) && !admission.IsTaken(claim)) claim = FolderClaim.None with { Job = Job };
                if (request.Force)
                {
                    beforeForcing ??= claim;
                    claim = claim with { Successor = Job, Displaced = [.. admission.InTheWay(claim, request.Outputs)] };
                }
                claim.Save(Path);
            });
        }
        var state = new ResumableState(Path, claim, request.Slurm);
        if (File.Exists(state.Path)) throw new InputException($"'{state.Path}' is a file, and the job needs a folder there.");
        Directory.CreateDirectory(state.Path);
        SyncNewFolders();
        return state;
    }

    /// <summary>
    /// Takes back the --force of a command that has failed and stored nothing. Otherwise a later one would replace the results
    /// unasked, and the shards of a job that was forced in earlier would be kept out.
    /// </summary>
    public void Withdraw() => Disk.IfPossible(() =>
    {
        if (beforeForcing is not { } before) return;
        lease.InTurn(() =>
        {
            var claim = FolderClaim.Read(Path);
            if (claim.Successor != Job || replacement.IsPending || lease.HasTwin()) return;
            if (new ResumableState(Path, claim, request.Slurm).Of(Job.Equals).Count > 0) return;
            (claim with { Successor = before.Successor, Displaced = before.Displaced }).Save(Path);
        }, CancellationToken.None);
    });

    /// <summary>Names files of the job's state that are of no more use once its results are in place.</summary>
    public void Discard(IEnumerable<string> paths) => discarded.AddRange(paths);

    /// <summary>Replaces the folder's results by the draft.</summary>
    /// <param name="hasFailed">Whether the draft tells of a failure. Good results are then moved aside, and not removed.</param>
    public void Commit(bool hasFailed) => InTurn(() =>
    {
        var old = FolderClaim.Read(Path);
        string? refusal = request.Force || !admission.IsTaken(old)
            ? admission.Clash(old, Draft.Written)
            : $"A different job has taken '{Path}'.";
        if (refusal is not null)
        {
            throw new InputException($"{refusal} The results just computed are in '{replacement.Keep(lease.DraftFolder)}'.");
        }
        if (Draft.Written.FirstOrDefault(name => !File.Exists(System.IO.Path.Combine(lease.DraftFolder, name))) is { } lost)
        {
            throw new IOException($"The new {lost} was removed from '{lease.DraftFolder}' while the job ran. Run it again.");
        }
        bool supersedes = request.Force || old.Successor == Job;
        var isInput = admission.Inputs();
        var next = new FolderClaim(Job, Draft.Over(old)) { HasFailed = hasFailed };
        if (!supersedes && old.Job == Job) next = next with { Successor = old.Successor, Displaced = old.Displaced };
        // Whoever completes the replacement must know which files are now the user's, and whose state is to go.
        string[] inputs = [.. old.Files.Keys.Where(isInput)];
        if (request.Force || inputs.Length > 0)
        {
            (old with { Files = old.Files.RemoveRange(inputs), Successor = supersedes ? Job : old.Successor }).Save(Path);
        }
        replacement.Begin(lease.DraftFolder, next);
        replacement.Complete(isInput);
        SyncNewFolders();
        foreach (string path in discarded) Disk.IfPossible(() => File.Delete(path));
    });

    /// <summary>Leaves, and takes away the folders that it made if the job came to nothing.</summary>
    public void Dispose()
    {
        lease.Dispose();
        foreach (string folder in NewFolders()) Disk.DeleteIfEmpty(folder);
    }

    private static string ExistingAncestor(string path)
    {
        string existing = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path));
        while (!System.IO.Path.Exists(existing)) existing = System.IO.Path.GetDirectoryName(existing) ?? ".";
        return existing;
    }

    private static ResultFolder? TryOpen(string path, FolderRequest request, out string? refusal)
    {
        var folder = new ResultFolder(path, request);
        refusal = "";
        try
        {
            refusal = folder.Enter();
            return refusal is null ? folder : null;
        }
        finally
        {
            if (refusal is not null) folder.Dispose();
        }
    }

    private string? Enter()
    {
        var claim = FolderClaim.Read(Path);
        // A thousand shards of a job that has its place need not queue for a turn.
        if (!request.Force && admission.IsNamedBy(claim))
        {
            lease.BeginWork();
            if (!replacement.IsPending && admission.Refusal(FolderClaim.Read(Path)) is null) return null;
            lease.EndWork();
        }
        if (request.Force && admission.Clash(claim, request.Outputs) is null
            && lease.Rivals().TrueForAll(rival => rival.IsOnSlurm))
        {
            CancelOtherJobsTasks(claim);
        }
        string? refusal = null;
        InTurn(() =>
        {
            lease.BeginWork();
            if ((refusal = admission.Refusal(FolderClaim.Read(Path))) is not null) lease.EndWork();
        });
        return refusal;
    }

    private void CancelOtherJobsTasks(FolderClaim claim)
    {
        try
        {
            var state = new ResumableState(Path, claim, request.Slurm);
            if (state.Submissions.Cancel(owner => owner != Job && state.Includes(owner), request.Execution) is [_, ..] jobs)
            {
                request.Warn($"Cancelled the earlier job's Slurm jobs: {string.Join(", ", jobs.Select(job => job.Number))}.");
            }
        }
        catch (Exception error) when (error is IOException or InputException)
        {
            request.Warn("Slurm cannot be asked from here, so any tasks of the earlier job stay in its queue.");
        }
    }

    /// <summary>Changes the folder, after completing what a killed process left half done.</summary>
    private void InTurn(Action change) => lease.InTurn(() =>
    {
        if (replacement.IsPending) replacement.Complete(admission.Inputs());
        lease.RemoveAbandoned();
        change();
    }, request.Execution.Cancellation);

    /// <summary>The result folder and those above it that did not exist before, from the inside out.</summary>
    private IEnumerable<string> NewFolders()
    {
        string? folder = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(Path));
        for (; folder is not null && folder != existingAncestor; folder = System.IO.Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    private void SyncNewFolders()
    {
        foreach (string folder in NewFolders().Append(existingAncestor)) Disk.SyncFolder(folder);
    }
}
