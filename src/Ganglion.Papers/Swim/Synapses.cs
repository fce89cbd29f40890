using Ganglion.Library;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using Ganglion.Statistics;
using Ganglion.Sweeps;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Figs 8 and 9: how four kinds of synapse filter the presynaptic rate.</summary>
internal static class Synapses
{
    private const int Alpha = 0, Dynamic = 2, Logistic = 3;

    private static readonly double[] Pulses = [0.04, 0.06, 0.1, 0.2];

    private static readonly Color[] Colours = [Palette.Grey, Palette.Ink, Palette.Sky, Palette.Vermilion];

    private static readonly (string Label, string Column, string Variable)[] Kinds =
    [
        ("alpha", "alpha", "first.s1"), ("alpha, second order", "second_order", "second.s2"),
        ("dynamic", "dynamic", "facilitated"), ("logistic", "logistic", "logistic.s"),
    ];

    public static void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Figs 8 to 10: synapses as filters");
        var (report, execution, printed) = (reproduction.Report, reproduction.Execution, reproduction.Paper.Printed.In("fig9"));
        var model = ModelLibrary.Parse(reproduction.Paper.Resource("synapses.toml"));
        var rested = model.StartingFrom(Simulation.Measure(model, new MeasureOptions { Duration = 100 * Second }, execution));
        var pulsed = Pulses.Index()
            .Aggregate(rested, (m, pulse) => m.WithPulse("pre", (2 + 12 * pulse.Index) * Second, 4 * Second, pulse.Item));
        var fifty = new RunOptions { Duration = 50 * Second, Transient = 0 };
        report.Add(
            Responses(Simulation.Run(pulsed, fifty, execution).Trace,
                Simulation.Run(rested.With("pre.delta_ca", -70), fifty, execution).Trace));

