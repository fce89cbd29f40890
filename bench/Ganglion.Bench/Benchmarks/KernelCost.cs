using System.Diagnostics;
using System.Runtime.CompilerServices;
using Ganglion.Compilation;
using Ganglion.Library;
using Ganglion.Solvers;

namespace Ganglion.Bench;

internal sealed unsafe class KernelCost()
    : Benchmark("kernel", "One evaluation of a ring of leech cells, beside the processor's limit.")
{
    private const int Repeats = 300;

    public override void Run(Workbench bench)
    {
        int widest = InstructionSet.WidestLanes;
        double[] limits = LeechBaseline.Numbers(bench.Run(bench.Compile("limits.c", $"-DLANES={widest}")).Output).Single();
        var (multiplyAdd, division) = (limits[0], limits[1]);
        bench.Results.Remark(
            $"At {widest} lanes this processor takes {multiplyAdd:0.00} ns for a multiply-add and {division:0.00} ns "
            + $"for a division.");
        foreach (int cells in (int[])[3, 30, 200])
        {
            var engine = new Engine(ModelLibrary.Parse(Ring(cells)), new() { DefaultTolerance = Tolerances.Lags });
            var codes = engine.PlanOf(Routine.Rates).Body.SelectMany(method => method).Select(instruction => instruction.Code)
                .ToList();
            double limit = Math.Max(codes.Count(code => code is Code.Multiply or Code.MultiplyAdd) * multiplyAdd,
                codes.Count(code => code == Code.Divide) * division);
            double batch = Evaluation(engine, widest), single = Evaluation(engine, 1);
            bench.Results.Remark(
                $"{cells} cells: {batch / widest / cells:0.0} ns a cell in a batch and {single / cells:0.0} ns alone, "
                + $"in {codes.Count / cells} instructions. " +
                $"The multipliers or the divider, whichever is busier, would need {limit / batch:0%} of that time.");
        }
    }

    /// <summary>Each cell inhibits both of its neighbours, so that three cells are the leech motif.</summary>
    private static string Ring(int cells) =>
        "[cells]\n" + string.Concat(Enumerable.Range(0, cells).Select(i => $"c{i} = {{ type = \"leech-heart\" }}\n"))
        + string.Concat(Enumerable.Range(0, cells).Select(i =>
            $"[[synapses]]\nbetween = [\"c{i}\", \"c{(i + 1) % cells}\"]\ntype = \"fast-threshold\"\ng = 5e-4\n"));

    private static double Evaluation(Engine engine, int lanes)
    {
        var bundle = new Bundle(engine, lanes, lanes, NumberFormat.Double);
        double[] state = engine.System.Equations.InitialState();
        for (int i = 0; i < state.Length * lanes; i++) bundle.State[i] = state[i / lanes];
        double time = Fastest(bundle.Calls(Routine.Rates, bundle.State, bundle.Slope)[0]);
        GC.KeepAlive(bundle);
        return time;
    }

    /// <summary>Nanoseconds for a call, in the least disturbed of many short bursts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Fastest(KernelCall call)
    {
        double best = double.PositiveInfinity;
        for (int burst = 0; burst < Repeats; burst++)
        {
            long start = Stopwatch.GetTimestamp();
            for (int i = 0; i < Repeats; i++) call.Run();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalNanoseconds / Repeats);
        }
        return best;
    }
}
