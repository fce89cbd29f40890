using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Reports.LagMaps;
using Ganglion.Sweeps;
using Ganglion.Zones;
using static Ganglion.Papers.Polyrhythms.Notation;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>Where rhythms end as the synapses change: the bifurcations of Figs 11, 12, 15 and 16.</summary>
internal sealed class Thresholds(Reproduction reproduction)
{
    /// <summary>In percent: half the step of 5% in which Fig. 16's caption gives its thresholds.</summary>
    private const double HalfStep = 2.5;

    private static readonly Dictionary<string, string> AxisLabels = new()
    {
        ["rotation"] = "Rotation",
        ["c2_to_c3"] = "Factor on g₂₃",
        ["clockwise"] = "Factor on g₁₂ and g₃₁",
        ["Lag of c2 behind c1"] = "Δφ₂₁",
        ["Lag of c3 behind c1"] = "Δφ₃₁",
    };

    private readonly Model motif = ModelLibrary.Parse(reproduction.Paper.Resource("asymmetric.toml"), "leech-motif.toml");

    public void Rotation() =>
        Along(11, "rotation", motif.WithPreset("short"), GridAxis.Of("rotation", 0.185, 0.32, 0.38, 0.45), map =>
    [
        .. new[] { P1, P2, P3 }.Select(rhythm =>
            Claim.Between("Fig. 11", $"the rotation at which {rhythm} ends in a saddle-node", 0.41, 0.42, End(map, rhythm))),
        Claim.Between("Fig. 12", $"the rotation at which a torus bifurcation makes {W132} stable", 0.185, 0.32,
            End(map, W132, ZoneBorderKind.Torus)),
    ]);

    public void OneWeakened() => Along(15, "thresholds", motif, GridAxis.Of("c2_to_c3", 0, 0.4, 0.8, 0.9, 1), map =>
    [
        Weakened(map, W123, 10, 15, "The text has it go first, once g₂₃ is below 0.9, and the next by 0.85."),
        Weakened(map, P2, 14, 15, "The text gives both 0.86 and 0.85, and the caption has it go between 0.6 and 0.2."),
        Weakened(map, W132, 80, 100, "The caption has it go between C and D."),
    ]);

    public void TwoStrengthened() => Along(16, "thresholds", motif, GridAxis.Of("clockwise", 1, 1.1, 1.3, 1.5), map =>
    [
        .. new[] { (Rhythm: W123, Percent: 5), (Rhythm: P1, Percent: 35), (Rhythm: P3, Percent: 45) }.Select(each => Claim.Within(
            "Fig. 16", $"the rise in g₁₂ and g₃₁ at which {each.Rhythm} ends in a saddle-node (%)", each.Percent,
            100 * (End(map, each.Rhythm) - 1), HalfStep)),
    ]);

    private static double? End(ZoneMap map, string label, ZoneBorderKind kind = ZoneBorderKind.SaddleNode) =>
        map.Borders.FirstOrDefault(border => Of(border.Rhythm) == label && border.Kind == kind)?.Values[0];

    private static Claim Weakened(ZoneMap map, string rhythm, double least, double most, string note) => Claim.Between(
        "Fig. 15", $"the fall in g₂₃ at which {rhythm} ends in a saddle-node (%)", least, most, 100 * (1 - End(map, rhythm))) with
    { Note = note };

    private void Along(int number, string name, Model model, GridAxis along, Func<ZoneMap, Claim[]> claims)
    {
        var map = ZoneMap.Compute(
            model, new() { Axes = [along], Map = new() { Grid = MotifMaps.Grid, States = 0 } }, reproduction.Execution);
        var figure =
            ZoneReport.FigureOf(map, $"fig{number}-{name}", ColoursOf(map.Zones.Select(zone => (zone, Of(zone) ?? "other"))));
        reproduction.Report.Add(figure with
        {
            Caption = $"Fig. {number}, computed through the parameter. {figure.Caption} "
                + "Only the dots are computed: a rhythm lasts up to its dashed line, where the shares jump.",
            Draw = sheet =>
            {
                figure.Draw(sheet);
                foreach (var axis in sheet.Panels.SelectMany(panel => new[] { panel.X, panel.Y }))
                {
                    axis.Label = AxisLabels.GetValueOrDefault(axis.Label, axis.Label);
                }
            },
        });
        var ran = map.Points.Select(point => model.With(along.Parameter, point.Values[0]));
        reproduction.Check(reproduction.Paper.Printed.In($"fig{number}"), ran, claims(map));
    }
}
