using Ganglion.Ensembles;
using Ganglion.Input;

namespace Ganglion.Jobs;

/// <summary>
/// The finished units of one job, on disk. Each process appends to a file of its own and nothing is ever rewritten, so
/// processes need no lock, a crash harms nothing, and the shards of a job are merged by reading their files together.
/// A file is read only if its heading shows that its results mean the same here, whichever release wrote it.
/// </summary>
/// <param name="directory">Where the files lie. Other jobs' files may lie there too.</param>
/// <param name="job">The job's fingerprint.</param>
/// <param name="equations">A fingerprint of its model's equations.</param>
/// <param name="work">The job.</param>
internal sealed class Journal(string directory, string job, string equations, IWork work)
{
    private readonly JournalHeading heading = new(work.Revision, job, equations, work.Count, Release.Current);

    /// <summary>Further directories to read, which hold shards that were computed elsewhere.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>Creates a file. A test puts a disk that fills up in its place.</summary>
    public Func<string, Stream> Create { get; init; } =
        path => new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    public WorkRange All => new(0, work.Count);

    /// <summary>How many units each release computed, as found by the last full reading of <see cref="Results"/>.</summary>
    public IReadOnlyDictionary<string, long> Releases { get; private set; } = new Dictionary<string, long>();

    /// <summary>This job's files for a range whose results cannot be used, so that their units count as missing.</summary>
    public List<(string Path, JournalHeading Heading)> Outdated(WorkRange range) =>
        [.. Files(directory, range).Where(file => file.Heading.Job == job && ReaderOf(file.Heading) is null)];

    /// <summary>Refuses results of a model that has since changed, and folders of shards that are another job's.</summary>
    /// <param name="range">The units of interest.</param>
    /// <param name="mayReplace">Whether the user has agreed that this directory's results be replaced.</param>
    public void RefuseOtherJobs(WorkRange range, bool mayReplace)
    {
        bool MayBeThisJob(JournalHeading other) => other.Job == job && (other.Release != heading.Release || IsSameWork(other));
        foreach (string other in Others)
        {
            if (Files(other, range) is { Count: > 0 } theirs && !theirs.Exists(file => MayBeThisJob(file.Heading)))
            {
                throw new InputException($"'{other}' holds the shards of a different job: its model or its settings differ.");
            }
        }
        var own = mayReplace ? [] : Files(directory, range).FindAll(file => file.Heading.Job == job);
        if (own.Count > 0 && !own.Exists(file => MayBeThisJob(file.Heading)))
        {
            throw new InputException(
                $"'{directory}' holds {work.Noun}s of a different job: a file that the model includes has changed. "
                + "Choose another --out, or replace them with --force.");
        }
    }

    /// <summary>The units in a range that have no result yet.</summary>
    public List<WorkRange> Missing(WorkRange range)
    {
        var missing = new List<WorkRange>();
        long next = range.From;
        foreach (var (unit, _, _) in Read(range))
        {
            if (unit > next) missing.Add(new WorkRange(next, unit));
            next = unit + 1;
        }
        if (next < range.To) missing.Add(new WorkRange(next, range.To));
        return missing;
    }

    /// <summary>
    /// Computes some units and records their results. Those finished before a cancellation or a failure are kept.
    /// </summary>
    public void Compute(IReadOnlyList<WorkRange> ranges, Execution execution)
    {
        if (ranges.Count == 0) return;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(execution.Cancellation);
        string path = Path.Combine(directory, JournalFile.NewName(new WorkRange(ranges[0].From, ranges[^1].To)));
        var writer = new JournalWriter(Create(path), heading, stop.Cancel);
        try
        {
            using (writer)
            {
                Disk.SyncFolder(directory);
                work.Compute(ranges, writer.Add, execution with { Cancellation = stop.Token });
            }
        }
        catch (OperationCanceledException) when (writer.Failure is not null)
        {
            // The failed write stopped the work, and is the cause to report.
        }
        if (writer.Failure is { } failure)
        {
            throw new IOException(
                $"Cannot write to '{directory}': {Disk.Reason(failure)}. "
                + $"The {work.Noun}s recorded so far are safe, and the same command continues from them.", failure);
        }
    }

    /// <summary>Every unit's result, in order, read afresh at each enumeration.</summary>
    public IEnumerable<byte[]> Results()
    {
        long next = 0;
        var releases = new SortedDictionary<string, long>(StringComparer.Ordinal);
        foreach (var (unit, result, release) in Read(All))
        {
            if (unit != next) break;
            next++;
            releases[release] = releases.GetValueOrDefault(release) + 1;
            yield return result;
        }
        if (next < work.Count)
        {
            throw new IOException($"The result of {work.Noun} {next + 1} is not in '{directory}'. Run the command again.");
        }
        Releases = releases;
    }

    private static List<(string Path, JournalHeading Heading)> Files(string folder, WorkRange range) =>
    [
        .. from path in JournalFile.In(folder, range)
           let heading = JournalFile.HeadingOf(path)
           where heading is not null
           select (path, heading),
    ];

    private bool IsSameWork(JournalHeading other) => (other.Job, other.Equations, other.Count) == (job, equations, work.Count);

    private Func<byte[], byte[]>? ReaderOf(JournalHeading other) =>
        !IsSameWork(other) ? null : other.Revision == heading.Revision ? result => result : work.Upgrade(other.Revision);

    /// <summary>
    /// The results in a range, in order and each once. Units finish nearly in order, so only a few frames are open at a time.
    /// </summary>
    private IEnumerable<StoredResult> Read(WorkRange range)
    {
        var frames = (
            from folder in Others.Prepend(directory)
            from file in Files(folder, range)
            let read = ReaderOf(file.Heading)
            where read is not null
            from frame in JournalFile.Frames(file.Path)
            where frame.First < range.To
            orderby frame.First
            select (frame.First, Results: JournalFile.Read(frame)
                .Select(stored => new StoredResult(stored.Unit, read(stored.Result), file.Heading.Release)))).ToList();
        var open = new PriorityQueue<IEnumerator<StoredResult>, long>();
        long next = range.From;
        for (int unopened = 0; next < range.To && (unopened < frames.Count || open.Count > 0);)
        {
            IEnumerator<StoredResult> records;
            if (unopened < frames.Count && (!open.TryPeek(out _, out long lowest) || frames[unopened].First < lowest))
            {
                records = frames[unopened++].Results.GetEnumerator();
            }
            else if ((records = open.Dequeue()).Current.Unit >= next)
            {
                next = records.Current.Unit + 1;
                if (next <= range.To) yield return records.Current;
            }
            if (records.MoveNext()) open.Enqueue(records, records.Current.Unit);
        }
    }

    private readonly record struct StoredResult(long Unit, byte[] Result, string Release);
}
