using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.LagMaps;
using Ganglion.Sweeps;
using Ganglion.Switching;
using Ganglion.Zones;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>The figures in which one rhythm gives way to another: after a pulse, or as the synapses change.</summary>
internal static class Transitions
{
    /// <param name="reproduction">The report.</param>
    /// <param name="asymmetric">The motif with parameters for its asymmetries.</param>
    public static void Describe(Reproduction reproduction, Model asymmetric)
    {
        reproduction.Section("Switching by pulses");
        var strong = Motif.Medium.With("g", 10 * Motif.G);
        Switch(reproduction, 7, Motif.Short, null, Motif.P1, Motif.P3, Motif.P2);
        Switch(reproduction, 8, Motif.Rotated(Motif.Long, 0.1), null, Motif.W132, Motif.W123);
        Switch(reproduction, 10, strong, null, Motif.P1, Motif.P2, Motif.P3);
        reproduction.Report.Note("Fig. 10 also visits the two waves. "
            + "At its coupling they are small circles with basins of about 1%, and "
            + "none of the single pulses that `switch` tries reaches them, so those two episodes are not redrawn.");
        var outweighed = Motif.Scaled(Motif.Scaled(strong, 6, 13, 23), 0.4, 31, 32);
        Switch(reproduction, 29, outweighed, "g is 0.005, as in Fig. 10", Motif.P3, Motif.Silent);

        reproduction.Section("Bifurcations and synchronisation zones");
        Rotation(reproduction, asymmetric);
        Zones(reproduction, asymmetric);
    }

    private static void Switch(Reproduction reproduction, int figure, Model model, string? correction, params string[] tour)
    {
        var options = new SwitchOptions { Cells = figure == 29 ? ["c1"] : null, LongestPulse = 15 };
        var search = new SwitchSearch(model, options, reproduction.Execution);
        string?[] names =
            [.. tour.Select(name => search.Map.Rhythms.FirstOrDefault(rhythm => rhythm.Name.Split('@')[0] == name)?.Name)];
        for (int leg = 1; leg < tour.Length; leg++)
        {
            var result = names[leg - 1] is { } from && names[leg] is { } to ? search.Find(from, to) : null;
            string outcome = result?.Found?.Pulse is var (cell, _, duration, amplitude)
                ? $"{Display.Number(amplitude)} nA into {cell} for {Display.Number(duration)} s"
                : result is null ? "the map lacks one of the rhythms" : "no single pulse found";
            reproduction.Add(new Claim($"Fig. {figure}: inhibition switches {tour[leg - 1]} to {tour[leg]}", "a pulse",
                outcome, result?.Found?.Pulse.Amplitude < 0)
            {
                Correction = correction,
            });
            if (result?.Found is null) continue;
            var traces = SwitchReport.Traces(search.Map, result, reproduction.Execution, $"fig{figure}-switch{leg}");
            reproduction.Report.Add(traces with { Caption = $"Fig. {figure}. {traces.Caption}" });
        }
    }

    private static void Rotation(Reproduction reproduction, Model asymmetric)
    {
        var options = new ZoneOptions
        {
            Axes = [GridAxis.Of("rotation", 0.1, 0.185, 0.32, 0.38, 0.45)],
            Map = new() { Grid = 12 },
        };
        var map = ZoneMap.Compute(asymmetric.WithPreset("short"), options, reproduction.Execution);
        double? Where(string rhythm, ZoneBorderKind kind) =>
            map.Borders.FirstOrDefault(b => b.Rhythm == rhythm && b.Kind == kind)?.Values[0];
        reproduction.Add(((string[])[Motif.P1, Motif.P2, Motif.P3]).Select(rhythm => Claim.Between(
            $"Fig. 11: the rotation at which {rhythm} ends in a saddle-node", 0.41, 0.42,
            Where(rhythm, ZoneBorderKind.SaddleNode))));
        reproduction.Add(Claim.Between(
            "Fig. 12: the rotation at which a torus bifurcation makes the wave stable", 0.185, 0.32,
            Where(Motif.W132, ZoneBorderKind.Torus)));
        var figure = ZoneReport.FigureOf(map, "fig11-rotation");
        reproduction.Report.Add(figure with { Caption = $"Figs 11 and 12. {figure.Caption}" });
    }

    private static void Zones(Reproduction reproduction, Model asymmetric)
    {
        var options = new ZoneOptions
        {
            Axes = [GridAxis.Linear("half_centre", 0.8, 1.6, 5), GridAxis.Linear("onto_c3", 0.7, 1.3, 5)],
            Map = new() { Grid = 8 },
            LocatesBifurcations = false,
        };
        var map = ZoneMap.Compute(asymmetric, options, reproduction.Execution);
        HashSet<int> Zone(string name) =>
            [.. map.Points.Index().Where(p => p.Item.Rhythms.Any(rhythm => rhythm.Name == name)).Select(p => p.Index)];
        var (wave, follower, leader) = (Zone(Motif.W123), Zone(Motif.P1), Zone(Motif.P3));
        reproduction.Add(new Claim(
            "Fig. 30: the zones are nested (wave within pacemaker-c1 within pacemaker-c3)", "a sketch",
            $"{wave.Count}, {follower.Count} and {leader.Count} of {map.Points.Length} points",
            wave.Count > 0 && wave.IsProperSubsetOf(follower) && follower.IsProperSubsetOf(leader)));
        var figure = ZoneReport.FigureOf(map, "fig30");
        reproduction.Report.Add(figure with { Caption = $"Fig. 30, computed. {figure.Caption}" });
    }
}
