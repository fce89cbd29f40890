using Ganglion.Reports;
using Ganglion.Reports.Figures;

namespace Ganglion.Papers.Gastric;

internal sealed class GastricPaper() : Paper(
    "gastric",
    "Convergent neuromodulation onto a network neuron can have divergent effects at the network level",
    "Kintos, Nusbaum and Nadim (2016), J Comput Neurosci 40:113-135, doi:10.1007/s10827-015-0587-z")
{
    public override IEnumerable<string> Outputs => ["cases.csv"];

    protected override void Reproduce(Reproduction reproduction) =>
        Describe(new GastricRuns(reproduction.Execution), reproduction);

    /// <summary>Adds the claims, figures and table that the runs give.</summary>
    public static void Describe(GastricRuns runs, Reproduction reproduction)
    {
        var (claims, figures) = (new GastricClaims(runs), new GastricFigures(runs));
        void Section(string heading, IEnumerable<Claim> checkedClaims, params Figure[] drawn)
        {
            reproduction.Section(heading);
            reproduction.Add(checkedClaims);
            foreach (var figure in drawn) reproduction.Report.Add(figure);
        }

        reproduction.Report.Note(
            "The model is the built-in gastric-mill, as printed. LG is active above -33 mV. Every run starts from "
            + "V_L = -60 mV and s = 1, which matters: a forced rhythm locks to whole pyloric cycles, "
            + "and two locked periods can coexist.");
        Section("The phase plane", claims.Geometry(), figures.Plane(), figures.Factors());
        Section("MCN1's modulator current", claims.Mcn1Current(), figures.Mcn1Current());
        Section("What sets the inactive phase", claims.InactivePhase(), figures.InactivePhase());
        Section("CCAP's modulator current", claims.CcapCurrent(), figures.CcapCurrent());
        Section("What sets the active phase", claims.ActivePhase(), figures.ActivePhase());
        Section("Without the Int1-to-LG synapse", claims.WithoutInt1Synapse(), figures.WithoutInt1Synapse());
        Section("Without the LG-to-Int1 synapse", claims.WithoutLgSynapse(), figures.WithoutLgSynapse());
        Section("Every case, in two dimensions and in three", [claims.Reduction()]);
        reproduction.Report.Add(Cases(runs));
    }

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
