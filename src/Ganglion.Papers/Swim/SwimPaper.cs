namespace Ganglion.Papers.Swim;

internal sealed class SwimPaper() : Paper(
    "swim",
    "Pairing cellular and synaptic dynamics into building blocks of rhythmic neural circuits. A tutorial",
    "Scully, Bourahmah, Bloom and Shilnikov (2024), Front Netw Physiol 4:1397151, doi:10.3389/fnetp.2024.1397151")
{
    public override IEnumerable<string> Outputs => ["networks.csv", "appendix3-nullclines"];

    protected override void Reproduce(Reproduction reproduction)
    {
        reproduction.Report.Note("The models are the built-in swim-cell, swim-hco and swim-ei. Single cells have no h-current: "
            + "as printed it "
            + "is negligible, and with its signs corrected it abolishes the bursting. The synaptic threshold is -20 mV, "
            + "printed as +20, and "
            + "rates that the captions give per second are per millisecond.");
        Regimes.Reproduce(reproduction);
        SlowPlanes.Reproduce(reproduction);
        Routes.Reproduce(reproduction);
        Rebound.Reproduce(reproduction);
        Synapses.Reproduce(reproduction, Resource("synapses.toml"));
        new Networks(reproduction).Reproduce();
    }
}
