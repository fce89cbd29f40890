using Ganglion.Ensembles;

namespace Ganglion.Jobs;

/// <summary>
/// A job as numbered, independent units. A unit's result depends on its number alone, so the units may be computed in any
/// order, by any number of processes, and more than once.
/// </summary>
internal interface IWork
{
    /// <summary>The number of units.</summary>
    long Count { get; }

    /// <summary>What the user calls one unit, such as "row".</summary>
    string Noun { get; }

    /// <summary>One word that changes whenever the bytes of a result come to mean something else.</summary>
    string Revision => "1";

    /// <summary>
    /// What turns a result of another revision into one of this. Null if nothing can, and then the unit is computed again.
    /// </summary>
    Func<byte[], byte[]>? Upgrade(string revision) => null;

    /// <summary>Computes some of the units.</summary>
    /// <param name="units">Their numbers, ascending. There may be too many to hold.</param>
    /// <param name="finished">Takes each unit's result, in any order and on any thread.</param>
    /// <param name="execution">Threads and cancellation. Progress is reported by the caller.</param>
    void Compute(IEnumerable<long> units, Action<long, byte[]> finished, Execution execution);
}

internal static class Work
{
    /// <summary>Every unit's result, computed in memory with no journal.</summary>
    public static byte[][] InOrder(this IWork work, Execution? execution = null)
    {
        var results = new byte[work.Count][];
        work.Compute([new WorkRange(0, work.Count)], (unit, result) => results[unit] = result, execution ?? new());
        return results;
    }

    /// <summary>Computes the units of some ranges, and reports the progress.</summary>
    public static void Compute(this IWork work, IReadOnlyList<WorkRange> ranges, Action<long, byte[]> finished,
        Execution execution)
    {
        long total = ranges.Sum(range => range.Count), done = 0, stride = Math.Clamp(total / 1000, 1, 64);
        string stage = $"Computing {total:N0} {work.Noun}{(total == 1 ? "" : "s")}";
        work.Compute(ranges.SelectMany(range => range.Units()), Finish, execution with { Progress = null });

        void Finish(long unit, byte[] result)
        {
            finished(unit, result);
            long now = Interlocked.Increment(ref done);
            if (now % stride == 0) execution.Progress?.Report(new JobProgress(stage, now, total));
        }
    }
}
