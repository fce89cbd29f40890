using Ganglion.Bifurcations;
using Ganglion.PhasePlanes;
using Ganglion.Reports.Figures;
using Ganglion.Reports.PhasePlanes;

namespace Ganglion.Reports.Dissections;

/// <summary>The parts of a slow plane, to draw on any panel.</summary>
internal static class SlowPlaneMarks
{
    public static Panel Frame(this Panel panel, Dissection dissection, string title = "")
    {
        panel.Labels(dissection.X, dissection.Y, title).Limits(dissection.Window).IsBoxed = true;
        return panel;
    }

    /// <summary>Pale colours for where the fast subsystem spikes and where it rests.</summary>
    public static Panel Activity(this Panel panel, FastScan scan)
    {
        foreach (var activity in scan.Points.Select(point => point.Activity).Distinct().Order())
        {
            panel.Key(Display.Name(activity), Shade(activity));
        }
        return panel.Cells(scan.Xs, scan.Ys, (i, j) => Shade(scan[i, j].Activity));
    }

    /// <summary>The curves on which a resting state of the fast subsystem vanishes or loses its stability.</summary>
    public static Panel Boundaries(this Panel panel, SlowPlane plane, Color colour, bool labelled = true, double width = 1.3)
    {
        foreach (var branch in plane.Bifurcations.Branches.Where(branch =>
            branch.Kind >= BranchKind.Fold && branch.Solutions.Any(s => s.IsStable)))
        {
            bool isFold = branch.Kind == BranchKind.Fold;
            foreach (var (_, piece) in branch.Pieces(solution => isFold || solution.IsStable).Where(piece => piece.Holds))
            {
                panel.Line(piece.Select(s => s.Parameter), piece.Select(s => s.Parameters[1]), colour,
                    !labelled ? null : isFold ? "fast fold" : "fast Hopf", width, isFold ? Dash.Solid : Dash.Dotted);
            }
        }
        return panel;
    }

    /// <summary>
    /// One slow state's nullcline: thin on the equilibria, dashed where they are unstable, and thick where it is an average.
    /// </summary>
    public static Panel SlowNullcline(
        this Panel panel, SlowPlane plane, string variable, Color colour, string? label = null, double width = 1.4)
    {
        panel.Nullcline(plane.Resting, variable, colour, label, width);
        foreach (var curve in plane.Averaged.Where(curve => curve.Variable == variable))
        {
            panel.Curve(curve.Points, colour, width: 2.1 * width);
        }
        return panel;
    }

    /// <summary>All the curves and special points.</summary>
    public static Panel Geometry(this Panel panel, Dissection dissection, SlowPlane plane)
    {
        panel.Boundaries(plane, Palette.Vermilion)
            .SlowNullcline(plane, dissection.X, Palette.Green, $"{dissection.X}′ = 0")
            .SlowNullcline(plane, dissection.Y, Palette.Blue, $"{dissection.Y}′ = 0");
        foreach (var orbit in plane.Orbits)
        {
            panel.Point(orbit.X, orbit.Y, Palette.Purple, "centre of a spiking orbit", 8, Marker.Diamond);
        }
        foreach (var point in plane.Resting.Equilibria)
        {
            string name = point.IsStable ? "stable equilibrium" : "unstable equilibrium";
            panel.Point(point.X, point.Y, Palette.Ink, name, 7, point.IsStable ? Marker.Dot : Marker.Ring);
        }
        return panel;
    }

    /// <summary>The whole model's trajectory between two times.</summary>
    public static Panel Path(this Panel panel, Dissection dissection, (double From, double To) times, Color colour,
        string? label = null, double width = 1)
    {
        var trace = dissection.Run.Trace;
        var (xs, ys) = (trace[dissection.X], trace[dissection.Y]);
        int[] rows =
            [.. Enumerable.Range(0, xs.Count).Where(row => trace.Times[row] >= times.From && trace.Times[row] <= times.To)];
        return panel.Line(rows.Select(row => xs[row]), rows.Select(row => ys[row]), colour, label, width);
    }

    /// <summary>The transient in grey, and what it settles on in black.</summary>
    public static Panel Paths(this Panel panel, Dissection dissection)
    {
        double settled = dissection.Run.Measurement.Start;
        return panel.Path(dissection, (double.NegativeInfinity, settled), Palette.Grey, "transient", 0.7)
            .Path(dissection, (settled, double.PositiveInfinity), Palette.Ink, "trajectory");
    }

    private static Color Shade(FastActivity activity) => activity switch
    {
        FastActivity.Resting => Palette.Sky.Tint(0.13),
        FastActivity.Spiking => Palette.Orange.Tint(0.18),
        FastActivity.Subthreshold => Palette.Green.Tint(0.2),
        FastActivity.Unsettled => Palette.Purple.Tint(0.3),
        _ => Palette.Grey,
    };
}
