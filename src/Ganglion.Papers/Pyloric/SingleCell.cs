using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Papers.Pyloric;

/// <summary>Fig. 1: the regimes of one cell, and its three responses to a pulse.</summary>
internal static class SingleCell
{
    private const double PulseLength = 0.001, PulseAmplitude = -0.2, PulseTime = 0.4, Shown = 3;
    private const int PulseTimings = 10;

    private static readonly (string Name, Color Colour)[] Regions =
    [
        ("I: spiking", Palette.Vermilion.Tint(0.35)), ("II: bursting", Palette.Green.Tint(0.35)),
        ("III: silent", Palette.Blue.Tint(0.3)), ("IV: spiking or silent", Palette.Purple.Tint(0.45)),
        ("other", Palette.LightGrey),
    ];

    public static void Reproduce(Reproduction reproduction, Landmarks landmarks)
    {
        var printed = Simulation.Measure(Landmarks.Cell.With("cell.c", 2), execution: reproduction.Execution).Rhythm["cell"];
        reproduction.Add(Claim.Same("Fig. 1B: the regime with Table 1 as printed", Regime.Bursting, printed.Regime) with
        {
            Reference = Regime.Silent,
            Note = $"at 2 nF the cell rests at {Display.Number(1000 * printed.MaxVoltage, 3)} mV",
        });
        PyloricPaper.Add(reproduction,
            Digits("Fig. 1A: theta_K2 at the cornerstone (V)", -0.010505, landmarks.SpikingFold, 1e-6, "-0.01050535"),
            Digits("Fig. 1A: theta_h at the cornerstone (V)", 0.041356548, landmarks.Cornerstone, 2e-8, "0.0413565354"),
            Digits("Fig. 6A: theta_h at the fold of equilibria (V)", 0.041358046586, landmarks.FollowerFold,
                1e-11, "0.0413580465809") with
            { Note = "the text gives theta_h a minus sign" });
        reproduction.Report.Summary["cornerstone"] = new Fields
        {
            ["theta_k2"] = landmarks.SpikingFold,
            ["theta_h"] = landmarks.Cornerstone,
            ["follower_fold"] = landmarks.FollowerFold,
        };
        RegimeDiagram(reproduction, landmarks);
        PulseResponses(reproduction);
    }

    private static Claim Digits(string statement, double paper, double computed, double tolerance, string reference) =>
        Claim.Within(statement, paper, computed, tolerance) with
        {
            Paper = Display.Exact(paper),
            Computed = Display.Number(computed, 12),
            Reference = reference,
        };

    /// <summary>Each point is started once at rest and once spiking, which shows the bistable region.</summary>
    private static void RegimeDiagram(Reproduction reproduction, Landmarks landmarks)
    {
        double[] k2 = [.. Enumerable.Range(0, 20).Select(i => -0.0119 + 0.0004 * i)];
        double[] h = [.. Enumerable.Range(0, 16).Select(i => 0.04121 + 0.00002 * i)];
        string[] presets = ["silent", "spiking"];
        var starts = presets.Select(preset => Settled(Landmarks.Cell.WithPreset(preset), reproduction).FinalState).ToList();
        var points = (from x in k2 from y in h select (K2: x, H: y)).ToList();
        var measured = Simulation.MeasureEach(
            Landmarks.Cell, ["theta_k2", "theta_h", .. Landmarks.Cell.StateNames],
            [.. from point in points from start in starts select new Variant([point.K2, point.H, .. start])],
            new MeasureOptions { Solver = new() { Tolerance = 1e-7 }, Precision = 1e-3 }, reproduction.Execution);
        int[] regions = [.. measured.Select(each => each.Rhythm["cell"].Regime).Chunk(2).Select(pair => (pair[0], pair[1]) switch
        {
            (Regime.Tonic, Regime.Tonic) => 0,
            (Regime.Bursting, Regime.Bursting) => 1,
            (Regime.Silent, Regime.Silent) => 2,
            (Regime.Silent, Regime.Tonic) => 3,
            _ => 4,
        })];

        int Expected((double K2, double H) point) =>
            (point.H < landmarks.FoldAt(point.K2), point.K2 < landmarks.SpikingFold) switch
            {
                (true, true) => 0,
                (true, false) => 1,
                (false, false) => 2,
                (false, true) => 3,
            };
        PyloricPaper.Add(reproduction, Claim.Same(
            "Fig. 1A: grid points whose regime is that of their region", points.Count,
            points.Zip(regions).Count(pair => Expected(pair.First) == pair.Second)));
        reproduction.Report.Add(
            new Figure("fig1a", "Fig. 1A. Colours are simulated regimes; the lines are folds found by continuation.", sheet =>
        {
            var panel = sheet.Panel(420, 320).Labels("θK2 (V)", "θh (V)").Limits(-0.0121, -0.0041, 0.0412, 0.04152);
            panel.Cells(k2, h, (i, j) => Regions[regions[i * h.Length + j]].Colour).IsBoxed = true;
            foreach (int region in regions.Distinct().Order()) panel.Key(Regions[region].Name, Regions[region].Colour);
            panel.Line(landmarks.Fold.Select(point => point.K2), landmarks.Fold.Select(point => point.H),
                Palette.Ink, "fold of equilibria");
            panel.VerticalLine(landmarks.SpikingFold, Palette.Ink, "fold of spiking orbits")
                .Point(landmarks.SpikingFold, landmarks.Cornerstone, label: "cornerstone");
        }));
    }

