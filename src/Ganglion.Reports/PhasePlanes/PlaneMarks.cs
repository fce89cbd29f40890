using Ganglion.Bifurcations;
using Ganglion.PhasePlanes;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.PhasePlanes;

/// <summary>The parts of a phase plane, to draw on any panel.</summary>
internal static class PlaneMarks
{
    public static Panel Limits(this Panel panel, PlaneWindow window) =>
        panel.Limits(window.X.From, window.X.To, window.Y.From, window.Y.To);

    public static Panel Curve(
        this Panel panel, IReadOnlyList<PlanePoint> points, Color colour, string? label = null, double width = 1.5,
        Dash dash = Dash.Solid) =>
        panel.Line(points.Select(point => point.X), points.Select(point => point.Y), colour, label, width, dash);

    /// <summary>Stable branches are solid and unstable ones dashed.</summary>
    public static Panel Nullcline(
        this Panel panel, PlaneGeometry geometry, string variable, Color colour, string? label = null, double width = 2)
    {
        foreach (var branch in geometry.Branches.Where(branch => branch.Variable == variable))
        {
            panel.Curve(branch.Points, colour, width: width, dash: branch.IsStable ? Dash.Solid : Dash.Dashed)
                .Key(label, colour, Dash.Solid);
        }
        return panel;
    }

    public static Panel Knees(this Panel panel, PlaneGeometry geometry, Color colour, string? label = null)
    {
        foreach (var knee in geometry.Knees)
        {
            panel.Point(knee.X, knee.Y, colour, size: 8, marker: Marker.Diamond).Key(label, colour, marker: Marker.Diamond);
        }
        return panel;
    }

    /// <summary>Stable equilibria are filled and the others open.</summary>
    public static Panel Equilibria(this Panel panel, PlaneGeometry geometry, Color colour, bool labelled = true)
    {
        foreach (var point in geometry.Equilibria)
        {
            var marker = point.Kind == EquilibriumKind.Saddle ? Marker.OpenSquare : point.IsStable ? Marker.Dot : Marker.Ring;
            panel.Point(point.X, point.Y, colour, labelled ? Describe(point) : null, labelled ? 10 : 7, marker);
        }
        return panel;
    }

    /// <summary>Arrows of one length, which show only the direction.</summary>
    public static Panel Flow(this Panel panel, PlaneResult plane)
    {
        var (width, height) = (plane.Window.X.Width / panel.Size.Width, plane.Window.Y.Width / panel.Size.Height);
        foreach (var (at, rateX, rateY) in plane.Flow)
        {
            double half = 6 / double.Hypot(rateX / width, rateY / height);
            if (!double.IsNormal(half)) continue;
            panel.Arrow(
                at.X - half * rateX, at.Y - half * rateY, at.X + half * rateX, at.Y + half * rateY, Palette.Grey.Tint(0.55), 0.7);
        }
        return panel;
    }

    /// <summary>A trajectory with a few arrowheads, spaced by distance.</summary>
    public static Panel Trajectory(
        this Panel panel, PlaneTrajectory path, PlaneWindow window, Color colour, string? label = null, double width = 1.1)
    {
        panel.Curve(path.Points, colour, label, width);
        double travelled = 0;
        List<PlanePoint> heads = [];
        foreach (var (from, to) in path.Points.Zip(path.Points.Skip(1)))
        {
            travelled += window.Distance(from, to);
            if (travelled < 0.3 || !window.Contains(to) || heads.Exists(head => window.Distance(head, to) < 0.35)) continue;
            heads.Add(to);
            panel.Arrow(from.X, from.Y, to.X, to.Y, colour, 2);
        }
        return panel;
    }

    /// <summary>On a switch, node and focus mean nothing.</summary>
    public static string Describe(PlaneEquilibrium point)
    {
        string kind = point.Kind == EquilibriumKind.NonHyperbolic ? "non-hyperbolic" : Display.Name(point.Kind).Replace('-', ' ');
        return point.IsOnSwitch ? $"{kind.Split(' ')[0]}, on a switch" : kind;
    }
}
