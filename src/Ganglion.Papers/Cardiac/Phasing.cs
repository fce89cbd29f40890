using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Statistics;
using Ganglion.Sweeps;
using static Ganglion.Papers.Cardiac.Population;

namespace Ganglion.Papers.Cardiac;

/// <summary>Figs 3 to 6: how the networks' phasing varies, and what predicts it.</summary>
internal sealed class Phasing(Reading reading, Population population)
{
    private const string Gap = "Gap junction (µS/cm²)", Difference = "Network duty cycle difference";

    /// <summary>Differences of duty cycle that stand for the similar and the disparate pairs of Fig. 3.</summary>
    private const double Similar = 0.02, Disparate = 0.25;

    /// <summary>In cycles: half the range of the onsets in the paper's recordings, which is -0.031 to 0.019.</summary>
    private const double Together = 0.025;

    /// <summary>In µS/cm²: about the lowest and the highest third of the gap junction's range.</summary>
    private const double WeakGap = 15, StrongGap = 30;

    private readonly Fields summary = (Fields)(reading.Summary["population"] = new Fields())!;

    private SweepRow[] Kept => population.Kept;

    public void Variety(Examples examples)
    {
        double share = (double)Kept.Length / population.Count, printed = 13_141 / 15_000.0;
        (summary["networks"], summary["kept_fraction"]) = (population.Count, share);
        summary["share_bursting_alone"] = population.ShareBurstingAlone;
        summary["median_period"] = Median(Kept.Select(row => 1 / row["A.frequency"]));
        summary["median_duty_difference"] = Median(Kept.Select(row => Math.Abs(DutyDifference(row))));
        SweepRow[] chosen = [.. Extremes(row => Math.Abs(DutyDifference(row)) < Similar),
            .. Extremes(row => Math.Abs(DutyDifference(row)) > Disparate)];
        reading.Add(examples.Traces(Array.ConvertAll(chosen, population.Network)));
        double[] ratios =
            [chosen[1]["A.frequency"] / chosen[0]["A.frequency"], chosen[3]["A.frequency"] / chosen[2]["A.frequency"]];
        reading.Check(population.Extremes,
            Claim.Within("Results", "13,141 of 15,000 networks burst in phase (share)", printed, share,
                4 * Math.Sqrt(printed * (1 - printed) / population.Count)) with
            { Reference = reading.Reference(0.947, 0.978), Criterion = "within 4 standard errors" },
            new Claim("Fig. 3", "networks of like phasing differ in frequency (fast over slow)", "greatly", ratios,
                ratios.Min() > 1.25)
            {
                Criterion = "above 1.25, for similar and for disparate duty cycles",
                Note = "These are the networks at the 1st and 99th percentiles of frequency.",
            });
    }

    public void Phases()
    {
        var phases = Kept.Select(PhasesOf).ToList();
        (string Name, double[] Values)[] boxes =
        [
            ("Short: start", [.. phases.Select(each => each.Start)]), ("Short: end", [.. phases.Select(each => each.End)]),
            ("Long: end", [.. phases.Select(each => each.LongEnd)]),
            ("Between ends", [.. phases.Select(each => each.LongEnd - each.End)]),
        ];
        reading.Add(PhaseFigure(boxes));
        double lag = Median(boxes[0].Values.Select(Math.Abs));
        double[] spreads = [.. boxes.Take(3).Select(box => Distribution.Of(box.Values)!.StandardDeviation!.Value)];
        summary["median_onset_gap"] = lag;
        reading.Check(population.Extremes,
            new Claim("Fig. 4", "the cells begin together (median gap, cycles)", "near 0", lag, lag < Together)
            {
                Reference = reading.Reference(null, 0.012),
                Criterion = $"below {Together}, which is half the range of the onsets in the paper's recordings",
            },
            new Claim("Fig. 4", "the ends vary far more than the start (SD of the start and of the two ends)",
                "far more", spreads,
                spreads.Skip(1).Min() > 3 * spreads[0])
            { Criterion = "at least 3 times" });
    }

    public void Intrinsic()
    {
        var cells = Kept.SelectMany(_ => Cells, (row, pair) =>
            (row[$"alone.{pair.Cell}.duty_cycle"], row[$"{pair.Cell}.duty_cycle"], row[$"alone.{pair.Other}.duty_cycle"]));
        var duty = new Scatter("Intrinsic duty cycle", "Network duty cycle", "Other cell's intrinsic duty cycle", cells);
        var duties = AgainstDifference(
            "Intrinsic duty cycle difference", row => row["alone.B.duty_cycle"] - row["alone.A.duty_cycle"]);
        var rates = AgainstDifference(
            "Intrinsic frequency difference (Hz)", row => 1000 * (row["alone.B.frequency"] - row["alone.A.frequency"]));
        reading.Add(Panels("fig5",
            "Fig. 5A-C. A network's duty cycles against its cells' own, and against their frequencies.", duty, duties, rates));
        double[] shares = [duties.Fit().RSquared!.Value, rates.Fit().RSquared!.Value];
        reading.Check(population.Extremes,
            Explained("5A", "a cell's duty cycle in the network follows its own", duty, 0.78, (0.630, 0.813)),
            Explained("5B", "the difference of duty cycles follows the intrinsic one", duties, 0.68, (0.435, 0.743)),
            Explained("5C", "the difference of duty cycles hardly follows that of frequencies", rates, 0.08,
                (0.005, 0.128)),
            new Claim("Fig. 5", "duty cycles largely decide the phasing, and frequencies hardly (R² of each)", "largely; hardly",
                shares, shares is [> 0.5, < 0.2])
            { Criterion = "above 0.5 and below 0.2" });
    }

