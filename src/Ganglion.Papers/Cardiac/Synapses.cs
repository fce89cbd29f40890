using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Statistics;
using Ganglion.Sweeps;
using static Ganglion.Papers.Cardiac.Population;

namespace Ganglion.Papers.Cardiac;

/// <summary>Figs 7C, 7D and 8: what the chemical synapses do to the population.</summary>
internal sealed class Synapses(Reproduction reproduction, Population population)
{
    private const double Similar = 0.025, Disparate = 0.2;
    private const int PointsInFig8 = 10_000;
    private const string Strength = "Mean synapse (µS/cm²)", Difference = "Duty cycle difference";
    private const string Change = "Frequency change (%)";
    private const string Groups = "median change in %; similar is a duty cycle difference below 0.025, disparate above 0.2";

    private static readonly double[] Edges = [0, Similar, 0.05, 0.1, 0.15, Disparate, 1];
    private static readonly (double Potential, string Condition)[] Reversals =
        [(-15, Baseline), (0, "e0."), (15, "e15."), (45, "e45.")];

    public IEnumerable<Claim> Scaling()
    {
        var rows = population.InStep(Baseline, Silenced);
        var duty = new Scatter(Difference, "Change in that difference", Strength,
            rows.Select(
                row => (DutyDifference(row), DutyDifference(row, Silenced) - DutyDifference(row), SynapticStrength(row))));
        reproduction.Report.Add(new Figure("fig7cd", "Fig. 7C, D. What silencing does to frequency and to phasing.", sheet =>
        {
            var panels = sheet.Grid(2, 2, 300, 250);
            Silencing(Baseline, rows).DrawOn(panels[0]).HorizontalLine(0).ColourBar = null;
            (panels[0].Letter, duty.DrawOn(panels[1]).Letter) = ("C", "D");
        }));

        double[] silencing = Medians(Baseline, Silenced), doubling = Medians(Baseline, Doubled);
        yield return Effect("Fig. 7C: silencing slows similar pairs, speeds disparate", "slower, faster", silencing,
            silencing is [< 0, > 0], [-2.17, 12.77]);
        yield return Effect("Fig. 7: doubling speeds similar pairs, slows disparate", "faster, slower", doubling,
            doubling is [> 0, < 0]);
        var slope = duty.Fit().Slope;
        reproduction.Report.Summary["silencing_slope"] = slope.Value;
        yield return new Claim("Fig. 7D: silencing evens the duty cycles (slope)", "negative", slope.Value,
            slope.Interval?.High < 0)
        { Reference = -0.54 };
        var growth = Regression.Fit(
            rows.Select(row => (SynapticStrength(row), Math.Abs(FrequencyChange(row, Baseline, Silenced)))))!.Slope;
        yield return new Claim("Fig. 7C: stronger synapses matter more (% per µS/cm²)", "positive", growth.Value,
            growth.Interval?.Low > 0);
    }

    public IEnumerable<Claim> Reversal()
    {
        var silenced = population.InStep(Silenced);
        double[] minima = [.. silenced.SelectMany(row => Cells.Select(pair => row[$"{Silenced}{pair.Cell}.v_min"]))];
        double[] maxima = [.. silenced.SelectMany(row => Cells.Select(pair => row[$"{Silenced}{pair.Cell}.v_max"]))];
        reproduction.Report.Add(ReversalFigure(minima, maxima)).Add(Table());

        double[] range = [Median(minima), Median(maxima)];
        yield return new Claim("Fig. 8B: a typical cell's range holds -15 mV", "around -15", range, range is [< -15, > -15]);
        double[] zero = Medians("e0.", Silenced), fifteen = Medians("e15.", Silenced);
        yield return Effect("Fig. 8D: at 0 mV disparate pairs still speed up more", "U shape", zero,
            zero[1] > Math.Max(0, zero[0]), [1.07, 14.89]);
        yield return Effect("Fig. 8D: at 0 mV similar pairs still slow down", "slower", [zero[0]], zero[0] < 0, [1.07]);
        yield return Effect("Fig. 8E: at 15 mV similar pairs speed up", "faster", [fifteen[0]], fifteen[0] > 0, [6.11]);
        yield return Effect("Fig. 8E: at 15 mV disparate pairs slow down", "slower", [fifteen[1]], fifteen[1] < 0, [13.12]) with
        {
            Note = "The U shape turns over only at 45 mV, and even there silencing speeds up both kinds.",
        };
        double[] spreads = [.. Reversals.Select(each => Spread(each.Condition))];
        reproduction.Report.Summary["reversal_potentials"] = Reversals.Zip(spreads, (each, spread) => new Fields
        {
            ["e_syn"] = each.Potential,
            ["kept_fraction"] = (double)population.InStep(each.Condition, Silenced).Length / population.Count,
            ["duty_difference_sd"] = spread,
        }).ToList();
        yield return new Claim("Fig. 8C-F: the SD of the duty difference, -15 to 45 mV", "falls", spreads,
            spreads.SequenceEqual(spreads.OrderDescending()))
        {
            Reference = new[] { 0.152, 0.113, 0.086, 0.056 },
        };
    }

