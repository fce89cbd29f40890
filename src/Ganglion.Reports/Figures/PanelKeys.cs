using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>A panel's colour bar and legend. Both lie outside the data area, so they never cover data.</summary>
internal sealed class PanelKeys
{
    private const float Gap = 12, BarWidth = 12, Swatch = 20, RowHeight = 18;
    private const int MostEntries = 40;
    private readonly Panel panel;
    private readonly List<AxisTick> barTicks = [];
    private readonly List<(LegendEntry Entry, SKPoint At)> entries = [];
    private readonly float barRoom;

    public PanelKeys(Panel panel)
    {
        this.panel = panel;
        if (panel.ColourBar is { } scale)
        {
            var axis = new Axis { IsLogarithmic = scale.IsLogarithmic };
            var (low, high) = (axis.Place(scale.Min), axis.Place(scale.Max));
            barTicks = [.. axis.TicksBetween(low, high, panel.Size.Height / 48)
                .Select(t => t with { Place = (t.Place - low) / (high - low) })];
            Right = barRoom = Gap + BarWidth + 30 + barTicks.Select(tick => Lettering.Width(tick.Text, Lettering.Small))
                .DefaultIfEmpty().Max();
        }
        if (panel.LegendPlace == LegendPlace.Right) PlaceInColumn();
        if (panel.LegendPlace == LegendPlace.Above) PlaceInRows();
    }

    public float Right { get; private set; }

    public float Above { get; private set; }

    public float Below { get; private set; }

    public void Draw(SKCanvas canvas, SKRect area)
    {
        if (panel.ColourBar is { } scale)
        {
            DrawBar(canvas, SKRect.Create(area.Right + Gap, area.Top, BarWidth, area.Height), scale);
        }
        foreach (var (entry, at) in entries) DrawEntry(canvas, entry, new SKPoint(area.Left + at.X, area.Top - Above + at.Y));
    }

    private static float Width(LegendEntry entry) => Swatch + 6 + Lettering.Width(entry.Label, Lettering.Small);

    private static void DrawEntry(SKCanvas canvas, LegendEntry entry, SKPoint at)
    {
        using var paint = entry.Line is { } dash ? Pen.Stroke(entry.Colour, 1.8, dash) : Pen.Fill(entry.Colour);
        if (entry.Line is not null) canvas.DrawLine(at.X, at.Y, at.X + Swatch, at.Y, paint);
        if (entry.Marker is { } marker) Pen.Mark(canvas, new SKPoint(at.X + Swatch / 2, at.Y), marker, entry.Colour, 8);
        if (entry is { Line: null, Marker: null }) canvas.DrawRect(at.X + 2, at.Y - 5.5f, Swatch - 4, 11, paint);
        Lettering.Draw(
            canvas, entry.Label, new SKPoint(at.X + Swatch + 6, at.Y), new TextStyle(Lettering.Small, SKTextAlign.Left));
    }

    private IEnumerable<LegendEntry> Entries() => panel.Legend.Count <= MostEntries
        ? panel.Legend
        : panel.Legend.Take(MostEntries - 1)
            .Append(new LegendEntry($"and {panel.Legend.Count - MostEntries + 1} more", Palette.White));

    private void PlaceInColumn()
    {
        foreach (var entry in Entries())
        {
            entries.Add((entry, new SKPoint(panel.Size.Width + barRoom + Gap, (entries.Count + 0.4f) * RowHeight)));
            Right = Math.Max(Right, barRoom + Gap + Width(entry));
        }
        Below = entries.Count * RowHeight - panel.Size.Height;
    }

    private void PlaceInRows()
    {
        float x = 0, y = 0;
        foreach (var entry in Entries())
        {
            if (x > 0 && x + Width(entry) > panel.Size.Width) (x, y) = (0, y + RowHeight);
            entries.Add((entry, new SKPoint(x, y + 5)));
            Right = Math.Max(Right, x + Width(entry) - panel.Size.Width);
            x += Width(entry) + Gap;
            Above = y + RowHeight;
        }
    }

    private void DrawBar(SKCanvas canvas, SKRect bar, ColourScale scale)
    {
        const int Shades = 64;
        for (int shade = 0; shade < Shades; shade++)
        {
            // Each shade reaches the top, so that no seam shows between neighbours.
            using var fill = Pen.Fill(ColourMap.Ramp(shade / (Shades - 1.0)));
            canvas.DrawRect(bar with { Bottom = bar.Bottom - bar.Height * shade / Shades }, fill);
        }
        using var stroke = Pen.Stroke(Palette.Ink, 0.8);
        canvas.DrawRect(bar, stroke);
        foreach (var tick in barTicks)
        {
            float y = bar.Bottom - (float)tick.Place * bar.Height;
            canvas.DrawLine(bar.Right, y, bar.Right + 3, y, stroke);
            Lettering.Draw(canvas, tick.Text, new SKPoint(bar.Right + 6, y), new TextStyle(Lettering.Small, SKTextAlign.Left));
        }
        Lettering.Draw(canvas, scale.Label, new SKPoint(bar.Left - Gap + barRoom - 9, bar.MidY), new TextStyle { Turn = -90 });
    }
}
