using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Papers.Pyloric;

/// <summary>Fig. 1B to E: one cell's three responses to a pulse, and the cells of the four ensembles on their own.</summary>
internal static class SingleCell
{
    private const double PulseLength = 0.001, PulseAmplitude = -0.2, PulseTime = 0.4, Shown = 3;
    private const int PulseTimings = 10;

    /// <summary>In s: the last digit of the caption's durations.</summary>
    private const double LastDigit = 0.001;

    /// <summary>In s: the latency varies by this much with the pulse's place in the spike cycle, which is not printed.</summary>
    private const double TimingSpread = 0.003;

    /// <summary>A wait of so many spike intervals is a pause.</summary>
    private const double PauseIntervals = 5;

    /// <summary>The regimes of LP and PY on their own, by the caption.</summary>
    private static readonly (Regime Lp, Regime Py)[] Followers =
    [
        (Regime.Bursting, Regime.Bursting), (Regime.Silent, Regime.Silent), (Regime.Tonic, Regime.Tonic),
        (Regime.Silent, Regime.Tonic),
    ];

    public static void PulseResponses(Reproduction reproduction)
    {
        var (b, c, d) = (Captioned("fig1b"), Captioned("fig1c"), Captioned("fig1d"));
        var (burster, silent, spiker) = (b.Model, c.Model, d.Model);
        var (rhythm, spiking) = (Settled(burster, reproduction), Settled(spiker, reproduction));
        var bursts = rhythm.Rhythm["cell"];

        // The burster is pulsed in the middle of a pause.
        double lastPause = bursts.Bursts.Last(burst => burst.IsWhole).Offset + bursts.InterburstInterval!.Mean / 2;
        double pause = Circular.Wrap((lastPause - rhythm.End) / bursts.Period!.Mean) * bursts.Period.Mean;
        var evoked = Pulsed(silent.StartingFrom(Settled(silent, reproduction)), PulseTime, reproduction);
        var pauses = Pauses(spiker.StartingFrom(spiking), 1 / spiking.Rhythm["cell"].SpikeRate!.Mean, reproduction);
        double pauseTime = pauses.Select(each => each.Time).DefaultIfEmpty(PulseTime).First();
        reproduction.Report.Add(Responses(
            ("B", Pulsed(burster.StartingFrom(rhythm), pause, reproduction), pause, Palette.Green),
            ("C", evoked, PulseTime, Palette.Blue),
            ("D", Pulsed(spiker.StartingFrom(spiking), pauseTime, reproduction), pauseTime, Palette.Vermilion)));

        var printed = b.Printed.ApplyTo(burster);
        var cell = Settled(printed, reproduction).Rhythm["cell"];
        reproduction.Check(b.Printed, [printed], Claim.Same("Fig. 1B", "the cell bursts", Regime.Bursting, cell.Regime) with
        {
            Reference = Regime.Silent,
            Note = $"At the 2 nF of Table 1 its voltage stays at {Display.Number(1000 * cell.MaxVoltage, 3)} mV. "
                + "Every other claim is therefore run at 0.5 nF.",
        });
        reproduction.Check([b, c, d],
            Claim.Within("Fig. 1B", "the period (s)", 1.985, bursts.Period.Mean, LastDigit) with { Reference = 1.984813 },
            Claim.Within("Fig. 1B", "the burst duration (s)", 0.651, bursts.BurstDuration?.Mean, LastDigit) with
            { Reference = 0.650994 },
            Claim.Within("Fig. 1B", "the interburst interval (s)", 1.333, bursts.InterburstInterval.Mean, LastDigit) with
            { Reference = 1.333820 },
            Claim.Within("Fig. 1C", "the silent cell answers with one burst (its duration; s)", 0.650,
                evoked.Rhythm["cell"].BurstDuration?.Mean, LastDigit) with
            { Reference = 0.6503 },
            Claim.Within("Fig. 1D", "the spiking cell pauses (time to its next spike; s)", 0.656,
                pauses.Average(each => each.Latency), TimingSpread) with
            {
                Reference = "0.6562 to 0.6586",
                Note = $"Only {pauses.Count} of {PulseTimings} timings within the spike cycle give a pause. "
                    + "After the others the spiking goes on.",
            });

        (PrintedValues Printed, Model Model) Captioned(string panel)
        {
            var values = reproduction.Paper.Printed.In(panel);
            return (values, values.ApplyTo(Landmarks.Cell).With("cell.c", Landmarks.Cell.ValueOf("cell.c")));
        }
    }

