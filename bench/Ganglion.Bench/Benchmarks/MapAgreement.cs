using Ganglion.Reports;

namespace Ganglion.Bench;

internal sealed class MapAgreement() : Benchmark(
    "map-agreement",
    "Ten motifs mapped with short cuts, beside --exhaustive. The error is the share of starts whose rhythms differ.")
{
    private const double SmallestBasin = 0.01;

    private static readonly (string Name, string Settings)[] Motifs =
    [
        ("medium bursts", ""),
        ("strong coupling, with jitter", "g=5e-3"),
        ("short bursts", "vshift=-0.01895"),
        ("long bursts, spike-locked", "vshift=-0.0225"),
        ("near a saddle-node", "g31=7e-4"),
        ("slipping beside a pacemaker", "g12=7.5e-4 g21=7.5e-4"),
        ("unequal cells", "c2.vshift=-0.02102 c3.vshift=-0.02095 g=1e-3"),
        ("two weaker reversal potentials", "e31=-0.05 e32=-0.05"),
        ("a gap junction", "gel12=2e-5"),
        ("a silent cell", "g=5e-3 g13=0.03 g23=0.03 g31=2e-3 g32=2e-3"),
    ];

    public override void Run(Workbench bench)
    {
        int grid = bench.IsSmall ? 4 : 14, missed = 0;
        foreach (var (name, settings) in Motifs.Take(bench.IsSmall ? 2 : Motifs.Length))
        {
            var sets = settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => $"--set {setting}");
            string line = $"map leech-motif --no-figures --grid {grid} {string.Join(' ', sets)}";
            Cost quick = bench.Ganglion(line), exhaustive = bench.Ganglion(line, "--exhaustive");
            string[] given = RhythmsOf(quick), right = RhythmsOf(exhaustive);
            missed += right.CountBy(rhythm => rhythm)
                .Count(basin => basin.Value > SmallestBasin * right.Length && !given.Contains(basin.Key));
            bench.Results.Add(
                name, "ganglion map", quick, given.Zip(right).Average(pair => pair.First == pair.Second ? 0.0 : 1), exhaustive);
        }
        bench.Results.Remark(
            $"On {grid} by {grid} starts, the short cuts missed {Display.Count(missed, "rhythm")} with a basin over 1%.");
    }

    private static string[] RhythmsOf(Cost map) =>
        [.. File.ReadLines(Path.Combine(map.Folder, "starts.csv")).Skip(1).Select(row => row.Split(',')[^1])];
}
