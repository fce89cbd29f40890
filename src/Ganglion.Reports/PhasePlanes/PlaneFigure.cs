using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.PhasePlanes;

/// <summary>The picture of a phase plane.</summary>
internal static class PlaneFigure
{
    public static Figure Of(Model model, PlaneResult plane) => new(
        "plane",
        "Nullclines are solid where stable and dashed where unstable, and grey arrows show the direction of the flow.",
        sheet => Draw(sheet.Panel(520, 440), model, plane));

    public static void Draw(Panel panel, Model model, PlaneResult plane)
    {
        string Title(string state) =>
            Display.Label(state, model.Cells.Any(cell => cell.Voltage.Name == state) ? model.Units.Voltage : "");

        panel.Labels(Title(plane.X), Title(plane.Y), model.Name).Limits(plane.Window).IsBoxed = true;
        panel.Flow(plane);
        foreach (var path in plane.Trajectories.Where(path => path.Kind != TrajectoryKind.Planar))
        {
            var (colour, width) = path.Kind switch
            {
                TrajectoryKind.FullModel => (Palette.Grey.Tint(0.7), 0.6),
                TrajectoryKind.StableManifold => (Palette.Green, 1.3),
                _ => (Palette.Purple, 1.3),
            };
            panel.Curve(path.Points, colour, Display.Name(path.Kind).Replace('-', ' '), width);
        }
        DrawOverlays(panel, plane);
        panel.Nullcline(plane.Geometry, plane.X, Palette.Blue, $"{plane.X} nullcline", 2.4);
        panel.Nullcline(plane.Geometry, plane.Y, Palette.Vermilion, $"{plane.Y} nullcline", 2.4);
        foreach (var path in plane.Trajectories.Where(path => path.Kind == TrajectoryKind.Planar))
        {
            panel.Trajectory(path, plane.Window, Palette.Ink, "trajectory");
            panel.Point(path.Points[0].X, path.Points[0].Y, Palette.Ink, "start", 8, Marker.Plus);
        }
        panel.Knees(plane.Geometry, Palette.Ink, "knee").Equilibria(plane.Geometry, Palette.Ink);
    }

    private static void DrawOverlays(Panel panel, PlaneResult plane)
    {
        foreach (var (index, overlay) in plane.Overlays.Index())
        {
            var colour = ColourMap.Ramp(0.85 * (index + 0.5) / plane.Overlays.Length);
            panel.Nullcline(overlay, plane.X, colour, overlay.Label, 1.3).Nullcline(overlay, plane.Y, colour, overlay.Label, 1.3);
            panel.Knees(overlay, colour).Equilibria(overlay, colour, labelled: false);
        }
    }
}
