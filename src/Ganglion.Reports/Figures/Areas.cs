using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>Filled shapes and grids of colour on a panel.</summary>
internal static class Areas
{
    /// <summary>Shades the whole height between two x values. Draw it before what should lie on top.</summary>
    public static Panel Span(this Panel panel, double from, double to, Color colour, string? label = null) =>
        panel.Key(label, colour).Draw(AxisLimits.None, (canvas, pixel) =>
        {
            var area = panel.Area;
            using var fill = Pen.Fill(colour);
            float left = pixel(panel.X.Place(from), 0).X, right = pixel(panel.X.Place(to), 0).X;
            canvas.DrawRect(new SKRect(left, area.Top, Math.Max(right, left + 0.5f), area.Bottom), fill);
        });

    public static Panel Rectangle(
        this Panel panel, double left, double right, double bottom, double top, Color colour, string? label = null) =>
        panel.Polygon([left, right, right, left], [bottom, bottom, top, top], colour, label);

    public static Panel Polygon(
        this Panel panel, IEnumerable<double> xs, IEnumerable<double> ys, Color colour, string? label = null)
    {
        var (x, y) = panel.Place(xs, ys);
        return panel.Key(label, colour).Draw(Layer.Around(x, y), (canvas, pixel) =>
        {
            using var outline = Thinning.Path(x, y, pixel);
            using var fill = Pen.Fill(colour);
            canvas.DrawPath(outline, fill);
        });
    }

    /// <summary>A box from the first to the third quartile, with the median and two whiskers.</summary>
    public static Panel Box(
        this Panel panel, double x, (double Low, double Q1, double Median, double Q3, double High) box, Color colour)
    {
        const double Half = 0.28;
        return panel.Line([x, x], [box.Low, box.High], colour, width: 1.2)
            .Rectangle(x - Half, x + Half, box.Q1, box.Q3, colour.Tint(0.35))
            .Line(
                [x - Half, x + Half, x + Half, x - Half, x - Half], [box.Q1, box.Q1, box.Q3, box.Q3, box.Q1], colour, width: 1.2)
            .Line([x - Half, x + Half], [box.Median, box.Median], Palette.Ink, width: 2);
    }

    /// <summary>Values on a grid, with a colour bar. See <see cref="Cells"/> for the grid.</summary>
    public static Panel HeatMap(
        this Panel panel, IReadOnlyList<double> xs, IReadOnlyList<double> ys, Func<int, int, double> value, ColourScale scale)
    {
        panel.ColourBar = scale;
        return panel.Cells(xs, ys, (i, j) => scale[value(i, j)]);
    }

    /// <summary>
    /// A grid of colours, as for regimes or basins: cell (i, j) lies around xs[i] and ys[j], which may be unevenly spaced.
    /// Name the colours with <see cref="Panel.Key"/>.
    /// </summary>
    public static Panel Cells(this Panel panel, IReadOnlyList<double> xs, IReadOnlyList<double> ys, Func<int, int, Color> colour)
    {
        if (xs.Count == 0 || ys.Count == 0) return panel;
        double[] across = Edges(panel.X, xs), up = Edges(panel.Y, ys);
        panel.IsBoxed = true;
        return panel.Draw(Layer.Around([across[0], across[^1]], [up[0], up[^1]]), (canvas, pixel) =>
        {
            // One bitmap at the PNG's resolution keeps the cells sharp and seamless in any viewer.
            var area = panel.Area;
            int[] columns = Owners(Array.ConvertAll(across, x => 2 * (pixel(x, 0).X - area.Left)), (int)(2 * area.Width));
            int[] rows = Owners(Array.ConvertAll(up, y => 2 * (pixel(0, y).Y - area.Top)), (int)(2 * area.Height));
            using var image = Paint(columns, rows, colour);
            canvas.DrawImage(image, area);
        });
    }

    private static double[] Edges(Axis axis, IReadOnlyList<double> values)
    {
        double[] centres = [.. values.Select(axis.Place)];
        if (centres is [var only]) return [only - 0.5, only + 0.5];
        var between = centres.Zip(centres.Skip(1), (a, b) => (a + b) / 2).ToArray();
        return [2 * centres[0] - between[0], .. between, 2 * centres[^1] - between[^1]];
    }

    /// <summary>For each pixel along a side, the cell that covers it, or -1.</summary>
    private static int[] Owners(float[] edges, int pixels)
    {
        var owners = new int[pixels];
        Array.Fill(owners, -1);
        for (int cell = 0; cell + 1 < edges.Length; cell++)
        {
            int from = (int)Math.Round(Math.Min(edges[cell], edges[cell + 1])), to =
                (int)Math.Round(Math.Max(edges[cell], edges[cell + 1]));
            for (int at = Math.Max(from, 0); at < Math.Min(to, pixels); at++) owners[at] = cell;
        }
        return owners;
    }

    private static SKImage Paint(int[] columns, int[] rows, Func<int, int, Color> colour)
    {
        var pixels = new SKColor[columns.Length * rows.Length];
        for (int y = 0; y < rows.Length; y++)
        {
            var line = pixels.AsSpan(y * columns.Length, columns.Length);
            if (y > 0 && rows[y] == rows[y - 1])
            {
                pixels.AsSpan((y - 1) * columns.Length, columns.Length).CopyTo(line);
                continue;
            }
            for (int x = 0; x < columns.Length && rows[y] >= 0; x++)
            {
                if (columns[x] >= 0)
                {
                    line[x] = x > 0 && columns[x] == columns[x - 1] ? line[x - 1] : colour(columns[x], rows[y]).ToSKColor();
                }
            }
        }
        var format = new SKImageInfo(columns.Length, rows.Length, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        return SKImage.FromPixelCopy(format, System.Runtime.InteropServices.MemoryMarshal.AsBytes(pixels.AsSpan()));
    }
}
