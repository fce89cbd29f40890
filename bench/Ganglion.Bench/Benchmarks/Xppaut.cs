using System.Globalization;
using System.Text.RegularExpressions;

namespace Ganglion.Bench;

internal sealed class Xppaut() : Benchmark("xppaut", "Published .ode files, unchanged: `ganglion run` against `xppaut -silent`.")
{
    private static readonly string[] Files =
    [
        "modeldb-235377/single_cells.ode",
        "modeldb-112968/Fig4.ode",
        "modeldb-222715/BDNFloop-model-Zhang-2016.ode",
        "modeldb-114452/six_sub_protein_cascade_graupner2007_lower_branch.ode",
        "modeldb-255569/ACCPersistentSpiking-Ratte2018.ode",
        "modeldb-112836/HH-ext.ode",
    ];

    private static readonly double[] Tolerances = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10];

    public override void Run(Workbench bench)
    {
        foreach (string file in Files.Take(bench.IsSmall ? 1 : Files.Length)) Compare(bench, Workbench.Shared("xpp", file));
        bench.Results.Remark(
            "Both programs write the same rows. The error is the largest root-mean-square difference in any column, as " +
            "a share of its range, from a run at tolerance 1e-12. It is taken over the first tenth of the run, before " +
            "chaos can magnify it.");
        bench.Results.Remark("Equal accuracy is the loosest tolerance, by powers of ten, whose error is no more than XPPAUT's.");
    }

    private static void Compare(Workbench bench, string path)
    {
        string name = Path.GetFileName(path);
        int runs = bench.IsSmall ? 1 : 3;
        // A file may name its own output, which XPPAUT prefers to an option.
        string text = Regex.Replace(File.ReadAllText(path), @"\boutput=[^\s,]+", "output=output.dat");
        File.Delete(Path.Combine(bench.Folder, "output.dat"));
        var peer = bench.Run("xppaut", bench.Write("model.ode", text), "-silent");
        double[][] theirs = Rows(File.ReadLines(Path.Combine(bench.Folder, "output.dat")));
        double[][] truth = Trace(bench.Ganglion("run --no-figures --tolerance 1e-12", path));
        if (Math.Abs(theirs.Length - truth.Length) > 1)
        {
            throw new BenchmarkException($"{name}: {theirs.Length} rows against {truth.Length}.");
        }

        double peerError = Error(theirs, truth);
        bench.Results.Add(name, "XPPAUT, the file's method", peer, peerError);
        var plain = Cost.Median(runs, () => bench.Ganglion("run", path));
        bench.Results.Add(name, "Ganglion, defaults, with figures", plain, Error(Trace(plain), truth), peer);
        foreach (double tolerance in Tolerances)
        {
            Cost Ours() => bench.Ganglion("run --no-figures --tolerance", tolerance, path);
            double error = Error(Trace(Ours()), truth);
            if (error > peerError && tolerance != Tolerances[^1]) continue;
            bench.Results.Add(name, $"Ganglion, equal accuracy ({tolerance:0e0}), no figures", Cost.Median(runs, Ours), error,
                peer);
            return;
        }
    }

    private static double Error(double[][] rows, double[][] truth) => Enumerable.Range(1, truth[0].Length - 1).Max(column =>
    {
        double range = truth.Max(row => row[column]) - truth.Min(row => row[column]);
        double squares = truth.Take(truth.Length / 10).Zip(rows, (exact, row) => Math.Pow(row[column] - exact[column], 2))
            .Average();
        // A column that barely moves shows only XPPAUT's single precision.
        return range > 1e-3 * Math.Abs(truth[0][column]) + 1e-9 ? Math.Sqrt(squares) / range : 0;
    });

    private static double[][] Trace(Cost run) => Rows(File.ReadLines(Path.Combine(run.Folder, "trace.csv")).Skip(1));

    private static double[][] Rows(IEnumerable<string> lines) =>
        [.. lines.Select(line => Array.ConvertAll(line.TrimEnd().Split(' ', ','), Number))];

    private static double Number(string field) => double.Parse(field, CultureInfo.InvariantCulture);
}
