using Ganglion.Bifurcations;
using Ganglion.Models;
using Ganglion.PhaseResponses;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.PhaseResponses;

/// <summary>The summary, tables and figures of a phase response curve.</summary>
internal static class PhaseResponseReport
{
    private const int MostAdjointsDrawn = 8;

    public static Report Of(Model model, PhaseResponseOptions options, PhaseResponseCurve curve)
    {
        var settled = curve.Pulses.Where(pulse => pulse.Shift is not null).ToList();
        var advance = settled.Where(pulse => pulse.Shift > 0).MaxBy(pulse => pulse.Shift);
        var delay = settled.Where(pulse => pulse.Shift < 0).MinBy(pulse => pulse.Shift);
        var report = new Report($"Phase response of {model.Name}")
        {
            Summary = new Fields
            {
                ["cell"] = curve.Cell,
                ["period"] = curve.Period,
                ["level"] = curve.Level,
                ["amplitude"] = curve.Amplitude,
                ["reversal"] = options.Reversal,
                ["jitter"] = curve.Jitter,
                ["duration"] = curve.Duration,
                ["largest_advance"] = ToFields(advance),
                ["largest_delay"] = ToFields(delay),
                ["unsettled"] = curve.Pulses.Length - settled.Count,
                ["adjoint_error"] = curve.AdjointError,
                ["disagreement"] = curve.Disagreement,
                ["notes"] = curve.Notes,
            },
            Settings = new Fields { ["phases"] = curve.Pulses.Length, ["tolerance"] = options.Tolerance },
        };
        var units = model.Units;
        report.Say($"The period is {Display.Quantity(curve.Period, units.Time, 7)}. Phase 0 is when {curve.Cell} passes "
            + $"{Display.Quantity(curve.Level, units.Voltage)} after its longest pause.");
        if (curve.Jitter is { } jitter)
        {
            report.Say(
                $"The rhythm never repeats exactly: that period is a mean, and jitters by {Display.Percent(jitter)}. Each shift "
                + $"is a mean over {JitteringResponse.Repeats} cycles, and is read {JitteringResponse.Onsets} onsets later.");
        }
        string given = options.Reversal is { } reversal
            ? $"A conductance of {Display.Number(curve.Amplitude)}, reversing at {Display.Quantity(reversal, units.Voltage)},"
            : $"A pulse of {Display.Quantity(curve.Amplitude, units.Current)}";
        report.Say($"{given} "
            + $"for {Display.Quantity(curve.Duration, units.Time)} "
            + $"{Effect("advances", advance)}, and {Effect("delays", delay)}.");
        if (curve.Disagreement is { } difference)
        {
            report.Say($"The adjoint's prediction differs from the pulses by {Display.Percent(difference)} of its peak.");
        }
        foreach (string note in curve.Notes) report.Say(note);
        report.Add(new Figure("prc", "The cycle, and the shift that a pulse causes at each of its phases. "
            + "An advance is positive.",
            sheet => DrawResponse(sheet, model, curve)));
        if (curve.AdjointError is not null)
        {
            report.Add(
                new Figure("adjoint", "The adjoint: the advance, in time, for a unit step in each state.", sheet =>
                    DrawAdjoint(sheet, curve)));
        }
        return report.Attach(CycleTable(curve)).Attach(ResultTable.Of("prc", curve.Pulses,
            ("phase", p => p.Phase), ("shift", p => p.Shift), ("first_shift", p => p.FirstShift),
            ("predicted", p => p.Predicted), ("shift_sd", p => p.Spread), ("first_shift_sd", p => p.FirstSpread)));
    }

    private static Fields? ToFields(PulseResponse? pulse) =>
        pulse is null ? null : new() { ["phase"] = pulse.Phase, ["shift"] = pulse.Shift };

    private static string Effect(string verb, PulseResponse? pulse) => pulse is null
        ? $"never {verb} the rhythm"
        : $"{verb} the rhythm by up to {Display.Number(Math.Abs(pulse.Shift!.Value), 3)} cycles (at "
            + $"phase {Display.Number(pulse.Phase, 3)})";

    private static ResultTable CycleTable(PhaseResponseCurve curve) => new(
        "cycle",
        [
            "phase",
            "response",
            .. curve.StateNames,
            .. curve.AdjointError is null ? [] : curve.StateNames.Select(name => $"{name}.adjoint"),
        ],
        curve.Cycle.Select(object?[] (sample) =>
            [sample.Phase, sample.Response, .. sample.State.Concat(sample.Adjoint).Cast<object>()]));

    private static void DrawResponse(Sheet sheet, Model model, PhaseResponseCurve curve)
    {
        var (cycle, pulses) = (curve.Cycle, curve.Pulses);
        var trace = sheet.Panel(520, 110).Labels("", Display.Label(curve.Cell, model.Units.Voltage));
        trace.Line(cycle.Select(sample => sample.Phase), cycle.Select(sample => sample.Voltage), Palette.Ink);
        var shifts = sheet.NewRow().Panel(520, 260).Labels("Phase at which the pulse begins", "Shift (cycles)").HorizontalLine(0);
        (trace.X.Limits, shifts.X.Limits, trace.LabelsX) = ((0, 1), (0, 1), false);
        double[] phases = [.. pulses.Select(pulse => pulse.Phase)];

        // For a strong pulse the linear prediction is far off the scale.
        if (pulses.Max(pulse => Math.Abs(pulse.Predicted ?? 1)) < 1)
        {
            shifts.Line(phases, pulses.Select(pulse => pulse.Predicted!.Value), Palette.Vermilion, "from the adjoint");
        }
        foreach (var (phase, shift, spread) in pulses.Where(p => p.Spread is not null).Select(p => (p.Phase, p.Shift, p.Spread)))
        {
            shifts.Line(
                [phase, phase], [(shift - spread)!.Value, (shift + spread)!.Value], Palette.Sky, "standard deviation", 1.2);
        }
        shifts.Points(phases, pulses.Select(pulse => pulse.FirstShift ?? double.NaN), Palette.Grey, "next onset", 4, Marker.Ring);
        shifts.Points(phases, pulses.Select(pulse => pulse.Shift ?? double.NaN), Palette.Blue, "lasting shift", 4.5);
    }

    private static void DrawAdjoint(Sheet sheet, PhaseResponseCurve curve)
    {
        var states = curve.StateNames.Index().OrderBy(state => !state.Item.StartsWith(curve.Cell + ".", StringComparison.Ordinal))
            .Take(MostAdjointsDrawn).ToList();
        foreach (var (panel, (index, name)) in sheet.Stack(states.Count, 520, 100).Zip(states))
        {
            panel.Labels("Phase", name).HorizontalLine(0).X.Limits = (0, 1);
            panel.Line(curve.Cycle.Select(sample => sample.Phase), curve.Cycle.Select(sample => sample.Adjoint[index]),
                Palette.Vermilion);
        }
    }
}
