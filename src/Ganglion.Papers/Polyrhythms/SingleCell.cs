using Ganglion.Bifurcations;
using Ganglion.LagMaps;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>Figs 1 to 3: one cell's orbit, its regimes, and what steady synaptic input does to its duty cycle.</summary>
internal sealed class SingleCell(Reproduction reproduction)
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

    /// <summary>In V: the printed ends of the bursting interval, and two units in the last digit that both have.</summary>
    private const double Lowest = -0.024235, Highest = -0.01862, Beyond = 2e-5;

    private const double Inhibitory = -0.0625, Millivolts = 1000, StepLength = 45;

    /// <summary>The paper rounds its duty cycles to this.</summary>
    private const double DutyStep = 0.05;

    private static readonly Model Cell = ModelLibrary.Parse(Circuit);

    private readonly PrintedValues printed = reproduction.Paper.Printed.In("fig2");

    public void Orbit(LagMap medium)
    {
        var mixed = Motif.Medium.With("e31", 0).With("gel12", Motif.G);
        var run = Simulation.Run(ReturnMap.StartingOn(medium, medium.Find(Notation.P3)!),
            new RunOptions { Duration = 25, Transient = 0, Every = 0.001 }, reproduction.Execution);
        var burst = run.Rhythm["c3"].Bursts.First(each => each.IsWhole);
        int instant = run.Trace.Times.Count(time => time < (burst.Onset + burst.Offset) / 2);
        (double X, double Y, double Z)[] PathOf(int cell) =>
            [.. OrbitFigure.Points(run.Trace, [$"c{cell}.m", $"c{cell}.h", $"c{cell}.v"])
                .Select(p => (p.X, p.Y, Millivolts * p.Z))];
        var rest = Continuation.Run(Cell, new(new("cell.m", 0, 0.5)) { FollowsCycles = false }, reproduction.Execution);
        var (h, v) = (rest.StateNames.IndexOf("cell.h"), rest.StateNames.IndexOf("cell.v"));
        reproduction.Report.Add(
            new Figure("fig1", "Fig. 1. (A) A mixed motif: dots inhibit, the triangle excites, and the resistor is "
            + $"a gap junction. (B) A burst in the cell's phase space, with the three cells at one instant of {Notation.P3}. "
            + "The quiet cells lie almost on one spot.", sheet =>
        {
            sheet.IsLettered = true;
            CircuitDiagram.Of(mixed).Numbered().DrawOn(sheet.Panel(190, 440), Notation.Cells);
            var space = new SpacePanel(sheet.Panel(520, 460), new("mK2", 0, 0.5), new("hNa", 0, 1), new("V (mV)", -60, 45));
            double[] voltages = [.. Enumerable.Range(-60, 80).Select(each => (double)each)];
            foreach (double level in Enumerable.Range(0, 6).Select(i => i / 5.0))
            {
                space.Curve(voltages.Select(
                    mv => (1 / (1 + Math.Exp(-83 * (mv / Millivolts + 0.018 + Cell.ValueOf("vshift")))), level, mv)),
                    Palette.Sky.Tint(0.6), "mK2′ = 0", 0.8);
            }
            foreach (var branch in rest.Branches)
            {
                space.Curve(branch.Solutions.Select(s => (s.Parameter, s.State[h], Millivolts * s.State[v])),
                    Palette.Orange, "Meq", 2);
            }
            space.Curve(PathOf(3), Palette.Grey, "burst", 0.8);
            foreach (var (cell, colour) in Notation.Cells.Index())
            {
                space.Point(PathOf(cell + 1)[instant], colour, $"cell {cell + 1}", cell == 0 ? 16 : 10);
            }
        }));
    }

    public void Regimes()
    {
        double[] shifts =
            [.. Enumerable.Range(0, 29).Select(i => Lowest + (Highest - Lowest) * (1 - double.CosPi(i / 28.0)) / 2)];
        double[] named = [-0.01895, -0.021, -0.0225], outside = [Lowest - Beyond, Highest + Beyond];
        var cells = Measure(["cell.vshift"], [.. shifts.Concat(named).Concat(outside).Select(shift => (double[])[shift])]);
        reproduction.Report.Add(new Figure("fig2", "Fig. 2. The isolated cell spikes tonically (TS) to the left of its bursting "
            + "interval, and is quiescent (Q) to its right.", sheet =>
        {
            double[] places = [.. shifts.Select(shift => Millivolts * shift)];
            var panel = sheet.Panel(440, 220).Labels("Shift of the potassium activation (mV)", "Time (s)")
                .Span(-25, places[0], Palette.Vermilion.Tint(0.15), "TS").Span(places[^1], -18, Palette.Blue.Tint(0.15), "Q")
                .Line(places, cells[..shifts.Length].Select(cell => cell.BurstDuration?.Mean ?? double.NaN),
                    Palette.Vermilion, "burst")
                .Line(places, cells[..shifts.Length].Select(cell => cell.InterburstInterval?.Mean ?? double.NaN), Palette.Blue,
                    "interburst");
            panel.X.Limits = (-25, -18);
        }));
        reproduction.Check(printed, [Cell],
            Claim.Same("Fig. 2", "the regimes just below, at the ends of, and just above the printed bursting interval",
                "tonic, bursting, bursting, silent",
                string.Join(", ", new[] { cells[^2], cells[0], cells[shifts.Length - 1], cells[^1] }
                    .Select(cell => Display.Name(cell.Regime)))),
            Duty("short", 0.25, 0.1863, cells[^5]) with { Note = "Elsewhere the paper calls it 20%, which does agree." },
            Duty("medium", 0.5, 0.3747, cells[^4]), Duty("long", 0.8, 0.5329, cells[^3]));
    }

    public void SteadyInput()
    {
        double[] steps = [0, 0.002, 0.004, 0.006], reversals = [0, Inhibitory];
        var driven = Measure(["input.e", "input.g"], [.. from e in reversals from g in steps select (double[])[e, g]])
            .Chunk(steps.Length).ToList();
        var traces = Array.ConvertAll(reversals, reversal => Staircase(Cell.With("input.e", reversal), steps));
        reproduction.Report.Add(
            new Figure("fig3", "Fig. 3. A cell with medium bursts, under a steady synapse that grows in steps.", sheet =>
        {
            foreach (var (panel, parts, colour) in sheet.Stack(2, 760, 100).Zip(traces, [Palette.Vermilion, Palette.Blue]))
            {
                panel.Labels("Time (s)", "V (mV)", parts == traces[0] ? "Excitation" : "Inhibition")
                    .Limits(0, steps.Length * StepLength, -60, 55);
                foreach (var (step, trace) in parts.Index())
                {
                    panel.Line(trace.Times.Select(t => t + step * StepLength),
                        trace.VoltageOf("cell").Select(v => Millivolts * v), colour, width: 0.7)
                        .VerticalLine(step * StepLength).Text($"{steps[step]} nS", (step + 0.5) * StepLength, 47);
                }
            }
        }));
        reproduction.Check(printed, reversals.Select(reversal => Cell.With("input.e", reversal).With("input.g", steps[^1])),
            Trend("excitation lengthens", +1, driven[0]), Trend("inhibition shortens", -1, driven[1]));
    }

    private static double DutyOf(CellRhythm cell) => cell.DutyCycle?.Mean ?? double.NaN;

    private static Claim Duty(string name, double paper, double reference, CellRhythm cell) =>
        Claim.Within("Results", $"the duty cycle of {name} bursts", paper, DutyOf(cell), DutyStep) with { Reference = reference };

    private static Claim Trend(string effect, int sign, CellRhythm[] cells) => new(
        "Fig. 3", $"{effect} the duty cycle (at each step)", sign > 0 ? "rises" : "falls", Array.ConvertAll(cells, DutyOf),
        cells.Zip(cells.Skip(1)).All(pair => sign * (DutyOf(pair.Second) - DutyOf(pair.First)) > 0));

    private List<Trace> Staircase(Model model, double[] steps)
    {
        List<Trace> traces = [];
        foreach (double step in steps)
        {
            var run = Simulation.Run(
                model.With("input.g", step), new RunOptions { Duration = StepLength, Transient = 0, Every = 0.005 },
                reproduction.Execution);
            traces.Add(run.Trace);
            model = model.StartingFrom(run.Measurement);
        }
        return traces;
    }

    private CellRhythm[] Measure(string[] names, double[][] rows) =>
    [
        .. Simulation.MeasureEach(Cell, names, [.. rows.Select(row => new Variant(row))],
            new() { Duration = 500, Transient = 100 },
            reproduction.Execution).Select(measurement => measurement.Rhythm.Cells[0]),
    ];
}
