using Ganglion.Sweeps;

namespace Ganglion.Papers.Cardiac;

/// <summary>Figs 3 to 9: a population of two-cell models of the lobster cardiac ganglion. Figs 1 and 2 are recordings.</summary>
internal sealed class CardiacPaper() : Paper(
    "cardiac",
    "Animal-to-animal variability in the phasing of the crustacean cardiac motor pattern",
    "Williams, Kwiatkowski, Mortimer, Marder, Zeeman and Dickinson (2013), J Neurophysiol 109:2451-2465, "
    + "doi:10.1152/jn.01010.2012")
{
    private const string Correction = "The capacitance is 1 nF (1 uF/cm2), not the 10 nF of Table 1.";

    public override IEnumerable<string> Outputs => ["cardiac-study.toml", "examples.csv", "silencing.csv"];

    protected override void Reproduce(Reproduction reproduction)
    {
        string text = $"{Resource("population.toml")}\n{Resource("perturbations.toml")}";
        var study = Study.Parse(text, "cardiac-study.toml");
        reproduction.Report.Attach("cardiac-study.toml", text).Note(
            "The main findings reproduce, but the population's numbers do not: more networks are kept than in the paper, "
            + "and each regression fits better, by more than sampling can explain. "
            + "The paper gives no initial state, step or run length. "
            + "For a table of every network, run: ganglion sweep cardiac-study.toml");

        var examples = new Examples(study.Model, reproduction.Execution);
        reproduction.Add(examples.PrintedCapacitance());
        var population = new Population(Sweep.Run(study.Model, study.Options, reproduction.Execution));
        var (phasing, synapses) = (new Phasing(reproduction, population), new Synapses(reproduction, population));
        Section("Figs 3 and 4: phasing varies from network to network", phasing.Variety(examples));
        Section("Fig. 5: intrinsic duty cycles decide the phasing",
            phasing.Intrinsic().Concat(examples.Coupling(reproduction.Report)));
        Section("Fig. 6: the conductances behind the duty cycle", phasing.Conductances());
        Section("Fig. 7: silencing and doubling the synapses", examples.Scaling(reproduction.Report).Concat(synapses.Scaling()));
        Section("Fig. 8: the synaptic reversal potential", synapses.Reversal());
        Section("Fig. 9: why the effect depends on the phasing", examples.Currents(reproduction.Report));
        reproduction.Report.Section("The captions' networks").Add(examples.Table());

        // The claims are computed as they are read, so a section's figures follow its heading.
        void Section(string heading, IEnumerable<Claim> claims)
        {
            reproduction.Section(heading);
            reproduction.Add(claims.Select(claim => claim with { Correction = Correction }));
        }
    }
}
