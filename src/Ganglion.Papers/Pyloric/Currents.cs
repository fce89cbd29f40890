using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using Ganglion.Tuning;

namespace Ganglion.Papers.Pyloric;

/// <summary>Figs 9 and 10: the steady-state currents at each cell's mean voltages in two windows of its cycle.</summary>
internal static class Currents
{
    /// <summary>The paper's shifts, which keep the longest period on its logarithmic axes, in nA.</summary>
    private const double PotassiumShift = 1e-7, HShift = 1e-9;

    public static void Reproduce(Reproduction reproduction, Simulated[] table, Simulated shown)
    {
        reproduction.Section("Figs 9 and 10: coregulation of the currents");
        WindowsFigure(reproduction, shown);

        var longest = table.Where(row => row.Row.Number == 20).ToList();
        var voltages = CycleMeans.Of(
            PrintedRow.Circuit, PrintedRow.Parameters, [.. longest.Select(row => (row.Row.ToVariant(), row.Measurement))],
            [.. PrintedRow.Cells.SelectMany(Windows)], PrintedRow.Solver, reproduction.Execution with { Progress = null });
        var points = (
            from row in table
            from cell in PrintedRow.Cells.Index()
            let means = voltages[row.Row.Ensemble - 1]
            select Point.Of(row.Row, cell.Item, means[2 * cell.Index] ?? double.NaN, means[2 * cell.Index + 1] ?? double.NaN))
                .ToList();
        var ensembles = points.GroupBy(point => point.Row.Ensemble)
            .Select(ensemble => ensemble.GroupBy(point => point.Cell).ToList()).ToList();

        reproduction.Report.Note("The paper's formulas take the potassium current between bursts and the h-current within them, "
            + "and its caption says the opposite. The figure follows the caption.");
        reproduction.Report.Add(
            new Figure("fig10", "Fig. 10. Each current's distance from its value at 30 s, plus the paper's shift. "
                + "The points for 30 s are at the bottom left, and the paper has them at the top left.", sheet =>
        {
            foreach (var (index, (panel, cells)) in sheet.Grid(ensembles.Count, 2, 300, 220).Zip(ensembles).Index())
            {
                Draw(panel, cells, index);
            }
        }));
        reproduction.Report.Attach(ResultTable.Of("currents", points,
            ("ensemble", point => point.Row.Ensemble), ("row", point => point.Row.Number), ("cell", point => point.Cell),
            ("burst_voltage", point => point.BurstVoltage), ("interburst_voltage", point => point.PauseVoltage),
            ("i_k2", point => point.Potassium), ("i_h", point => point.H)));
    }

    private static CycleWindow[] Windows(string cell) =>
        [new($"{cell}.v", cell, CyclePart.Burst, 0.4, 0.6), new($"{cell}.v", cell, CyclePart.Interburst, 0.65, 0.85)];

    private static void Draw(Panel panel, List<IGrouping<string, Point>> cells, int ensemble)
    {
        (panel.X.IsLogarithmic, panel.Y.IsLogarithmic) = (true, true);
        panel.LegendPlace = ensemble == 1 ? LegendPlace.Right : LegendPlace.None;
        panel.Labels("Change in K2 current (nA)", "Change in h-current (nA)", $"Ensemble {ensemble + 1}")
            .Limits(3e-8, 0.3, 3e-10, 3e-3);
        foreach (var (index, cell) in cells.Index())
        {
            panel.Points(
                cell.Select(point => Math.Abs(point.Potassium - cell.Last().Potassium) + PotassiumShift),
                cell.Select(point => Math.Abs(point.H - cell.Last().H) + HShift),
                Palette.Series(index), cell.Key, marker: ((Marker[])[Marker.Dot, Marker.Plus, Marker.Cross])[index]);
        }
    }

    private static void WindowsFigure(Reproduction reproduction, Simulated row)
    {
        var run = Simulation.Run(row.Continued, new RunOptions { Duration = 2.5 * row.Row.Period, Transient = 0 },
            reproduction.Execution with { Progress = null });
        var cycle = run.Rhythm["PY"].Cycles.First(each => each.DutyCycle is not null);
        reproduction.Report.Add(new Figure("fig9",
            "Fig. 9. One cycle of PY in Ensemble 2, with the two windows over which its voltage is averaged.", sheet =>
        {
            var (panel, windows) = (sheet.Panel(560, 190), Windows("PY"));
            panel.Span(windows[0].In(cycle).Opens, windows[0].In(cycle).Closes, Palette.Orange.Tint(0.4),
                "40 to 60% of the burst");
            panel.Span(windows[1].In(cycle).Opens, windows[1].In(cycle).Closes, Palette.Green.Tint(0.3),
                "65 to 85% of the pause");
            panel.Line(run.Trace.Times, run.Trace.VoltageOf("PY").Select(v => 1000 * v), Palette.Ink, width: 0.7)
                .Labels("Time (s)", "PY (mV)").X.Limits = (cycle.Onset - 0.05, cycle.Onset + cycle.Period!.Value + 0.05);
        }));
    }

    private sealed record Point(PrintedRow Row, string Cell, double BurstVoltage, double PauseVoltage, double Potassium, double H)
    {
        /// <summary>The paper's two expressions, with each gate at its steady state.</summary>
        public static Point Of(PrintedRow row, string cell, double burst, double pause)
        {
            double Constant(string name) => Landmarks.Cell.ValueOf($"cell.{name}");
            double k2 = burst + row.Values[$"{cell}.theta_k2"], h = pause + row.Values[$"{cell}.theta_h"];
            double potassiumGate = 1 / (1 + Math.Exp(-83 * k2)), hGate = 1 / (1 + 2 * Math.Exp(180 * h) + Math.Exp(500 * h));
            return new Point(row, cell, burst, pause,
                Constant("g_k2") * potassiumGate * potassiumGate * (burst - Constant("e_k")),
                Constant("g_h") * hGate * hGate * (pause - Constant("e_h")));
        }
    }
}
