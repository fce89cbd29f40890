using System.Globalization;
using Ganglion.Statistics;

namespace Ganglion.Bench;

internal sealed class CardiacPopulation() : Benchmark(
    "cardiac",
    "Random cardiac networks, screening included. The error is the 95th percentile of the period's relative error.")
{
    private const int Compared = 200;

    public override void Run(Workbench bench)
    {
        int networks = bench.IsSmall ? 300 : 15_000;
        string study = Path.Combine(Workbench.Repository, "src", "Ganglion.Papers", "Cardiac", "population.toml");
        var peer = bench.Run(bench.Compile("cardiac.c", "-ffast-math", "-lm"), networks);
        var ours = bench.Ganglion($"sweep --count {networks} --no-figures", study);

        string[] table = peer.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        double peerShare = (table.Length - 1.0) / networks,
        ourShare = ours.Summary.GetProperty("status").GetProperty("ok").GetDouble() / networks;
        if (Math.Abs(peerShare - ourShare) > 4 * Math.Sqrt(2 * peerShare * (1 - peerShare) / networks))
        {
            throw new BenchmarkException($"Ganglion keeps {ourShare:P1} of the networks, and C keeps {peerShare:P1}.");
        }

        // The two draw different networks, so accuracy is compared on some of the peer's.
        table = table[..(1 + Compared)];
        string sample = bench.Write("networks.csv", string.Join('\n', table));
        double[] exact = PeriodsAt(1e-11);
        double tolerance = ours.Summary.GetProperty("settings").GetProperty("solver").GetProperty("tolerance").GetDouble();
        bench.Results.Add($"{networks:N0} networks", "vectorised C, RK4 at 1 ms", peer, Error(Periods(table)));
        bench.Results.Add($"{networks:N0} networks", "Ganglion", ours, Error(PeriodsAt(tolerance)), against: peer);
        if (!bench.IsSmall) bench.Results.Add("`reproduce cardiac`", "Ganglion", bench.Ganglion("reproduce cardiac"));

        double Error(double[] periods) =>
            Distribution.Quantile(periods.Zip(exact, (period, right) => Math.Abs(period / right - 1)), 0.95);

        double[] PeriodsAt(double accuracy) => Periods(File.ReadAllLines(Path.Combine(
            bench.Ganglion($"sweep cardiac --duration 20s --transient 10s --tolerance {accuracy} --no-figures --table", sample)
                .Folder, "results.csv")));
    }

    private static double[] Periods(string[] table)
    {
        int column = Array.IndexOf(table[0].Split(','), "A.period");
        return [.. table.Skip(1).Select(row => double.Parse(row.Split(',')[column], CultureInfo.InvariantCulture))];
    }
}
