using Ganglion.Reports;

namespace Ganglion.Bench;

internal sealed class MapAnswer() : Benchmark(
    "map",
    "The rhythms and basins of the leech motif, converged and with figures, beside 100 cycles from 40 by 40 starts in C on GSL.")
{
    public override void Run(Workbench bench)
    {
        var peer = new LeechBaseline(bench).Run(stride: 23).Cost;
        bench.Results.Add("40 by 40 starts, 100 cycles", "C on GSL, rkck at 1e-6", peer);
        int runs = bench.IsSmall ? 1 : 5;
        foreach (int threads in (int[])[1, 2])
        {
            var cost = Cost.Median(runs, () => bench.Ganglion("map leech-motif --grid 40 --threads", threads));
            bench.Results.Add(
                "40 by 40 starts, converged", $"ganglion map, {Display.Count(threads, "thread")}", cost, against: peer);
        }
        if (bench.IsSmall) return;
        bench.Results.Add("126 by 126 starts, converged", "ganglion map", bench.Ganglion("map leech-motif --grid 126"),
            against: peer.Times(126 * 126 / 1600.0));
    }
}