        // A mean depends on the shape of the spikes as well as on their rate, so the rate is set in both ways.
        GridAxis[] drives =
        [
            GridAxis.Of("pre.delta_ca", -36, -40, -45, -50, -55, -60, -65, -70, -75, -80, -90, -100, -110, -120, -130, -140),
            GridAxis.Of("pre.i_app", 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.125, 0.15, 0.175, 0.2, 0.25, 0.3, 0.4),
        ];
        var options = new SweepOptions
        {
            Duration = 160 * Second,
            Transient = 120 * Second,
            Solver = LongRun.Solver,
            Reference = "pre",
            Means = [.. Kinds.Select(kind => kind.Variable)],
        };
        var curves = Array.ConvertAll(drives, drive => Sweep.Run(
            model, options with { Grid = [drive] }, execution).Rows.Select(row => new Steady(
            drive.Parameter, row[drive.Parameter], row["pre.spike_rate"] * Second,
            [.. Kinds.Select(kind => row[kind.Variable + ".mean"])])).ToList());
        report.Add(Filters(curves[0], curves[1]));
        report.Attach(new ResultTable("fig9-means", ["parameter", "value", "rate_hz", .. Kinds.Select(kind => kind.Column)],
            curves.SelectMany(curve => curve)
                .Select(object?[] (row) => [row.Parameter, row.Value, row.Rate, .. row.Means.Cast<object>()])));
        reproduction.Check(printed, [model], Claims(curves[0]));
        var train = rested.WithPulse("pre", 0.2 * Second, 2.5 * Second, Pulses[^1]);
        SynapseProperties.Reproduce(reproduction, printed, train);
    }

    private static IEnumerable<Claim> Claims(List<Steady> curve)
    {
        double MeanAt(int kind, double rate)
        {
            var (below, above) = curve.Zip(curve.Skip(1)).First(pair => pair.Second.Rate >= rate);
            return double.Lerp(below.Means[kind], above.Means[kind], (rate - below.Rate) / (above.Rate - below.Rate));
        }

        double Slope(int kind, double from, double to) => (MeanAt(kind, to) - MeanAt(kind, from)) / (to - from);

        double[] logistic = [MeanAt(Logistic, 2.5), MeanAt(Logistic, 6)];
        yield return new Claim("Fig. 9", "the logistic synapse is weak below 3 Hz and strong by 6 Hz (mean at 2.5 and 6 Hz)",
            "weak, then strong", logistic, logistic[0] < logistic[1] / 10)
        { Criterion = "the first below a tenth of the second" };
        double[] slopes = [.. curve.Zip(curve.Skip(1), (a, b) => (b.Means[Logistic] - a.Means[Logistic]) / (b.Rate - a.Rate))];
        double[] bend = [slopes[0], slopes.Max(), slopes[^1]];
        yield return new Claim("Fig. 9", "the logistic synapse's curve has an inflection (first, greatest, last slope; per Hz)",
            "steepest between", bend, bend[1] > bend[0] && bend[1] > bend[2]);
        double[] alpha = [Slope(Alpha, 2.5, 3), Slope(Alpha, 3, 6)];
        yield return new Claim("Sec. 2.10",
            "the alpha synapse jumps at 2.5 to 3 Hz, and then grows slowly (slope there, and on to 6 Hz)",
            "a threshold", alpha, alpha[0] > 2 * alpha[1])
        {
            Criterion = "the first over twice the second",
            Note = "In steady firing it rises smoothly. The authors' script plots midpoints of peaks and troughs on a ramp.",
        };
        double? linearity = Regression.Fit(curve.Select(row => (row.Rate, row.Means[Dynamic])), 1)?.RSquared;
        yield return new Claim("Sec. 2.10", "the dynamic synapse grows in step with the rate (R² of a line)", "nearly linear",
            linearity, linearity > 0.98)
        { Criterion = "above 0.98" };
    }

    private static Figure Responses(Trace pulsed, Trace ramp) => new(
        "fig8-synapses",
        "Fig. 8. A resting cell given pulses of 0.04 to 0.2 µA/cm² (left), or moved to ΔCa = -70 (right); "
        + "each synapse's activation (second order in black); and "
            + "a resting cell inhibited through the logistic one.",
        sheet =>
        {
            (string Label, string Variable)[][] rows =
            [
                [("Pre (mV)", "pre.v")], [("Alpha", "first.s1"), ("second order", "second.s2")], [("Dynamic", "facilitated")],
                [("Logistic", "logistic.s")], [("Post (mV)", "post.v")],
            ];
            foreach (var row in rows)
            {
                foreach (var (panel, trace) in sheet.Grid(2, 2, 340, 72).Zip([pulsed, ramp]))
                {
                    foreach (var (_, variable) in row)
                    {
                        int kind = Array.FindIndex(Kinds, each => each.Variable == variable);
                        panel.Signal(trace, trace[variable], (0, 50), kind < 0 ? Palette.Blue : Colours[kind]);
                    }
                    (panel.Y.Label, panel.LabelsX) = (row[0].Label, row == rows[^1]);
                }
            }
        });

    private static Figure Filters(List<Steady> byShift, List<Steady> byCurrent) => new(
        "fig9-filters",
        "Fig. 9. Each synapse's mean activation in steady firing, with the rate set by ΔCa (lines) or by a current (rings).",
        sheet =>
        {
            var panel = sheet.Panel(420, 290).Labels("Presynaptic rate (Hz)", "Mean activation");
            foreach (var (i, kind) in Kinds.Index())
            {
                panel.Line(
                    byShift.Select(row => row.Rate), byShift.Select(row => row.Means[i]), Colours[i], kind.Label, 2);
                panel.Points(byCurrent.Select(row => row.Rate), byCurrent.Select(row => row.Means[i]), Colours[i],
                    size: 5, marker: Marker.Ring);
            }
        });

    private sealed record Steady(string Parameter, double Value, double Rate, double[] Means);
}
