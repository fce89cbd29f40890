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
        (string Letter, string Panel, string Title)[] shown =
        [
            ("A", "A", "Ensemble 1"), ("B", "B", "Ensemble 3"), ("C", "C", "Ensemble 4"), ("D", "D", "Ensemble 4"),
            ("E", Corrected, "LP inhibits PY"),
        ];
        reproduction.Report.Add(Patterns.Of(
            "fig8", "Fig. 8. LP's θK2 follows the period in A and C, and PY's θh in B and D. "
            + "Row E is ours: it is C with a synapse from LP to PY.",
            shown.Select(each => (each.Letter, each.Title, panels[each.Panel])), reproduction.Execution));

        string Rows(Func<Simulated, bool> test) =>
            panels["C"].Where(test).Select(row => row.Row.Number).ToList() is [var first, .., var last]
                ? $"rows {first} to {last}"
                : "no two rows";
        Triphasic("A", "LP's θK2 alone keeps Ensemble 1 triphasic", 20);
        Triphasic("B", "PY's θh alone keeps Ensemble 3 triphasic", 20);
        Triphasic("C", "LP's θK2 alone keeps Ensemble 4 triphasic", 8,
            $"PY is silent in {Rows(row => row.Rhythm["PY"].SpikeCount == 0)}. The paper notes only a delay at the "
                + "shortest period.");
        Triphasic(Corrected, "with LP inhibiting PY, LP's θK2 alone keeps Ensemble 4 triphasic", null);
        Triphasic("D", "PY's θh alone keeps Ensemble 4 triphasic", 20);
        reproduction.Report.Attach(
            PyloricPaper.Table("fig8c-corrected", panels[Corrected], "Fig. 8C with a synapse of 50 nS from LP to PY."));

        void Triphasic(string panel, string statement, int? reference, string? note = null) => reproduction.Check(panels[panel],
            Claim.Same($"Fig. 8{panel[0]}", $"{statement} (rows)", panels[panel].Count(),
                panels[panel].Count(row => row.IsTriphasic))
                with
            { Reference = reference, Note = note });
    }
}
