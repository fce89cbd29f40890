using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>A panel's limits, axes, title and keys, measured first so that the sheet can make room for them.</summary>
internal sealed class PanelFrame
{
    private const float TickLength = 4;
    private const float LineHeight = 18;
    private readonly Panel panel;
    private readonly (double From, double To) across, up;
    private readonly List<AxisTick> xTicks, yTicks;
    private readonly PanelKeys keys;
    private readonly string title;
    private readonly float xTextWidth, yTextWidth;

    /// <param name="panel">The panel.</param>
    /// <param name="stack">The panels that share its horizontal axis, itself among them.</param>
    public PanelFrame(Panel panel, IReadOnlyList<Panel> stack)
    {
        this.panel = panel;
        across = Range(panel.X, stack.SelectMany(Extents).Select(e => (e.Left, e.Right)),
            panel.IsBoxed ? 0 : stack.Count > 1 ? 0.005 : 0.03);
        up = Range(panel.Y, Extents(panel).Select(e => (e.Bottom, e.Top)), panel.IsBoxed ? 0 : 0.05);
        xTicks = panel.HasAxes ? SpacedTicks() : [];
        yTicks = panel.HasAxes ? panel.Y.TicksBetween(up.From, up.To, Size.Height / 48) : [];
        xTextWidth = panel.LabelsX ? Widest(xTicks) : 0;
        yTextWidth = Widest(yTicks);
        keys = new PanelKeys(panel);
        title = Fit(panel.Title, Size.Width + keys.Right + 10, bold: true);
        float overhang = Slanted ? 0 : xTextWidth / 2;
        float yLabelHeight = panel.Y.Label.Length > 0 ? Height(YLabel) + 4 : 0;
        Margins = new SKRect(
            left: Math.Max(Math.Max(yTextWidth + 8 + yLabelHeight, panel.Letter.Length > 0 ? 26 : 0),
                Slanted ? 0.8f * xTextWidth - 20 : overhang),
            top: 6 + keys.Above + (title.Length > 0 ? Height(title) + 4 : panel.Letter.Length > 0 ? LineHeight + 4 : 0),
            right: Math.Max(keys.Right, overhang),
            bottom: Math.Max(keys.Below, panel.LabelsX ? XTextHeight + (panel.X.Label.Length > 0 ? Height(XLabel) + 2 : 0) : 2));
    }

    public SKSize Size => panel.Size;

    /// <summary>The room needed on each side of the data area.</summary>
    public SKRect Margins { get; }

    /// <summary>The top left of the data area.</summary>
    public SKPoint Corner { get; set; }

    /// <summary>Where the panel's letter goes: at the top left of the room that the sheet gives it.</summary>
    public SKPoint LetterAt { get; set; }

    private bool Slanted => panel.LabelsX && xTicks.Zip(xTicks.Skip(1), Collide).Contains(true);

    private float XTextHeight =>
        xTicks.Count == 0 ? 4 : Slanted ? 18 + 0.58f * xTextWidth : 5 + xTicks.Max(tick => Height(tick.Text));

    private string XLabel => Fit(panel.X.Label, Size.Width + 30);

    private string YLabel => Fit(panel.Y.Label, Size.Height + 16);

    public void Draw(SKCanvas canvas)
    {
        var area = SKRect.Create(Corner, Size);
        DrawData(canvas, area);
        if (panel.HasAxes) DrawAxes(canvas, area);
        keys.Draw(canvas, area);
        float heading = area.Top - keys.Above - 8;
        Lettering.Draw(canvas, title, new SKPoint(area.Left, heading - Height(title) / 2),
            new TextStyle(Align: SKTextAlign.Left) { Bold = true });
        Lettering.Draw(canvas, panel.Letter, LetterAt, new TextStyle(16, SKTextAlign.Left) { Bold = true });
    }

    private static IEnumerable<AxisLimits> Extents(Panel panel) => panel.Layers.Select(layer => layer.Extent);

    /// <summary>Skia drops a path that has a point very far off.</summary>
    private static float Near(double pixel) => (float)Math.Clamp(pixel, -1e6, 1e6);

