using Ganglion.Ensembles;
using Ganglion.Explorer.Hosting;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Reports.LagMaps;
using Ganglion.Rhythms;

namespace Ganglion.Explorer.Views;

/// <summary>The phase-lag map, and the fate of one start on it. The last map is kept, so a click need not wait for it.</summary>
internal sealed class MapView
{
    private const int CoarseLine = 12, CoarseSide = 5, CyclesShown = 3;
    private Kept? last;

    public View Whole(Scene scene, Request request, Execution execution)
    {
        var options = OptionsOf(scene, request);
        if (request["coarse"].IsGiven && scene.Model.Cells.Length == 3) return Sketch(scene, request, options, execution);
        var map = Probe(scene, options, execution).Map;
        var (report, colours, shown) = (MapReport.Of(map), new RhythmColours(map), Rhythms(map));
        return new View(scene.Command("map", Words(options)), Draw(map, request, start: null))
        {
            Table = shown,
            Data = report.In(Places.Folder).OfType<ResultTable>().First(table => table.Name == "starts"),
            Notes = report.In(Places.Terminal).OfType<Paragraph>().Select(paragraph => paragraph.Text),
            Facts = new Fields
            {
                ["rhythms"] = shown.Rows.Select(row => map[Display.Value(row[0])]).Select(rhythm => new Fields
                {
                    ["colour"] = colours[rhythm].Hex,
                    ["beginning"] = Beginning(ReturnMap.StartingOn(map, rhythm)),
                }),
            },
        };
    }

    /// <summary>The map with one start's path on it, and the traces at that start and on its rhythm.</summary>
    public View FromOneStart(Scene scene, Request request, Execution execution)
    {
        var probe = Probe(scene, OptionsOf(scene, request), execution);
        double[] lags = request["lags"].Numbers(Network.MostCells);
        var (start, starting, period) = probe.Follow(lags, execution);
        List<(string, RunResult)> runs = [("At the start", Run(starting))];
        if (start.Rhythm is { } rhythm) runs.Add(("On the rhythm", Run(ReturnMap.StartingOn(probe.Map, rhythm))));
        string fate = start.Rhythm is null
            ? $"reaches no rhythm in {Display.Count(start.Cycles, "cycle")}"
            : $"goes to {start.Rhythm.Name}";
        var cells = scene.Model.Cells.Skip(1).Select(cell => $"lag_{cell.Name}");
        return new View(
            scene.Command("map", "--start", string.Join(',', lags.Select(Display.Exact))), Draw(probe.Map, request, start))
        {
            Aside = new Figure("start", "The traces at the start, and on the rhythm that it leads to.", sheet =>
            {
                foreach (var (title, run) in runs)
                {
                    DrawTraces(sheet.Panel(165, 36 * run.Rhythm.Cells.Length), title, run, scene.Model.Units);
                }
            }),
            Data =
                new ResultTable(null, ["cycle", .. cells], start.Path.Select((point, cycle) => (object?[])[cycle + 1, .. point])),
            Facts = new Fields
            {
                ["status"] = $"The start at {string.Join(", ", lags.Select(lag => Display.Number(lag)))} {fate}.",
                ["beginning"] = Beginning(starting),
            },
        };

        RunResult Run(Model model) =>
            TraceView.Run(model, scene.Solver, CyclesShown * period, double.PositiveInfinity, execution);
    }

    /// <summary>The survey is most of the work of a map of three cells, so a coarser grid would not come sooner.</summary>
    private static View Sketch(Scene scene, Request request, MapOptions options, Execution execution)
    {
        var window = options.For(lags: 2).Window!;
        var paths = MapSketch.Paths(scene.Model, scene.Solver, window, execution);
        float side = Side(request);
        var figure = new Figure("map", "A sketch of the flow of the lags.", sheet =>
            new TorusPanel(sheet.Panel(side, side), [.. scene.Model.Cells.Select(cell => cell.Name)], window)
                .Paths(paths, Palette.Grey, 0.8));
        return new View(scene.Command("map", Words(options with { Grid = null })), figure)
        {
            Notes = ["A sketch of the flow. The rhythms follow."],
        };
    }

