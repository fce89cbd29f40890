using Ganglion.LagMaps;
using Ganglion.Reports.Figures;
using Ganglion.Reports.LagMaps;
using Ganglion.Statistics;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>The paper's names and colours for its rhythms and cells.</summary>
internal static class Notation
{
    public const string P1 = "1⊥{2∥3}", P2 = "2⊥{1∥3}", P3 = "3⊥{1∥2}", W123 = "1≺2≺3", W132 = "1≺3≺2";
    public const string Synchrony = "synchrony", Slip = "phase slipping", PairSlip = "slipping with 1∥2",
        Silent = "cell 3 silent";
    public const string Jittering = " with jitter";

    /// <summary>In cycles: cells whose lag stays below this burst together.</summary>
    public const double Together = 0.1;

    public static readonly Color[] Cells = [Palette.Blue, Palette.Green, Palette.Vermilion];

    private static readonly (string Name, string Label, Color Colour)[] Known =
    [
        ("pacemaker-c1", P1, Cells[0]), ("pacemaker-c2", P2, Cells[1]), ("pacemaker-c3", P3, Cells[2]),
        ("travelling-wave-c1-c2-c3", W123, Palette.Purple), ("travelling-wave-c1-c3-c2", W132, Palette.Ink),
        ("synchrony", Synchrony, Palette.Series(7)), ("slipping-c3", Slip, Palette.Orange),
        ("silent-c3", Silent, Palette.Series(8)),
        ("", PairSlip, Palette.Series(6)),
    ];

    /// <summary>The label that a rhythm shares with its spike-locked neighbours.</summary>
    public static string Of(MapRhythm rhythm) => rhythm.Kind switch
    {
        RhythmKind.Slipping => rhythm.Orbit.All(lags => Circular.Distance(lags[0], 0) < Together) ? PairSlip : Slip,
        _ => Of(rhythm.Name) ?? Lags(rhythm, "F2"),
    };

    /// <summary>The label of a rhythm's name, if the paper has one.</summary>
    public static string? Of(string name) => name.StartsWith("jitter-", StringComparison.Ordinal)
        ? Of(name["jitter-".Length..]) is { } steady ? steady + Jittering : null
        : Array.Find(Known, known => known.Name.Length > 0 && name.StartsWith(known.Name, StringComparison.Ordinal)).Label;

    public static string Lags(MapRhythm rhythm, string format) =>
        $"({string.Join(", ", rhythm.Lags.Select(lag => lag?.ToString(format, null)))})";

    /// <summary>The rhythm with a label that has the largest basin, whether it jitters or not.</summary>
    public static MapRhythm? Find(this LagMap map, string label) =>
        map.Rhythms.Where(rhythm => Of(rhythm).Replace(Jittering, "") == label).MaxBy(rhythm => rhythm.BasinShare);

    public static double ShareOf(this LagMap map, string label) =>
        map.Rhythms.Where(rhythm => Of(rhythm) == label).Sum(rhythm => rhythm.BasinShare);

    public static RhythmColours ColoursOf(LagMap map) => ColoursOf(map.Rhythms.Select(rhythm => (rhythm.Name, Of(rhythm))));

    public static RhythmColours ColoursOf(IEnumerable<(string Name, string Label)> rhythms) => new(rhythms.Select(rhythm => (
        rhythm.Name,
        Known.Where(known => known.Label == rhythm.Label.Replace(Jittering, "")).Select(known => known.Colour)
            .DefaultIfEmpty(Palette.Sky)
            .First(),
        rhythm.Label)));

    /// <summary>The cells as the paper numbers them: 1 for c1.</summary>
    public static CircuitDiagram Numbered(this CircuitDiagram diagram) =>
        diagram with { Cells = [.. diagram.Cells.Select(cell => cell with { Name = cell.Name[1..] })] };

    /// <summary>Digits as subscripts, as in g₁₂.</summary>
    public static string Below(int number) => string.Concat($"{number}".Select(digit => (char)('₀' + digit - '0')));
}
