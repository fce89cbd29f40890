using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Fig. 10: the paper's table of six synapses, beside their responses to one train of spikes.</summary>
internal static class SynapseProperties
{
    private const double Shown = 3.5;

    /// <summary>A synapse with less than this share of its peak left at the next spike has closed, and sums nothing.</summary>
    private const double Closed = 0.01;

    private static readonly (string Name, string Variable, string Properties)[] Kinds =
    [
        ("fast threshold", "instant", "fast"), ("alpha", "first.s1", "slow, fast, summation"),
        ("alpha, second order", "second.s2", "slow, fast, summation"),
        ("dynamic", "facilitated", "slow, delay, potentiation, summation"),
        ("alpha, squared", "squared", "slow, delay, summation"),
        ("logistic", "logistic.s", "slow, fast, delay, summation, inflection"),
    ];

    public static void Reproduce(Reproduction reproduction, PrintedValues printed, Model train)
    {
        var run = Simulation.Run(train, new RunOptions { Duration = Shown * Second, Transient = 0, Every = 1 },
            reproduction.Execution);
        var (trace, spikes) = (run.Trace, run.Rhythm["pre"].Spikes);
        reproduction.Report.Add(new Figure("fig10", "Fig. 10. Each synapse's activation under one train of spikes, "
            + "with the properties that the paper's table gives it.", sheet =>
        {
            foreach (var (panel, (name, variable, properties)) in sheet.Grid(Kinds.Length, 2, 380, 80).Zip(Kinds))
            {
                panel.Signal(trace, trace[variable], (0, Shown), Palette.Blue).Labels("Time (s)", "S", $"{name}: {properties}");
            }
        }));

        // Each spike's response runs from the trough before it to the peak that follows.
        (double Trough, double Peak) Response(string variable, int spike)
        {
            IEnumerable<double> After(int index) =>
                Rows(trace, (spikes[index] / Second, spikes[index + 1] / Second)).Select(row => trace[variable][row]);
            return (After(spike - 1).Min(), After(spike).Max());
        }

        string Names(Func<(string Name, string Variable, string Properties), bool> test) =>
            string.Join("; ", Kinds.Where(test).Select(kind => kind.Name));
        bool Sums(string variable) => (Response(variable, 1), Response(variable, spikes.Length - 2)) is var (early, late)
            && late.Trough > early.Trough && late.Trough > Closed * late.Peak;
        double[] sizes =
            [.. Enumerable.Range(1, 4).Select(spike => Response("facilitated", spike)).Select(r => r.Peak - r.Trough)];
        reproduction.Check(printed, [train],
            Claim.Same("Fig. 10", "the synapses that sum", Names(kind => kind.Properties.Contains("summation")),
                Names(kind => Sums(kind.Variable))) with
            { Criterion = "the level between spikes builds up through the train" },
            new Claim("Fig. 10", "the dynamic synapse potentiates (size of the responses to spikes 2 to 5)", "each is larger",
                sizes.Select(size => Display.Number(size, 3)).ToList(),
                sizes.Zip(sizes.Skip(1)).All(pair => pair.Second > pair.First)));
    }
}
