using SkiaSharp;

namespace Ganglion.Reports.Figures;

internal enum Dash { Solid, Dashed, Dotted }

internal enum Marker { Dot, Ring, Square, OpenSquare, Diamond, OpenDiamond, Triangle, OpenTriangle, Cross, Plus, Tick }

/// <summary>The strokes and markers of the one figure style.</summary>
internal static class Pen
{
    public static SKPaint Fill(Color colour) => new() { Color = colour.ToSKColor(), IsAntialias = true };

    public static SKPaint Stroke(Color colour, double width, Dash dash = Dash.Solid)
    {
        float unit = Math.Max(1, (float)width);
        return new SKPaint
        {
            Color = colour.ToSKColor(),
            IsAntialias = true,
            IsStroke = true,
            StrokeWidth = (float)width,
            StrokeJoin = SKStrokeJoin.Bevel,
            PathEffect = dash == Dash.Solid
                ? null
                : SKPathEffect.CreateDash(dash == Dash.Dashed ? [4 * unit, 2.5f * unit] : [unit, 2 * unit], 0),
        };
    }

    public static void Mark(SKCanvas canvas, SKPoint at, Marker marker, Color colour, double size)
    {
        float radius = (float)size / 2;
        bool isOpen = marker is Marker.Ring or Marker.OpenSquare or Marker.OpenDiamond or Marker.OpenTriangle;
        bool isStrokes = marker is Marker.Cross or Marker.Plus or Marker.Tick;
        using var fill = Fill(isOpen ? Palette.White : colour);
        if (marker == Marker.Dot)
        {
            canvas.DrawCircle(at, radius, fill);
            return;
        }
        using var shape = Outline(marker);
        shape.Transform(SKMatrix.CreateScaleTranslation(radius, radius, at.X, at.Y));
        using var stroke = Stroke(colour, marker == Marker.Tick ? 1 : Math.Clamp(size / 5, 0.8, 1.8));
        if (!isStrokes) canvas.DrawPath(shape, fill);
        if (isOpen || isStrokes) canvas.DrawPath(shape, stroke);
    }

    /// <summary>A filled arrowhead whose tip is at a point, pointing away from another.</summary>
    public static void Arrowhead(SKCanvas canvas, SKPoint from, SKPoint tip, Color colour, float length)
    {
        if (from == tip) return;
        var back = SKPoint.Normalize(from - tip);
        var (along, side) =
            (new SKPoint(back.X * length, back.Y * length), new SKPoint(-back.Y * length * 0.4f, back.X * length * 0.4f));
        using var head = new SKPath();
        head.AddPoly([tip, tip + along + side, tip + along - side]);
        using var fill = Fill(colour);
        canvas.DrawPath(head, fill);
    }

    private static SKPath Outline(Marker marker) => SKPath.ParseSvgPathData(marker switch
    {
        Marker.Square or Marker.OpenSquare => "M-.9 -.9H.9V.9H-.9Z",
        Marker.Diamond or Marker.OpenDiamond => "M0 -1.2L1.2 0L0 1.2L-1.2 0Z",
        Marker.Triangle or Marker.OpenTriangle => "M0 -1.2L1.1 .8H-1.1Z",
        Marker.Cross => "M-.9 -.9L.9 .9M-.9 .9L.9 -.9",
        Marker.Plus => "M-1 0H1M0 -1V1",
        Marker.Tick => "M0 -1V1",
        _ => "M-1 0A1 1 0 0 0 1 0A1 1 0 0 0 -1 0Z",
    });
}
