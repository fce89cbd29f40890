using Ganglion.LagMaps;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Rhythms;

namespace Ganglion.Reports.LagMaps;

/// <summary>The rhythms of a map side by side: a phase diagram for each, or its lags against the cycle where they slip.</summary>
internal static class RhythmGallery
{
    private const int MostPanels = 12, Columns = 3;
    private const double SmallestShare = 0.005;

    /// <summary>The figure, or null if no rhythm has bursts to show.</summary>
    public static Figure? Of(LagMap map)
    {
        var shown = map.Attractors.Where(rhythm => rhythm is { Period: not null, Lags.IsEmpty: false })
            .Where(rhythm => Math.Max(rhythm.BasinShare, rhythm.StateShare) >= SmallestShare).Take(MostPanels).ToList();
        string[] cells = [.. map.Model.Cells.Select(cell => cell.Name)];
        const string Caption = "The main rhythms. Bars are bursts, over two repeats of the pattern; "
            + "whiskers are the range of a lag "
            + "that jitters. Where cells slip, their lags are drawn against the cycle.";
        return shown.Count == 0 ? null : new Figure("rhythms", Caption, sheet =>
        {
            float width = Math.Max(220, 6.5f * shown.Max(rhythm => rhythm.Name.Length));
            var panels = sheet.Grid(shown.Count, Columns, width, Math.Max(70, 18 * cells.Length + 20));
            foreach (var (panel, rhythm) in panels.Zip(shown)) Draw(panel, rhythm, cells);
        });
    }

    public static void Draw(Panel panel, MapRhythm rhythm, IReadOnlyList<string> cells)
    {
        panel.Title = rhythm.Name;
        if (rhythm.Attractor.Pattern.Kind == RhythmKind.Slipping)
        {
            DrawSlip(panel, rhythm, cells);
            return;
        }
        double repeat = rhythm.Attractor.Period!.Value * rhythm.Ratio.FirstOrDefault(count => count > 0, 1);
        var bars = rhythm.Onsets.SelectMany((onsets, cell) => onsets.Select(onset =>
        {
            double spread = cell > 0 && rhythm.Kind == RhythmKind.Jitter
                ? (rhythm.LagRanges[cell - 1].To - rhythm.LagRanges[cell - 1].From) / 2
                : rhythm.LagSpread.ElementAtOrDefault(cell - 1);
            return new PhaseDiagram.Bar(cell, onset, rhythm.BurstDurations[cell]!.Value / repeat, spread, spread);
        }));
        PhaseDiagram.Draw(panel, cells, bars);
    }

    private static void DrawSlip(Panel panel, MapRhythm rhythm, IReadOnlyList<string> cells)
    {
        var orbit = rhythm.Orbit.Take((int)(3 * rhythm.CyclesPerTurn!.Value) + 1).ToList();
        panel.Labels("Cycle", "Lag").Limits(1, orbit.Count, -0.05, 1.05).Y.Ticks = [(0, "0"), (0.5, "0.5"), (1, "1")];
        for (int cell = 1; cell < cells.Count; cell++)
        {
            if (rhythm.BurstDurations[cell] is null) continue;
            var (cycles, lags) = MapFigure.Broken([.. orbit.Select(point => point[cell - 1])]);
            panel.Line(cycles, lags, Palette.Series(cell), cells[cell]);
        }
    }
}
