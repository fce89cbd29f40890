namespace Ganglion.Bench;

internal sealed class StartUp() : Benchmark("start-up", "Whole commands whose own work is slight.")
{
    public override void Run(Workbench bench)
    {
        int runs = bench.IsSmall ? 1 : 9;
        string model = bench.Write("oscillator.ode", "x'=x-x^3/3-y+0.5\ny'=0.08*(x+0.7-0.8*y)\n@ total=200\ndone\n");
        bench.Results.Add("`--version`", "Ganglion", Cost.Median(runs, () => bench.Run(Workbench.Tool, "--version")));
        foreach (string job in (string[])[$"run {Path.GetFileName(model)}", "run morris-lecar", "run morris-lecar --no-figures",
            "run leech-motif"])
        {
            bench.Results.Add($"`{job}`", "Ganglion", Cost.Median(runs, () => bench.Ganglion(job)));
        }
    }
}
