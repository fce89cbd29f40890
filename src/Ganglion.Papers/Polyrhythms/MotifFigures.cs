using Ganglion.Ensembles;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Reports.Figures;
using Ganglion.Reports.LagMaps;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>The paper's figures. What they need is computed when they are made, since they are drawn on any thread.</summary>
internal sealed class MotifFigures(MotifMaps maps, Execution execution)
{
    /// <summary>The figures that belong to one of the paper's.</summary>
    public IEnumerable<Figure> Of(int figure) => figure switch
    {
        6 => [Maps(6), Convergence(6, Motif.Short, 50)],
        9 =>
        [
            Maps(9), Convergence(9, Motif.Medium, 90), OnRhythm("fig4", "Fig. 4. The clockwise wave.", "medium", Motif.W123, 35),
        ],
        19 =>
        [
            Maps(19), RhythmGallery.Of(maps["slip"], "fig19-lags")! with { Caption = "Fig. 19. The lags on the slipping curve." },
        ],
        23 => [Maps(23, [("near synchrony", maps.NearSynchrony)])],
        25 => [Maps(25), Mixed()],
        _ => [Maps(figure)],
    };

    public Figure Traces(string name, string caption, Model model, double duration)
    {
        var run = Simulation.Run(model, new RunOptions { Duration = duration, Transient = 0, Every = 0.01 }, execution);
        return TraceFigure.Of(name, TraceRow.Of(run, model.Units), model.Units.Time, (0, duration)) with { Caption = caption };
    }

    private static Figure Maps(int figure, List<(string Title, LagMap Map)> shown) =>
        new($"fig{figure}", $"Fig. {figure}. Each map is beside its circuit, in which stronger synapses are thicker.", sheet =>
        {
            float side = shown.Count == 1 ? 400 : 250;
            foreach (var (index, (title, map)) in shown.Index())
            {
                if (index % 2 == 0) sheet.NewRow();
                CircuitDiagram.Of(map.Model).DrawOn(sheet.Panel(110, 110));
                MapFigure.DrawTorus(sheet.Panel(side, side), map).Panel.Title = title;
            }
        });

    private Figure Maps(int figure) =>
        Maps(figure, [.. Motif.All.Where(motif => motif.Figure == figure).Select(motif => (motif.Title, maps[motif.Name]))]);

    private Figure OnRhythm(string name, string caption, string motif, string rhythm, double duration) =>
        Traces(name, caption, ReturnMap.StartingOn(maps[motif], maps[motif][rhythm]), duration);

    private Figure Mixed()
    {
        var map = new ReturnMap(Motif.Medium.With("g", 10 * Motif.G).With("e31", -0.02), execution: execution);
        return Traces("fig26", "Fig. 26. With g = 0.005 and e31 = -0.02 V, cells 1 and 3 join against cell 2.",
            map.StartingAt([0.2, 0.5]), 160);
    }

    private Figure Convergence(int figure, Model model, int cycles)
    {
        const int Starts = 16;
        var lags = new ReturnMap(model, execution: execution);
        var paths =
            lags.FollowEach(
                [.. Enumerable.Range(0, Starts).Select(i => (double[])[(i + 0.25) / Starts, (7 * i % Starts + 0.75) / Starts])],
                cycles);
        return new($"fig{figure}-lags", $"Fig. {figure}A. The lags from {Starts} starts, cycle by cycle.", sheet =>
        {
            var panel = sheet.Panel(520, 240).Labels("Cycle", "Lag").Limits(0, cycles, -0.02, 1.02);
            foreach (var (path, cell) in paths.SelectMany(_ => (int[])[1, 2], (path, cell) => (path, cell)))
            {
                var (times, values) = MapFigure.Broken([.. path.Select(point => point[cell - 1])]);
                panel.Line(times, values, Palette.Series(cell), $"c{cell + 1}", width: 1);
            }
        });
    }
}
