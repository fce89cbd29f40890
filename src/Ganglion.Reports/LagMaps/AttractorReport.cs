using System.Globalization;
using Ganglion.LagMaps;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;

namespace Ganglion.Reports.LagMaps;

/// <summary>What a map says of its random initial states, and of every attractor that it has found.</summary>
internal static class AttractorReport
{
    private const int MostShown = 20, MostDrawn = 9;

    /// <summary>The chance that is allowed of missing a basin.</summary>
    private const double Risk = 0.05;

    /// <summary>The largest share of the box that all the random states may have missed. Half of them fill its core.</summary>
    public static double? Missable(LagMap map) =>
        map.Options.States is > 1 and int states ? 1 - Math.Pow(Risk, 2.0 / states) : null;

    public static Fields FieldsOf(LagMap map, MapRhythm rhythm) => new()
    {
        ["kind"] = rhythm.AttractorKind,
        ["rhythm"] = rhythm.Name,
        ["gait"] = rhythm.Gait,
        ["period"] = rhythm.Period ?? rhythm.FullPeriod,
        ["full_period"] = rhythm.FullPeriod,
        ["lags"] = rhythm.Lags,
        ["state"] = Fields.Of(map.Model.StateNames.Zip(rhythm.Attractor.At.State), pair => pair.First, pair => pair.Second),
        ["time"] = rhythm.Attractor.At.Time,
        ["state_share"] = rhythm.StateShare,
        ["evidence"] = rhythm.Attractor.Signature?.Verdict.Evidence,
    };

    public static void AddTo(Report report, LagMap map)
    {
        if (map.Options.States is not (> 0 and int states)) return;
        var others = map.Starts.IsEmpty ? map.Attractors : map.Attractors[map.Rhythms.Length..];
        string more = others.IsEmpty ? "nothing else" : Display.Count(others.Length, "more attractor");
        string found = map.Starts.IsEmpty
            ? $"{Display.Count(others.Length, "attractor")} from {states:N0} random states."
            : $"{states:N0} random states found {more}.";
        report.Say(found
            + (Missable(map) is { } share ? $" A basin under {Display.Percent(share)} of their box may have been missed." : ""));
        if (!others.IsEmpty) report.Show(Shown(map, others.Take(MostShown)));
        if (map.UndecidedShare > 0)
        {
            report.Say($"Where {Display.Percent(map.UndecidedShare)} of the random states end was not decided.");
        }
        report.Attach(new ResultTable(
            "attractors",
            ["rhythm", "kind", "period", .. map.Model.Cells.Skip(1).Select(cell => $"lag_{cell.Name}"),
                "state_share", .. map.Model.StateNames],
            map.Attractors.Select(each => (object?[])
                [each.Name, each.AttractorKind, each.Period
                    ?? each.FullPeriod, .. each.Lags, each.StateShare, .. each.Attractor.At.State])));
        if (!others.IsEmpty) report.Add(Traces(map, [.. others.Take(MostDrawn)]));
    }

    /// <summary>A footfall diagram of each gait, or null if there is none.</summary>
    public static Figure? Footfalls(LagMap map)
    {
        var gaits = map.Attractors.Where(each => each.Gait is not null).Take(MostDrawn).ToList();
        if (map.Options.Legs is not { } legs || gaits.Count == 0) return null;
        return new Figure(
            "footfalls", "Two strides of each gait, with the left legs above the right. Bars are the legs' bursts.", sheet =>
        {
            string[] rows = [.. legs.Where((_, i) => i % 2 == 0), .. legs.Where((_, i) => i % 2 == 1).Reverse()];
            foreach (var (panel, gait) in sheet.Grid(gaits.Count, columns: 3, 220, 18 * rows.Length + 20).Zip(gaits))
            {
                int[] cells = Array.ConvertAll(rows, leg => map.Model.Cells.IndexOf(map.Model.FindCell(leg)));
                PhaseDiagram.Draw(panel, rows, cells.Select((cell, row) => new PhaseDiagram.Bar(
                    row, cell == 0 ? 0 : gait.Lags[cell - 1]!.Value, gait.BurstDurations[cell] / gait.Period ?? 0))).Title =
                        gait.Gait!;
            }
        });
    }

    private static ResultTable Shown(LagMap map, IEnumerable<MapRhythm> attractors)
    {
        List<(string, Func<MapRhythm, object?>)> columns =
        [
            ("attractor", each => each.Gait is null ? each.Name : $"{each.Name} ({each.Gait})"),
            ("kind", each => each.AttractorKind),
            ("random states", each => Display.Percent(each.StateShare)),
            (Display.Label("period", map.Model.Units.Time), each => each.Period ?? each.FullPeriod),
        ];
        string lagging = string.Join(", ", map.Model.Cells.Skip(1).Select(cell => cell.Name));
        if (lagging.Length > 0) columns.Insert(2, ($"lags ({lagging})", each => MapReport.Lags(each.Lags)));
        return ResultTable.Of(null, attractors, [.. columns]);
    }

    private static Figure Traces(LagMap map, MapRhythm[] attractors) =>
        new("attractors", "The voltages on each attractor that was found from random states.", sheet =>
        {
            const int CyclesShown = 3, Rows = 6000, MostCells = 6;
            double usual = map.Attractors.Max(each => each.FullPeriod ?? each.Period) ?? 1;
            var panels = sheet.Grid(attractors.Length, columns: 3, 220, 120);
            var traces = Array.ConvertAll(attractors, each =>
            {
                double duration = CyclesShown * (each.FullPeriod ?? 2 * each.Period ?? usual);
                var options = new RunOptions { Duration = duration, Every = duration / Rows, Solver = map.Options.Solver };
                return Simulation.Run(ReturnMap.StartingOn(map, each), options).Trace;
            });
            var cells = map.Model.Cells.Take(MostCells).Select(cell => cell.Name).ToList();
            var voltages = traces.SelectMany(trace => cells.SelectMany(trace.VoltageOf)).ToList();
            double margin = 0.05 * (voltages.Max() - voltages.Min()) is > 0 and var room ? room : 1;
            foreach (var (panel, each, trace) in panels.Zip(attractors, traces))
            {
                panel.Labels(
                    Display.Label("Time", map.Model.Units.Time), Display.Label("Voltage", map.Model.Units.Voltage), each.Name);
                panel.Y.Limits = (voltages.Min() - margin, voltages.Max() + margin);
                foreach (var (index, cell) in cells.Index())
                {
                    string? label = cells.Count > 1 && panel == panels[Math.Min(3, panels.Length) - 1] ? cell : null;
                    panel.Line(trace.Times, trace.VoltageOf(cell), Palette.Series(index), label);
                }
            }
        });
}