    /// <param name="reproduction">The report.</param>
    /// <param name="rows">One row of each ensemble.</param>
    public static void Ensembles(Reproduction reproduction, IReadOnlyList<PrintedRow> rows)
    {
        var alone = Simulation.MeasureEach(Landmarks.Cell, ["theta_h", "theta_k2"],
            [.. from row in rows
                from cell in PrintedRow.Cells
                select new Variant([row.Values[$"{cell}.theta_h"], row.Values[$"{cell}.theta_k2"]])],
            execution: reproduction.Execution).Select(each => each.Rhythm["cell"].Regime).Chunk(PrintedRow.Cells.Length).ToList();
        reproduction.Report.Add(new Figure("fig1e", "Fig. 1E. The four ensembles, with each cell coloured by what it does alone. "
            + "Thicker synapses are stronger, and LP does not inhibit PY in Ensembles 3 and 4.", sheet =>
        {
            foreach (var (panel, row, regimes) in sheet.Grid(rows.Count, rows.Count, 170, 170).Zip(rows, alone))
            {
                CircuitDiagram.Of(row.Model).DrawOn(panel, Array.ConvertAll(regimes, ColourOf));
                panel.Title = $"Ensemble {row.Ensemble}";
            }
            foreach (var regime in alone.SelectMany(regimes => regimes).Distinct())
            {
                sheet.Panels.Last().Key(regime == Regime.Tonic ? "spiking" : Display.Name(regime), ColourOf(regime).Tint(0.5));
            }
        }));
        reproduction.Check(rows.Select(row => row.Ran(reproduction.Paper)), Claim.Same(
            "Fig. 1E", $"each cell alone has the regime of its ensemble (cells of row {rows[0].Number} that do)",
            alone.Sum(regimes => regimes.Length), alone.Zip(Followers, (regimes, paper) =>
                regimes.Zip([Regime.Bursting, paper.Lp, paper.Py]).Count(pair => pair.First == pair.Second)).Sum()));

        static Color ColourOf(Regime regime) => regime switch
        {
            Regime.Bursting => Palette.Green,
            Regime.Silent => Palette.Blue,
            Regime.Tonic => Palette.Vermilion,
            _ => Palette.Grey,
        };
    }

    private static Figure Responses(params (string Letter, RunResult Run, double Pulse, Color Colour)[] panels) => new(
        "fig1bcd", "Fig. 1B to D. A bursting, a silent and a spiking cell. The dashed line is a pulse of -0.2 nA for 1 ms.",
        sheet =>
        {
            foreach (var (panel, (letter, run, pulse, colour)) in sheet.Stack(panels.Length, 620, 100).Zip(panels))
            {
                panel.Line(run.Trace.Times, run.Trace.VoltageOf("cell").Select(v => 1000 * v), colour, width: 0.8)
                    .VerticalLine(pulse, Palette.Ink).Labels("Time (s)", "V (mV)").Limits(0, Shown, -60, 40).Letter = letter;
            }
        });

    /// <summary>
    /// The pulses, spread over one spike cycle, that stop the spiking, with the time from their start to the next spike.
    /// </summary>
    private static List<(double Time, double? Latency)> Pauses(Model spiker, double interval, Reproduction reproduction)
    {
        var pauses =
            from i in Enumerable.Range(0, PulseTimings)
            let time = PulseTime + interval * i / PulseTimings
            let response = Simulation.Measure(Pulse(spiker, time), new() { Duration = 1.2 }, reproduction.Execution)
            let latency = response.Rhythm["cell"].Latency?.Mean + PulseLength
            where latency > PauseIntervals * interval
            select (time, latency);
        return [.. pauses];
    }

    private static Measurement Settled(Model cell, Reproduction reproduction) =>
        Simulation.Measure(cell, execution: reproduction.Execution);

    private static Model Pulse(Model cell, double time) => cell.WithPulse("cell", time, PulseLength, PulseAmplitude);

    private static RunResult Pulsed(Model cell, double time, Reproduction reproduction) =>
        Simulation.Run(Pulse(cell, time), new RunOptions { Duration = Shown }, reproduction.Execution with { Progress = null });
}
