using System.Text;
using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>A figure, which is drawn only when it is wanted, and on any thread.</summary>
/// <param name="Name">Its files' name, without the extension.</param>
/// <param name="Caption">What the reader sees in it.</param>
/// <param name="Draw">Adds panels to an empty sheet.</param>
internal sealed record Figure(string Name, string Caption, Action<Sheet> Draw) : Block
{
    /// <summary>Pixels of the PNG for each unit of the sheet.</summary>
    private const float Resolution = 2;
    private const float LongestSide = 8000;

    /// <summary>Loads the drawing libraries and the font. A job calls this on another thread while it computes.</summary>
    public static void WarmUp() => new Figure("", "", sheet => sheet.Panel(40, 40).Line([0, 1], [0, 1], label: "a")).Render();

    public FigureImage Render()
    {
        var sheet = new Sheet();
        Draw(sheet);
        using var picture = sheet.Record();
        return new FigureImage(ToPng(picture), ToSvg(picture), (int)picture.CullRect.Width);
    }

    /// <summary>The vectors alone, with the panels as laid out, for a page that turns clicks into coordinates.</summary>
    public (string Svg, IEnumerable<Panel> Panels) RenderVectors()
    {
        var sheet = new Sheet();
        Draw(sheet);
        using var picture = sheet.Record();
        return (ToSvg(picture), sheet.Panels);
    }

    private static byte[] ToPng(SKPicture picture)
    {
        var size = picture.CullRect.Size;
        float scale = Math.Min(Resolution, LongestSide / Math.Max(size.Width, size.Height));
        var format =
            new SKImageInfo((int)(size.Width * scale), (int)(size.Height * scale), SKColorType.Rgba8888, SKAlphaType.Opaque);
        using var bitmap = new SKBitmap(format);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Scale(scale);
            canvas.DrawPicture(picture);
        }
        using var pixels = bitmap.PeekPixels();
        // Trying every filter on every row takes several times as long, and gains little on flat colours.
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 2));
        return png!.ToArray();
    }

    private static string ToSvg(SKPicture picture)
    {
        using var stream = new SKDynamicMemoryWStream();
        using (var canvas = SKSvgCanvas.Create(picture.CullRect, stream)) picture.Playback(canvas);
        using var data = stream.DetachAsData();
        string box = $"0 0 {(int)picture.CullRect.Width} {(int)picture.CullRect.Height}";
        return Encoding.UTF8.GetString(data.AsSpan())
            .Replace("<svg ", $"<svg viewBox=\"{box}\" ")
            .Replace(" font-family=\"Inter\"", " font-family=\"Inter, Helvetica, Arial, sans-serif\"");
    }
}

/// <param name="Png">The bitmap.</param>
/// <param name="Svg">The same as vectors, with its text editable.</param>
/// <param name="Width">The width at which it is meant to be seen, in CSS pixels.</param>
internal sealed record FigureImage(byte[] Png, string Svg, int Width);
