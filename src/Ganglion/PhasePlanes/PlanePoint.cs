namespace Ganglion.PhasePlanes;

/// <summary>A point of a plane.</summary>
/// <param name="X">The horizontal variable.</param>
/// <param name="Y">The vertical variable.</param>
public readonly record struct PlanePoint(double X, double Y)
{
    /// <summary>The point at a share of the way to another.</summary>
    internal PlanePoint Towards(PlanePoint other, double share) => new(X + share * (other.X - X), Y + share * (other.Y - Y));
}

/// <summary>The span of one variable.</summary>
/// <param name="From">The least value.</param>
/// <param name="To">The greatest value.</param>
public readonly record struct AxisRange(double From, double To)
{
    internal double Width => To - From;

    internal double Middle => (From + To) / 2;

    internal static AxisRange Around(IEnumerable<double> values) =>
        values.Aggregate(new AxisRange(double.PositiveInfinity, double.NegativeInfinity), (range, value) => range.With(value));

    internal AxisRange With(double value) => new(Math.Min(From, value), Math.Max(To, value));

    internal AxisRange Widened(double margin) => new(From - margin, To + margin);

    internal bool Contains(double value) => value >= From && value <= To;

    /// <summary>The edges of equal cells.</summary>
    internal double[] Lines(int cells)
    {
        var (from, width) = (From, Width);
        return [.. Enumerable.Range(0, cells + 1).Select(i => from + width * i / cells)];
    }
}

/// <summary>A rectangle of a plane.</summary>
/// <param name="X">The horizontal span.</param>
/// <param name="Y">The vertical span.</param>
public readonly record struct PlaneWindow(AxisRange X, AxisRange Y)
{
    internal static PlaneWindow Around(IReadOnlyCollection<PlanePoint> points) =>
        new(AxisRange.Around(points.Select(point => point.X)), AxisRange.Around(points.Select(point => point.Y)));

    internal bool Contains(PlanePoint point) => X.Contains(point.X) && Y.Contains(point.Y);

    /// <summary>The distance between two points, in widths of the window.</summary>
    internal double Distance(PlanePoint a, PlanePoint b) => double.Hypot((a.X - b.X) / X.Width, (a.Y - b.Y) / Y.Width);
}
