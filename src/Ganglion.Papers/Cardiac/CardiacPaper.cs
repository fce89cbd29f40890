using Ganglion.Sweeps;

namespace Ganglion.Papers.Cardiac;

/// <summary>Figs 3 to 9: a population of two-cell models of the lobster cardiac ganglion. Figs 1 and 2 are recordings.</summary>
internal sealed class CardiacPaper() : Paper(
    "cardiac",
    "Animal-to-animal variability in the phasing of the crustacean cardiac motor pattern",
    "Williams, Kwiatkowski, Mortimer, Marder, Zeeman and Dickinson (2013), J Neurophysiol 109:2451-2465, "
    + "doi:10.1152/jn.01010.2012")
{
    private const string StudyFile = "cardiac-study.toml";

    public override IEnumerable<string> Outputs => [StudyFile, "examples*.csv", "silencing*.csv"];

    public override int FigureCount => 9;

    public override IReadOnlyDictionary<string, string> Exhibits { get; } = new Dictionary<string, string>
    {
        ["Fig. 1"] = "Not redrawn: it shows the ganglion and recordings from it, and the paper gives no data.",
        ["Fig. 2"] = "Not redrawn: it pools the recordings of 38 animals, which the paper does not give.",
        ["Fig. 3"] = "The paper gives its four networks only as bars in the figure, so like ones were taken from the population.",
        ["Table 1"] = ValuesOnly,
    };

    protected override void Reproduce(Reproduction reproduction)
    {
        string text = $"{Resource("population.toml")}\n{Resource("perturbations.toml")}";
        var study = Study.Parse(text, StudyFile);
        // A third of the paper's population tells the two capacitances apart, at a third of the cost.
        Reading[] readings =
        [
            new(reproduction, Reading.PrintedNanofarads, Seconds: 60, Networks: 5000),
            new(reproduction, Reading.InferredNanofarads, Seconds: 20, Networks: 15_000),
        ];
        reproduction.Report.Attach(StudyFile, text).Note(
            "Everything is computed twice: at the 10 nF of Table 1, and at 1 nF. The second is our inference, because at 10 nF "
            + "some of the captions' cells do not burst alone, as the paper requires. The paper gives no initial state, step or "
            + $"run length. These runs start from V = -40 mV and W = 0. They last {readings[0].Seconds} s at 10 nF and "
            + $"{readings[1].Seconds} s at 1 nF, of which the second half is measured. "
            + $"The populations have {readings[0].Networks:N0} and {readings[1].Networks:N0} networks. "
            + $"For a table of every network at 1 nF, run: ganglion sweep {StudyFile}");

        var parts = Array.ConvertAll(readings, reading =>
        {
            var population = new Population(study, reading);
            return (Examples: new Examples(study.Model, reading), Phasing: new Phasing(reading, population),
                Synapses: new Synapses(reading, population));
        });
        Section("Table 1: the capacitance", (examples, _, _) => examples.BurstAlone());
        Section("Fig. 3: phasing varies from network to network", (examples, phasing, _) => phasing.Variety(examples));
        Section("Fig. 4: bursts begin together and end apart", (_, phasing, _) => phasing.Phases());
        Section("Fig. 5: intrinsic duty cycles decide the phasing", (_, phasing, _) => phasing.Intrinsic());
        Section("Fig. 5D: two networks, before and after coupling", (examples, _, _) => examples.Coupling());
        Section("Fig. 6: the conductances behind the duty cycle", (_, phasing, _) => phasing.Conductances());
        Section("Fig. 7A and B: silencing and doubling the synapses", (examples, _, _) => examples.Scaling());
        Section("Fig. 7C and D: the same in the population", (_, _, synapses) => synapses.Scaling());
        Section("Fig. 8: the synaptic reversal potential", (_, _, synapses) => synapses.Reversal());
        Section("Fig. 9: why the effect depends on the phasing", (examples, _, _) => examples.Currents());
        Section("The captions' networks", (examples, _, _) => examples.Tabulate());

        void Section(string heading, Action<Examples, Phasing, Synapses> add)
        {
            reproduction.Section(heading);
            foreach (var part in parts) add(part.Examples, part.Phasing, part.Synapses);
        }
    }
}
