using Ganglion.Bifurcations;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Reports.Figures;
using Ganglion.Reports.PhasePlanes;
using Ganglion.Reports.Rhythms;

namespace Ganglion.Reports.Dissections;

/// <summary>The summary, tables and figures of a slow-fast dissection.</summary>
internal static class DissectionReport
{
    public static Report Of(Model model, Dissection dissection)
    {
        var (plane, window) = (dissection.Plane, dissection.Window);
        var shares = plane.Scan.Points.CountBy(point => point.Activity).OrderBy(count => count.Key)
            .ToDictionary(count => count.Key, count => (double)count.Value / plane.Scan.Points.Length);
        var report = new Report($"Slow-fast dissection of {model.Name}")
        {
            Summary =
            [
                new("cell", dissection.Cell), new("x", dissection.X), new("y", dissection.Y), new("fast", plane.Scan.FastStates),
                new("shares", Fields.Of(Enum.GetValues<FastActivity>(), activity => Display.Name(activity), activity =>
                    shares.GetValueOrDefault(activity))),
                .. Points(plane),
                new("snapshots", dissection.Snapshots.Select(Fields (part) =>
                    [
                        new("from", part.From),
                        new("to", part.To),
                        new("inputs",
                            Fields.Of(part.Inputs.OrderBy(i => i.Key, StringComparer.Ordinal), i => i.Key, i => i.Value)),
                        .. Points(part.Plane),
                    ])),
                new("cells", RhythmSummary.Cells(dissection.Run.Rhythm)),
                new("notes", dissection.Notes),
            ],
            Settings = new Fields
            {
                ["x_range"] = new[] { window.X.From, window.X.To },
                ["y_range"] = new[] { window.Y.From, window.Y.To },
                ["grid"] = plane.Scan.Xs.Length,
                ["solver"] = plane.Scan.Solver.ToFields(),
            },
            Failure = shares.GetValueOrDefault(FastActivity.Failed) == 1
                ? "The fast subsystem failed at every point of the grid."
                : null,
        };
        report.Say($"Slow: {dissection.X} and {dissection.Y}. Fast: {string.Join(", ", plane.Scan.FastStates)}.");
        var listed = shares.Select(share => $"{Display.Percent(share.Value)} {Display.Name(share.Key)}");
        report.Say($"Of {plane.Scan.Points.Length:N0} points: {string.Join(", ", listed)}.");
        report.Say($"In the whole model {dissection.Cell} is {Display.Name(dissection.Run.Rhythm[dissection.Cell].Regime)}.");
        foreach (string note in dissection.Notes) report.Say(note);
        if (Landmarks(dissection) is var landmarks && landmarks.Rows.Any()) report.Show(landmarks);
        report.Add(PlaneFigure(dissection)).Add(MapsFigure(model, dissection));
        if (!dissection.Snapshots.IsEmpty) report.Add(SnapshotsFigure(model, dissection));
        return report.Attach(Curves(dissection)).Attach(Grid(plane.Scan)).Attach(Trajectory(dissection));
    }

    private static Figure PlaneFigure(Dissection dissection) => new(
        "dissection",
        $"The slow plane{(dissection.Snapshots.IsEmpty ? "" : " of the cell alone")}. "
        + $"Thin nullclines lie where the fast subsystem rests, "
            + "dashed where they repel; thick ones are averages over its spikes.",
        sheet => sheet.Panel(480, 400).Frame(dissection).Activity(dissection.Plane.Scan).Paths(dissection)
            .Geometry(dissection, dissection.Plane));

    private static Figure MapsFigure(Model model, Dissection dissection) =>
        new("averages", "The spike rate and the mean voltage of the fast subsystem, with its folds.", sheet =>
        {
            var scan = dissection.Plane.Scan;
            var (factor, unit) = 1 / Unit.Seconds(model.Units.Time) is { } hertz ? (hertz, "Hz") : (1, "");
            Map(Display.Label("Spike rate", unit), point => point.SpikeRate > 0 ? factor * point.SpikeRate : double.NaN);
            Map(Display.Label("Mean voltage", model.Units.Voltage), point => point.MeanVoltage);

            void Map(string label, Func<FastPoint, double> value) => sheet.Panel(280, 250).Frame(dissection)
                .HeatMap(scan.Xs, scan.Ys, (i, j) => value(scan[i, j]), ColourScale.Of(label, scan.Points.Select(value)))
                .Boundaries(dissection.Plane, Palette.Vermilion, labelled: false);
        });

