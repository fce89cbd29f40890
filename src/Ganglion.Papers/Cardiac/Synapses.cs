using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Statistics;
using Ganglion.Sweeps;
using static Ganglion.Papers.Cardiac.Population;

namespace Ganglion.Papers.Cardiac;

/// <summary>Figs 7C, 7D and 8: what the chemical synapses do to the population.</summary>
internal sealed class Synapses(Reading reading, Population population)
{
    /// <summary>Differences of duty cycle: about the nearest sixth of the population, and the farthest.</summary>
    private const double Similar = 0.025, Disparate = 0.2;

    private const int PointsInFig8 = 10_000;
    private const string Strength = "Mean synapse (µS/cm²)", Difference = "Duty cycle difference";
    private const string Change = "Frequency change (%)";
    private const string Groups = "similar is a duty cycle difference below 0.025, and disparate one above 0.2";

    private static readonly double[] Edges = [0, Similar, 0.05, 0.1, 0.15, Disparate, 1];
    private static readonly (double Potential, string Condition)[] Reversals =
        [(-15, Baseline), (0, "e0."), (15, "e15."), (45, "e45.")];

    public void Scaling()
    {
        var rows = population.InStep(Baseline, Silenced);
        var duty = new Scatter(Difference, "Change in that difference", Strength,
            rows.Select(
                row => (DutyDifference(row), DutyDifference(row, Silenced) - DutyDifference(row), SynapticStrength(row))));
        reading.Add(new Figure("fig7cd", "Fig. 7C, D. What silencing does to frequency and to phasing.", sheet =>
        {
            var panels = sheet.Grid(2, 2, 300, 250);
            Silencing(Baseline, rows).DrawOn(panels[0]).HorizontalLine(0).ColourBar = null;
            (panels[0].Letter, duty.DrawOn(panels[1]).Letter) = ("C", "D");
        }));

        double[] silencing = Medians(Baseline, Silenced), doubling = Medians(Baseline, Doubled);
        var slope = duty.Fit().Slope;
        reading.Summary["silencing_slope"] = slope.Value;
        var growth = Regression.Fit(
            rows.Select(row => (SynapticStrength(row), Math.Abs(FrequencyChange(row, Baseline, Silenced)))))!.Slope;
        reading.Check(population.Extremes,
            Effect("Fig. 7C", "silencing slows similar pairs and speeds up disparate ones", "slower, faster", silencing,
                silencing is [< 0, > 0], [-2.17, 12.77]),
            Effect("Fig. 7", "doubling speeds up similar pairs and slows disparate ones", "faster, slower", doubling,
                doubling is [> 0, < 0]),
            new Claim("Fig. 7D", "silencing evens the duty cycles (slope)", "negative", slope.Value, slope.Interval?.High < 0)
            { Reference = reading.Reference(null, -0.54) },
            new Claim("Fig. 7C", "silencing stronger synapses changes the frequency more (% per µS/cm²)",
                "positive", growth.Value,
                growth.Interval?.Low > 0));
    }

