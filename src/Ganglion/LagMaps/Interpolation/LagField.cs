using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ganglion.LagMaps;

/// <summary>
/// One cycle of the true map: a place, and how the lags change from there. The change is NaN where it is undefined.
/// </summary>
internal readonly record struct LagSample(Vector2 At, Vector2 Change);

/// <summary>
/// The change of one or two lags in a cycle, interpolated from samples, with an estimate of its error. With one lag, the second
/// coordinate is always zero. The error is the samples' scatter about the fit, which includes the ripple that spikes cause.
/// </summary>
internal sealed class LagField
{
    private const double OwnSlopes = 0.8; // A point whose slopes differ from the fit's by nearly their size is a ripple's.

    /// <summary>Where the error is greater than this, the field is unknown.</summary>
    private const float LargestError = 0.007f;

    private readonly int columns, rows;
    private readonly Vector2 corner, scale;
    private readonly bool wraps;

    /// <summary>At each node, the two changes and their two errors. The last row and column close the grid.</summary>
    private readonly Vector4[] nodes;

    /// <param name="samples">The samples.</param>
    /// <param name="window">The region that they cover.</param>
    /// <param name="sites">The number of well separated places that they come from.</param>
    public LagField(IReadOnlyList<LagSample> samples, LagWindow window, int sites)
    {
        bool isLine = window.Ranges.Length == 1;
        (columns, rows, wraps) = (isLine ? 512 : 72, isLine ? 0 : 72, window.IsWhole);
        corner = new Vector2((float)window.Ranges[0].From, isLine ? 0 : (float)window.Ranges[1].From);
        scale = new Vector2((float)window.Width(0), isLine ? 1 : (float)window.Width(1));
        var fit = new LocalFit([.. samples.Select(sample => sample with { At = Inside(sample.At) })], sites, isLine, wraps);
        nodes = new Vector4[(columns + 1) * (rows + 2)];
        for (int index = 0; index < nodes.Length; index++)
        {
            var (row, column) = Math.DivRem(index, columns + 1);
            if (row > rows)
            {
                nodes[index] = nodes[index - columns - 1];
                continue;
            }
            var (change, error) = fit.At(new Vector2((float)column / columns, isLine ? 0 : (float)row / rows));
            nodes[index] = error.Length() < LargestError ? new Vector4(change, error.X, error.Y) : Vector4.NaN;
        }
    }

    public int Dimension => rows == 0 ? 1 : 2;

    public double UnknownShare => (double)nodes.Count(node => float.IsNaN(node.X)) / nodes.Length;

    /// <summary>The distance between nodes.</summary>
    public float Spacing => scale.X / columns;

    public static Vector2 Point(ReadOnlySpan<double> lags) => new((float)lags[0], lags.Length > 1 ? (float)lags[1] : 0);

    public double[] Lags(Vector2 point) => rows == 0 ? [point.X] : [point.X, point.Y];

    /// <summary>The two changes and their two errors; NaN where they are unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 At(Vector2 point)
    {
        var place = Inside(point) * new Vector2(columns, rows);
        if (!(place.X >= 0 && place.X <= columns && place.Y >= 0 && place.Y <= rows)) return Vector4.NaN;
        int column = Math.Min((int)place.X, columns - 1), row = (int)place.Y, at = row * (columns + 1) + column;
        float across = place.X - column, up = place.Y - row;
        var below = nodes[at] + (nodes[at + 1] - nodes[at]) * across;
        var above = nodes[at + columns + 1] + (nodes[at + columns + 2] - nodes[at + columns + 1]) * across;
        return below + (above - below) * up;
    }

    /// <summary>
    /// The nodes that are slower than all around them, and so slow that a fixed point may be near. The surest come first.
    /// </summary>
    public IEnumerable<Vector2> SlowPoints()
    {
        var found = new List<(Vector2 Point, float Speed)>();
        var spacing = new Vector2(scale.X / columns, rows == 0 ? 0 : scale.Y / rows);
        for (int index = 0; index < columns * Math.Max(1, rows); index++)
        {
            var point = corner + spacing * new Vector2(index % columns, index / columns);
            if (IsSlowest(point, spacing)) found.Add((point, At(point).AsVector2().Length()));
        }
        return found.OrderBy(each => each.Speed).Select(each => each.Point);
    }

    /// <summary>
    /// Whether a fixed point is part of the structure at this scale. One that a ripple makes has slopes of its own,
    /// and is only one of many around it.
    /// </summary>
    public bool Resolves(FixedPoint point)
    {
        var centre = Point(point.Lags.AsSpan());
        double own = 0, difference = 0;
        for (int by = 0; by < Dimension; by++)
        {
            var nudge = Spacing * (by == 0 ? Vector2.UnitX : Vector2.UnitY);
            var slopes = (At(centre + nudge) - At(centre - nudge)) / (2 * Spacing);
            for (int lag = 0; lag < Dimension; lag++)
            {
                double slope = point.Jacobian[lag, by] - (lag == by ? 1 : 0);
                (own, difference) = (double.Hypot(own, slope), double.Hypot(difference, slope - slopes[lag]));
            }
        }
        return !(difference > OwnSlopes * own);
    }

    /// <summary>
    /// Raises the error around fixed points that a ripple has made, since its peaks there can trap a trajectory.
    /// </summary>
    public void Distrust(IEnumerable<FixedPoint> points)
    {
        const float Reach = 0.07f, Factor = 2;
        Vector2[] centres = [.. points.Where(point => !Resolves(point)).Select(point => Point(point.Lags.AsSpan()))];
        for (int index = 0; index < nodes.Length; index++)
        {
            var (row, column) = Math.DivRem(index, columns + 1);
            var place = corner + scale * new Vector2((float)column / columns, rows == 0 ? 0 : (float)row / rows);
            bool isNear = false;
            foreach (var centre in centres) isNear |= (place - centre - Vector2.Round(place - centre)).Length() < Reach;
            if (isNear) nodes[index] *= new Vector4(1, 1, Factor, Factor);
        }
    }

    private bool IsSlowest(Vector2 point, Vector2 spacing)
    {
        var here = At(point);
        Vector2 least = here.AsVector2(), greatest = least, error = 2.5f * new Vector2(here.Z, here.W);
        for (int neighbour = 0; neighbour < 9; neighbour++)
        {
            var there = At(point + spacing * new Vector2(neighbour % 3 - 1, neighbour / 3 - 1)).AsVector2();
            if (there.Length() < here.AsVector2().Length()) return false;
            (least, greatest) = (Vector2.MinNumber(least, there), Vector2.MaxNumber(greatest, there));
        }
        return Vector2.LessThanOrEqualAll(least, error) && Vector2.GreaterThanOrEqualAll(greatest, -error);
    }

    /// <summary>A point's place in the window, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector2 Inside(Vector2 point)
    {
        var offset = point - corner - scale / 2;
        return (offset - Vector2.Round(offset)) / scale + new Vector2(0.5f);
    }
}
