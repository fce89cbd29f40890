using Ganglion.Ensembles;
using Ganglion.LagMaps;
using Ganglion.Reports.Figures;
using Ganglion.Reports.LagMaps;
using static Ganglion.Papers.Polyrhythms.Notation;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>The paper's maps. What they need is computed when they are made, since they are drawn on any thread.</summary>
internal sealed class MotifFigures(MotifMaps maps, Execution execution)
{
    private const string Key = "Each map is beside its circuit, in which stronger synapses are thicker. "
        + "Olive dots near the corners are synchrony. Where no separatrix is drawn, a basin's edge is only as fine as the grid.";

    /// <summary>The maps that belong to one of the paper's figures.</summary>
    public IEnumerable<Figure> Of(int figure) => figure switch
    {
        6 => [Convergence(6, "short", 50), Maps(6)],
        9 => [Convergence(9, "medium", 90), Maps(9)],
        10 => [Maps(10, "The paper shows no map at this coupling. Each wave is a small circle with a tiny basin.")],
        12 => [Enlargements(), Maps(12, "These are the whole maps.")],
        13 => [Maps(13, "The upper row is as printed. The lower is ours: the same circuit with cells 1 and 3 exchanged. "
            + "The rows' shares differ only because the grid of starts samples the narrow basins unevenly.")],
        18 => [Maps(18, "The letters are those of the paper's panels. The factor of 0.85 is ours.")],
        17 or 25 or 27 => [Maps(figure, "A letter is repeated where the caption and the text give different values.")],
        23 => [FineStructure()],
        29 => [Maps(figure, "The paper shows only traces; these are the basins.")],
        28 => [Maps(28, "The first three span the printed range, and the rest are weaker.")],
        _ => [Maps(figure)],
    };

    public Figure Torus() => TorusView.Of(maps["medium"], ColoursOf(maps["medium"])) with
    {
        Name = "fig5",
        Caption = "Fig. 5. The map of medium bursts on the torus. Δφ₂₁ goes round the hole, and Δφ₃₁ round the tube.",
    };

    private static Panel Draw(Panel panel, LagMap map, string title, RhythmColours? colours = null) =>
        MapFigure.DrawTorus(panel, map, colours ?? ColoursOf(map)).Panel.Labels("Δφ₂₁", "Δφ₃₁", title);

    private Figure Maps(int figure, string remark = "")
    {
        var shown = Motif.All.Where(motif => motif.Figure == figure).ToList();
        return new($"fig{figure}", $"Fig. {figure}. {Key} {remark}".Trim(), sheet =>
        {
            float side = shown.Count == 1 ? 400 : 250;
            foreach (var (index, motif) in shown.Index())
            {
                var circuit = (index % 2 == 0 ? sheet.NewRow() : sheet).Panel(100, 110);
                CircuitDiagram.Of(motif.Model).Numbered().DrawOn(circuit, Cells);
                circuit.Letter = motif.Panel;
                Draw(sheet.Panel(side, side), maps[motif.Name], motif.Title);
            }
        });
    }

    private Figure Enlargements() => new(
        "fig12-enlarged",
        "Fig. 12. Around the wave at (2/3, 1/3): a stable circle inside three saddles, and then a stable point. "
        + "The shares are those of this window. Beyond the ends of the separatrices, the basins' edges are rough.", sheet =>
        {
            foreach (var (motif, map) in Motif.All.Where(motif => motif.Figure == 12).Zip(maps.NearWave))
            {
                Draw(sheet.Panel(320, 320), map, motif.Title).Letter = motif.Panel;
            }
        });

    private Figure FineStructure()
    {
        var map = maps.NearSynchrony;
        var near = map.Rhythms.Where(rhythm => Notation.Of(rhythm) == Synchrony).Select(rhythm => rhythm.Name).ToList();
        var colours = new RhythmColours(map.Rhythms.Select(rhythm => near.Contains(rhythm.Name)
            ? (rhythm.Name, Palette.Series(near.IndexOf(rhythm.Name)), Lags(rhythm, "F3"))
            : (rhythm.Name, Palette.Grey, "leaves synchrony")));
        return new("fig23", "Fig. 23. Medium bursts near synchrony. Each stable point is named by its lags.", sheet =>
            Draw(sheet.Panel(420, 420), map, "", colours));
    }

    private Figure Convergence(int figure, string motif, int cycles)
    {
        const int Starts = 16;
        var paths = new ReturnMap(maps[motif].Model, execution: execution).FollowEach(
            [.. Enumerable.Range(0, Starts).Select(i => (double[])[(i + 0.25) / Starts, (7 * i % Starts + 0.75) / Starts])],
            cycles);
        return new($"fig{figure}-lags", $"Fig. {figure}A. The lags from {Starts} starts, cycle by cycle.", sheet =>
        {
            var panel = sheet.Panel(520, 240).Labels("Cycle", "Phase lag").Limits(0, cycles, -0.02, 1.02);
            foreach (var (path, lag) in paths.SelectMany(_ => (int[])[0, 1], (path, lag) => (path, lag)))
            {
                // A path ends when its lags have settled.
                var settled = Enumerable.Repeat(path[^1], Math.Max(0, cycles - path.Length));
                var (times, values) = MapFigure.Broken([.. path.Concat(settled).Select(point => point[lag])]);
                panel.Line(times, values, lag == 0 ? Palette.Blue : Palette.Grey, $"Δφ{Below(21 + 10 * lag)}", width: 1);
            }
        });
    }
}
