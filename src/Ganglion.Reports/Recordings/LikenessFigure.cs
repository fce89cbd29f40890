using Ganglion.Models;
using Ganglion.Recordings;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;
using Ganglion.Statistics;
using Ganglion.Tuning;

namespace Ganglion.Reports.Recordings;

/// <summary>A recording beside the model that was tuned to it.</summary>
internal static class LikenessFigure
{
    private const float Width = 380;
    private const double CyclesShown = 2.9, SpikesShown = 12, LeadIn = 0.06;

    public static Figure Of(Likeness likeness, Preparation recorded, string timeUnit, RunResult run, Units units) => new(
        "side-by-side",
        "The recording (left) and the tuned model (right) over the same length of time, and the mean phases of each.",
        sheet =>
        {
            var cells = likeness.Cells.Take(TraceFigure.MostRows).ToList();
            var (first, clock) = (recorded.Rhythm[cells[0].Recorded], run.Rhythm[cells[0].Model]);
            var (left, right) =
                Windows(first, RecordingTraces.Extent(recorded)!.Value.To, clock, run.Trace.Times[^1], likeness.TimeScale);
            foreach (var (index, (modelCell, recordedCell)) in cells.Index())
            {
                var cell = recorded.Rhythm[recordedCell];
                var row = RecordingTraces.Row(cell, recorded.Origins[recorded.Rhythm.Cells.IndexOf(cell)], left);
                var simulated = new TraceRow(
                    Display.Label(modelCell, units.Voltage), run.Trace.Times, run.Trace.VoltageOf(modelCell),
                        run.Rhythm[modelCell]);
                Finish(TraceFigure.Draw(sheet.NewRow().Panel(Width, 110), row, index, left), index, cells.Count, "Recording",
                    timeUnit);
                Finish(TraceFigure.Draw(sheet.Panel(Width, 110), simulated, index, right), index, cells.Count, "Model",
                    units.Time);
            }
            if (first.Phase is null || clock.Phase is null) return;
            float height = PhaseDiagram.HeightFor(cells.Count);
            DrawPhases(sheet.NewRow().Panel(Width, height), [.. cells.Select(pair => recorded.Rhythm[pair.Recorded])]);
            DrawPhases(sheet.Panel(Width, height), [.. cells.Select(pair => run.Rhythm[pair.Model])]);
        });

    /// <summary>Equal spans, no longer than either side can fill, that each begin just before a burst or spike.</summary>
    private static ((double, double), (double, double)) Windows(
        CellRhythm recorded, double recordedEnd, CellRhythm model, double modelEnd, double scale)
    {
        static double[] Events(CellRhythm cell) =>
            cell.Period is null ? [.. cell.Spikes] : [.. cell.Cycles.Select(cycle => cycle.Onset)];
        static (double, double) Window(double[] events, double end, double span)
        {
            double start = events.Length > 0 ? events.Last(time => time == events[0] || time + span <= end) : end - span;
            return (start - LeadIn * span, start + span);
        }

        double wanted = recorded.Period is { } period ? CyclesShown * period.Mean : SpikesShown / recorded.SpikeRate!.Mean;
        double span =
            Math.Min(wanted, Math.Min(recordedEnd - Events(recorded)[0], (modelEnd - Events(model).FirstOrDefault()) / scale));
        return (Window(Events(recorded), recordedEnd, span), Window(Events(model), modelEnd, span * scale));
    }

    private static void Finish(Panel panel, int row, int rows, string title, string timeUnit) =>
        (panel.Title, panel.LabelsX, panel.X.Label) = (row == 0 ? title : "", row == rows - 1, Display.Label("Time", timeUnit));

    private static void DrawPhases(Panel panel, List<CellRhythm> cells) => PhaseDiagram.Draw(
        panel,
        [.. cells.Select(cell => cell.Name)],
        from entry in cells.Index()
        let cell = entry.Item
        where cell is { Phase: not null, DutyCycle: not null }
        select new PhaseDiagram.Bar(entry.Index, Circular.Wrap(cell.Phase!.Mean - cells[0].Phase!.Mean), cell.DutyCycle!.Mean,
            cell.Phase.Deviation ?? 0, cell.OffsetPhase?.Deviation ?? 0));
}
