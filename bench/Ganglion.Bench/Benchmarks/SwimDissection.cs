using System.Globalization;

namespace Ganglion.Bench;

internal sealed class SwimDissection()
    : Benchmark("dissection", "The swim cell's fast subsystem on a grid, against C on GSL with the same early stop.")
{
    private const int Stride = 7, ReferenceStride = 11 * Stride;

    public override void Run(Workbench bench)
    {
        int grid = bench.IsSmall ? 40 : 300;
        string job = $"{grid} by {grid} points", peer = bench.Compile("swim_gsl.c", "-lgsl", "-lgslcblas");
        var truth = Voltages(bench.Run(peer, "rk8pd", "1e-11", grid, ReferenceStride).Output);
        var baseline = bench.Run(peer, "rkck", "1e-6", grid, Stride);
        var whole = baseline.Times(Stride);
        var theirs = Voltages(baseline.Output);
        bench.Results.Add(job, "C on GSL, rkck at 1e-6", whole, Error(index => theirs[index]));
        foreach (int threads in (int[])[1, 2])
        {
            var ours = bench.Ganglion(
                $"dissect swim-cell --slow ca,x --x-range 0.1:1.6 --y-range 0:1 --grid {grid} --threads {threads}");
            string[] rows = File.ReadAllLines(Path.Combine(ours.Folder, "grid.csv"));
            double error = Error(index => double.Parse(rows[index + 1].Split(',')[4], CultureInfo.InvariantCulture));
            if (error > 0.01) throw new BenchmarkException($"The mean voltages are off by {error} mV.");
            bench.Results.Add(job, $"Ganglion, {threads} thread{(threads > 1 ? "s" : "")}", ours, error, against: whole);
        }
        bench.Results.Remark($"The error is the 99th percentile of that in the mean voltage, in mV. "
            + $"The C program runs every {Stride}th point, "
            + "and its time is scaled up. Ganglion's time includes the nullclines, the fold curve, the tables and the figures.");

        double Error(Func<int, double> voltage) =>
            truth.Select(point => Math.Abs(voltage(point.Key) - point.Value)).Order().ElementAt((int)(0.99 * (truth.Count - 1)));
    }

    private static Dictionary<int, double> Voltages(string output) => output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split(' '))
        .ToDictionary(words => int.Parse(words[0], CultureInfo.InvariantCulture), words =>
            double.Parse(words[2], CultureInfo.InvariantCulture));
}