    private static (double, double) Range(Axis axis, IEnumerable<(double, double)> extents, double padding)
    {
        if (axis.Limits is var (from, to) && from != to && double.IsFinite(axis.Place(from) - axis.Place(to)))
        {
            return (axis.Place(from), axis.Place(to));
        }
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var (first, second) in extents)
        {
            if (double.IsFinite(first - second))
            {
                (low, high) = (Math.Min(low, Math.Min(first, second)), Math.Max(high, Math.Max(first, second)));
            }
        }
        if (low > high) return (0, 1);
        const double RoundingError = 1e-12;
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin = high - low > RoundingError * size ? (high - low) * padding : size > 0 ? size / 20 : 1;
        return (low - margin, high + margin);
    }

    private static float Widest(List<AxisTick> ticks) =>
        ticks.Count == 0 ? 0 : ticks.Max(tick => Lettering.Width(tick.Text, Lettering.Small));

    private static float Height(string text) => LineHeight + 15 * text.Count('\n');

    /// <summary>Breaks a label that is too long for its side into lines.</summary>
    private static string Fit(string text, float room, bool bold = false)
    {
        float width = Lettering.Width(text, Lettering.Normal, bold);
        return width <= room || text.Contains('\n')
            ? text
            : string.Join('\n', Writing.PlainText.Wrap(text, (int)(text.Length * room / width)));
    }

    private bool Collide(AxisTick first, AxisTick second)
    {
        double apart = Size.Width * Math.Abs((second.Place - first.Place) / (across.To - across.From));
        return (Widest([first]) + Widest([second])) / 2 + 6 > apart;
    }

    private List<AxisTick> SpacedTicks()
    {
        var ticks = panel.X.TicksBetween(across.From, across.To, Size.Width / 64);
        float needed = Widest(ticks) + 10;
        return ticks.Count * needed <= Size.Width
            ? ticks
            : panel.X.TicksBetween(across.From, across.To, Size.Width / needed / 1.6);
    }

    private void DrawData(SKCanvas canvas, SKRect area)
    {
        (panel.Area, panel.Window) = (area, new AxisLimits(across.From, across.To, up.From, up.To));
        var (left, bottom) = (across.From, up.From);
        var (xScale, yScale) = (area.Width / (across.To - left), area.Height / (up.To - bottom));
        SKPoint Pixel(double x, double y) =>
            new(Near(area.Left + (x - left) * xScale), Near(area.Bottom - (y - bottom) * yScale));
        canvas.Save();
        if (panel.HasAxes) canvas.ClipRect(area);
        foreach (var layer in panel.Layers) layer.Draw(canvas, Pixel);
        canvas.Restore();
    }

    private void DrawAxes(SKCanvas canvas, SKRect area)
    {
        using var lines = new SKPath();
        if (panel.IsBoxed) lines.AddRect(area);
        else lines.AddPoly([new(area.Left, area.Top), new(area.Left, area.Bottom), new(area.Right, area.Bottom)], close: false);
        var xStyle = Slanted ? new TextStyle(Lettering.Small, SKTextAlign.Right) { Turn = -35 } : new TextStyle(Lettering.Small);
        foreach (var tick in xTicks)
        {
            float x = area.Left + (float)((tick.Place - across.From) / (across.To - across.From)) * area.Width;
            lines.AddPoly([new(x, area.Bottom), new(x, area.Bottom + TickLength)], close: false);
            if (panel.LabelsX) Lettering.Draw(canvas, tick.Text, new SKPoint(x, area.Bottom + 4 + Height(tick.Text) / 2), xStyle);
        }
        foreach (var tick in yTicks)
        {
            float y = area.Bottom - (float)((tick.Place - up.From) / (up.To - up.From)) * area.Height;
            lines.AddPoly([new(area.Left, y), new(area.Left - TickLength, y)], close: false);
            Lettering.Draw(canvas, tick.Text, new SKPoint(area.Left - 7, y), new TextStyle(Lettering.Small, SKTextAlign.Right));
        }
        using var stroke = Pen.Stroke(Palette.Ink, 1);
        canvas.DrawPath(lines, stroke);
        if (panel.LabelsX)
        {
            Lettering.Draw(
                canvas, XLabel, new SKPoint(area.MidX, area.Bottom + XTextHeight + Height(XLabel) / 2), new TextStyle());
        }
        Lettering.Draw(canvas, YLabel, new SKPoint(area.Left - yTextWidth - 12 - Height(YLabel) / 2, area.MidY),
            new TextStyle { Turn = -90 });
    }
}
