using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Library;
using Ganglion.Reports;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Bench;

internal sealed class PlainMap()
    : Benchmark("plain-map", "`map leech-motif --grid 40 --cycles 100`: every start, every cycle, no short cut.")
{
    private const string Job = "1,600 starts, 100 cycles";
    private const int Stride = 7, ScriptStride = 49;
    private const double IsolatedPeriod = 10.455926;

    public override void Run(Workbench bench)
    {
        var baseline = new LeechBaseline(bench);
        var truth = baseline.Run(Stride, "rk8pd", 1e-10).Lags;
        double Error(Dictionary<int, double[]> lags, double quantile = 0.9)
        {
            var errors = truth.Keys.Where(lags.ContainsKey)
                .Select(start => lags[start].Zip(truth[start], Circular.Distance).Max()).Order().ToList();
            return errors[(int)(errors.Count * quantile)];
        }

        Cost Map(string options) =>
            bench.Ganglion($"map leech-motif --grid {LeechBaseline.Grid} --cycles {baseline.Cycles} {options}");

        // A shared machine's pace drifts, so the two take turns, and the round with the median ratio stands.
        var rounds = Enumerable.Range(0, bench.IsSmall ? 1 : 5).Select(_ => (Peer: baseline.Run(Stride), Own: Map("--threads 1")))
            .OrderBy(round => round.Peer.Cost.Cpu / round.Own.Cpu).ToList();
        var ((gsl, gslLags), own) = rounds[rounds.Count / 2];
        var (twoThreads, inDoubles) = (Map("--threads 2"), Map("--threads 1 --solver rk5"));
        bench.Results.Add(Job, "C on GSL rkck, 1e-6", gsl, Error(gslLags));
        bench.Results.Add(Job, "Ganglion, defaults, 1 thread", own, Error(FinalLags(own)), gsl);
        bench.Results.Add(Job, "Ganglion, defaults, 2 threads", twoThreads, Error(FinalLags(twoThreads)), gsl);
        bench.Results.Add(Job, "Ganglion, in doubles, 1 thread", inDoubles, Error(FinalLags(inDoubles)), gsl);
        var ratios = rounds.Select(round => $"{round.Peer.Cost.Cpu / round.Own.Cpu:0.0}");
        bench.Results.Remark($"The rounds gave {string.Join(", ", ratios)} times GSL's speed.");
        bench.Results.Remark($"Two threads gain {own.Wall / twoThreads.Wall:0.00} times.");
        bench.Results.Remark(
            $"The error is the 90th percentile, over {truth.Count} starts, of the distance in lag from GSL's rk8pd at 1e-10. "
            + $"The medians are {Error(gslLags, 0.5):0.0e0} for GSL and {Error(FinalLags(own), 0.5):0.0e0} for Ganglion.");

        foreach (var (program, cost, lags) in ScriptPeers(bench, baseline.Cycles))
        {
            bench.Results.Add(Job, program, cost, Error(lags), gsl);
        }
        bench.Results.Remark(
            $"Peers are timed on some of the starts and scaled: GSL on {gslLags.Count}, "
            + $"Brian2 on {LeechBaseline.Starts / ScriptStride + 1} (without compiling), XPPAUT on 2, SciPy on 1.");
    }

    private static Dictionary<int, double[]> FinalLags(Cost map)
    {
        using var table = Table.Open(Path.Combine(map.Folder, "starts.csv"));
        return table.Rows().Index()
            .ToDictionary(row => row.Index, row => (double[])[row.Item.Number(2) ?? 0, row.Item.Number(3) ?? 0]);
    }

    private static IEnumerable<(string, Cost, Dictionary<int, double[]>)> ScriptPeers(Workbench bench, int cycles)
    {
        int[] starts = [.. Enumerable.Range(0, LeechBaseline.Starts).Where(start => start % ScriptStride == 0)];
        var states = starts.ToDictionary(start => start, InitialState);
        double duration = (cycles + 2) * 10.6;
        double[] LagsOf(IEnumerable<double[]> onsets) =>
            PhaseLags.Of(onsets.Select(cell => cell.Where(time => time > 0.1))).ElementAt(cycles - 1);

        foreach (var (name, mode, chosen) in ((string, string, int[])[])[("Brian2 standalone, RK4, 2 ms", "brian2", starts),
            ("SciPy RK45, 1e-6", "scipy", starts[5..6])])
        {
            string file = bench.Write("starts.txt",
                string.Concat(chosen.Select(start => string.Join(' ', states[start].Select(Display.Exact)) + "\n")));
            var cost = bench.Run(Workbench.Python, Workbench.Peer("leech.py"), mode, file, duration);
            var lines = LeechBaseline.Numbers(cost.Output).ToList();
            var lags = chosen.Zip(lines.Skip(1).Chunk(3)).ToDictionary(pair => pair.First, pair => LagsOf(pair.Second));
            yield return (name, new Cost(lines[0][0], lines[0][0]).Times((double)LeechBaseline.Starts / chosen.Length), lags);
        }

        var (xppLags, xppCpu) = (new Dictionary<int, double[]>(), 0.0);
        foreach (int start in starts[5..7])
        {
            string initial =
                string.Join(',', states[start].Select((value, i) => $"{"vhm"[i % 3]}{i / 3 + 1}={Display.Exact(value)}"));
            string model = bench.Write(
                "leech.ode", $"{File.ReadAllText(Workbench.Peer("leech.ode"))}init {initial}\n@ total={duration}\ndone\n");
            xppCpu += bench.Run("xppaut", model, "-silent").Cpu;
            var rows = LeechBaseline.Numbers(File.ReadAllText(Path.Combine(bench.Folder, "output.dat"))).ToList();
            xppLags[start] =
                LagsOf(Enumerable.Range(1, 3).Select(cell => rows.Select(row => row[^(4 - cell)]).Distinct().ToArray()));
        }
        yield return ("XPPAUT, RK4, 2 ms", new Cost(xppCpu, xppCpu).Times(LeechBaseline.Starts / 2.0), xppLags);
    }

    /// <summary>Cell 1 at its burst's onset, and the others their lags behind it on the isolated orbit.</summary>
    private static double[] InitialState(int start)
    {
        double[] onset = [-0.04, 0.9878587893, 0.0206669430];
        var isolated = ModelLibrary.Load("leech-motif").With("g", 0).With("c1.v", onset[0]).With("c1.h", onset[1])
            .With("c1.m", onset[2]);
        return
        [
            .. onset,
            .. LeechBaseline.InitialLags(start).SelectMany(lag =>
                Simulation.Measure(isolated, new MeasureOptions { Duration = (1 - lag) * IsolatedPeriod }).FinalState.Take(3)),
        ];
    }
}
