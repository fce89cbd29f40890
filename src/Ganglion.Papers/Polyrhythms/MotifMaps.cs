using Ganglion.Ensembles;
using Ganglion.LagMaps;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>The map of every motif in the paper, and the close views of Figs 12 and 23.</summary>
internal sealed class MotifMaps
{
    public const int Grid = 12;

    private const int MainGrid = 40;
    private const string Main = "medium";

    private readonly Dictionary<string, LagMap> maps;

    public MotifMaps(Execution execution)
    {
        // Long bursts take the longest, so they must not come last.
        var others = Motif.All.Where(motif => motif.Name != Main).OrderBy(motif => motif.Model.ValueOf("vshift")).ToList();
        var computed =
            ReturnMap.ComputeEach(others.ConvertAll(motif => motif.Model), new MapOptions { Grid = Grid, States = 0 }, execution);
        maps = others.Select(motif => motif.Name).Zip(computed).ToDictionary();
        maps[Main] = ReturnMap.Compute(Motif.Medium, new MapOptions { Grid = MainGrid, States = 0 }, execution);
        var nearOrigin = new LagWindow([(-0.005, 0.04), (-0.005, 0.04)]);
        NearSynchrony = ReturnMap.Compute(Motif.Medium, new MapOptions { Grid = Grid, Window = nearOrigin }, execution);
        var nearWave = new LagWindow([(0.52, 0.82), (0.18, 0.48)]);
        NearWave = ReturnMap.ComputeEach(
            [.. Motif.All.Where(motif => motif.Figure == 12).Select(motif => motif.Model)],
            new MapOptions { Grid = Grid, Window = nearWave }, execution);
    }

    public LagMap NearSynchrony { get; }

    /// <summary>The maps of Fig. 12 around the wave at (2/3, 1/3).</summary>
    public ImmutableArray<LagMap> NearWave { get; }

    public LagMap this[string name] => maps[name];
}
