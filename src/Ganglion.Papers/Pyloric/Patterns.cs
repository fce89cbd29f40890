using Ganglion.Ensembles;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;

namespace Ganglion.Papers.Pyloric;

/// <summary>The grids of traces in Figs 2 and 8: a row for each family, at its shortest, middle and longest period.</summary>
internal static class Patterns
{
    private const double Cycles = 1.3;

    /// <summary>Each cell's trace is drawn this far below the one before, in V.</summary>
    private const double Spacing = 0.09;

    /// <summary>The scale bar, in V.</summary>
    private const double Bar = 0.05;

    public static Figure Of(
        string name, string caption, IEnumerable<(string Letter, string Title, IEnumerable<Simulated> Rows)> families,
        Execution execution)
    {
        var shown = (
            from family in families
            from row in family.Rows.Where(row => row.Row.Number is 1 or 12 or 20).Index()
            select (Letter: $"{family.Letter}{row.Index + 1}", family.Title, Row: row.Item)).ToList();
        return new Figure(name, $"{caption} Each bar is {1000 * Bar} mV, and each cell's tick is at −20 mV.", sheet =>
        {
            foreach (var (panel, (letter, title, row)) in sheet.Grid(shown.Count, 3, 250, 150).Zip(shown))
            {
                var trace = TraceOf(row, execution);
                panel.Labels("Time (s)", "", $"{title}, {row.Row.Period:G3} s")
                    .Limits(0, 1.06 * trace.Times[^1], -2 * Spacing - 0.055, 0.038).Letter = letter;
                panel.Line([1.04 * trace.Times[^1], 1.04 * trace.Times[^1]], [-0.045, Bar - 0.045], Palette.Ink, width: 2.5);
                panel.Y.Ticks = [.. PrintedRow.Cells.Select((cell, i) => (-0.02 - i * Spacing, cell))];
                foreach (var (i, cell) in PrintedRow.Cells.Index())
                {
                    panel.Line(trace.Times, trace.VoltageOf(cell).Select(voltage => voltage - i * Spacing),
                        Palette.Series(i), width: 0.7);
                }
            }
        });
    }

    /// <summary>A picture needs fewer digits than a table.</summary>
    private static Trace TraceOf(Simulated row, Execution execution) => Simulation.Run(
        row.Continued,
        new RunOptions
        {
            Duration = Cycles * row.Row.Period,
            Every = Math.Min(7e-4, row.Row.Period / 5000),
            Solver = new() { Tolerance = 1e-7 },
        },
        execution with { Progress = null }).Trace;
}
