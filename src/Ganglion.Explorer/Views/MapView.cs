using Ganglion.Ensembles;
using Ganglion.Explorer.Hosting;
using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Reports.LagMaps;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.Explorer.Views;

/// <summary>The phase-lag map, and the fate of one start on it. The last map is kept, so that a click need not wait for it again.</summary>
internal sealed class MapView
{
    private const int FinestGrid = 100, CyclesShown = 4;
    private Kept? last;

    public View Whole(Scene scene, Request request, Execution execution)
    {
        var options = OptionsOf(scene, request);
        var map = Compute(scene, options, execution);
        var shown = MapReport.Rhythms(map);
        var (report, colours) = (MapReport.Of(map), new RhythmColours(map));
        return new View(scene.Command("map", Words(options)), Draw(map, request, start: null))
        {
            Table = shown,
            Data = report.In(Places.Folder).OfType<ResultTable>().First(table => table.Name == "starts"),
            Notes = report.In(Places.Terminal).OfType<Paragraph>().Select(paragraph => paragraph.Text),
            Facts = new Fields
            {
                ["rhythms"] = shown.Rows.Select(row => map[Display.Value(row[0])]).Select(rhythm => new Fields
                {
                    ["colour"] = colours[rhythm].ToStringRGB(),
                    ["beginning"] = Beginning(ReturnMap.StartingOn(map, rhythm)),
                }),
            },
        };
    }

    /// <summary>The map with one start's path on it, and the traces at that start and on its rhythm.</summary>
    public View FromOneStart(Scene scene, Request request, Execution execution)
    {
        var map = Compute(scene, OptionsOf(scene, request), execution);
        double[] lags = request["lags"].Numbers(Network.MostCells);
        var own = ReturnMap.Compute(scene.Model, new MapOptions { Solver = scene.Solver, Starts = [lags], KeepTrajectories = true }, execution);
        var start = own.Starts[0];
        var starting = new ReturnMap(scene.Model, scene.Solver, execution).StartingAt(lags);
        double period = start.Rhythm?.Period ?? map.Rhythms.Max(each => each.Period) ?? throw new ComputationException("No cell keeps bursting.");
        List<(string, RunResult)> runs = [("At the start", Run(starting))];
        if (start.Rhythm is { } rhythm) runs.Add((rhythm.Name, Run(ReturnMap.StartingOn(own, rhythm))));
        string fate = start.Rhythm is null
            ? $"no rhythm is reached in {Display.Count(start.Cycles, "cycle")}"
            : $"the circuit goes to {start.Rhythm.Name}, with lags {MapReport.Lags(start.Rhythm.Lags)}";
        return new View(scene.Command("map", "--start", string.Join(',', lags.Select(Display.Exact))), Draw(map, request, start))
        {
            Aside = new Figure("start", "The traces at the start, and on the rhythm that it leads to.", sheet =>
            {
                foreach (var (title, run) in runs) DrawTraces(sheet, title, run, scene.Model.Units);
            }),
            Data = MapReport.Of(own).In(Places.Folder).OfType<ResultTable>().First(table => table.Name == "trajectories"),
            Facts = new Fields { ["status"] = $"From lags {MapReport.Lags(lags.Cast<double?>())}, {fate}.", ["beginning"] = Beginning(starting) },
        };

        RunResult Run(Model model) => TraceView.Run(model, scene.Solver, CyclesShown * period, double.PositiveInfinity, execution);
    }

    private static MapOptions OptionsOf(Scene scene, Request request)
    {
        var ranges = request["window"].Items(Network.MostCells).Select(range => range.OptionalRange ?? (0, 1)).ToImmutableArray();
        return new MapOptions
        {
            Solver = scene.Solver,
            Window = ranges.IsEmpty ? null : new LagWindow(ranges),
            Grid = request["grid"].OptionalNumber is not { } grid ? null
                : grid is >= 1 and <= FinestGrid ? (int)grid
                : throw new InputException($"The explorer's grid has from 1 to {FinestGrid} starts a side."),
        };
    }

    private static IEnumerable<string> Words(MapOptions options)
    {
        string[] grid = options.Grid is { } side ? ["--grid", Display.Exact(side)] : [];
        var ranges = options.Window?.Ranges.Select(range => $"{Display.Exact(range.From)}:{Display.Exact(range.To)}");
        return ranges is null ? grid : [.. grid, "--zoom", string.Join(',', ranges)];
    }

    private static IEnumerable<Fields> Beginning(Model model) =>
        model.States.Where(state => !state.Hidden).Select(state => Scene.ToFields(new Setting(state.Name, state.Initial.Value)));

    private static Figure Draw(LagMap map, Request request, MapStart? start)
    {
        var figure = MapFigure.Of(map);
        float side = Math.Min(View.Width(request, 80), View.Height(request, 70));
        return figure with
        {
            Draw = sheet =>
            {
                if (map.Model.Cells.Length == 3)
                {
                    var torus = MapFigure.DrawTorus(sheet.Panel(side, side), map);
                    torus.Panel.LegendPlace = LegendPlace.None;
                    if (start is not null) DrawPath(torus, start);
                    return;
                }
                figure.Draw(sheet);
                if (start is null || map.Model.Cells.Length != 2) return;
                var (cycles, lags) = MapFigure.Broken([.. start.Path.Select(point => point[0])]);
                sheet.Panels.First().Line(cycles, lags, Palette.Ink, width: 2.4);
            },
        };
    }

    private static void DrawPath(TorusPanel torus, MapStart start)
    {
        List<IReadOnlyList<double>> path = [start.InitialLags, .. start.Path.Select(point => (IReadOnlyList<double>)point)];
        torus.Paths([path], Palette.White, 4.5).Paths([path], Palette.Ink, 2).Mark(start.InitialLags, Palette.Ink, Marker.OpenSquare, 9);
    }

    /// <summary>All cells on one pair of axes would hide each other, so each gets a low row with no numbers.</summary>
    private static void DrawTraces(Sheet sheet, string title, RunResult run, Units units)
    {
        var rows = TraceRow.Of(run, units);
        var panels = sheet.Stack(rows.Count, 340, 30);
        panels[0].Title = title;
        foreach (var (index, panel) in panels.Index())
        {
            var row = rows[index] with { Label = run.Rhythm.Cells[index].Name, Rhythm = null };
            TraceFigure.Draw(panel, row, index, (run.Trace.Times[0], run.Trace.Times[^1])).Y.Ticks = [];
            panel.X.Label = Display.Label("Time", units.Time);
        }
    }

    private LagMap Compute(Scene scene, MapOptions options, Execution execution)
    {
        string command = scene.Command("map", Words(options));
        if (last is { } kept && kept.Source == scene.Source && kept.Command == command) return kept.Map;
        var map = ReturnMap.Compute(scene.Model, options, execution);
        last = new Kept(scene.Source, command, map);
        return map;
    }

    private sealed record Kept(Source Source, string Command, LagMap Map);
}
