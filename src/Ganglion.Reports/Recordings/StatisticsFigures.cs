using Ganglion.Recordings;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Reports.Recordings;

/// <summary>The phase plots of Williams et al. (2013): cycle by cycle (their Fig. 1E) and pooled (their Fig. 2).</summary>
internal static class StatisticsFigures
{
    private const int MostCells = 6, MostDots = 400;

    /// <summary>An onset later in the cycle than this is read as leading the reference, not as following it.</summary>
    private const double LatestOnset = 0.85;

    public static Figure? PhasesByCycle(IReadOnlyList<Preparation> preparations)
    {
        var shown = preparations.Where(each => each.Rhythm.Reference is { } name && each.Rhythm[name].Cycles.Length > 2).ToList();
        List<string> roles = [.. preparations.SelectMany(each => each.Origins).Select(origin => origin.Role).Distinct()];
        return shown.Count == 0 ? null : new Figure(
            "phases-by-cycle",
            "Where each burst starts (dots) and ends (rings) in the reference cell's cycle. Long recordings are thinned evenly.",
            sheet =>
            {
                var panels = shown.Count == 1
                    ? [sheet.Panel(620, 260)]
                    : sheet.Grid(shown.Count, columns: 4, width: 170, height: 130);
                foreach (var (index, panel) in panels.Index())
                {
                    panel.Labels("Cycle", index % 4 == 0 ? "Phase" : "", shown.Count > 1
                        ? $"Preparation {shown[index].Name}"
                        : "");
                    DrawCycles(panel, shown[index], roles);
                    if (index != Math.Min(3, shown.Count - 1)) panel.LegendPlace = LegendPlace.None;
                }
            });
    }

    /// <param name="statistics">What to draw.</param>
    /// <param name="unit">What one dot stands for: a cycle or a preparation.</param>
    /// <param name="timeUnit">The unit of time.</param>
    public static Figure? Pooled(RhythmStatistics statistics, string unit, string timeUnit)
    {
        var cells = statistics.Cells.Where(cell => cell.DutyCycle is not null).Take(MostCells).ToList();
        int CellOf(PhaseStatistics phase) => cells.FindIndex(cell => cell.Cell == phase.Event[..phase.Event.LastIndexOf(' ')]);
        var phases = statistics.Phases.Where(phase => CellOf(phase) >= 0).Select(phase => (phase, Palette.Series(CellOf(phase))))
            .ToList();
        return !cells.Exists(cell => cell.DutyCycle!.Values.Length > 1) ? null : new Figure(
            "variability",
            $"A dot is a {unit}; boxes show quartiles, and whiskers reach 1.5 times their distance further. A: phases. " +
            "B: their angular deviations, with bootstrap standard errors. C: duty cycles. " +
            "D: burst duration against period, with the 95% interval of each line's intercept.",
            sheet =>
            {
                sheet.IsLettered = true;
                float width = Math.Max(280, 62 * phases.Count);
                DrawPhases(sheet.Panel(width, 220), phases);
                DrawDeviations(sheet.Panel(width, 220), phases);
                DrawDutyCycles(sheet.NewRow().Panel(width, 220), cells, statistics.DutyDifference);
                DrawScaling(sheet.Panel(width, 220), cells, timeUnit);
            });
    }

    private static void DrawCycles(Panel panel, Preparation preparation, List<string> roles)
    {
        double[] clock = [.. preparation.Rhythm[preparation.Rhythm.Reference!].Cycles.Select(cycle => cycle.Onset)];
        double size = clock.Length > 300 ? 2.5 : 4.5;
        foreach (var (index, cell) in preparation.Rhythm.Cells.Index().Take(MostCells))
        {
            var cycles = Thinned(cell.Cycles.RemoveAll(cycle => cycle.Phase is null));
            double[] numbers = [.. cycles.Select(cycle => (double)Series.CountBefore(clock, Math.BitIncrement(cycle.Onset)))];
            string role = preparation.Origins[index].Role;
            var colour = Palette.Series(roles.IndexOf(role));
            if (cell.Name != preparation.Rhythm.Reference && cell.Phase is { Mean: var onset })
            {
                panel.Points(numbers, cycles.Select(cycle => Near(cycle.Phase, onset, true)), colour, $"{role} onset", size);
            }
            if (cell.OffsetPhase is { Mean: var offset })
            {
                var phases = cycles.Select(cycle => Near(cycle.OffsetPhase, offset, false));
                panel.Points(numbers, phases, colour, $"{role} offset", size, Marker.Ring);
            }
        }
        panel.Limits(0, clock.Length, -0.25, 1.15).Y.Ticks = [(0, "0"), (0.25, ""), (0.5, "0.5"), (0.75, ""), (1, "1")];
    }

