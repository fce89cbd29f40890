using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>The figures' text, in the typeface Inter, which is carried along so that no font need be installed.</summary>
internal static class Lettering
{
    public const float Small = 11.5f;
    public const float Normal = 13;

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
            baseline += 1.2f * style.Size;
        }
        canvas.Restore();
    }

    /// <summary>The typeface has no sign for "precedes", and XML has no place for control characters.</summary>
    private static string Printable(string text) => string.Concat(text.Select(c => c == '≺' ? '<' : char.IsControl(c) ? ' ' : c));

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
