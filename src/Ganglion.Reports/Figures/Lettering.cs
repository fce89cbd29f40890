using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>The figures' text, in the typeface Inter, which is carried along so that no font need be installed.</summary>
internal static class Lettering
{
    public const float Small = 11.5f;
    public const float Normal = 13;

    /// <summary>
    /// The signs that name rhythms, which the typeface lacks, as strokes in a square of one em on the baseline.
    /// </summary>
    private static readonly Dictionary<char, string> Signs = new()
    {
        ['≺'] = "M.78 -.6Q.6 -.36 .22 -.33Q.6 -.3 .78 -.06",
        ['⊥'] = "M.5 -.68V-.03M.2 -.03H.8",
        ['∥'] = "M.4 -.74V.1M.6 -.74V.1",
    };

    private static readonly SKTypeface Regular = Load(bold: false);
    private static readonly SKTypeface Bold = Load(bold: true);

    public static float Width(string text, float size, bool bold = false)
    {
        using var font = Font(size, bold);
        return text.Split('\n').Max(line => font.MeasureText(Printable(line)));
    }

    /// <summary>Draws lines of text, centred on a height.</summary>
    public static void Draw(SKCanvas canvas, string text, SKPoint at, TextStyle style)
    {
        using var font = Font(style.Size, style.Bold);
        using var paint = new SKPaint { Color = (style.Colour ?? Palette.Ink).ToSKColor(), IsAntialias = true };
        canvas.Save();
        if (style.Turn != 0) canvas.RotateDegrees(style.Turn, at.X, at.Y);
        string[] lines = text.Split('\n');
        float baseline = at.Y + style.Size * (0.36f - 0.6f * (lines.Length - 1));
        foreach (string line in lines)
        {
            if (line.Length > 0) canvas.DrawText(Printable(line), at.X, baseline, style.Align, font, paint);
            DrawSigns(canvas, line, new SKPoint(at.X, baseline), style, font);
            baseline += 1.2f * style.Size;
        }
        canvas.Restore();
    }

    /// <summary>A sign leaves a space of one em, and XML has no place for control characters.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(c => Signs.ContainsKey(c) ? '\u2003' : char.IsControl(c) ? ' ' : c));

    private static void DrawSigns(SKCanvas canvas, string line, SKPoint at, TextStyle style, SKFont font)
    {
        float before = style.Align switch { SKTextAlign.Left => 0, SKTextAlign.Center => 0.5f, _ => 1 };
        foreach (var (index, sign) in line.Index().Where(letter => Signs.ContainsKey(letter.Item)))
        {
            float left = at.X - before * font.MeasureText(Printable(line)) + font.MeasureText(Printable(line[..index]));
            using var shape = SKPath.ParseSvgPathData(Signs[sign]);
            using var stroke = Pen.Stroke(style.Colour ?? Palette.Ink, style.Size * (style.Bold ? 0.11 : 0.08));
            shape.Transform(SKMatrix.CreateScaleTranslation(style.Size, style.Size, left, at.Y));
            canvas.DrawPath(shape, stroke);
        }
    }

    private static SKTypeface Load(bool bold)
    {
        using var data = SKData.CreateCopy(FontFile(bold));
        return SKTypeface.FromData(data);
    }

    private static SKFont Font(float size, bool bold) =>
        new(bold ? Bold : Regular, size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };

    public static byte[] FontFile(bool bold)
    {
        using var font = typeof(Lettering).Assembly.GetManifestResourceStream(bold ? "Inter-Bold.ttf" : "Inter-Regular.ttf")!;
        return new BinaryReader(font).ReadBytes((int)font.Length);
    }
}

internal sealed record TextStyle(float Size = Lettering.Normal, SKTextAlign Align = SKTextAlign.Center)
{
    public bool Bold { get; init; }

    public Color? Colour { get; init; }

    /// <summary>Degrees clockwise.</summary>
    public float Turn { get; init; }
}
