using ScottPlot;
using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>Something that draws itself on a panel's canvas, in the order in which it was added.</summary>
internal sealed class Layer(AxisLimits extent, Action<SKCanvas, Func<double, double, SKPoint>> draw) : IPlottable
{
    /// <summary>Skia drops a path with a point much farther off than this.</summary>
    private const float Far = 1e6f;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    /// <summary>The smallest box around the finite points.</summary>
    public static AxisLimits Around(double[] xs, double[] ys)
    {
        double left = double.PositiveInfinity, right = double.NegativeInfinity, bottom = left, top = right;
        for (int i = 0; i < xs.Length; i++)
        {
            if (!double.IsFinite(xs[i]) || !double.IsFinite(ys[i])) continue;
            (left, right, bottom, top) = (Math.Min(left, xs[i]), Math.Max(right, xs[i]), Math.Min(bottom, ys[i]), Math.Max(top, ys[i]));
        }
        return left <= right ? new AxisLimits(left, right, bottom, top) : AxisLimits.NoLimits;
    }

    public AxisLimits GetAxisLimits() => extent;

    public void Render(RenderPack rp)
    {
        var area = rp.DataRect;
        var (left, bottom) = (Axes.XAxis.Min, Axes.YAxis.Min);
        var (across, up) = (area.Width / (Axes.XAxis.Max - left), area.Height / (Axes.YAxis.Max - bottom));
        draw(rp.Canvas, (x, y) => new SKPoint(Near(area.Left + (x - left) * across), Near(area.Bottom - (y - bottom) * up)));
    }

    private static float Near(double pixel) => (float)Math.Clamp(pixel, -Far, Far);
}
