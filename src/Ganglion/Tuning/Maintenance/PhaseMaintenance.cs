using Ganglion.Rhythms;
using Ganglion.Statistics;
using Ganglion.Sweeps;

namespace Ganglion.Tuning;

/// <summary>One circuit of a family: its parameters, and each cell's measures under their names in a sweep's table.</summary>
/// <param name="Parameters">The values that set it apart from the others.</param>
/// <param name="Cells">The cells that burst.</param>
public sealed record SweptRhythm(IReadOnlyList<KeyValuePair<string, double>> Parameters, IReadOnlyList<SweptCell> Cells)
{
    /// <summary>The row of a measured rhythm.</summary>
    public static SweptRhythm Of(IReadOnlyList<KeyValuePair<string, double>> parameters, Rhythm rhythm)
    {
        ArgumentNullException.ThrowIfNull(rhythm);
        var cells = rhythm.Cells.Where(cell => cell.Regime == Regime.Bursting).Select(cell => new SweptCell(
            cell.Name, cell.Period!.Mean, cell.BurstDuration?.Mean, cell.InterburstInterval?.Mean, cell.DutyCycle?.Mean,
            cell.Phase?.Mean, cell.SpikesPerBurst?.Mean));
        return new SweptRhythm(parameters, [.. cells]);
    }

    /// <summary>The rows of a sweep that recorded periods.</summary>
    public static ImmutableArray<SweptRhythm> AllOf(SweepResult sweep) => SweepTable.Of(sweep);

    /// <summary>The rows of a sweep's results.csv.</summary>
    public static ImmutableArray<SweptRhythm> Read(string path) => [.. SweepTable.Read(path)];
}

/// <summary>The mean measures of one bursting cell.</summary>
/// <param name="Name">The cell.</param>
/// <param name="Period">Its period.</param>
/// <param name="BurstDuration">Its burst duration.</param>
/// <param name="InterburstInterval">Its interburst interval.</param>
/// <param name="DutyCycle">Its duty cycle.</param>
/// <param name="Phase">The phase of its onset.</param>
/// <param name="SpikesPerBurst">Its spikes per burst.</param>
public sealed record SweptCell(
    string Name, double Period, double? BurstDuration, double? InterburstInterval, double? DutyCycle,
    double? Phase, double? SpikesPerBurst);

/// <summary>How one measure of one cell goes with its period.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Measure">The measure's name, such as <c>duty_cycle</c>.</param>
/// <param name="Points">Period and value. Phases are unwrapped about their mean, so they may lie a little outside 0 to 1.</param>
/// <param name="Line">The regression of the value on the period; null with fewer than two periods.</param>
public sealed record PeriodTrend(
    string Cell, string Measure, ImmutableArray<(double Period, double Value)> Points, Regression? Line)
{
    /// <summary>The least value.</summary>
    public double Min => Points.Min(point => point.Value);

    /// <summary>The greatest value.</summary>
    public double Max => Points.Max(point => point.Value);
}

/// <summary>A duration that grows without bound as a parameter nears a critical value.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Measure"><c>burst_duration</c> or <c>interburst_interval</c>.</param>
/// <param name="Parameter">The parameter.</param>
/// <param name="Points">Its values and the durations.</param>
/// <param name="Law">The fit.</param>
public sealed record Divergence(
    string Cell, string Measure, string Parameter, ImmutableArray<(double Parameter, double Duration)> Points,
    InverseSquareRoot Law);

/// <summary>Whether a family of circuits keeps its pattern while its period changes.</summary>
/// <param name="Trends">Each measure of each cell against period.</param>
/// <param name="Divergences">
/// For each duration that follows an inverse-square-root law in some parameter, the best such fit.
/// </param>
public sealed record PhaseMaintenance(ImmutableArray<PeriodTrend> Trends, ImmutableArray<Divergence> Divergences)
{
    /// <summary>
    /// Three free numbers fit any short monotone stretch, so a law needs this many points, a wide range and a close fit.
    /// </summary>
    private const int LeastPoints = 5;
    private const double LeastGrowth = 3, LeastRSquared = 0.99;

    private static readonly (string Name, Func<SweptCell, double?> Read)[] Measures =
    [
        ("burst_duration", cell => cell.BurstDuration), ("interburst_interval", cell => cell.InterburstInterval),
        ("spikes_per_burst", cell => cell.SpikesPerBurst), ("duty_cycle", cell => cell.DutyCycle), ("phase", cell => cell.Phase),
    ];

    /// <summary>The trend of a measure named as <c>LP.phase</c> is, or null when no row has it.</summary>
    public PeriodTrend? this[string measure] => Trends.FirstOrDefault(trend => $"{trend.Cell}.{trend.Measure}" == measure);

    /// <summary>Analyses a family of circuits.</summary>
    /// <param name="rows">The circuits.</param>
    /// <param name="critical">Critical values of parameters, where they are known. The others are fitted.</param>
    public static PhaseMaintenance Of(IReadOnlyList<SweptRhythm> rows, IReadOnlyDictionary<string, double>? critical = null)
    {
        ArgumentNullException.ThrowIfNull(rows);
        var cells = rows.SelectMany(row => row.Cells.Select(cell => (Row: row, Cell: cell)))
            .GroupBy(each => each.Cell.Name).ToList();
        var trends = from cell in cells from measure in Measures select Trend(cell.Key, measure, cell.Select(each => each.Cell));
        var divergences = from cell in cells from measure in Measures[..2] select BestDivergence(cell, measure, critical);
        return new PhaseMaintenance([.. trends.Where(trend => trend.Points.Length > 0)], [.. divergences.OfType<Divergence>()]);
    }

    private static PeriodTrend Trend(
        string name, (string Name, Func<SweptCell, double?> Read) measure, IEnumerable<SweptCell> cells)
    {
        var points = cells.Where(cell => measure.Read(cell) is not null)
            .Select(cell => (cell.Period, Value: measure.Read(cell)!.Value)).Order().ToList();
        if (measure.Name == "phase" && Circular.Summarise(points.Select(point => point.Value))?.Mean is { } mean)
        {
            points = points.ConvertAll(point => (point.Period, point.Value - Math.Round(point.Value - mean)));
        }
        return new PeriodTrend(name, measure.Name, [.. points], Regression.Fit(points));
    }

    private static Divergence? BestDivergence(
        IGrouping<string, (SweptRhythm Row, SweptCell Cell)> cell, (string Name, Func<SweptCell, double?> Read) measure,
        IReadOnlyDictionary<string, double>? critical)
    {
        var fits =
            from each in cell
            where measure.Read(each.Cell) > 0
            from parameter in each.Row.Parameters
            group (parameter.Value, Duration: measure.Read(each.Cell)!.Value) by parameter.Key into points
            where points.DistinctBy(point => point.Value).Count() >= LeastPoints
            where points.Max(point => point.Duration) >= LeastGrowth * points.Min(point => point.Duration)
            let known = critical is not null && critical.TryGetValue(points.Key, out double value) ? value : (double?)null
            let law = InverseSquareRoot.Fit([.. points], known)
            where law is not null && (known is not null || law.RSquared >= LeastRSquared)
            let isOwn = points.Key.StartsWith(cell.Key + ".", StringComparison.Ordinal)
            orderby known is not null descending, Math.Round(law!.RSquared, 6) descending, isOwn descending
            select new Divergence(cell.Key, measure.Name, points.Key, [.. points], law!);
        return fits.FirstOrDefault();
    }
}
