using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>Lines, points and text on a panel. A label puts a mark in the legend; with no colour it takes the next.</summary>
internal static class Marks
{
    /// <summary>A curve of any length, broken wherever a value is NaN.</summary>
    public static Panel Line(
        this Panel panel, IEnumerable<double> xs, IEnumerable<double> ys,
        Color? colour = null, string? label = null, double width = 1.5, Dash dash = Dash.Solid)
    {
        var (x, y) = panel.Place(xs, ys);
        var ink = colour ?? panel.NextColour();
        return panel.Key(label, ink, line: dash).Draw(Layer.Around(x, y), (canvas, pixel) =>
        {
            using var path = Thinning.Path(x, y, pixel);
            using var stroke = Pen.Stroke(ink, width, dash);
            canvas.DrawPath(path, stroke);
        });
    }

    public static Panel Points(
        this Panel panel, IEnumerable<double> xs, IEnumerable<double> ys,
        Color? colour = null, string? label = null, double size = 6, Marker marker = Marker.Dot)
    {
        var ink = colour ?? panel.NextColour();
        return panel.Key(label, ink, marker: marker).Points(xs, ys, _ => ink, size, marker);
    }

    public static Panel Point(
        this Panel panel, double x, double y, Color? colour = null, string? label = null, double size = 8,
        Marker marker = Marker.Dot) =>
        panel.Points([x], [y], colour ?? Palette.Ink, label, size, marker);

    /// <summary>Points coloured by a third value, with a colour bar.</summary>
    public static Panel ColouredPoints(
        this Panel panel, IEnumerable<double> xs, IEnumerable<double> ys, IReadOnlyList<double> values, ColourScale scale,
        double size = 4)
    {
        panel.ColourBar = scale;
        return panel.Points(xs, ys, index => scale[values[index]], size, Marker.Dot);
    }

    public static Panel HorizontalLine(
        this Panel panel, double y, Color? colour = null, string? label = null, Dash dash = Dash.Dashed) =>
        panel.Rule(new(double.NaN, double.NaN, panel.Y.Place(y), panel.Y.Place(y)), colour ?? Palette.Grey, label, dash);

    public static Panel VerticalLine(
        this Panel panel, double x, Color? colour = null, string? label = null, Dash dash = Dash.Dashed) =>
        panel.Rule(new(panel.X.Place(x), panel.X.Place(x), double.NaN, double.NaN), colour ?? Palette.Grey, label, dash);

    public static Panel Arrow(
        this Panel panel, double x, double y, double toX, double toY, Color? colour = null, double width = 1)
    {
        var (xs, ys) = panel.Place([x, toX], [y, toY]);
        return panel.Draw(Layer.Around(xs, ys), (canvas, pixel) =>
        {
            SKPoint from = pixel(xs[0], ys[0]), tip = pixel(xs[1], ys[1]);
            if (!((tip - from).Length > 0)) return;
            float head = 3.5f + 2 * (float)width, shaft = Math.Max(0, 1 - 0.8f * head / (tip - from).Length);
            using var stroke = Pen.Stroke(colour ?? Palette.Ink, width);
            canvas.DrawLine(from, new SKPoint(from.X + (tip.X - from.X) * shaft, from.Y + (tip.Y - from.Y) * shaft), stroke);
            Pen.Arrowhead(canvas, from, tip, colour ?? Palette.Ink, head);
        });
    }

    /// <summary>Text centred on a point, or moved from it by some pixels right and up. It is kept inside the panel.</summary>
    public static Panel Text(
        this Panel panel, string text, double x, double y, Color? colour = null, float right = 0, float up = 0,
        bool bold = false) =>
        panel.Draw(AxisLimits.None, (canvas, pixel) =>
        {
            var (at, area) = (pixel(panel.X.Place(x), panel.Y.Place(y)), panel.Area);
            if (!SKRect.Inflate(area, 1, 1).Contains(at)) return;
            float half = Lettering.Width(text, Lettering.Small, bold) / 2;
            at.X = Math.Max(area.Left + half + 2, Math.Min(at.X + right + Math.Sign(right) * half, area.Right - half - 2));
            at.Y = Math.Max(area.Top + 8, Math.Min(at.Y - up, area.Bottom - 8));
            Lettering.Draw(canvas, text, at, new TextStyle(Lettering.Small) { Colour = colour, Bold = bold });
        });

    private static Panel Rule(this Panel panel, AxisLimits at, Color colour, string? label, Dash dash) =>
        panel.Key(label, colour, line: dash).Draw(at, (canvas, pixel) =>
        {
            var (area, point) = (panel.Area, pixel(at.Left, at.Bottom));
            using var stroke = Pen.Stroke(colour, 1, dash);
            if (float.IsFinite(point.Y)) canvas.DrawLine(area.Left, point.Y, area.Right, point.Y, stroke);
            if (float.IsFinite(point.X)) canvas.DrawLine(point.X, area.Top, point.X, area.Bottom, stroke);
        });

    private static Panel Points(
        this Panel panel, IEnumerable<double> xs, IEnumerable<double> ys, Func<int, Color> colour, double size, Marker marker)
    {
        var (x, y) = panel.Place(xs, ys);
        return panel.Draw(Layer.Around(x, y), (canvas, pixel) =>
        {
            var area = SKRect.Inflate(panel.Area, (float)size, (float)size);
            // Of the points on one pixel only the last can be seen.
            var onTop = new Dictionary<int, int>();
            int Spot(SKPoint at) => (int)(at.Y - area.Top) * (int)(area.Width + 1) + (int)(at.X - area.Left);
            for (int i = 0; i < x.Length; i++)
            {
                if (area.Contains(pixel(x[i], y[i]))) onTop[Spot(pixel(x[i], y[i]))] = i;
            }
            for (int i = 0; i < x.Length; i++)
            {
                var at = pixel(x[i], y[i]);
                if (area.Contains(at) && onTop[Spot(at)] == i) Pen.Mark(canvas, at, marker, colour(i), size);
            }
        });
    }
}
