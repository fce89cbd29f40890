namespace Ganglion.Bench;

internal sealed class LargeSweeps() : Benchmark(
    "sweep", "Time and memory against the number of rows, and what a shard costs beyond its rows.")
{
    private const string Small = "sweep fitzhugh-nagumo --sample i_app=uniform(0,2) --duration 200 --transient 80 --parquet";
    private const string Cardiac =
        "sweep cardiac --sample A.g_ca=uniform(20,100) --duration 20s --transient 10s --threads 1 --no-figures";

    public override void Run(Workbench bench)
    {
        int scale = bench.IsSmall ? 100 : 1;
        foreach (int rows in (int[])[10_000 / scale, 100_000 / scale, 1_000_000 / scale])
        {
            var cost = bench.Ganglion($"{Small} --count {rows}");
            if (cost.Summary.GetProperty("status").GetProperty("ok").GetInt32() != rows)
            {
                throw new BenchmarkException("Some rows have no result.");
            }
            bench.Results.Add($"{rows:N0} rows of fitzhugh-nagumo, as CSV and Parquet", "Ganglion", cost);
        }
        Shards(bench, 20_000 / scale);
    }

    private static void Shards(Workbench bench, int rows)
    {
        var single = Cost.Median(bench.IsSmall ? 1 : 5, () => bench.Ganglion($"{Cardiac} --count 1e6 --shard 1/1000000"));
        string folder = Path.Combine(bench.Folder, "sharded");
        Cost Sharded(string option) =>
            bench.Run(Workbench.Tool, [.. $"{Cardiac} --count {rows} {option} --out".Split(' '), folder]);
        var (shard, merge) = (Sharded("--shard 1/1"), Sharded("--merge"));
        bench.Results.Add("a shard of 1 row of cardiac", "Ganglion", single);
        bench.Results.Add($"a shard of {rows:N0} rows", "Ganglion", shard);
        bench.Results.Add("merging that shard", "Ganglion", merge);

        double perRow = (shard.Cpu - single.Cpu) / rows;
        double journal = new DirectoryInfo(Path.Combine(folder, ".state")).GetFiles().Sum(file => file.Length) / (double)rows;
        double table = new FileInfo(Path.Combine(folder, "results.csv")).Length / (double)rows;
        bench.Results.Remark(
            $"A shard's overhead is {single.Cpu:F2} CPU s. A row costs {1e3 * perRow:F2} ms, "
            + $"{journal:F0} bytes of journal and {table:F0} of CSV, "
            + $"so a billion rows in 1,000 shards need {perRow * 1e9 / 3600:F0} core hours, "
            + $"of which overhead is {single.Cpu * 1000 / (perRow * 1e9):P2}.");
    }
}
