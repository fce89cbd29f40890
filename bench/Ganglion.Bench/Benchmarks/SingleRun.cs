using System.Globalization;
using Ganglion.Reports;

namespace Ganglion.Bench;

internal sealed class SingleRun() : Benchmark("single-run", "One long trajectory of the pyloric motif, as a whole command.")
{
    public override void Run(Workbench bench)
    {
        double duration = bench.IsSmall ? 30 : 1000;
        string job = $"{duration} s of `pyloric`", program = bench.Compile("pyloric.c", "-lgsl", "-lgslcblas");
        Cost Gsl(double tolerance, double length) => bench.Run(program, tolerance, bench.Write(
            "row.txt", $"{length} 10 0.04134595 0.04134595 0.04134595 -0.0093 -0.0093 -0.0093 -0.048 -0.048 50 1\n"));
        Cost Ours(double tolerance, double length) =>
            bench.Ganglion($"run pyloric --duration {length} --transient 10 --every 0.1 --no-figures --tolerance", tolerance);
        static double PeriodOf(Cost run) => run.Summary.GetProperty("cells").GetProperty("AB").GetProperty("period").GetDouble();

        double exact = PeriodOf(Ours(1e-13, 40));
        var gsl = Gsl(1e-9, duration);
        bench.Results.Add(
            job, "C on GSL rk8pd, 1e-9", gsl, Math.Abs(double.Parse(gsl.Output, CultureInfo.InvariantCulture) / exact - 1));
        foreach (double tolerance in (double[])[1e-8, 1e-9])
        {
            var cost = Ours(tolerance, duration);
            bench.Results.Add(job, $"Ganglion, {Display.Number(tolerance)}", cost, Math.Abs(PeriodOf(cost) / exact - 1), gsl);
        }
        bench.Results.Remark("The error is that of AB's mean period, relative to a run at tolerance 1e-13.");
    }
}
