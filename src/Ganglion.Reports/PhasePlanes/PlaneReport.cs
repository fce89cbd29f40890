using System.Numerics;
using Ganglion.Models;
using Ganglion.PhasePlanes;

namespace Ganglion.Reports.PhasePlanes;

/// <summary>The summary, tables and figure of a phase plane.</summary>
internal static class PlaneReport
{
    private const int MostNamed = 12;

    public static Report Of(Model model, PlaneResult plane)
    {
        var (x, y) = (plane.Window.X, plane.Window.Y);
        var report = new Report($"Phase plane of {model.Name}")
        {
            Summary =
            [
                .. Points(plane.Geometry),
                new("overlays", plane.Overlays.Select(Fields (overlay) => [new("label", overlay.Label), .. Points(overlay)])),
                new("notes", plane.Notes),
            ],
            Settings = new()
            {
                ["x"] = plane.X,
                ["y"] = plane.Y,
                ["x_range"] = new[] { x.From, x.To },
                ["y_range"] = new[] { y.From, y.To },
                ["steady"] = plane.Steady,
                ["frozen"] = Fields.Of(plane.Frozen, name => name, name => model.ValueOf(name)),
                ["time"] = plane.Time,
                ["solver"] = plane.Solver?.ToFields(),
            },
        };
        report.Say($"{plane.X} from {Display.Number(x.From, 3)} to {Display.Number(x.To, 3)}, "
            + $"and {plane.Y} from {Display.Number(y.From, 3)} to {Display.Number(y.To, 3)}.");
        foreach (string remark in Remarks(model, plane)) report.Say(remark);
        report.Add(PlaneFigure.Of(model, plane));
        AddTables(report, plane);
        return report;
    }

    private static Fields Points(PlaneGeometry geometry) => new()
    {
        ["equilibria"] = geometry.Equilibria.Select(point => new Fields
        {
            ["x"] = point.X,
            ["y"] = point.Y,
            ["kind"] = point.Kind,
            ["stable"] = point.IsStable,
            ["on_switch"] = point.IsOnSwitch,
            ["eigenvalues"] = point.Eigenvalues.Select(value => new[] { value.Real, value.Imaginary }),
        }),
        ["knees"] = geometry.Knees.Select(knee => new Fields
        {
            ["x"] = knee.X,
            ["y"] = knee.Y,
            ["nullcline"] = knee.Variable,
            ["kind"] = knee.IsMaximum ? "maximum" : "minimum",
        }),
    };

    private static IEnumerable<string> Remarks(Model model, PlaneResult plane)
    {
        static string List(IEnumerable<string> names, int count) =>
            string.Join(", ", names.Take(MostNamed)) + (count > MostNamed ? $" and {count - MostNamed} more" : "");

        if (!plane.Steady.IsEmpty) yield return $"At their steady state: {List(plane.Steady, plane.Steady.Length)}.";
        if (!plane.Frozen.IsEmpty)
        {
            var values = plane.Frozen.Select(name => $"{name} = {Display.Number(model.ValueOf(name))}");
            yield return $"Frozen: {List(values, plane.Frozen.Length)}.";
        }
        if (plane.Time is { } time)
        {
            yield return "The equations depend on time. The nullclines are those at t = "
                + $"{Display.Quantity(time, model.Units.Time)}.";
        }
        foreach (string state in new[] { plane.X, plane.Y }.Except(plane.Geometry.Branches.Select(branch => branch.Variable)))
        {
            yield return $"The rate of {state} does not change sign in this window.";
        }
        if (plane.Geometry.Equilibria.IsEmpty) yield return "The nullclines do not cross in this window.";
        foreach (string note in plane.Notes) yield return note;
    }

    private static void AddTables(Report report, PlaneResult plane)
    {
        var layers = plane.Overlays.Insert(0, plane.Geometry);
        var points = layers.SelectMany(layer => layer.Equilibria
            .Select(object?[] (e) => [PlaneMarks.Describe(e), e.X, e.Y, Eigenvalues(e.Eigenvalues), layer.Label])
            .Concat(layer.Knees.Select(object?[] (k) => [$"knee of {k.Variable}", k.X, k.Y, "", layer.Label]))).ToList();
        string[] columns = ["point", plane.X, plane.Y, "eigenvalues", "overlay"];
        int shown = plane.Overlays.IsEmpty ? 4 : 5;
        if (points.Count > 0) report.Show(new ResultTable(null, columns[..shown], points.Select(row => row[..shown])));

        var nullclines =
            from layer in layers
            from branch in layer.Branches.Index()
            from at in branch.Item.Points
            select new object?[] { layer.Label, branch.Item.Variable, branch.Index + 1, branch.Item.IsStable, at.X, at.Y };
        var trajectories = plane.Trajectories.SelectMany((path, index) =>
            path.Times.Zip(path.Points, object?[] (time, at) => [index + 1, path.Kind, time, at.X, at.Y]));
        var flow = plane.Flow.Select(object?[] (arrow) => [arrow.At.X, arrow.At.Y, arrow.RateX, arrow.RateY]);
        report.Attach(new ResultTable("nullclines", ["overlay", "nullcline", "branch", "stable", "x", "y"], nullclines));
        report.Attach(new ResultTable("trajectories", ["trajectory", "kind", "t", "x", "y"], trajectories));
        report.Attach(new ResultTable("flow", ["x", "y", "x_rate", "y_rate"], flow));
    }

    private static string Eigenvalues(ImmutableArray<Complex> values) => values is [{ Imaginary: not 0 } value, _]
        ? $"{Display.Number(value.Real, 4)} ± {Display.Number(value.Imaginary, 4)}i"
        : string.Join(", ", values.Select(real => Display.Number(real.Real, 4)));
}
