using Ganglion.LagMaps;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.LagMaps;

/// <summary>
/// A colour for each rhythm of a map. Among three cells a pacemaker has its cell's colour and each wave its own, so that maps can
/// be compared by eye; namesakes with small basins are shades of one colour.
/// </summary>
internal sealed class RhythmColours
{
    private const int FirstWave = 3, Synchrony = 5, FirstFree = 6;
    private const double OwnColourShare = 0.05;

    private readonly Dictionary<string, Color> colours = [];
    private readonly Dictionary<string, string> labels = [];

    /// <summary>Another scheme, such as a paper's. Rhythms with one label share an entry in a legend.</summary>
    public RhythmColours(IEnumerable<(string Rhythm, Color Colour, string Label)> scheme)
    {
        foreach (var (rhythm, colour, label) in scheme) (colours[rhythm], labels[rhythm]) = (colour, label);
    }

    public RhythmColours(LagMap map) : this(
        [.. map.Model.Cells.Select(cell => cell.Name)], map.Attractors.Select(rhythm => rhythm.Name),
        name => map[name].BasinShare >= OwnColourShare)
    { }

    public RhythmColours(string[] cells, IEnumerable<string> rhythms, Func<string, bool>? isLarge = null)
    {
        int free = cells.Length == 3 ? FirstFree : 0;
        foreach (var namesakes in rhythms.GroupBy(rhythm => rhythm.Split('@')[0].Replace("jitter-", "")))
        {
            var colour = Palette.Series(Usual(namesakes.Key, cells) ?? free++);
            foreach (var (rank, rhythm) in namesakes.Index())
            {
                double shift = Math.Min(0.6, 0.3 * ((rank + 1) / 2));
                colours[rhythm] = rank > 0 && isLarge?.Invoke(rhythm) == true
                    ? Palette.Series(free++)
                    : colour.MixedWith(rank % 2 == 1 ? Palette.Ink : Palette.White, shift);
            }
        }
    }

    /// <summary>Grey for a start with no rhythm.</summary>
    public Color this[MapRhythm? rhythm] => rhythm is null ? Palette.Grey : colours[rhythm.Name];

    public Color Named(string rhythm) => colours[rhythm];

    public string LabelOf(string rhythm) => labels.GetValueOrDefault(rhythm, rhythm);

    private static int? Usual(string name, string[] cells) =>
        cells.Length != 3 ? null
        : Array.FindIndex(cells, cell => name == $"pacemaker-{cell}") is >= 0 and var pacemaker ? pacemaker
        : name == $"travelling-wave-{cells[0]}-{cells[1]}-{cells[2]}" ? FirstWave
        : name == $"travelling-wave-{cells[0]}-{cells[2]}-{cells[1]}" ? FirstWave + 1
        : name == "synchrony" ? Synchrony
        : null;
}