    public void Conductances()
    {
        var cells = Kept.SelectMany(_ => Cells, (row, pair) =>
            (ConductanceRatio(row, pair.Cell), row[$"alone.{pair.Cell}.duty_cycle"], row[$"{pair.Cell}.g_leak"]));
        var single = new Scatter("gCa / gK", "Intrinsic duty cycle", "Leak (µS/cm²)", cells) { Degree = 3 };
        var paired = AgainstDifference("Difference in gCa / gK", row => ConductanceRatio(row, "B") - ConductanceRatio(row, "A"));
        reading.Add(Panels("fig6", "Fig. 6. The ratio of calcium to potassium conductance sets the duty cycle.", single, paired));
        var (weak, strong) = (paired.Fit(gap => gap < WeakGap).Slope, paired.Fit(gap => gap > StrongGap).Slope);
        reading.Check(population.Extremes,
            Explained("6A", "a cubic in gCa/gK predicts the intrinsic duty cycle", single, 0.72, (0.614, 0.937)),
            Explained("6B", "the difference in gCa/gK predicts that of the duty cycles", paired, 0.71, (0.734, 0.785)),
            new Claim("Fig. 6B", "the gap junction flattens that relation (slope at weak, at strong coupling)", "falls",
                new[] { weak.Value, strong.Value }, strong.Interval?.High < weak.Interval?.Low)
            { Criterion = $"below {WeakGap} and above {StrongGap} µS/cm², with 95% intervals apart" });
    }

    /// <summary>Phases from the onset of the cell with the longer burst.</summary>
    private static (double Start, double End, double LongEnd) PhasesOf(SweepRow row)
    {
        var (longer, shorter) = Cells[DutyDifference(row) > 0 ? 1 : 0];
        double lag = row[shorter + ".phase"] - row[longer + ".phase"], start = lag - Math.Round(lag);
        return (start, start + row[shorter + ".duty_cycle"], row[longer + ".duty_cycle"]);
    }

    private static Figure PhaseFigure((string Name, double[] Values)[] boxes) => new(
        "fig4", "Fig. 4. Phases of the short and the long burst, from the start of the long one. Dots: 1,500 networks.", sheet =>
        {
            var panel = sheet.Panel(440, 300).Labels("", "Phase");
            panel.X.Categories(boxes.Select(box => box.Name));
            foreach (var (place, (_, values)) in boxes.Index())
            {
                double[] dots = [.. values.Take(1500)];
                panel.Points(dots.Select((_, i) => place - 0.46 + 0.14 * i / dots.Length), dots,
                    Palette.Series(place).Tint(0.6), size: 1.6);
                panel.BoxPlot(place, values, Palette.Series(place));
            }
        });

    private static Figure Panels(string name, string caption, params Scatter[] scatters) => new(name, caption, sheet =>
    {
        sheet.IsLettered = true;
        foreach (var (panel, scatter) in sheet.Grid(scatters.Length, 2, 290, 250).Zip(scatters)) scatter.DrawOn(panel);
    });

    private SweepRow[] Extremes(Func<SweepRow, bool> phasing)
    {
        var ordered = Kept.Where(phasing).OrderBy(row => row["A.frequency"]).ToList();
        return [ordered[ordered.Count / 100], ordered[^(1 + ordered.Count / 100)]];
    }

    private Scatter AgainstDifference(string label, Func<SweepRow, double> predictor) =>
        new(label, Difference, Gap, Kept.Select(row => (predictor(row), DutyDifference(row), row["g_gap"])));

    /// <summary>An R² must agree with the paper's within its rounding and four standard errors (Olkin and Finn's).</summary>
    private Claim Explained(string panel, string what, Scatter scatter, double printed,
        (double Printed, double Inferred) reference)
    {
        var fit = scatter.Fit();
        summary["r_squared_" + panel.ToLowerInvariant()] = fit.RSquared;
        double error = 2 * Math.Sqrt(printed / fit.Count) * (1 - printed);
        return Claim.Within($"Fig. {panel}", $"{what}, with the printed R²", printed, fit.RSquared,
            Math.Round(0.005 + 4 * error, 3)) with
        { Reference = reading.Reference(reference.Printed, reference.Inferred) };
    }
}
