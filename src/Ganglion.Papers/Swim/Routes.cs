using Ganglion.Ensembles;
using Ganglion.Reports;
using Ganglion.Reports.Dissections;
using Ganglion.Reports.Figures;
using Ganglion.Reports.PhasePlanes;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Fig. 6: three routes from spiking to rest.</summary>
internal static class Routes
{
    private const double AppendixConductance = 0.0006;

    private static readonly Case[] Cases =
    [
        new("A1", -60, 0, Regime.Tonic, "0.92335 Hz"),
        new("A2", 0, 0, Regime.Bursting, "6 spikes every 8.3773 s"),
        new("A3", 120, 0, Regime.Silent, "-59.994 mV"),
        new("B1", -60, -1.4, Regime.Tonic, "1.8608 Hz"),
        new("B2", -32, -1.4, Regime.Silent, "-46.253 mV"),
        new("B3", 40, -1.4, Regime.Bursting, "3 spikes every 7.6695 s"),
        new("C1", -100, -4, Regime.Tonic, "5.3596 Hz"),
        new("C2", 0, -4, Regime.Silent, "-45.965 mV"),
        new("C3", 105, -4, Regime.Subthreshold, "-52.577 mV"),
        new("C3code", 125, -4, Regime.Subthreshold, "8.7194 s")
        {
            Correction = "ΔCa = 125, as in the authors' code, for the caption's 105",
        },
    ];

    public static void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Fig. 6: routes from spiking to rest");
        var (report, execution) = (reproduction.Report, reproduction.Execution);
        var rows = Cases.SelectMany(_ => new[] { 0, AppendixConductance }, (each, conductance) =>
            (Case: each, Conductance: conductance)).ToList();
        var runs = Simulation.MeasureEach(Burster, ["delta_ca", "delta_x", "SiN.g_h"],
            [.. rows.Select(row => new Variant([row.Case.DeltaCa, row.Case.DeltaX, row.Conductance]))], LongRun, execution);
        var results = rows.Zip(runs, (row, run) => (row.Case, row.Conductance, Cell: run.Rhythm[Name])).ToList();
        reproduction.Add(results.Where(result => result.Conductance == 0).Select(result => ClaimOf(result.Case, result.Cell)));
        var withCurrent = results.Where(result => result.Conductance > 0 && result.Case.Paper == Regime.Bursting)
            .Select(result => RegimeOf(result.Cell)).ToList();
        reproduction.Add(new Claim("Fig. 6 A2 and B3 with the h-current of Appendix I, "
            + "its signs corrected", Regime.Bursting, withCurrent,
            withCurrent.TrueForAll(regime => regime == Regime.Bursting))
        {
            Note = "The paper's single-cell figures need g_h = 0.",
        });
        report.Attach(new ResultTable("fig6-cases", ["panel", "g_h", "delta_ca", "delta_x", .. Columns],
            rows.Zip(runs, object?[] (row, run) =>
                [row.Case.Panel, row.Conductance, row.Case.DeltaCa, row.Case.DeltaX, .. Row(run)])));

        Case[] drawn = [.. Cases.Where(each => each.Panel != "C3")];
        var planes =
            execution.Map(drawn, each => Dissect(At(each.DeltaCa, each.DeltaX), grid: 80, seconds: 90, execution.Alone()));
        report.Add(new Figure("fig6-routes", "Fig. 6. The slow plane and the voltage, "
            + "at three values of ΔCa for each of three of Δx.", sheet =>
        {
            foreach (var row in drawn.Zip(planes).Chunk(3))
            {
                foreach (var (panel, (each, plane)) in sheet.Grid(3, 3, 220, 180).Zip(row))
                {
                    panel.SlowAxes($"ΔCa = {each.DeltaCa}, Δx = {each.DeltaX}").Activity(plane.Plane.Scan).Paths(plane)
                        .Geometry(plane, plane.Plane);
                    (panel.Letter, panel.LegendPlace) =
                        (each.Panel[..2], each.Panel == "A3" ? LegendPlace.Right : LegendPlace.None);
                }
                foreach (var (panel, (_, plane)) in sheet.Grid(3, 3, 220, 50).Zip(row))
                {
                    panel.Signal(plane.Run.Trace, plane.Run.Trace.VoltageOf(Name), (0, 60), Palette.Ink)
                        .Labels("Time (s)", "V (mV)").Y.Limits = (-72, 35);
                }
            }
        }));
    }

    private static Claim ClaimOf(Case each, CellRhythm cell)
    {
        string measure = RegimeOf(cell) switch
        {
            Regime.Tonic => Display.Quantity(cell.SpikeRate?.Mean * Second, "Hz"),
            Regime.Silent => Display.Quantity(cell.MaxVoltage, "mV"),
            Regime.Subthreshold => Display.Quantity(cell.Period?.Mean / Second, "s"),
            _ => $"{Display.Number(cell.SpikesPerBurst?.Mean)} spikes every {Display.Quantity(cell.Period?.Mean / Second, "s")}",
        };
        string statement = $"Fig. 6 {each.Panel[..2]}: the cell at ΔCa = {each.DeltaCa}, Δx = {each.DeltaX}";
        return new Claim(statement, each.Paper, $"{Display.Name(RegimeOf(cell))}, {measure}", RegimeOf(cell) == each.Paper)
        {
            Reference = each.Reference,
            Correction = each.Correction,
        };
    }

    private sealed record Case(string Panel, double DeltaCa, double DeltaX, Regime Paper, string Reference)
    {
        public string? Correction { get; init; }
    }
}