    /// <summary>The columns that fit beside the map.</summary>
    private static ResultTable Rhythms(LagMap map)
    {
        var table = MapReport.Rhythms(map);
        int[] kept =
            [.. Enumerable.Range(0, table.Columns.Count).Where(column => table.Columns[column] is not ("Kind" or "Multiplier"))];
        return new ResultTable(
            null, Array.ConvertAll(kept, c => table.Columns[c]), table.Rows.Select(row => Array.ConvertAll(kept, c => row[c])));
    }

    private static float Side(Request request) => Math.Min(View.Width(request, 80), View.Height(request, 70));

    private static MapOptions OptionsOf(Scene scene, Request request)
    {
        var ranges = request["window"].Items(Network.MostCells).Select(range => range.OptionalRange ?? (0, 1)).ToImmutableArray();
        return new MapOptions
        {
            Solver = scene.Solver,
            Cells = [.. scene.Model.Cells.Select(cell => cell.Name)],
            States = 0,
            Window = ranges.IsEmpty ? null : new LagWindow(ranges),
            Grid = !request["coarse"].IsGiven ? null : scene.Model.Cells.Length == 2 ? CoarseLine : CoarseSide,
        };
    }

    private static string[] Words(MapOptions options)
    {
        string[] grid = options.Grid is { } side ? ["--grid", Display.Exact(side)] : [];
        var ranges = options.Window?.Ranges.Select(range => $"{Display.Exact(range.From)}:{Display.Exact(range.To)}");
        return ranges is null ? grid : [.. grid, "--zoom", string.Join(',', ranges)];
    }

    private static IEnumerable<Fields> Beginning(Model model) =>
        model.States.Where(state => !state.Hidden).Select(state => Scene.ToFields(new Setting(state.Name, state.Initial.Value)));

    private static Figure Draw(LagMap map, Request request, MapStart? start)
    {
        // The table already gives the shares of more than three cells, so their rhythms are drawn instead.
        var figure = (map.Model.Cells.Length > 3 ? RhythmGallery.Of(map) : null) ?? MapFigure.Of(map);
        float side = Side(request);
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
                var (cycles, lags) = MapFigure.Broken([start.InitialLags[0], .. start.Path.Select(point => point[0])]);
                sheet.Panels.First().Line(cycles.Select(cycle => cycle - 1), lags, Palette.Ink, width: 2.4);
            },
        };
    }

    private static void DrawPath(TorusPanel torus, MapStart start)
    {
        // A start is followed only until its rhythm is certain, which may be a little short of it.
        var end = start.Rhythm?.FixedPoint is { } point ? [point.Lags] : ImmutableArray<ImmutableArray<double>>.Empty;
        var path = start.Path.Insert(0, start.InitialLags).AddRange(end).Select(lags => (IReadOnlyList<double>)lags);
        torus.Paths([path], Palette.White, 4.5).Paths([path], Palette.Ink, 2)
            .Mark(start.InitialLags, Palette.Ink, Marker.OpenSquare, 9);
    }

    /// <summary>Each cell's voltage in a band of its own, on one small panel.</summary>
    private static void DrawTraces(Panel panel, string title, RunResult run, Units units)
    {
        var (cells, times) = (run.Rhythm.Cells, run.Trace.Times);
        panel.Labels(Display.Label("Time", units.Time), "", title).Y.Categories(cells.Select(cell => cell.Name));
        panel.Limits(times[0], times[^1], cells.Length - 0.45, -0.55);
        foreach (var (row, cell) in cells.Index())
        {
            var voltages = run.Trace.VoltageOf(cell.Name);
            double low = voltages.Min(), swing = Math.Max(voltages.Max() - low, 0.1 * Math.Abs(low));
            panel.Line(
                times, voltages.Select(voltage => row + 0.42 - 0.84 * (voltage - low) / swing), Palette.Series(row), width: 0.8);
        }
    }

    private MapProbe Probe(Scene scene, MapOptions options, Execution execution)
    {
        string command = scene.Command("map", Words(options));
        if (last is { } kept && kept.Source == scene.Source && kept.Command == command) return kept.Probe;
        var probe = new MapProbe(scene.Model, options, execution);
        last = new Kept(scene.Source, command, probe);
        return probe;
    }

    private sealed record Kept(Source Source, string Command, MapProbe Probe);
}
