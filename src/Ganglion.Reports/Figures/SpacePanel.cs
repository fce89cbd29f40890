namespace Ganglion.Reports.Figures;

/// <summary>One edge of a <see cref="SpacePanel"/>'s box.</summary>
internal sealed record SpaceAxis(string Label, double From, double To)
{
    /// <summary>The axis that holds some values, with a little room at each end.</summary>
    public static SpaceAxis Around(string label, IEnumerable<double> values)
    {
        var (_, min, max) = ColourScale.Of(label, values);
        return new(label, min - (max - min) / 20, max + (max - min) / 20);
    }

    public double ShareOf(double value) => (value - From) / (To - From);
}

/// <summary>
/// A panel that shows curves in a box of three variables, in parallel projection. The third variable is upright.
/// </summary>
internal sealed class SpacePanel
{
    // In radians: the box is turned and tipped so that no two of its edges line up.
    private const double Azimuth = 0.5, Elevation = 0.42;
    private const int TicksWanted = 4;

    private readonly SpaceAxis[] axes;

    public SpacePanel(Panel panel, SpaceAxis x, SpaceAxis y, SpaceAxis z)
    {
        (Panel, axes, panel.HasAxes) = (panel, [x, y, z], false);
        panel.Limits(-0.92, 0.92, -0.92, 0.86);
        // The floor, and the two walls at the back.
        Outline((0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 0), (0, 0, 1), (0, 1, 1), (0, 1, 0));
        Outline((0, 1, 1), (1, 1, 1), (1, 1, 0));
        Scale(x, share => (share, 0, 0), tick: (-0.04, -0.07), label: (-0.12, -0.19));
        Scale(y, share => (1, share, 0), tick: (0.1, -0.03), label: (0.22, -0.13));
        Scale(z, share => (0, 0, share), tick: (-0.1, 0), label: (-0.06, 0.66));
    }

    public Panel Panel { get; }

    /// <summary>A curve, broken where it leaves the box.</summary>
    public SpacePanel Curve(
        IEnumerable<(double X, double Y, double Z)> points, Color colour, string? label = null, double width = 1.2,
        Dash dash = Dash.Solid)
    {
        (double X, double Y)[] places = [.. points.Select(Place)];
        Panel.Line(places.Select(place => place.X), places.Select(place => place.Y), colour, label, width, dash);
        return this;
    }

    public SpacePanel Point((double X, double Y, double Z) point, Color colour, string? label = null, double size = 11)
    {
        Panel.Point(Place(point).X, Place(point).Y, colour, label, size);
        return this;
    }

    private static (double X, double Y) InBox((double X, double Y, double Z) shares)
    {
        var (x, y, z) = (shares.X - 0.5, shares.Y - 0.5, shares.Z - 0.5);
        var ((sinTurn, cosTurn), (sinTip, cosTip)) = (Math.SinCos(Azimuth), Math.SinCos(Elevation));
        return (x * cosTurn + y * sinTurn, z * cosTip + (y * cosTurn - x * sinTurn) * sinTip);
    }

    private (double X, double Y) Place((double X, double Y, double Z) point) =>
        (axes[0].ShareOf(point.X), axes[1].ShareOf(point.Y), axes[2].ShareOf(point.Z))
            is ( >= 0 and <= 1, >= 0 and <= 1, >= 0 and <= 1) shares
            ? InBox(shares)
            : (double.NaN, double.NaN);

    private void Outline(params (double, double, double)[] corners) =>
        Panel.Line(corners.Select(c => InBox(c).X), corners.Select(c => InBox(c).Y), Palette.Grey.Tint(0.6), width: 0.8);

    /// <summary>An edge's ticks and label, each moved some way from its place on the edge; the label's is the middle.</summary>
    private void Scale(
        SpaceAxis axis, Func<double, (double, double, double)> edge, (double X, double Y) tick, (double X, double Y) label)
    {
        var (start, middle, end) = (InBox(edge(0)), InBox(edge(0.5)), InBox(edge(1)));
        Panel.Line([start.X, end.X], [start.Y, end.Y], Palette.Ink, width: 1)
            .Text(axis.Label, middle.X + label.X, middle.Y + label.Y, bold: true);
        foreach (var (value, text) in new Axis().TicksBetween(axis.From, axis.To, TicksWanted))
        {
            var (x, y) = InBox(edge(axis.ShareOf(value)));
            Panel.Line([x, x + tick.X / 4], [y, y + tick.Y / 4], Palette.Ink, width: 1).Text(text, x + tick.X, y + tick.Y);
        }
    }
}
