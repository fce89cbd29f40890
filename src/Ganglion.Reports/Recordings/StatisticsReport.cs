using Ganglion.Recordings;
using Ganglion.Statistics;

namespace Ganglion.Reports.Recordings;

/// <summary>The statistics of a recording as summary keys and tables.</summary>
internal static class StatisticsReport
{
    private const string AcrossScope = "across preparations";

    /// <summary>The page shows the widest scope there is; the CSV files hold every scope.</summary>
    public static void AddTo(Report report, RecordingRhythm result, string timeUnit)
    {
        List<(string Scope, RhythmStatistics Statistics)> scopes =
            [.. result.Preparations.Select(each => (each.Name, each.Statistics))];
        if (result.Across is not null) scopes.Insert(0, (AcrossScope, result.Across));
        var widest = scopes[0].Statistics;
        if (widest.Cells.IsEmpty) return;

        string unit = result.Across is null ? "cycle" : "preparation";
        report.Section(result.Across is null ? "Statistics of the cycles" : "Statistics across preparations");
        if (StatisticsFigures.Pooled(widest, unit, timeUnit) is { } pooled) report.Add(pooled);
        if (result.Across is not null && !widest.Phases.IsEmpty) report.Add(PhaseOverview(widest), Places.Terminal);
        report.Add(Phases(scopes)).Add(Scaling(scopes));
        if (scopes.Exists(scope => !scope.Statistics.Comparisons.IsEmpty)) report.Add(Tests(scopes));
    }

    public static Fields ToFields(RhythmStatistics statistics) => new()
    {
        ["cells"] = Fields.Of(statistics.Cells, cell => cell.Cell, cell => new Fields
        {
            ["period"] = ToFields(cell.Period),
            ["burst_duration"] = ToFields(cell.BurstDuration),
            ["duty_cycle"] = ToFields(cell.DutyCycle),
            ["duration_on_period"] = cell.DurationOnPeriod is not { } line ? null : new Fields
            {
                ["n"] = line.Count,
                ["slope"] = line.Slope.Value,
                ["slope_p"] = line.Slope.PValue,
                ["intercept"] = line.Intercept.Value,
                ["intercept_interval"] = Ends(line.Intercept.Interval),
                ["r_squared"] = line.RSquared,
            },
        }),
        ["duty_difference"] = ToFields(statistics.DutyDifference),
        ["phases"] = Fields.Of(statistics.Phases, phase => phase.Event, phase => new Fields
        {
            ["n"] = phase.Summary.Count,
            ["mean"] = phase.Summary.Mean,
            ["mean_interval"] = Ends(phase.Intervals?.Mean),
            ["vector_strength"] = phase.Summary.VectorStrength,
            ["angular_deviation"] = phase.Summary.AngularDeviation,
            ["angular_deviation_interval"] = Ends(phase.Intervals?.AngularDeviation),
        }),
        ["tests"] = statistics.Comparisons.Select(test => new Fields
        {
            ["test"] = test.Test,
            ["quantity"] = test.Quantity,
            ["first"] = test.First,
            ["second"] = test.Second,
            ["statistic"] = test.Result.Statistic,
            ["p"] = test.Result.PValue,
            ["p_bonferroni"] = test.CorrectedPValue,
        }),
    };

    private static Fields? ToFields(MeasureStatistics? measure) => measure is null ? null : new Fields
    {
        ["n"] = measure.Summary.Count,
        ["mean"] = measure.Summary.Mean,
        ["sd"] = measure.Summary.StandardDeviation,
        ["mean_interval"] = Ends(measure.Interval),
    };

    private static double[]? Ends(Interval? interval) => interval is { } ends ? [ends.Low, ends.High] : null;

    private static ResultTable PhaseOverview(RhythmStatistics across) => ResultTable.Of(
        null, across.Phases,
        (AcrossScope, phase => phase.Event), ("n", phase => phase.Summary.Count), ("phase", phase => $"{phase.Summary.Mean:F3}"),
        ("95% interval", phase => phase.Intervals?.Mean is { } ends ? $"{ends.Low:F3} to {ends.High:F3}" : null),
        ("angular deviation", phase => $"{phase.Summary.AngularDeviation:F3}"));

    private static ResultTable Phases(List<(string Scope, RhythmStatistics Statistics)> scopes) => ResultTable.Of(
        "phase-statistics",
        scopes.SelectMany(
            scope => scope.Statistics.Phases.Select(phase => (scope.Scope, phase.Event, phase.Summary, phase.Intervals))),
        ("scope", row => row.Scope), ("event", row => row.Event), ("n", row => row.Summary.Count),
            ("mean", row => row.Summary.Mean),
        ("mean_low", row => row.Intervals?.Mean.Low), ("mean_high", row => row.Intervals?.Mean.High),
        ("angular_deviation", row => row.Summary.AngularDeviation), ("deviation_low", row => row.Intervals?.AngularDeviation.Low),
        ("deviation_high", row => row.Intervals?.AngularDeviation.High),
        ("vector_strength", row => row.Summary.VectorStrength)) with
    { Caption = "Circular means and angular deviations, in cycles, with 95% bootstrap intervals." };

    private static ResultTable Scaling(List<(string Scope, RhythmStatistics Statistics)> scopes) => ResultTable.Of(
        "regressions",
        from scope in scopes
        from cell in scope.Statistics.Cells
        where cell.DurationOnPeriod is not null
        select (scope.Scope, cell.Cell, Line: cell.DurationOnPeriod!),
        ("scope", row => row.Scope), ("cell", row => row.Cell), ("n", row => row.Line.Count),
            ("slope", row => row.Line.Slope.Value),
        ("slope_p", row => row.Line.Slope.PValue), ("intercept", row => row.Line.Intercept.Value),
        ("intercept_low", row => row.Line.Intercept.Interval?.Low), ("intercept_high", row => row.Line.Intercept.Interval?.High),
        ("r_squared", row => row.Line.RSquared)) with
    {
        Caption = "Burst duration against period. Where the intercept's 95% interval excludes 0, the two are not "
            + "proportional."
    };

    private static ResultTable Tests(List<(string Scope, RhythmStatistics Statistics)> scopes) => ResultTable.Of(
        "tests",
        scopes.SelectMany(scope => scope.Statistics.Comparisons.Select(test => (scope.Scope, Test: test))),
        ("scope", row => row.Scope), ("test", row => row.Test.Test), ("quantity", row => row.Test.Quantity),
        ("first", row => row.Test.First), ("second", row => row.Test.Second), ("statistic", row => row.Test.Result.Statistic),
        ("p", row => row.Test.Result.PValue), ("p_bonferroni", row => row.Test.CorrectedPValue)) with
    { Caption = "Whether two phases, or two burst durations, vary by different amounts. All tests are two-sided." };
}
