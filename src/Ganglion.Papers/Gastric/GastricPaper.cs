using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;

namespace Ganglion.Papers.Gastric;

internal sealed class GastricPaper() : Paper(
    "gastric",
    "Convergent neuromodulation onto a network neuron can have divergent effects at the network level",
    "Kintos, Nusbaum and Nadim (2016), J Comput Neurosci 40:113-135, doi:10.1007/s10827-015-0587-z")
{
    public override IEnumerable<string> Outputs => ["cases.csv"];

    public override int FigureCount => 8;

    public override IReadOnlyDictionary<string, string> Exhibits { get; } = new Dictionary<string, string>
    {
        ["Fig. 1"] = "The circuit is drawn here once, and not again in each later figure.",
        ["Table 1"] = ValuesOnly,
    };

    /// <summary>Adds the claims, figures and table that the runs give.</summary>
    public void Describe(GastricRuns runs, Reproduction reproduction)
    {
        var (claims, figures) = (new GastricClaims(runs), new GastricFigures(runs));
        IEnumerable<(PrintedValues, Model)> Ran(Model model, params string[] groups) =>
            from each in GastricCase.Groups
            where each.Printed == "" || groups.Contains(each.Printed)
            from variant in each.Cases
            select (Printed.In(each.Printed), variant.Apply(model, forced: true));
        void Section(string heading, Figure figure, IEnumerable<Claim> checkedClaims, params string[] groups)
        {
            reproduction.Section(heading);
            reproduction.Report.Add(figure);
            reproduction.Check(Ran(runs.Model, groups), checkedClaims);
        }

        reproduction.Report.Note(
            "The model is the built-in gastric-mill. The listing in the paper's appendix counts as printed. LG is active above "
            + "-33 mV. Every run starts from V_L = -60 mV and s = 1, which matters: a forced rhythm locks to whole pyloric "
            + "cycles, and two locked periods can coexist.");
        Section("The circuit and its phase plane", figures.Plane(ModelLibrary.Parse(Resource("wiring.toml"))), claims.Plane());
        Section("Why the nullcline is cubic", figures.Factors(), claims.Factors());
        Section("MCN1's modulator current", figures.Mcn1Current(), claims.Mcn1Current());
        Section("What sets the inactive phase", figures.InactivePhase(), claims.InactivePhase(), "fig4");
        Section("CCAP's modulator current", figures.CcapCurrent(), claims.CcapCurrent());
        Section("What sets the active phase", figures.ActivePhase(), [.. claims.ActivePhase(), claims.Synapses()],
            "fig4", "fig6");
        Section("Without the Int1-to-LG synapse", figures.WithoutInt1Synapse(), claims.WithoutInt1Synapse(), "fig7");
        Section("Without the LG-to-Int1 synapse", figures.WithoutLgSynapse(), claims.WithoutLgSynapse(), "fig8");
        reproduction.Section("Every case, in two dimensions and in three");
        string[] all = [.. GastricCase.Groups.Select(each => each.Printed)];
        reproduction.Check([.. Ran(runs.Model, all), .. Ran(runs.Model3D, all)], claims.Reduction());
        reproduction.Report.Add(Cases(runs));
    }

    protected override void Reproduce(Reproduction reproduction) =>
        Describe(new GastricRuns(reproduction.Execution), reproduction);

    private static ResultTable Cases(GastricRuns runs) => ResultTable.Of(
        "cases",
        GastricRuns.Conditions.ConvertAll(c => (
            c.Case.Name, c.Forced, Reduced: runs[c.Case, c.Forced], Full: runs.In3D(c.Case, c.Forced),
            Left: runs.LeftKnee(c.Case, c.Forced), Right: runs.RightKnee(c.Case, c.Forced))),
        ("case", row => row.Name),
        ("pyloric_input", row => row.Forced),
        ("state", row => row.Reduced.State),
        ("period_s", row => row.Reduced.Period),
        ("active_s", row => row.Reduced.Active),
        ("inactive_s", row => row.Reduced.Inactive),
        ("period_3d_s", row => row.Full?.Period),
        ("active_3d_s", row => row.Full?.Active),
        ("left_knee_mV", row => row.Left?.X),
        ("left_knee_s", row => row.Left?.Y),
        ("right_knee_mV", row => row.Right?.X),
        ("right_knee_s", row => row.Right?.Y)) with
    {
        Caption = "Durations of LG's phases. With pyloric input, the knees are those at its peak.",
    };
}
