using Ganglion.Models;
using Ganglion.PhaseResponses;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.PhaseResponses;

/// <summary>The summary, table and figure of the weak coupling between two cells.</summary>
internal static class PairReport
{
    public static Report Of(Model model, PairInteraction pair)
    {
        var report = new Report($"Weak coupling in {model.Name}")
        {
            Summary = new Fields
            {
                ["pair"] = pair.Cells,
                ["periods"] = pair.Periods,
                ["locked"] = pair.Locked.Select(ToFields),
                ["mapped"] = pair.Mapped.Select(ToFields),
                ["notes"] = pair.Notes,
            },
        };
        string Alone(int i) => $"{pair.Cells[i]} has a period of {Display.Quantity(pair.Periods[i], model.Units.Time, 7)}";
        report.Say($"Alone, {Alone(0)}, and {Alone(1)}.");
        report.Say($"Weak coupling predicts {Lags(pair.Locked)} of {pair.Cells[1]} behind {pair.Cells[0]}.");
        if (!pair.Mapped.IsEmpty) report.Say($"The map of the pair finds {Lags(pair.Mapped)}.");
        foreach (string note in pair.Notes) report.Say(note);
        report.Add(new Figure("interaction", "How much the synapses speed up each cell at each lag, and the drift of the lag. "
            + "It locks where the drift falls through zero.", sheet => Draw(sheet, pair)));
        return report.Attach(ResultTable.Of("interaction", pair.Samples,
            ("lag", s => s.Lag), ("h_first", s => s.First), ("h_second", s => s.Second), ("drift", s => s.Drift)));
    }

    private static Fields ToFields(LockedLag locked) => new() { ["lag"] = locked.Lag, ["stable"] = locked.IsStable };

    private static string Lags(IEnumerable<LockedLag> all) =>
        all.Where(each => each.IsStable).Select(each => Display.Number(Math.Round(each.Lag, 4) % 1)).ToList() switch
        {
            [] => "no stable lag",
            [var only] => $"a stable lag of {only}",
            var several => $"stable lags of {string.Join(", ", several)}",
        };

    private static void Draw(Sheet sheet, PairInteraction pair)
    {
        InteractionSample[] samples = [.. pair.Samples, pair.Samples[0] with { Lag = 1 }];
        double[] lags = [.. samples.Select(sample => sample.Lag)];
        var speeds = sheet.Panel(520, 150).Labels("", "Change of rate").HorizontalLine(0);
        speeds.Line(lags, samples.Select(sample => sample.First), Palette.Series(0), pair.Cells[0]);
        speeds.Line(lags, samples.Select(sample => sample.Second), Palette.Series(1), pair.Cells[1]);
        var drift = sheet.NewRow().Panel(520, 240).Labels($"Lag of {pair.Cells[1]} behind {pair.Cells[0]}", "Drift in a cycle");
        (speeds.X.Limits, drift.X.Limits, speeds.LabelsX) = ((0, 1), (0, 1), false);
        drift.HorizontalLine(0).Line(lags, samples.Select(sample => sample.Drift), Palette.Ink);
        foreach (var (lag, isStable) in pair.Mapped)
        {
            drift.VerticalLine(lag, Palette.Green, isStable ? "map, stable" : "map, unstable", isStable
                ? Dash.Solid
                : Dash.Dashed);
        }
        foreach (var (lag, isStable) in pair.Locked)
        {
            drift.Point(lag, 0, Palette.Ink, isStable ? "predicted, stable" : "predicted, unstable", 8, isStable
                ? Marker.Dot
                : Marker.Ring);
        }
    }
}
