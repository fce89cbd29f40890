using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>Drops the points of a curve that cannot be seen, so that a figure's cost follows its size, not its data's.</summary>
internal static class Thinning
{
    private const float ColumnWidth = 0.5f;
    private const float Tolerance = 0.08f;

    /// <summary>Testing a stretch takes the square of its length.</summary>
    private const int LongestStretch = 24;

    /// <summary>The path through some points, broken wherever one is undefined.</summary>
    public static SKPath Path(double[] xs, double[] ys, Func<double, double, SKPoint> pixel)
    {
        var path = new SKPath();
        var run = new SKPoint[xs.Length];
        for (int i = 0, length = 0; i <= xs.Length; i++)
        {
            if (i < xs.Length && double.IsFinite(xs[i]) && double.IsFinite(ys[i]))
            {
                run[length++] = pixel(xs[i], ys[i]);
                continue;
            }
            if (length > 1) path.AddPoly(run[..Straighten(run, KeepExtremes(run, length))], close: false);
            length = 0;
        }
        return path;
    }

    /// <summary>Of each stretch within one narrow column, keeps the ends, the lowest and the highest: no spike is lost.</summary>
    private static int KeepExtremes(SKPoint[] points, int count)
    {
        int kept = 0;
        for (int first = 0, next; first < count; first = next)
        {
            int low = first, high = first;
            for (next = first + 1; next < count && Math.Abs(points[next].X - points[first].X) < ColumnWidth; next++)
            {
                if (points[next].Y < points[low].Y) low = next;
                if (points[next].Y > points[high].Y) high = next;
            }
            int previous = -1;
            foreach (int index in (ReadOnlySpan<int>)[first, Math.Min(low, high), Math.Max(low, high), next - 1])
            {
                if (index != previous) points[kept++] = points[previous = index];
            }
        }
        return kept;
    }

    /// <summary>Drops the points of straight stretches.</summary>
    private static int Straighten(SKPoint[] points, int count)
    {
        int kept = 1;
        for (int anchor = 0; anchor < count - 1;)
        {
            int end = anchor + 1;
            while (end + 1 < count && end - anchor < LongestStretch && IsStraight(points, anchor, end + 1)) end++;
            points[kept++] = points[anchor = end];
        }
        return kept;
    }

    private static bool IsStraight(SKPoint[] points, int from, int to)
    {
        float dx = points[to].X - points[from].X, dy = points[to].Y - points[from].Y, squared = dx * dx + dy * dy;
        for (int i = from + 1; i < to; i++)
        {
            float x = points[i].X - points[from].X, y = points[i].Y - points[from].Y;
            float across = x * dy - y * dx, along = x * dx + y * dy;
            if (along <= 0 || along > squared || across * across > Tolerance * Tolerance * squared) return false;
        }
        return true;
    }
}
