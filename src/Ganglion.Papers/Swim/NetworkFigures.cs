using Ganglion.Ensembles;
using Ganglion.PhasePlanes;
using Ganglion.Reports;
using Ganglion.Reports.Dissections;
using Ganglion.Reports.Figures;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Figs 11 to 18 and Appendix III, in the paper's colours: cell 1 is blue and cell 2 green.</summary>
internal static class NetworkFigures
{
    private const int Grid = 30;

    /// <summary>One second, which smooths the ripple that each spike gives a synapse.</summary>
    private const int SamplesAveraged = (int)(Second / NetworkRun.Every);

    private static readonly Color[] Colours = [Palette.Blue, Palette.Green];

    /// <summary>
    /// A row for each run: the slow plane, with cell 1's nullclines under inhibition, and the traces.
    /// </summary>
    public static Figure Of(int number, string caption, (string Title, NetworkRun Run)[] rows, Execution execution)
    {
        // The winner of Fig. 13 inhibits for good, far more weakly than in its first burst.
        bool isLasting = number == 13;
        double Inhibition(double[] gate) =>
            isLasting ? gate[(gate.Length / 2)..].Average() : gate.Chunk(SamplesAveraged).Max(part => part.Average());
        var first = execution.Map(rows, row => Dissect(row.Run.Model, Grid, seconds: 3, execution.Alone(), "c1",
            held: ("c2_c1.s", Inhibition(row.Run["c2_c1.s"]))));
        var other = Dissect(rows[0].Run.Model, Grid, seconds: 3, execution, "c2");
        string key = "Cell 1 is blue and cell 2 green, and dots are their starts.";
        if (rows.Any(row => row.Run.Model.ValueOf("g21") > 0))
        {
            key += " The inhibited nullcline is that of cell 1, "
                + $"with its synapse held at {(isLasting ? "its lasting mean" : "its greatest mean over a second")}.";
        }
        return new Figure($"fig{number}-network", $"Fig. {number}. {caption} {key}", sheet =>
        {
            foreach (var (index, ((title, run), own)) in rows.Zip(first).Index())
            {
                var plane = sheet.NewRow().Panel(250, 240).SlowAxes(title).Boundaries(own.Plane, Palette.Grey, false, 1)
                    .SlowNullcline(own.Plane, own.X, Palette.Ink, "[Ca]′ = 0", 0.7)
                    .SlowNullcline(other.Plane, other.X, Palette.Ink, width: 0.7)
                    .SlowNullcline(own.Plane, own.Y, Palette.Vermilion, "x′ = 0", 1).Key("SNIC", Palette.Grey, Dash.Solid);
                if (run.Model.ValueOf("g21") > 0)
                {
                    plane.SlowNullcline(own.Snapshots[0].Plane, own.Y, Palette.Orange, "inhibited x′ = 0", 1.2);
                }
                foreach (var (i, colour) in Colours.Index())
                {
                    var (calcium, x) = (run[$"c{i + 1}.ca"], run[$"c{i + 1}.x"]);
                    plane.Line(calcium, x, colour, width: 0.7).Point(calcium[0], x[0], colour, size: 6);
                }
                plane.Letter = rows.Length == 1 ? "A" : $"A{index + 1}";
                plane.LegendPlace = index == 0 ? LegendPlace.Above : LegendPlace.None;
                DrawTraces(sheet.Panel(560, 240), run);
            }
        });
    }

    public static Figure CalciumPlane(NetworkRun run) => new(
        "fig16c", "Fig. 16C. The two cells' calcium, once the start has faded. The loops are round, as a lag of a quarter makes "
            + "them, but differ from cycle to cycle, where the paper describes one stable cycle.", sheet =>
        {
            int from = run["t"].Length / 3;
            sheet.Panel(260, 240).Labels("[Ca]₁", "[Ca]₂")
                .Line(run["c1.ca"][from..], run["c2.ca"][from..], Palette.Ink, width: 0.7);
        });

    public static Figure MovingNullclines(Dissection found) => new(
        "appendix3-nullclines", "Appendix III. One cycle of the half-centre of Fig. 11, in eight parts that run from purple to "
        + "yellow. (A) Cell 1's path, thick, with the x nullcline under each part's mean inhibition. (B) Its calcium nullcline. "
        + "(C) Its voltage. (D) Its inhibition.", sheet =>
        {
            sheet.IsLettered = true;
            var (planes, signals, trace) = (sheet.Grid(2, 2, 330, 260), sheet.Grid(2, 2, 330, 90), found.Run.Trace);
            foreach (var (index, part) in found.Snapshots.Index())
            {
                var (colour, seconds) =
                    (ColourMap.Ramp(0.95 * index / (found.Snapshots.Length - 1)), (part.From / Second, part.To / Second));
                planes[0].SlowAxes("x′ = 0").SlowNullcline(part.Plane, found.Y, colour, width: 0.8)
                    .Path(found, (part.From, part.To), colour, width: 3);
                planes[1].SlowAxes("[Ca]′ = 0").SlowNullcline(part.Plane, found.X, colour, width: 0.8);
                signals[0].Signal(trace, trace["c1.v"], seconds, colour).Y.Label = "V₁ (mV)";
                signals[1].Signal(trace, trace["c2_c1.s"], seconds, colour).Y.Label = "S₂";
            }
            signals[0].X.Limits = signals[1].X.Limits = (found.Snapshots[0].From / Second, found.Snapshots[^1].To / Second);
        });

    /// <summary>The voltages, the synapses and the calcium share one panel, each in a band of its own.</summary>
    private static void DrawTraces(Panel panel, NetworkRun run)
    {
        const double Filled = 0.8;
        double Top(params string[] columns) => Math.Ceiling(10 * columns.Max(column => run[column].Max())) / 10;
        var (synapse, calcium) = (Top("c1_c2.s", "c2_c1.s"), Top("c1.ca", "c2.ca"));
        (string Label, string?[] Columns, double Low, double High, double[] Ticks)[] bands =
        [
            ("[Ca]", ["c1.ca", "c2.ca"], 0, calcium, [0, calcium]), ("S", ["c1_c2.s", "c2_c1.s"], 0, synapse, [0, synapse]),
            ("V₂", [null, "c2.v"], -80, 30, [-60, 0]), ("V₁", ["c1.v", null], -80, 30, [-60, 0]),
        ];
        List<(double, string)> ticks = [];
        foreach (var (level, (label, columns, low, high, marks)) in bands.Index())
        {
            double Place(double value) => level + Filled * (value - low) / (high - low);
            foreach (var (column, colour) in columns.Zip(Colours).Where(each => each.First is not null))
            {
                panel.Line(run["t"].Select(time => time / Second), run[column!].Select(Place), colour, width: 0.8);
            }
            ticks.AddRange(marks.Select(mark => (Place(mark), Display.Number(mark).Replace('-', '−'))));
            panel.Text(label, 1.035 * run.Shown, level + Filled / 2, bold: true);
        }
        panel.Labels("Time (s)", "[Ca], S, V (mV)").Limits(0, 1.07 * run.Shown, -0.05, bands.Length - 0.1).Y.Ticks = ticks;
    }
}
