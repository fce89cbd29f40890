namespace Ganglion.PhasePlanes;

/// <summary>Chooses a window that holds the trajectories, and the knees and equilibria near them.</summary>
internal static class Framing
{
    private const int Cells = 240;

    /// <summary>How far the search reaches along the leading axis, and along the other, in sizes of the trajectories.</summary>
    private const double Reach = 3, FarReach = 1e4;

    /// <param name="visited">The extent of the trajectories.</param>
    /// <param name="fields">The model and its overlays.</param>
    /// <param name="leading">The voltage's axis. A gate at rest says nothing of its range, so the other axis is searched
    /// far.</param>
    /// <param name="options">A range that they give is kept.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static PlaneWindow Choose(
        PlaneWindow visited, IEnumerable<PlaneField> fields, int leading, PlaneOptions options, CancellationToken cancellation)
    {
        if (options is { XRange: { } x, YRange: { } y }) return new(x, y);
        var scale = new PlaneWindow(options.XRange ?? Scale(visited.X), options.YRange ?? Scale(visited.Y));
        double[] xs = options.XRange?.Lines(Cells) ?? Lines(scale.X, leading == 0);
        double[] ys = options.YRange?.Lines(Cells) ?? Lines(scale.Y, leading == 1);
        var geometries = fields.Select(field => new Nullclines(field, scale).Trace("", xs, ys, cancellation)).ToList();
        List<PlanePoint> knees = [.. geometries.SelectMany(g => g.Knees).Select(knee => new PlanePoint(knee.X, knee.Y))];
        List<PlanePoint> features =
            [.. knees, .. geometries.SelectMany(g => g.Equilibria).Select(point => new PlanePoint(point.X, point.Y))];

        // The outer branches of a cubic pass the level of one knee half the distance between the knees beyond the other.
        var folds = PlaneWindow.Around(knees);
        return new(
            options.XRange ?? Fit(visited.X, features.Select(point => point.X), folds.X, leading == 0),
            options.YRange ?? Fit(visited.Y, features.Select(point => point.Y), folds.Y, leading == 1));
    }

    private static AxisRange Scale(AxisRange visited)
    {
        double size = Math.Max(visited.Width, Math.Abs(visited.Middle));
        return new AxisRange(visited.Middle, visited.Middle).Widened((size > 1e-12 ? size : 1) / 2);
    }

    private static double[] Lines(AxisRange scale, bool leads)
    {
        // Slightly off centre, so that no line falls on a round number where a model may be singular.
        double reach = leads ? Reach : FarReach;
        return [.. new AxisRange(-1, 1.001).Lines(Cells)
            .Select(u => scale.Middle + scale.Width * Math.Sinh(u * Math.Asinh(reach)))];
    }

    private static AxisRange Fit(AxisRange visited, IEnumerable<double> features, AxisRange folds, bool leads)
    {
        var range = features.Aggregate(visited, (sofar, value) => sofar.With(value));
        if (folds.Width > 0 && folds.Widened((leads ? 0.5 : 0.1) * folds.Width) is var outer)
        {
            range = range.With(outer.From).With(outer.To);
        }
        var scale = Scale(range);
        return range.Width > 1e-3 * scale.Width ? range.Widened(0.1 * range.Width) : scale;
    }
}