    /// <summary>A phase on its mean's side of the seam. An onset just before the reference's is drawn below 0.</summary>
    private static double Near(double? phase, double mean, bool isOnset) =>
        (isOnset && mean > LatestOnset ? mean - 1 : mean) + Circular.Difference(phase ?? double.NaN, mean);

    private static void DrawPhases(Panel panel, List<(PhaseStatistics Phase, Color Colour)> phases)
    {
        panel.Labels("", "Phase").X.Categories(phases.Select(each => each.Phase.Event));
        foreach (var (index, (phase, colour)) in phases.Index())
        {
            bool isOnset = phase.Event.EndsWith("onset", StringComparison.Ordinal);
            DotsAndBox(panel, index, [.. phase.Values.Select(value => Near(value, phase.Summary.Mean, isOnset))], colour);
        }
    }

    private static void DrawDeviations(Panel panel, List<(PhaseStatistics Phase, Color Colour)> phases)
    {
        panel.Labels("", "Angular deviation (cycles)").X.Categories(phases.Select(each => each.Phase.Event));
        double tallest = 1e-6;
        foreach (var (x, (phase, colour)) in phases.Index())
        {
            double deviation = phase.Summary.AngularDeviation, error = phase.Intervals?.AngularDeviationError ?? 0;
            double low = deviation - error, high = deviation + error;
            panel.Rectangle(x - 0.28, x + 0.28, 0, deviation, colour.Tint(0.6));
            panel.Line([x - 0.1, x + 0.1, x, x, x - 0.1, x + 0.1], [low, low, low, high, high, high], Palette.Ink, width: 1.1);
            tallest = Math.Max(tallest, high);
        }
        panel.Y.Limits = (0, 1.08 * tallest);
    }

    private static void DrawDutyCycles(Panel panel, List<CellStatistics> cells, MeasureStatistics? difference)
    {
        List<(string Name, double[] Values)> columns = [.. cells.Select(cell => (cell.Cell, cell.DutyCycle!.Values.ToArray()))];
        if (difference is not null) columns.Add(($"{cells[0].Cell} − {cells[1].Cell}", [.. difference.Values]));
        panel.Labels("", "Duty cycle").X.Categories(columns.Select(column => column.Name));
        foreach (var (index, column) in columns.Index())
        {
            DotsAndBox(panel, index, column.Values, index < cells.Count ? Palette.Series(index) : Palette.Grey);
        }
    }

    private static void DrawScaling(Panel panel, List<CellStatistics> cells, string timeUnit)
    {
        panel.Labels(Display.Label("Period", timeUnit), Display.Label("Burst duration", timeUnit));
        foreach (var (index, cell) in cells.Index().Where(cell => !cell.Item.Scaling.IsEmpty))
        {
            var colour = Palette.Series(index);
            var points = Thinned(cell.Scaling);
            double[] periods = [.. points.Select(point => point.Period)];
            panel.Points(periods, points.Select(point => point.Duration), colour, size: periods.Length > 150 ? 2.5 : 4.5);
            if (cell.DurationOnPeriod is not { Intercept.Interval: { } ends } line) continue;
            string label =
                $"{cell.Cell}: R² {line.RSquared:F2}, intercept {Display.Number(ends.Low, 2)} to {Display.Number(ends.High, 2)}";
            label = label.Replace(" -", " −");
            panel.Line([periods.Min(), periods.Max()], [line.At(periods.Min()), line.At(periods.Max())], colour, label);
        }
    }

    private static T[] Thinned<T>(IReadOnlyList<T> values) => [.. values.Where((_, i) => i % (values.Count / MostDots + 1) == 0)];

    private static void DotsAndBox(Panel panel, int x, double[] values, Color colour)
    {
        var summary = Distribution.Of(values)!;
        double reach = 1.5 * (summary.UpperQuartile - summary.LowerQuartile);
        double[] inside =
            [.. values.Where(value => value >= summary.LowerQuartile - reach && value <= summary.UpperQuartile + reach)];
        panel.Box(x, (inside.Min(), summary.LowerQuartile, summary.Median, summary.UpperQuartile, inside.Max()), colour);

        // Steps of the golden ratio spread the dots evenly without a random draw.
        double[] dots = Thinned(values);
        panel.Points(dots.Select((_, i) => x - 0.2 + 0.4 * (i * 0.618034 % 1)), dots, colour, size: dots.Length > 40 ? 2.5 : 4);
    }
}
