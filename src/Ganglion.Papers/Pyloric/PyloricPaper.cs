using Ganglion.Reports;
using Ganglion.Solvers;

namespace Ganglion.Papers.Pyloric;

internal sealed class PyloricPaper() : Paper(
    "pyloric",
    "Cellular mechanisms of phase maintenance in a pyloric motif of a central pattern generator",
    "O'Brien G, Weaver AL, Barnett WH, Kozhanov DA and Cymbalyuk GS.")
{
    /// <summary>The row whose period is that of Fig. 1B.</summary>
    private const int TypicalRow = 5;

    private static readonly string[] Tabulated = ["burst_duration", "duty_cycle", "spikes_per_burst", "phase"];

    public ImmutableArray<PrintedRow> Rows => PrintedRow.Parse(Resource("tables.csv"));

    public override IEnumerable<string> Outputs => ["table?.csv", "currents.csv", "one-parameter*.csv", "one-parameter"];

    public override int FigureCount => 10;

    public override IReadOnlyDictionary<string, string> Exhibits { get; } = new Dictionary<string, string>
    {
        ["Fig. 10"] = "It has no claim: which currents shrink follows from the table and a formula, so it could not fail.",
        ["Table 1"] = ValuesOnly,
        ["Table 2"] = ValuesOnly,
        ["Supplementary Table 1"] = "Every row is simulated.",
        ["Supplementary Table 2"] = "Every row is simulated.",
    };

    protected override void Reproduce(Reproduction reproduction)
    {
        var printed = Rows;
        reproduction.Section("Fig. 1: one cell, and the four ensembles");
        SingleCell.PulseResponses(reproduction);
        RegimeDiagram.Reproduce(reproduction, printed);
        SingleCell.Ensembles(reproduction, [.. printed.Where(row => row is { Panel: "", Number: TypicalRow })]);

        var all = PrintedRow.Simulate(
        [
            .. printed, .. FewParameters.CorrectedPanelC(printed), .. OneParameterSearch.Family(printed),
            .. FourEnsembles.WithWeakSynapse(printed),
        ], reproduction.Execution);
        if (all.FirstOrDefault(row => row.Rhythm["AB"].Period is null) is { } failed)
        {
            throw new ComputationException(
                $"AB has no rhythm in row {failed.Row.Number} of Ensemble {failed.Row.Ensemble}. {failed.Measurement.Message}");
        }
        var panels = all.ToLookup(row => row.Row.Panel);
        Simulated[] table1 = [.. panels[""]], table2 = [.. all.Take(printed.Length).Where(row => row.Row.Panel != "")];
        FourEnsembles.Reproduce(reproduction, table1, [.. panels[FourEnsembles.WeakSynapse]]);
        FewParameters.Reproduce(reproduction, panels);
        Currents.Reproduce(reproduction, table1, table1.First(row => row.Row is { Ensemble: 2, Number: TypicalRow }));
        OneParameterSearch.Reproduce(reproduction, printed, [.. panels[OneParameterSearch.Panel]]);
        reproduction.Section("The supplementary tables");
        reproduction.Report.Add(Table("table1", table1, "Supplementary Table 1, computed."))
            .Add(Table("table2", table2, "Supplementary Table 2, computed."));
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
