using Ganglion.Ensembles;
using Ganglion.Explorer.Hosting;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;

namespace Ganglion.Explorer.Views;

/// <summary>The first stretch of a run, which is quick, and the rhythm that the run settles on, which may take longer.</summary>
internal static class TraceView
{
    private const int MostPulses = 100, RowsInWindow = 12_000, MostNumbers = 3_900_000;

    public static View Traces(Scene scene, Request request, Execution execution)
    {
        var pulses = Pulses(request);
        var model = WithPulses(scene.Model, pulses);
        double duration = request["duration"].Number, start = model.Schedule.Start;
        if (duration <= 0) throw new InputException("The duration must be more than 0.");
        var window = request["window"].OptionalRange ?? (start, start + duration);
        var run = Run(model, scene.Solver, duration, window.To - window.From, execution);
        string command =
            scene.Command("run", [.. pulses.SelectMany(pulse => pulse.Words), "--duration", Display.Exact(duration)]);
        var size = (View.Width(request, 100), View.Height(request, 60));
        var figure = new Figure("traces", "Traces, with the bursts shaded.", sheet =>
        {
            foreach (var (index, panel) in Draw(sheet, run, model.Units, window, size).Index())
            {
                foreach (var pulse in pulses.Where(pulse => pulse.Cell == model.Cells[index].Name)) Mark(panel, pulse);
            }
        });
        string measured = $"Measured from {Time(run.Measurement.Start, model)} to {Time(run.Measurement.End, model)}.";
        return Measures(new View(command, figure), run.Rhythm, model, measured) with
        {
            Data = ResultTable.OfColumns(null, run.Trace.Names, [.. run.Trace.Names.Select(name => run.Trace[name])]),
        };
    }

    public static View Settled(Scene scene, Request request, Execution execution)
    {
        var pulses = Pulses(request);
        var model = WithPulses(scene.Model, pulses);
        var measurement = Simulation.Measure(model, new MeasureOptions { Solver = scene.Solver }, execution);
        string[] settle = model.Schedule.Duration is null ? [] : ["--settle"];
        string outcome = measurement.Message ?? $"Settled by t = {Time(measurement.End, model)}.";
        return Measures(new View(scene.Command("run", [.. pulses.SelectMany(pulse => pulse.Words), .. settle]), null),
            measurement.Rhythm, model, outcome);
    }

    /// <summary>A run with enough rows to draw a window of some length.</summary>
    public static RunResult Run(Model model, SolverSettings solver, double duration, double window, Execution execution)
    {
        int columns = 1 + model.States.Length + model.Outputs.Length + model.Cells.Length;
        double every = Math.Max(Math.Min(window, duration) / RowsInWindow, duration * columns / MostNumbers);
        if (model.Solver.Method == SolverMethod.Discrete) every = Math.Ceiling(every);
        return Simulation.Run(model, new RunOptions { Solver = solver, Duration = duration, Every = every }, execution);
    }

    public static Panel[] Draw(
        Sheet sheet, RunResult run, Units units, (double From, double To) window, (float Width, float Height) size)
    {
        var rows = TraceRow.Of(run, units).Take(TraceFigure.MostRows).ToList();
        var panels = sheet.Stack(rows.Count, size.Width, MathF.Floor(Math.Clamp(size.Height / rows.Count - 15, 44, 320)));
        foreach (var (index, panel) in panels.Index())
        {
            TraceFigure.Draw(panel, rows[index], index, window).X.Label = Display.Label("Time", units.Time);
        }
        return panels;
    }

    private static View Measures(View view, Rhythm rhythm, Model model, string status) => rhythm.Cells.IsEmpty ? view : view with
    {
        Table = RhythmSummary.Table(rhythm, model.Units),
        Notes = [.. RhythmSummary.Notes(rhythm), .. RhythmSummary.Rules(rhythm, model.Units)],
        Aside = rhythm.Cells.Count(cell => cell.Phase is not null) < 2 ? null : new Figure(
            "phases", "The bursts of two cycles.", sheet =>
                PhaseDiagram.Draw(sheet.Panel(220, Math.Max(50, 20 * rhythm.Cells.Length)), rhythm)),
        Facts = new Fields { ["status"] = status },
    };

    private static string Time(double time, Model model) => Display.Quantity(time, model.Units.Time, 4);

    private static Pulse[] Pulses(Request request) => Array.ConvertAll(request["pulses"].Items(MostPulses), item =>
    {
        var pulse = new Pulse(item["cell"].Text, item["start"].Number, item["duration"].Number, item["amplitude"].Number);
        return pulse is { Start: >= 0, Duration: > 0 }
            ? pulse
            : throw new InputException("A pulse needs a start that is not negative, and a duration above 0.");
    });

    private static Model WithPulses(Model model, Pulse[] pulses) =>
        pulses.Aggregate(model, (pulsed, pulse) => pulsed.WithPulse(pulse.Cell, pulse.Start, pulse.Duration, pulse.Amplitude));

    private static void Mark(Panel panel, Pulse pulse) =>
        panel.Span(pulse.Start, pulse.Start + pulse.Duration, Palette.Ink.WithAlpha(0.3));

    private sealed record Pulse(string Cell, double Start, double Duration, double Amplitude)
    {
        public string[] Words =>
            ["--pulse", $"{Cell}:{Display.Exact(Start)}:{Display.Exact(Duration)}:{Display.Exact(Amplitude)}"];
    }
}
