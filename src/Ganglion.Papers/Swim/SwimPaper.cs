namespace Ganglion.Papers.Swim;

internal sealed class SwimPaper() : Paper(
    "swim",
    "Pairing cellular and synaptic dynamics into building blocks of rhythmic neural circuits. A tutorial",
    "Scully, Bourahmah, Bloom and Shilnikov (2024), Front Netw Physiol 4:1397151, doi:10.3389/fnetp.2024.1397151")
{
    private const string NoCaption =
        "Its caption was missing, so the values are from the script of the authors that fits the text.";
    private const string FromText = "Its caption was missing too, so it follows the text, which gives what is needed.";

    public override IEnumerable<string> Outputs => ["networks.csv", "appendix3-nullclines"];

    public override int FigureCount => 18;

    public override string Unseen => "Three captions of the swim paper's networks were missing (Figs 12, 14 and 16), so their "
        + "values are from the authors' scripts. Its Figs 3, 4 and 7 lacked theirs too, and follow the text.";

    public override IReadOnlyDictionary<string, string> Exhibits { get; } = new Dictionary<string, string>
    {
        ["Fig. 1"] = "Not redrawn: it sketches the circuits of two sea slugs, whose wiring the text does not give.",
        ["Fig. 3"] = FromText,
        ["Fig. 4"] = FromText,
        ["Fig. 5"] = "The paper gives no conductances for E and F. That excitation ends the bursting (F) is not checked.",
        ["Fig. 7"] = FromText,
        ["Fig. 8"] = "The paper gives no amplitudes for the pulses.",
        ["Fig. 10"] = "The paper's table has no numbers. Only summation and potentiation are defined well enough to check.",
        ["Fig. 12"] = NoCaption,
        ["Fig. 14"] = NoCaption,
        ["Fig. 16"] = NoCaption,
        ["Appendix III"] = "Drawn for one cell over a whole cycle, since the other is the same half a cycle later.",
    };

    protected override void Reproduce(Reproduction reproduction)
    {
        reproduction.Report.Note("The single cell is that of Appendix I exactly as printed, whose h-current is negligible. "
            + "The networks do not work as printed: they need the synaptic threshold of the authors' scripts, and the captions' "
            + "rates read per millisecond. The paper gives no initial states, so those are the scripts' or our own.");
        Regimes.Reproduce(reproduction);
        SlowPlanes.Reproduce(reproduction);
        Routes.Reproduce(reproduction);
        Rebound.Reproduce(reproduction);
        Synapses.Reproduce(reproduction);
        new Networks(reproduction).Reproduce();
    }
}
