using Ganglion.Jobs;

namespace Ganglion.Reports.Writing;

/// <summary>
/// One process's presence in a result folder: a hidden file that it keeps locked, so that it lapses however the process ends.
/// Locks do not reach across every shared file system, so the file is also touched now and then for other machines to see.
/// </summary>
internal sealed class Lease : IDisposable
{
    private const string Prefix = ".ganglion", Held = ".lease", Working = ".working", Turn = ".turn", Drafts = ".new";
    private const string OnSlurm = "slurm", Plain = "plain";
    private const int LongestBackOffInMilliseconds = 500, Attempts = 5;

    /// <summary>Several touches may be late, since a network file system caches times for up to a minute.</summary>
    private static readonly TimeSpan TouchInterval = TimeSpan.FromSeconds(10), Lapse = TimeSpan.FromMinutes(2);

    /// <summary>A silent process may only have been suspended, so its files are given much longer than its place.</summary>
    private static readonly TimeSpan Abandonment = TimeSpan.FromHours(1);

    private static readonly string Machine = new Fingerprint().Add(Environment.MachineName).ToString();

    private readonly string folder, job, stem;
    private readonly FileStream file;
    private readonly Timer touching;
    private readonly Lazy<bool> locksWork;

    /// <summary>Creates the folder too, if need be.</summary>
    public Lease(string folder, string job)
    {
        (this.folder, this.job) = (folder, job);
        string kind = Environment.GetEnvironmentVariable("SLURM_JOB_ID") is null ? Plain : OnSlurm;
        stem = Path.Combine(folder, string.Join('.', Prefix, job, Machine, kind, Guid.NewGuid().ToString("N")));
        file = Create(folder, stem + Held);
        locksWork = new(() => IsLocked(stem + Held));
        touching = new Timer(_ => Touch(), null, TouchInterval, TouchInterval);
    }

    /// <summary>The hidden folder for this process's results until they are whole.</summary>
    public string DraftFolder => stem + Drafts;

    /// <summary>Whether the disk takes two names that differ only in case for one.</summary>
    public bool IgnoresCase => File.Exists(stem + Held.ToUpperInvariant());

    /// <summary>Whether a process of a job is at work in a folder, or was until it was killed.</summary>
    public static bool Mentions(string folder, string job) =>
        Directory.EnumerateFiles(folder, $"{Prefix}.{job}.*{Working}").Any();

    /// <summary>Says that the job works here. Of two that say so and then look for rivals, one sees the other.</summary>
    public void BeginWork() => Mark(Working);

    public void EndWork() => File.Delete(stem + Working);

    /// <summary>The living processes of other jobs that are at work here.</summary>
    public List<(bool IsOnSlurm, bool IsRemote)> Rivals() =>
    [
        .. from other in Others(Working)
           let words = Path.GetFileName(other).Split('.')
           where words[2] != job && IsAlive(other)
           select (words[4] == OnSlurm, words[3] != Machine),
    ];

    /// <summary>Whether another living process of this job is at work here.</summary>
    public bool HasTwin() => Others(Working).Exists(other => Path.GetFileName(other).Split('.')[2] == job && IsAlive(other));

    /// <summary>Does something to the folder while no other process does.</summary>
    public void InTurn(Action change, CancellationToken cancellation)
    {
        try
        {
            for (int backOff = 2; ; backOff = Math.Min(2 * backOff, LongestBackOffInMilliseconds))
            {
                Mark(Turn);
                if (!Others(Turn).Any(IsAlive)) break;
                File.Delete(stem + Turn);
                cancellation.ThrowIfCancellationRequested();
                Thread.Sleep(Random.Shared.Next(1, backOff));
            }
            change();
        }
        finally
        {
            Disk.IfPossible(() => File.Delete(stem + Turn));
        }
    }

    /// <summary>Removes what killed processes left, which may be a large table.</summary>
    public void RemoveAbandoned() => Disk.IfPossible(() =>
    {
        foreach (string other in Others(Held))
        {
            bool isOld = SilenceOf(other) > Abandonment;
            // An empty lease is one whose process is about to lock it.
            if (new FileInfo(other + Held).Length == 0 ? isOld : !IsAlive(other) && (isOld || CanBeSure(other))) Remove(other);
        }
        foreach (var partial in WholeFile.Unfinished(folder))
        {
            if (DateTime.UtcNow - partial.LastWriteTimeUtc > Abandonment) partial.Delete();
        }
    });

    public void Dispose()
    {
        touching.Dispose();
        Disk.IfPossible(() => RemoveMarks(stem));
        file.Dispose();
        Disk.IfPossible(() => File.Delete(stem + Held));
    }

    private static FileStream Create(string folder, string path)
    {
        for (int attempt = 1; ; attempt++)
        {
            FileStream? file = null;
            try
            {
                Directory.CreateDirectory(folder);
                file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
                file.WriteByte((byte)'\n');
                return file;
            }
            catch (DirectoryNotFoundException) when (attempt < Attempts)
            {
                // A job that came to nothing has just taken its empty folder away.
            }
            catch (IOException error)
            {
                file?.Dispose();
                Disk.IfPossible(() => File.Delete(path));
                throw WholeFile.Failure(folder, error);
            }
        }
    }

    private static bool IsLocked(string path)
    {
        try
        {
            Disk.OpenShared(path).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Another user's lease may be unreadable, and then only its age tells.
            return error is UnauthorizedAccessException
                ? DateTime.UtcNow - File.GetLastWriteTimeUtc(path) < Lapse
                : error is not FileNotFoundException;
        }
    }

    private static TimeSpan SilenceOf(string stem) => DateTime.UtcNow - File.GetLastWriteTimeUtc(stem + Held);

    private static void Remove(string stem)
    {
        RemoveMarks(stem);
        File.Delete(stem + Held);
    }

    private static void RemoveMarks(string stem)
    {
        if (Directory.Exists(stem + Drafts)) Directory.Delete(stem + Drafts, recursive: true);
        File.Delete(stem + Turn);
        File.Delete(stem + Working);
    }

    /// <summary>A write takes its time from the file server, and needs no second handle, which Windows would refuse.</summary>
    private void Touch()
    {
        try
        {
            file.Position = 0;
            file.WriteByte((byte)'\n');
            file.Flush(flushToDisk: true);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The next touch may succeed, or the lease has just ended.
        }
    }

    private void Mark(string suffix) => File.WriteAllBytes(stem + suffix, []);

    private List<string> Others(string suffix) =>
    [
        .. Directory.GetFiles(folder, $"{Prefix}.*.*.*.{new string('?', 32)}{suffix}").Select(path => path[..^suffix.Length])
            .Where(other => Path.GetFileName(other) != Path.GetFileName(stem)),
    ];

    private bool IsAlive(string other) => IsLocked(other + Held) || (!CanBeSure(other) && SilenceOf(other) < Lapse);

    /// <summary>Whether a lease that is not locked shows that its process has ended.</summary>
    private bool CanBeSure(string other) => Path.GetFileName(other).Split('.')[3] == Machine && locksWork.Value;
}
