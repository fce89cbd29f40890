namespace Ganglion.Bench;

internal sealed class TenTimes() : Benchmark(
    "ten-times", "Verbs at their usual size and at ten times that. The ratio is the larger job's CPU time over the usual one's.")
{
    private static readonly (string Command, string Usual, string Larger)[] Jobs =
    [
        ("run pyloric --duration", "20", "200"),
        ("map leech-motif --grid", "40", "126"),
        ("switch leech-motif", "--from pacemaker-c1 --to pacemaker-c2", "--longest 13"),
        ("sweep cardiac --vary", "g_gap=0:40:1000", "g_gap=0:40:10000"),
        ("tune cardiac --free g_gap=0:40 --free A.g_k=20:100 --target", "A.period=1000", "A.period=950:1050:10"),
        ("plane morris-lecar --grid", "200", "632"),
        ("dissect swim-cell --slow ca,x --grid", "300", "949"),
        ("continue hodgkin-huxley --vary", "i_app=0:200", "i_app=0:2000"),
        ("prc hodgkin-huxley --phases", "100", "1000"),
    ];

    public override void Run(Workbench bench)
    {
        foreach (var (command, usual, larger) in Jobs.Take(bench.IsSmall ? 1 : Jobs.Length))
        {
            Cost small = bench.Ganglion($"{command} {usual}"), large = bench.Ganglion($"{command} {larger}");
            bench.Results.Add($"`{command} {usual}`", "Ganglion", small, against: large);
            bench.Results.Add($"`{command} {larger}`", "Ganglion", large);
        }
    }
}
