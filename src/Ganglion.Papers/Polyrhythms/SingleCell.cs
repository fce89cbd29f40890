using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>Figs 2 and 3: the regimes of one cell, and what steady synaptic input does to its duty cycle.</summary>
internal static class SingleCell
{
    private const string Circuit = """
        [cells]
        cell = { type = "leech-heart" }
        [[synapses]]
        from = "cell"
        to = "cell"
        name = "input"
        equations = "i_syn = g*(v_post - e); g = 0; e = 0"
        """;

    private const double Lowest = -0.024235, Highest = -0.01862, Beyond = 2e-5, Inhibitory = -0.0625;

    public static void Describe(Reproduction reproduction)
    {
        var model = ModelLibrary.Parse(Circuit);
        double[] shifts =
            [.. Enumerable.Range(0, 29).Select(i => Lowest + (Highest - Lowest) * (1 - double.CosPi(i / 28.0)) / 2)];
        double[] named = [-0.01895, -0.021, -0.0225], outside = [Lowest - Beyond, Highest + Beyond];
        var cells = Measure(
            reproduction, model, ["cell.vshift"], [.. shifts.Concat(named).Concat(outside).Select(shift => (double[])[shift])]);
        double[] inputs = [.. Enumerable.Range(0, 7).Select(i => 0.001 * i)], reversals = [0, Inhibitory];
        var driven = Measure(
            reproduction, model, ["input.e", "input.g"], [.. from e in reversals from g in inputs select (double[])[e, g]]);

        reproduction.Add(
            Claim.Same("Fig. 2: the regimes just below, at the ends of, "
                + "and just above the bursting interval", "tonic, bursting, bursting, silent",
                string.Join(
                    ", ", new[] { cells[^2], cells[0], cells[shifts.Length - 1], cells[^1] }.Select(cell =>
                        Reports.Display.Name(cell.Regime)))),
            Duty("short", 0.25, 0.1863, cells[^5]), Duty("medium", 0.5, 0.3747, cells[^4]), Duty("long", 0.8, 0.5329, cells[^3]),
            Trend("excitation lengthens", +1, driven[..inputs.Length]),
            Trend("inhibition shortens", -1, driven[inputs.Length..]));
        reproduction.Report.Add(new Figure("fig2", "Figs 2 and 3. The isolated cell spikes tonically to the left "
            + "of the bursting interval and "
            + "rests to its right. Steady excitation moves it towards the one edge, and inhibition towards the other.", sheet =>
        {
            var millivolts = shifts.Select(shift => 1000 * shift).ToArray();
            sheet.Panel(300, 220).Labels("vshift (mV)", "Time (s)")
                .Line(millivolts, cells[..shifts.Length].Select(cell => cell.BurstDuration?.Mean ?? double.NaN), label: "burst")
                .Line(millivolts, cells[..shifts.Length].Select(cell => cell.InterburstInterval?.Mean ?? double.NaN),
                    label: "interburst");
            sheet.Panel(300, 220).Labels("Steady conductance (nS)", "Duty cycle")
                .Line(inputs, driven[..inputs.Length].Select(DutyOf), Palette.Vermilion, "excitation")
                .Line(inputs, driven[inputs.Length..].Select(DutyOf), Palette.Blue, "inhibition");
        }));
    }

    private static double DutyOf(CellRhythm cell) => cell.DutyCycle?.Mean ?? double.NaN;

    private static CellRhythm[] Measure(Reproduction reproduction, Model model, string[] names, double[][] rows) =>
    [
        .. Simulation.MeasureEach(model, names, [.. rows.Select(row => new Variant(row))],
            new() { Duration = 500, Transient = 100 }, reproduction.Execution)
            .Select(measurement => measurement.Rhythm.Cells[0]),
    ];

    private static Claim Duty(string name, double paper, double reference, CellRhythm cell) =>
        Claim.Within($"The duty cycle of {name} bursts", paper, DutyOf(cell), 0.05) with { Reference = reference };

    private static Claim Trend(string effect, int sign, CellRhythm[] cells) => new(
        $"Fig. 3: {effect} the duty cycle", sign > 0 ? "rises" : "falls", (double[])[DutyOf(cells[0]), DutyOf(cells[^1])],
        sign * (DutyOf(cells[^1]) - DutyOf(cells[0])) > 0);
}
