using Ganglion.Ensembles;

namespace Ganglion.Jobs;

/// <summary>
/// The finished units of one job, on disk. Each process appends to a file of its own and nothing is ever rewritten, so
/// processes need no lock, a crash harms nothing, and the shards of a job are merged by reading their files together.
/// </summary>
/// <param name="directory">Where the files lie.</param>
/// <param name="identity">One line that differs between any two jobs whose results may differ.</param>
/// <param name="work">The job.</param>
internal sealed class Journal(string directory, string identity, IWork work)
{
    private readonly string job = $"{identity} {work.Count}";

    /// <summary>Further directories to read, which hold shards that were computed elsewhere.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>Creates a file. A test puts a disk that fills up in its place.</summary>
    public Func<string, Stream> Create { get; init; } =
        path => new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    public UnitRange All => new(0, work.Count);

    /// <summary>The units in a range that have no result yet.</summary>
    public List<UnitRange> Missing(UnitRange range)
    {
        var missing = new List<UnitRange>();
        long next = range.From;
        foreach (var (unit, _) in Read(range))
        {
            if (unit > next) missing.Add(new UnitRange(next, unit));
            next = unit + 1;
        }
        if (next < range.To) missing.Add(new UnitRange(next, range.To));
        return missing;
    }

    /// <summary>
    /// Computes some units and records their results. Those finished before a cancellation or a failure are kept.
    /// </summary>
    public void Compute(IReadOnlyList<UnitRange> ranges, Execution execution)
    {
        if (ranges.Count == 0) return;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(execution.Cancellation);
        string path = Path.Combine(directory, JournalFile.NewName(new UnitRange(ranges[0].From, ranges[^1].To)));
        var writer = new JournalWriter(Create(path), job, stop.Cancel);
        try
        {
            using (writer) work.Compute(ranges, writer.Add, execution with { Cancellation = stop.Token });
        }
        catch (OperationCanceledException) when (writer.Failure is not null)
        {
            // The failed write stopped the work, and is the cause to report.
        }
        if (writer.Failure is { } failure)
        {
            throw new IOException(
                $"Cannot write to '{directory}': {failure.Message.Split(" : '")[0].TrimEnd('.')}. "
                + $"The {work.Noun}s recorded so far are safe, and the same command continues from them.", failure);
        }
    }

    /// <summary>Every unit's result, in order, read afresh at each enumeration.</summary>
    public IEnumerable<byte[]> Results()
    {
        long next = 0;
        foreach (var (unit, result) in Read(All))
        {
            if (unit != next) break;
            next++;
            yield return result;
        }
        if (next < work.Count)
        {
            throw new IOException($"The result of {work.Noun} {next + 1} is not in '{directory}'. Run the command again.");
        }
    }

    /// <summary>
    /// The results in a range, in order and each once. Units finish nearly in order, so only a few frames are open at a time.
    /// </summary>
    private IEnumerable<(long Unit, byte[] Result)> Read(UnitRange range)
    {
        var files = Others.Prepend(directory).SelectMany(each => JournalFile.In(each, range));
        var frames = files.SelectMany(path => JournalFile.Frames(path, job)).Where(frame => frame.First < range.To).ToList();
        frames.Sort((a, b) => a.First.CompareTo(b.First));
        var open = new PriorityQueue<IEnumerator<(long Unit, byte[] Result)>, long>();
        long next = range.From;
        for (int unopened = 0; next < range.To && (unopened < frames.Count || open.Count > 0);)
        {
            IEnumerator<(long Unit, byte[] Result)> records;
            if (unopened < frames.Count && (!open.TryPeek(out _, out long lowest) || frames[unopened].First < lowest))
            {
                records = JournalFile.Read(frames[unopened++]).GetEnumerator();
            }
            else if ((records = open.Dequeue()).Current.Unit >= next)
            {
                next = records.Current.Unit + 1;
                if (next <= range.To) yield return records.Current;
            }
            if (records.MoveNext()) open.Enqueue(records, records.Current.Unit);
        }
    }
}
