namespace Ganglion.Papers.Pyloric;

/// <summary>Fig. 8 and Supplementary Table 2: the pattern held by AB's two parameters and one of a follower.</summary>
internal static class FewParameters
{
    /// <summary>The paper's own rows, which it calls nearly constant, stray from thirds by up to 0.04.</summary>
    public const double NearThirds = 0.05;

    private const string Corrected = "C, corrected";

    public static IEnumerable<PrintedRow> CorrectedPanelC(IEnumerable<PrintedRow> printed) =>
        printed.Where(row => row.Panel == "C").Select(row => row.With("LP_PY.g", 50) with { Panel = Corrected });

    public static void Reproduce(Reproduction reproduction, ILookup<string, Simulated> panels)
    {
        reproduction.Section("Fig. 8: one follower parameter");
        Claim Triphasic(string panel, string statement) =>
            Claim.Same($"Fig. 8{statement}: rows with a triphasic rhythm", panels[panel].Count(),
                panels[panel].Count(row => row.IsTriphasic));
        string Rows(Func<Simulated, bool> test) =>
            panels["C"].Where(test).Select(row => row.Row.Number).ToList() is [var first, .., var last]
                ? $"rows {first} to {last}"
                : "no two rows";
        string silent = Rows(row => row.Rhythm["PY"].SpikeCount == 0);
        string late = Rows(row => row.IsTriphasic && row.PhaseError > NearThirds / 2);

        PyloricPaper.Add(reproduction, Triphasic("A", "A, Ensemble 1 by LP's theta_K2") with
        { Reference = 20 },
            Triphasic("B", "B, Ensemble 3 by PY's theta_h") with { Reference = 20 },
            Triphasic("C", "C as printed, Ensemble 4 by LP's theta_K2") with
            {
                Reference = 8,
                Note = $"PY is silent in {silent} and late in {late}",
            },
            Triphasic(Corrected, "C with LP inhibiting PY") with
            {
                Correction = "as well as the capacitance, Fig. 8C has a synapse of 50 nS from LP to PY, not 0",
            }, Triphasic("D", "D, Ensemble 4 by PY's theta_h") with
            { Reference = 20 });

        string[] shown = ["A", "B", "C", Corrected, "D"];
        reproduction.Report.Add(Patterns.Of(
            "fig8", "Fig. 8. Panel C is drawn twice: as printed, and with a synapse from LP to PY.",
            shown.Select(panel => (panel, panels[panel])), reproduction.Execution));
        reproduction.Report.Add(
            PyloricPaper.Table("fig8c-corrected", panels[Corrected], "Panel C with a synapse of 50 nS from LP to PY."));
    }
}
