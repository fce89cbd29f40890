using Ganglion.Reports.Figures;
using Ganglion.Rhythms;

namespace Ganglion.Reports.Rhythms;

/// <summary>When in the cycle each cell is active: a bar from mean onset to mean offset, over two cycles.</summary>
internal static class PhaseDiagram
{
    private const double HalfHeight = 0.3;

    /// <summary>The figure, or null when no cell has a phase.</summary>
    public static Figure? Of(Rhythm rhythm, string name = "phases") => !BarsOf(rhythm).Any() ? null : new Figure(
        name,
        $"Two cycles of {rhythm.Reference}. Each bar runs from a cell's mean onset to its mean offset; whiskers are angular "
        + "deviations.",
        sheet => Draw(sheet.Panel(440, HeightFor(rhythm.Cells.Length)), rhythm));

    public static float HeightFor(int cells) => Math.Clamp(34 * cells + 10, 60, 900);

    public static Panel Draw(Panel panel, Rhythm rhythm) =>
        Draw(panel, [.. rhythm.Cells.Select(cell => cell.Name)], BarsOf(rhythm))
            .Labels($"Phase in the cycle of {rhythm.Reference}", "");

    /// <summary>Draws bars that come from anywhere, such as the lags and duty cycles of a map's rhythm.</summary>
    public static Panel Draw(Panel panel, IReadOnlyList<string> cells, IEnumerable<Bar> bars)
    {
        panel.Y.Categories(cells);
        panel.X.Ticks = [(0, "0"), (0.5, "0.5"), (1, "1"), (1.5, "1.5"), (2, "2")];
        panel.Limits(0, 2, cells.Count - 0.4, -0.6).VerticalLine(1, Palette.LightGrey, dash: Dash.Solid).X.Label = "Phase";
        foreach (var bar in bars)
        {
            for (int cycle = -1; cycle <= 2; cycle++)
            {
                // A burst of one spike has no width, and must still show.
                double onset = cycle + bar.Onset, offset = onset + Math.Max(bar.Length, 0.006);
                panel.Rectangle(onset, offset, bar.Row - HalfHeight, bar.Row + HalfHeight, Palette.Series(bar.Row));
                Whisker(panel, bar.Row, onset, -bar.OnsetSpread);
                Whisker(panel, bar.Row, offset, bar.OffsetSpread);
            }
        }
        return panel;
    }

    private static IEnumerable<Bar> BarsOf(Rhythm rhythm) =>
        from entry in rhythm.Cells.Index()
        let cell = entry.Item
        where cell.Phase is not null && cell.BurstDuration is not null
        let length = cell.BurstDuration!.Mean / rhythm[rhythm.Reference!].Period!.Mean
        select new Bar(entry.Index, cell.Phase!.Mean, length, cell.Phase.Deviation ?? 0, cell.OffsetPhase?.Deviation ?? 0);

    private static void Whisker(Panel panel, int row, double from, double length)
    {
        if (Math.Abs(length) < 0.004) return;
        double end = from + length;
        panel.Line([from, end, end, end], [row, row, row - HalfHeight / 2, row + HalfHeight / 2], Palette.Ink, width: 1);
    }

    /// <summary>One cell's burst, in cycles.</summary>
    internal sealed record Bar(int Row, double Onset, double Length, double OnsetSpread = 0, double OffsetSpread = 0);
}
