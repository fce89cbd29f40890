using Ganglion.Models;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;

namespace Ganglion.Papers.Cardiac;

/// <summary>Voltage traces of a two-cell network.</summary>
internal static class ExampleFigures
{
    /// <summary>How much precedes the first burst, in ms.</summary>
    private const double Lead = 200;

    /// <summary>A few cycles of both cells. All such panels begin at one phase, so periods can be compared by eye.</summary>
    public static Panel Cycles(Panel panel, RunResult run, string title, double shown, bool hasKey)
    {
        Frame(panel, $"{title}{(title.Length > 0 ? ", period" : "Period")} {run.Rhythm["A"].Period?.Mean:F0} ms", shown);
        foreach (var (index, (cell, _)) in Population.Cells.Index())
        {
            panel.Line(Seconds(run, Origin(run)), run.Trace.VoltageOf(cell), Palette.Series(index),
                hasKey ? $"cell {cell}" : null);
        }
        return panel;
    }

    /// <summary>The end of one run and the start of the next, which meet at time 0.</summary>
    public static void Joining(Panel panel, RunResult before, RunResult after, string title)
    {
        double shown = after.Measurement.End;
        Frame(panel, title, shown).VerticalLine(0).X.Limits = (-shown / 1000, shown / 1000);
        foreach (var (index, (cell, _)) in Population.Cells.Index())
        {
            var times = Seconds(before, before.Measurement.End).Concat(Seconds(after, 0));
            panel.Line(times, before.Trace.VoltageOf(cell).Concat(after.Trace.VoltageOf(cell)), Palette.Series(index),
                $"cell {cell}");
        }
    }

    /// <summary>One cell, coloured while the other's burst opens its synapse.</summary>
    public static Panel Driven(Panel panel, RunResult run, string cell, string other, double reversal, double shown, bool hasKey)
    {
        var (own, presynaptic, times) = (run.Trace.VoltageOf(cell), run.Trace.VoltageOf(other), Seconds(run, Origin(run)));
        IEnumerable<double> While(Func<double, bool> holds) =>
            own.Zip(presynaptic, (v, pre) => pre > 0 && holds(v) ? v : double.NaN);
        return Frame(panel, $"cell {cell}, period {run.Rhythm[cell].Period?.Mean:F0} ms", shown)
            .HorizontalLine(reversal, Palette.Purple, dash: Dash.Dotted)
            .Line(times, own, Palette.Ink, width: 1)
            .Line(times, While(v => v > reversal), Palette.Green, hasKey ? "hyperpolarising" : null, width: 2.5)
            .Line(times, While(v => v <= reversal), Palette.Vermilion, hasKey ? "depolarising" : null, width: 2.5);
    }

    /// <summary>A bar for each conductance of each cell. The gap junction is common to both.</summary>
    public static void Conductances(Panel panel, Model network, bool hasKey)
    {
        panel.Labels("", "µS/cm²").X.Categories(["Ca", "K", "L", "syn", "gap"]);
        panel.Rectangle(3.8, 4.2, 0, network.ValueOf("g_gap"), Palette.Grey).Y.Limits = (0, 100);
        foreach (var (side, (cell, _)) in Population.Cells.Index())
        {
            string[] names = [$"{cell}.g_ca", $"{cell}.g_k", $"{cell}.g_leak", $"g_syn_{cell.ToLowerInvariant()}"];
            foreach (var (place, name) in names.Index())
            {
                double left = place + 0.36 * (side - 1);
                panel.Rectangle(left, left + 0.36, 0, network.ValueOf(name), Palette.Series(side),
                    hasKey ? $"cell {cell}" : null);
            }
        }
    }

    private static Panel Frame(Panel panel, string title, double shown) =>
        panel.Labels("Time (s)", "Voltage (mV)", char.ToUpperInvariant(title[0]) + title[1..]).Limits(0, shown / 1000, -80, 80)
            .HorizontalLine(0, dash: Dash.Dotted);

    private static double Origin(RunResult run) => run.Rhythm["A"].Cycles[0].Onset - Lead;

    private static double[] Seconds(RunResult run, double origin) => [.. run.Trace.Times.Select(time => (time - origin) / 1000)];
}
