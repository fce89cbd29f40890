using Ganglion.Reports;
using Ganglion.Reports.LagMaps;
using Ganglion.Switching;
using static Ganglion.Papers.Polyrhythms.Notation;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>
/// The figures in which pulses change the rhythm. The paper gives no currents or timings, so they are searched for.
/// </summary>
internal sealed class Switches(Reproduction reproduction)
{
    /// <summary>In s: half as long again as the one pulse whose length the paper gives.</summary>
    private const double LongestPulse = 15;

    private const int CyclesShownAfter = 8;

    /// <summary>Enough starts to find the rhythms of a single switch, whose basins are wide.</summary>
    private const int CoarseGrid = 6;

    private readonly MotifTraces traces = new(reproduction.Execution);

    /// <summary>A run through several rhythms, in which the cells are held silent and released.</summary>
    public void Tour(int figure, string motif, string? note, params string[] stops)
    {
        var model = Motif.Named(motif).Model;
        var search = new SwitchSearch(model, new() { Grid = MotifMaps.Grid }, reproduction.Execution);
        string[] names =
            [.. stops.Select(stop => search.Map.Find(stop)?.Name).TakeWhile(name => name is not null).OfType<string>()];
        var episodes = names.Length > 1 ? search.Tour(names) : [];
        Pulse[] pulses = [.. episodes.SelectMany(episode => episode.Pulses)];
        if (!episodes.IsEmpty)
        {
            reproduction.Report.Add(traces.Of($"fig{figure}-tour", $"Fig. {figure}. One run through {episodes.Length} rhythms. "
                + "Bars are inhibitory pulses, which hold each cell silent until its turn.",
                SwitchReport.Touring(search.Map, episodes), episodes[^1].End, pulses,
                [.. episodes.Select(episode => (Of(episode.Rhythm), episode.End - 3 * episode.Rhythm.Period!.Value))]));
        }
        reproduction.Check(reproduction.Paper.Printed.In($"fig{figure}"), [model], new Claim(
            $"Fig. {figure}", "inhibitory pulses lead the motif through its rhythms in turn", stops,
            episodes.Select(episode => Of(episode.Rhythm)).ToList(),
            episodes.Length == stops.Length && pulses.All(pulse => pulse.Amplitude < 0))
        { Criterion = "each would hold for good if no more pulses came; the synapses have their nominal values", Note = note });
    }

    /// <summary>One pulse into cell 1.</summary>
    public void Single(int figure, string panel, string motif, string from, string to, string? note = null)
    {
        var model = Motif.Named(motif).Model;
        var options = new SwitchOptions { Cells = ["c1"], LongestPulse = LongestPulse, Grid = CoarseGrid };
        var search = new SwitchSearch(model, options, reproduction.Execution);
        var result =
            search.Map.Find(from) is { } first && search.Map.Find(to) is { } second ? search.Find(first.Name, second.Name) : null;
        var pulse = result?.Found?.Pulse;
        if (pulse is not null)
        {
            double end = pulse.Start + pulse.Duration + CyclesShownAfter * result!.Period;
            reproduction.Report.Add(traces.Of($"fig{figure}-switch", $"Fig. {figure}{panel}. With {Motif.Named(motif).Title}, "
                + "one inhibitory pulse (the bar) changes the rhythm.", result.Model, end, [pulse],
                (from, pulse.Start / 2), (to, end - 2 * result.Period)));
        }
        reproduction.Check(reproduction.Paper.Printed.In($"fig{figure}"), [model], new Claim(
            $"Fig. {figure}{panel}", $"inhibiting cell 1 changes {from} to {to}", "one pulse",
            pulse is null ? "none found" : $"{Display.Number(pulse.Amplitude)} nA for {Display.Number(pulse.Duration)} s",
            pulse?.Amplitude < 0)
        { Note = note, Criterion = $"any pulse of up to {LongestPulse} s, which may be longer than the paper's" });
    }
}