    private static Claim Effect(string statement, string printed, double[] medians, bool holds, double[]? reference = null) =>
        new(statement, printed, medians, holds) { Reference = reference, Criterion = Groups };

    private static Scatter Silencing(string condition, IEnumerable<SweepRow> rows) => new(
        Difference, Change, Strength,
        rows.Select(row => (DutyDifference(row, condition), FrequencyChange(row, condition, Silenced), SynapticStrength(row))))
    {
        Degree = 0,
    };

    private static void Histogram(Panel panel, double[] voltages, Color colour, string label)
    {
        const double Width = 2.5;
        foreach (var (bin, count) in voltages.CountBy(voltage => Math.Floor(voltage / Width)))
        {
            panel.Rectangle(bin * Width, (bin + 1) * Width, 0, count, colour, label);
        }
    }

    private double Spread(string condition) =>
        Distribution.Of(
            population.InStep(condition, Silenced).Select(row => DutyDifference(row, condition)))!.StandardDeviation!.Value;

    /// <summary>The frequency changes of the networks whose duty cycles differ by an amount in some range.</summary>
    private double[] Changes(string from, string to, double least, double most) =>
    [
        .. population.InStep(from, to)
            .Where(row => Math.Abs(DutyDifference(row, from)) is var size && size >= least && size < most)
            .Select(row => FrequencyChange(row, from, to)),
    ];

    private double[] Medians(string from, string to) =>
        [Median(Changes(from, to, 0, Similar)), Median(Changes(from, to, Disparate, 1))];

    private ResultTable Table()
    {
        var bins = Reversals.SelectMany(each => Edges.Zip(
            Edges.Skip(1), (from, to) => (each.Potential, from, to, changes: Changes(each.Condition, Silenced, from, to))));
        return ResultTable.Of("silencing", bins.ToList(),
            ("e_syn", bin => bin.Potential), ("difference_from", bin => bin.from), ("difference_to", bin => bin.to),
            ("networks", bin => bin.changes.Length),
            ("median_change_percent", bin => Median(bin.changes)),
            ("share_faster", bin => (double)bin.changes.Count(change => change > 0) / bin.changes.Length)) with
        { Caption = "The change in frequency on silencing the synapses, by the size of the duty cycle difference." };
    }

    private Figure ReversalFigure(double[] minima, double[] maxima) => new(
        "fig8", "Fig. 8. The four reversal potentials on the synapse's activation (A) "
        + "and on the cells' voltage extremes with silent synapses (B), "
        + "and the effect of silencing at each (C-F, 10,000 networks).", sheet =>
        {
            sheet.IsLettered = true;
            var panels = sheet.Grid(6, 2, 300, 200);
            double[] voltages = [.. Enumerable.Range(-60, 121).Select(voltage => (double)voltage)];
            panels[0].Labels("Presynaptic voltage (mV)", "Activation")
                .Line(voltages, voltages.Select(v => (1 + Math.Tanh(v / 5)) / 2), Palette.Ink);
            Histogram(panels[1].Labels("Voltage (mV)", "Cells"), minima, Palette.Blue, "minima");
            Histogram(panels[1], maxima, Palette.Orange, "maxima");
            foreach (var (panel, (potential, condition)) in panels.Skip(2).Zip(Reversals))
            {
                panels[0].VerticalLine(potential);
                panels[1].VerticalLine(potential);
                Silencing(condition, population.InStep(condition, Silenced).Take(PointsInFig8)).DrawOn(panel).HorizontalLine(0)
                    .Limits(-0.5, 0.5, -25, 65);
                panel.Title = $"Reversal at {potential} mV".Replace('-', '−');
                if (panel != panels[3] && panel != panels[5]) panel.ColourBar = null;
            }
        });
}
