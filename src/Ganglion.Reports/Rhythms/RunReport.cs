using Ganglion.Dynamics;
using Ganglion.Models;
using Ganglion.Rhythms;

namespace Ganglion.Reports.Rhythms;

/// <summary>The report of one simulation.</summary>
internal static class RunReport
{
    public static Report Of(Model model, RunResult run)
    {
        var (measurement, units, start) = (run.Measurement, model.Units, model.Schedule.Start);
        var attractor = measurement.Attractor!;
        var report = new Report($"Run of {model.Name}")
        {
            Summary = new Fields
            {
                ["status"] = measurement.Status,
                ["message"] = measurement.Message,
                ["attractor"] = new Fields
                {
                    ["kind"] = attractor.Kind,
                    ["period"] = attractor.Period,
                    ["evidence"] = $"{attractor.Evidence} {attractor.Departure}".TrimEnd(),
                },
                ["reference"] = run.Rhythm.Reference,
                ["cells"] = RhythmSummary.Cells(run.Rhythm),
                ["final_state"] = Fields.Of(
                    model.States.Zip(measurement.FinalState).Where(pair => !pair.First.Hidden),
                    pair => pair.First.Name, pair => pair.Second),
            },
            Settings = new Fields
            {
                ["duration"] = measurement.End - start,
                ["transient"] = measurement.Start - start,
                ["every"] = run.Every,
                ["solver"] = run.Solver.ToFields(),
            },
        };
        report.Say(Headline(model, measurement)).ShowRhythm(run.Rhythm, units);
        if (attractor.Kind != AttractorKind.Undecided)
        {
            string period = attractor.Period is { } time ? $", with a period of {Display.Quantity(time, units.Time)}" : "";
            report.Say($"Attractor: {attractor.Kind.ToString().ToLowerInvariant()}{period}. {attractor.Evidence}");
        }

        if (model.Cells.IsEmpty) report.Say("No cell is named, so nothing was measured. Name one with --cell NAME=VARIABLE.");
        if (run.Rhythm.Cells is [{ Rule.SpikeThreshold: { } level }, _, ..] cells
            && cells.All(cell => cell.Regime == Regime.Tonic))
        {
            report.Say($"For periods and phases, count each spike as a burst: --burst-threshold {Display.Number(level, 3)}");
        }
        AddFigures(report, run, units);
        return run.Rhythm.Cells.IsEmpty ? report : report.Add(RhythmSummary.Cycles(run.Rhythm));
    }

    /// <summary>The whole trace, its last cycles where these would be too small to see, and the phase diagram.</summary>
    public static void AddFigures(Report report, RunResult run, Units units)
    {
        var (rows, times) = (TraceRow.Of(run, units), run.Trace.Times);
        if (rows.Count == 0 || times.Count < 2) return;
        var whole = (times[0], times[^1]);
        string measured = run.Measurement.Start > times[0]
            ? $"Measuring began at {Display.Quantity(run.Measurement.Start, units.Time)}."
            : "";
        report.Add(TraceFigure.Of("traces", rows, units.Time, whole, measured));
        // Fewer samples than this, enlarged, show the sampling and not the trace.
        const int FewestSamples = 100;
        if (TraceFigure.Detail(run.Rhythm, whole) is { } detail && detail.To - detail.From > FewestSamples * run.Every)
        {
            report.Add(TraceFigure.Of("detail", rows, units.Time, detail) with { Caption = "The end of the run, enlarged." });
        }
        if (PhaseDiagram.Of(run.Rhythm) is { } phases) report.Add(phases);
    }

    private static string Headline(Model model, Measurement measurement)
    {
        string end = Display.Quantity(measurement.End, model.Units.Time);
        string start = Display.Quantity(measurement.Start, model.Units.Time);
        string ran = measurement.Status == MeasurementStatus.Settled
            ? $"{model.Name} had settled by t = {end}"
            : $"{model.Name} ran to t = {end}";
        string measured = model.Cells.IsEmpty ? "" : $"; measured from {start}";
        return $"{ran}{measured}. {measurement.Message}".TrimEnd();
    }
}
