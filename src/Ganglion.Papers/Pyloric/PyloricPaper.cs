using Ganglion.Reports;
using Ganglion.Solvers;

namespace Ganglion.Papers.Pyloric;

internal sealed class PyloricPaper() : Paper(
    "pyloric",
    "Cellular mechanisms of phase maintenance in a pyloric motif of a central pattern generator",
    "O'Brien G, Weaver AL, Barnett WH, Kozhanov DA and Cymbalyuk GS.")
{
    /// <summary>The one correction on which every number rests.</summary>
    public const string Capacitance = "the capacitance is 0.5 nF, not the printed 2 nF";

    private static readonly string[] Tabulated = ["burst_duration", "duty_cycle", "spikes_per_burst", "phase"];

    public ImmutableArray<PrintedRow> Rows => PrintedRow.Parse(Resource("tables.csv"));

    /// <summary>Adds claims computed with the corrected capacitance, and with any further correction that they name.</summary>
    public static void Add(Reproduction reproduction, params IEnumerable<Claim> claims) =>
        reproduction.Add(claims.Select(claim => claim with { Correction = claim.Correction ?? Capacitance }));

    public override IEnumerable<string> Outputs =>
        ["table?.csv", "currents.csv", "one-parameter*.csv", "one-parameter"];

    protected override void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Fig. 1: the cornerstone bifurcation");
        var landmarks = Landmarks.Find(reproduction.Execution);
        SingleCell.Reproduce(reproduction, landmarks);

        reproduction.Section("Supplementary Tables 1 and 2");
        var printed = Rows;
        var (corrected, oneParameter) = (FewParameters.CorrectedPanelC(printed), OneParameterSearch.Family(printed));
        var all = PrintedRow.Simulate([.. printed, .. corrected, .. oneParameter], reproduction.Execution);
        if (all.FirstOrDefault(row => row.Rhythm["AB"].Period is null) is { } failed)
        {
            throw new ComputationException(
                $"AB has no rhythm in row {failed.Row.Number} of Ensemble {failed.Row.Ensemble}. {failed.Measurement.Message}");
        }
        var panels = all.ToLookup(row => row.Row.Panel);
        Simulated[] table1 = [.. panels[""]], table2 = [.. all.Take(printed.Length).Where(row => row.Row.Panel != "")];
        reproduction.Report.Add(Table("table1", table1, "Supplementary Table 1, computed."))
            .Add(Table("table2", table2, "Supplementary Table 2, computed."));

        FourEnsembles.Reproduce(reproduction, table1);
        FewParameters.Reproduce(reproduction, panels);
        OneParameterSearch.Reproduce(reproduction, printed, [.. panels[OneParameterSearch.Panel]]);
        Currents.Reproduce(reproduction, table1);
    }

    public static ResultTable Table(string name, IEnumerable<Simulated> rows, string caption) => ResultTable.Of(name, rows,
    [
        ("panel", each => each.Row.Panel), ("ensemble", each => each.Row.Ensemble), ("row", each => each.Row.Number),
        ("printed_period", each => each.Row.Period), ("AB.period", each => each.Rhythm.ValueOf("AB.period")),
        ("triphasic", each => each.IsTriphasic),
        .. from cell in PrintedRow.Cells
           from measure in Tabulated
           select ($"{cell}.{measure}", (Func<Simulated, object?>)(each => each.Rhythm.ValueOf($"{cell}.{measure}"))),
        .. PrintedRow.Thresholds.Select(threshold => (threshold, (Func<Simulated, object?>)(each => each.Row.Values[threshold]))),
    ]) with
    { Caption = caption };
}
