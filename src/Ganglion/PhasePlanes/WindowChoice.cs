using Ganglion.Bifurcations;

namespace Ganglion.PhasePlanes;

/// <summary>Chooses a window that holds the trajectories, and the knees and equilibria near them.</summary>
internal static class WindowChoice
{
    private const int Cells = 240, FewFeatures = 5; // More come from periodic terms, and would spread the window.
    private const double Near = 1, Middle = 3, Far = 12; // Each search's reach on the leading axis, in trajectory sizes.
    private const double OtherReach = 1e4; // A gate at rest says nothing of its range, so the other axis is searched far.
    private const double NoSize = 1e-12, NoWidth = 1e-3; // A range below these, absolutely or for its values, is a point.
    private const double Margin = 0.1; // Keeps features off the window's edge.

    /// <param name="visited">The extent of the trajectories.</param>
    /// <param name="fields">The model and its overlays.</param>
    /// <param name="leading">The voltage's axis.</param>
    /// <param name="options">A range that they give is kept.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static PlaneWindow Choose(
        PlaneWindow visited, IReadOnlyList<PlaneField> fields, int leading, PlaneOptions options, CancellationToken cancellation)
    {
        if (options is { XRange: { } x, YRange: { } y }) return new(x, y);
        var scale = new PlaneWindow(options.XRange ?? Scale(visited.X), options.YRange ?? Scale(visited.Y));
        Features Search(double reach)
        {
            double[] xs = options.XRange?.Lines(Cells) ?? Lines(scale.X, leading == 0 ? reach : OtherReach);
            double[] ys = options.YRange?.Lines(Cells) ?? Lines(scale.Y, leading == 1 ? reach : OtherReach);
            var geometries = fields.Select(field => new Nullclines(field, scale).Trace("", xs, ys, cancellation)).ToList();
            return new(
                [.. geometries.SelectMany(geometry => WithoutMirrors(geometry.Knees, visited, leading))],
                [.. geometries.SelectMany(geometry => geometry.Equilibria).Select(point => new PlanePoint(point.X, point.Y))],
                IsFolded: geometries.Exists(geometry => geometry.Knees.Length >= 2));
        }

        var (knees, equilibria, _) = Nearest(Search);
        List<PlanePoint> features = [.. knees, .. equilibria];

        // The outer branches of a cubic pass the level of one knee half the distance between the knees beyond the other.
        var folds = PlaneWindow.Around(knees);
        return new(
            options.XRange ?? Fit(visited.X, features.Select(point => point.X), folds.X, leading == 0),
            options.YRange ?? Fit(visited.Y, features.Select(point => point.Y), folds.Y, leading == 1));
    }

    /// <summary>Far from its trajectories a model means little, so the search widens only until it has found a cubic.</summary>
    private static Features Nearest(Func<double, Features> search)
    {
        var near = search(Near);
        if (near.IsFolded) return near;
        var middle = search(Middle);
        if (middle.IsFolded) return middle;
        if (middle.Equilibria.Count > FewFeatures) return near;
        return search(Far) is { IsFolded: true, Knees.Count: <= FewFeatures } far ? far : middle;
    }

    /// <summary>A gate raised to an even power repeats the cubic at negative values, which it never takes.</summary>
    private static List<PlanePoint> WithoutMirrors(ImmutableArray<Knee> knees, PlaneWindow visited, int leading)
    {
        List<PlanePoint> all = [.. knees.Select(knee => new PlanePoint(knee.X, knee.Y))];
        var positive = all.FindAll(knee => (leading == 0 ? knee.Y : knee.X) > 0);
        return (leading == 0 ? visited.Y : visited.X).From >= 0 && positive.Count >= 2 ? positive : all;
    }

    private static AxisRange Scale(AxisRange visited)
    {
        double size = Math.Max(visited.Width, Math.Abs(visited.Middle));
        return new AxisRange(visited.Middle, visited.Middle).Widened((size > NoSize ? size : 1) / 2);
    }

    private static double[] Lines(AxisRange scale, double reach)
    {
        // Slightly off centre, so that no line falls on a round number where a model may be singular.
        double[] steps = new AxisRange(-1, 1.001).Lines(Cells);
        return Array.ConvertAll(steps, step => scale.Middle + scale.Width * Math.Sinh(step * Math.Asinh(reach)));
    }

    private static AxisRange Fit(AxisRange visited, IEnumerable<double> features, AxisRange folds, bool leads)
    {
        var range = features.Aggregate(visited, (sofar, value) => sofar.With(value));
        if (folds.Width > 0 && folds.Widened((leads ? 0.5 : Margin) * folds.Width) is var outer)
        {
            range = range.With(outer.From).With(outer.To);
        }
        var scale = Scale(range);
        return range.Width > NoWidth * scale.Width ? range.Widened(Margin * range.Width) : scale;
    }

    private sealed record Features(List<PlanePoint> Knees, List<PlanePoint> Equilibria, bool IsFolded);
}