    private static void PulseResponses(Reproduction reproduction)
    {
        var (burster, silent) = (Landmarks.Cell.WithPreset("bursting"), Landmarks.Cell.WithPreset("silent"));
        var spiker = Landmarks.Cell.With("theta_h", 0.041356765583).With("theta_k2", Landmarks.FollowerK2);
        var (rhythm, spiking) = (Settled(burster, reproduction), Settled(spiker, reproduction));
        var bursts = rhythm.Rhythm["cell"];

        // The burster is pulsed in the middle of a pause.
        double lastPause = bursts.Bursts.Last(burst => burst.IsWhole).Offset + bursts.InterburstInterval!.Mean / 2;
        double pause = Circular.Wrap((lastPause - rhythm.End) / bursts.Period!.Mean) * bursts.Period.Mean;
        var advanced = Pulsed(burster.StartingFrom(rhythm), pause, reproduction);
        var evoked = Pulsed(silent.StartingFrom(Settled(silent, reproduction)), PulseTime, reproduction);
        var pauses = Pauses(spiker.StartingFrom(spiking), 1 / spiking.Rhythm["cell"].SpikeRate!.Mean, reproduction);
        double pauseTime = pauses.Select(each => each.Time).DefaultIfEmpty(PulseTime).First();

        PyloricPaper.Add(reproduction, Claim.Within("Fig. 1B: period (s)", 1.985, bursts.Period.Mean, 0.001) with
        { Reference = 1.984813 },
            Claim.Within("Fig. 1B: burst duration (s)", 0.651, bursts.BurstDuration?.Mean, 0.001) with { Reference = 0.650994 },
            Claim.Within("Fig. 1B: interburst interval (s)", 1.333, bursts.InterburstInterval.Mean, 0.001) with
            { Reference = 1.333820 },
            Claim.Within("Fig. 1C: the silent cell's one burst (s)", 0.650, evoked.Rhythm["cell"].BurstDuration?.Mean, 0.001) with
            { Reference = 0.6503 },
            Claim.Within("Fig. 1D: the spiking cell's latency (s)", 0.656, pauses.Average(each => each.Latency), 0.003) with
            {
                Reference = "0.6562 to 0.6586",
                Note = $"only {pauses.Count} of {PulseTimings} timings within the spike cycle give a pause; after the others "
                    + "spiking goes on",
            });

        (string Title, RunResult Run, double Pulse)[] panels =
            [
                ("B: bursting", advanced, pause),
                ("C: silent", evoked, PulseTime),
                ("D: spiking", Pulsed(spiker.StartingFrom(spiking), pauseTime, reproduction), pauseTime),
            ];
        reproduction.Report.Add(new Figure("fig1bcd", "Fig. 1B to D. The dashed line is a pulse of -0.2 nA for 1 ms.", sheet =>
        {
            foreach (var (index, (panel, (title, run, pulse))) in sheet.Stack(3, 620, 100).Zip(panels).Index())
            {
                var row = new TraceRow($"{title} (V)", run.Trace.Times, run.Trace.VoltageOf("cell"));
                TraceFigure.Draw(panel, row, index, (0, Shown)).VerticalLine(pulse, Palette.Ink).X.Label = "Time (s)";
            }
        }));
    }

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
            where latency > 5 * interval
            select (time, latency);
        return [.. pauses];
    }

    private static Measurement Settled(Model cell, Reproduction reproduction) =>
        Simulation.Measure(cell, execution: reproduction.Execution);

    private static Model Pulse(Model cell, double time) => cell.WithPulse("cell", time, PulseLength, PulseAmplitude);

    private static RunResult Pulsed(Model cell, double time, Reproduction reproduction) =>
        Simulation.Run(Pulse(cell, time), new RunOptions { Duration = Shown }, reproduction.Execution with { Progress = null });
}