    public void Reversal()
    {
        var silenced = population.InStep(Silenced);
        double[] minima = [.. silenced.SelectMany(row => Cells.Select(pair => row[$"{Silenced}{pair.Cell}.v_min"]))];
        double[] maxima = [.. silenced.SelectMany(row => Cells.Select(pair => row[$"{Silenced}{pair.Cell}.v_max"]))];
        reading.Add(ReversalFigure(minima, maxima));

        double[] range = [Median(minima), Median(maxima)], zero = Medians("e0.", Silenced), fifteen = Medians("e15.", Silenced);
        double[] spreads = [.. Reversals.Select(each => Spread(each.Condition))];
        reading.Summary["reversal_potentials"] = Reversals.Zip(spreads, (each, spread) => new Fields
        {
            ["e_syn"] = each.Potential,
            ["kept_fraction"] = (double)population.InStep(each.Condition, Silenced).Length / population.Count,
            ["duty_difference_sd"] = spread,
        }).ToList();
        reading.Check(population.Extremes,
            new Claim("Fig. 8B", "a typical cell swings across -15 mV (median minimum and maximum)", "either side", range,
                range is [< -15, > -15]),
            Effect("Fig. 8D", "reversing at 0 mV, silencing still slows similar pairs", "slower", [zero[0]], zero[0] < 0, [1.07]),
            Effect("Fig. 8D", "reversing at 0 mV, it still speeds up disparate pairs", "faster", [zero[1]], zero[1] > 0, [14.89])
                with
            { Note = Sample("e0.") },
            Effect("Fig. 8E", "reversing at 15 mV, it speeds up similar pairs", "faster", [fifteen[0]], fifteen[0] > 0, [6.11]),
            Effect("Fig. 8E", "reversing at 15 mV, it slows disparate pairs", "slower", [fifteen[1]], fifteen[1] < 0, [13.12])
                with
            { Note = Sample("e15.") },
            new Claim("Fig. 8C-F", "duty cycle differences narrow as the reversal potential rises (SD at each)", "falls", spreads,
                spreads.Skip(2).Max() < spreads.Take(2).Min())
            {
                Reference = reading.Reference(null, (double[])[0.152, 0.113, 0.086, 0.056]),
                Criterion = "smaller in E and F than in C and D",
            });
        reading.Reproduction.Report.Add(Table());
    }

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

    private Claim Effect(string where, string statement, string printed, double[] medians, bool holds,
        double[]? inferred = null) =>
        new(where, statement + " (median change in frequency, %)", printed, medians, holds)
        { Reference = reading.Reference(null, inferred), Criterion = Groups };

    private string Sample(string condition) =>
        $"The median is of {Display.Count(Changes(condition, Silenced, Disparate, 1).Length, "network")}.";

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
        return ResultTable.Of(reading.FileName("silencing"), bins.ToList(),
            ("e_syn", bin => bin.Potential), ("difference_from", bin => bin.from), ("difference_to", bin => bin.to),
            ("networks", bin => bin.changes.Length),
            ("median_change_percent", bin => Median(bin.changes)),
            ("share_faster", bin => (double)bin.changes.Count(change => change > 0) / bin.changes.Length)) with
        { Caption = $"At {reading.Nanofarads} nF: what silencing does to the frequency, by the duty cycle difference." };
    }

    private Figure ReversalFigure(double[] minima, double[] maxima) => new(
        "fig8", "Fig. 8. The four reversal potentials on the synapse's activation (A) "
        + "and on the cells' voltage extremes with silent synapses (B), "
        + "and the effect of silencing at each (C-F, up to 10,000 networks).", sheet =>
        {
            sheet.IsLettered = true;
            var panels = sheet.Grid(6, 2, 300, 200);
            double[] voltages = [.. Enumerable.Range(-60, 121).Select(voltage => (double)voltage)];
            panels[0].Labels("Presynaptic voltage (mV)", "Activation")
                .Line(voltages, voltages.Select(v => (1 + Math.Tanh(v / 5)) / 2), Palette.Ink);
            Histogram(panels[1].Labels("Voltage (mV)", "Cells"), minima, Palette.Blue, "minima");
            Histogram(panels[1], maxima, Palette.Orange, "maxima");
            var shown = Array.ConvertAll(Reversals,
                each => population.InStep(each.Condition, Silenced).Take(PointsInFig8).ToList());
            double widest = 1.05 * Reversals.Zip(shown)
                .Max(each => each.Second.Max(row => Math.Abs(DutyDifference(row, each.First.Condition))));
            foreach (var (panel, (potential, condition), rows) in panels.Skip(2).Zip(Reversals, shown))
            {
                panels[0].VerticalLine(potential);
                panels[1].VerticalLine(potential);
                Silencing(condition, rows).DrawOn(panel).HorizontalLine(0).X.Limits = (-widest, widest);
                panel.Title = $"Reversal at {potential} mV".Replace('-', '−');
                if (panel != panels[3] && panel != panels[5]) panel.ColourBar = null;
            }
        });
}