    private static Figure SnapshotsFigure(Model model, Dissection dissection) =>
        new("snapshots", $"How the nullclines of {dissection.Cell} move through the network's cycle. "
            + "In each part the input is held at its mean, or at the value given, "
            + "and the black line is where the cell goes meanwhile.", sheet =>
        {
            var (parts, trace) = (dissection.Snapshots, dissection.Run.Trace);
            var (cycle, columns) = ((parts[0].From, parts[^1].To), Math.Min(parts.Length, 4));
            var voltages = sheet.Panel(Math.Max(300, 215 * columns - 45), 90)
                .Labels(Display.Label("Time", model.Units.Time), model.Units.Voltage);
            voltages.X.Limits = cycle;
            foreach (var part in parts.Where((_, i) => i % 2 == 1))
            {
                voltages.Span(part.From, part.To, Palette.LightGrey.Tint(0.6));
            }
            foreach (string cell in model.Cells.Select(cell => cell.Name).OrderBy(cell => cell == dissection.Cell).TakeLast(4))
            {
                voltages.Line(
                    trace.Times, trace.VoltageOf(cell), cell == dissection.Cell ? Palette.Ink : Palette.Orange, cell, 0.9);
            }
            foreach (var (index, panel) in sheet.Grid(parts.Length, columns, 165, 150).Index())
            {
                var part = parts[index];
                int last = Math.Min(trace.Times.Count - 1, trace.Times.Count(time => time < part.To));
                panel.Frame(dissection, $"Part {index + 1}").Activity(part.Plane.Scan)
                    .Path(dissection, cycle, Palette.Grey.Tint(0.7), width: 0.7)
                    .Geometry(dissection, part.Plane).Path(dissection, (part.From, part.To), Palette.Ink, width: 1.6)
                    .Point(trace[dissection.X][last], trace[dissection.Y][last], Palette.Purple, "the cell at the end",
                        7, Marker.Square);
                panel.LegendPlace = index == columns - 1 ? LegendPlace.Right : LegendPlace.None;
            }
        });

    private static Fields Points(SlowPlane plane) => new()
    {
        ["equilibria"] = plane.Resting.Equilibria.Select(p =>
            new Fields { ["x"] = p.X, ["y"] = p.Y, ["kind"] = p.Kind, ["stable"] = p.IsStable }),
        ["knees"] =
            plane.Resting.Knees.Select(knee => new Fields { ["x"] = knee.X, ["y"] = knee.Y, ["nullcline"] = knee.Variable }),
        ["orbits"] = plane.Orbits.Select(point => new Fields { ["x"] = point.X, ["y"] = point.Y }),
    };

    private static ResultTable Landmarks(Dissection dissection) => new(null, ["point", dissection.X, dissection.Y],
    [
        .. dissection.Plane.Resting.Equilibria.Select(object?[] (point) => [PlaneMarks.Describe(point), point.X, point.Y]),
        .. dissection.Plane.Orbits.Select(object?[] (point) => ["centre of a spiking orbit", point.X, point.Y]),
        .. dissection.Plane.Resting.Knees.Select(object?[] (knee) => [$"knee of the {knee.Variable} nullcline", knee.X, knee.Y]),
    ]);

    private static ResultTable Curves(Dissection dissection)
    {
        var planes = dissection.Snapshots.Select(part => part.Plane).Prepend(dissection.Plane);
        return new ResultTable("curves", ["snapshot", "curve", "kind", "variable", "stable", "x", "y"], planes.SelectMany((
            plane, snapshot) =>
            CurvesOf(plane).SelectMany((curve, i) =>
                curve.Points.Select(object?[] (p) => [snapshot, i + 1, curve.Kind, curve.Variable, curve.IsStable, p.X, p.Y]))));
    }

    private static IEnumerable<(string Kind, string? Variable, bool? IsStable, IEnumerable<PlanePoint> Points)> CurvesOf(
        SlowPlane plane)
    {
        foreach (var branch in plane.Resting.Branches)
        {
            yield return ("nullcline", branch.Variable, branch.IsStable, branch.Points);
        }
        foreach (var curve in plane.Averaged) yield return ("averaged-nullcline", curve.Variable, null, curve.Points);
        foreach (var branch in plane.Bifurcations.Branches.Where(branch => branch.Kind >= BranchKind.Fold))
        {
            yield return (Display.Name(branch.Kind), null, null,
                branch.Solutions.Select(s => new PlanePoint(s.Parameter, s.Parameters[1])));
        }
    }

    private static ResultTable Grid(FastScan scan) => new(
        "grid", ["x", "y", "activity", "spike_rate", "mean_voltage", "x_rate", "y_rate"],
        scan.Points.Select(object?[] (p, i) =>
            [
                scan.Xs[i / scan.Ys.Length],
                scan.Ys[i % scan.Ys.Length],
                p.Activity,
                p.SpikeRate,
                p.MeanVoltage,
                p.RateX,
                p.RateY,
            ]));

    private static ResultTable Trajectory(Dissection dissection)
    {
        var trace = dissection.Run.Trace;
        return ResultTable.OfColumns(
            "trajectory", ["t", "x", "y", "voltage"],
            [trace.Times, trace[dissection.X], trace[dissection.Y], trace.VoltageOf(dissection.Cell)]);
    }
}
