namespace Ganglion.Jobs;

/// <summary>One of several nearly equal, consecutive parts of a job.</summary>
/// <param name="Number">Which, from 1.</param>
/// <param name="Parts">How many there are.</param>
internal readonly record struct Shard(int Number, int Parts)
{
    public WorkRange Of(long units) => new(Edge(units, Number - 1), Edge(units, Number));

    /// <summary>The numbers of the shards that hold any of some units.</summary>
    public static List<int> Holding(IReadOnlyList<WorkRange> ranges, long units, int parts) =>
        [.. Enumerable.Range(1, parts).Where(number => ranges.Any(new Shard(number, parts).Of(units).Overlaps))];

    /// <summary>Ascending numbers with their runs shortened, as in "1-3,7".</summary>
    public static string List(IEnumerable<int> numbers) => string.Join(',', numbers
        .Select((number, index) => (Number: number, Run: number - index))
        .GroupBy(item => item.Run, item => item.Number)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    public override string ToString() => $"{Number}/{Parts}";

    private long Edge(long units, int number) => (long)((Int128)units * number / Parts);
}
