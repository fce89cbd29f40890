namespace Ganglion.Rhythms;

/// <summary>Finds the transient of a run for which none was stated.</summary>
internal static class Transients
{
    /// <summary>A cycle that differs from the later ones by less than this share of the period is one of them.</summary>
    private const double Negligible = 1e-4;

    /// <summary>
    /// Changes, in shares of a period, that would show in a table of measures, and that are just beyond the solver's error.
    /// </summary>
    private const double Noticeable = 0.01, Slight = 5e-4;

    /// <summary>
    /// Whether some cell's size or period moves the same way to the end, by enough to matter to a table of measures.
    /// </summary>
    public static bool LastsToTheEnd(Rhythm rhythm, IEnumerable<Activity> activities) =>
        activities.Any(activity => activity.Growth != 0)
        || rhythm.Cells.Any(cell => Moves(cell, cycle => cycle.Period / cell.Period?.Mean, Noticeable));

    /// <summary>Whether some period or phase moves the same way to the end, by more than the solver's error.</summary>
    public static bool Creeps(Rhythm rhythm) => rhythm.Cells.Any(cell =>
        Moves(cell, cycle => cycle.Period / cell.Period?.Mean, Slight) || Moves(cell, cycle => cycle.Phase, Slight));

    private static bool Moves(CellRhythm cell, Func<Cycle, double?> measure, double least)
    {
        var (steps, sum, size) = (0, 0.0, 0.0);
        for (int i = cell.Cycles.Length / 2; i + 1 < cell.Cycles.Length; i++)
        {
            if (measure(cell.Cycles[i + 1]) - measure(cell.Cycles[i]) is not { } change) continue;
            change = Math.IEEERemainder(change, 1);
            (steps, sum, size) = (steps + 1, sum + change, size + Math.Abs(change));
        }
        return steps > 1 && Math.Abs(sum) == size && size > least;
    }

    /// <summary>
    /// The time, between two bursts of the reference cell, after which its cycles are like those of the run's later half.
    /// Null when they all are, or there are too few to tell.
    /// </summary>
    public static double? EndOf(Rhythm rhythm)
    {
        if (rhythm.Reference is null) return null;
        var cycles = rhythm[rhythm.Reference].Cycles.RemoveAll(cycle => cycle.Period is null || cycle.Duration is null);
        int half = cycles.Length / 2;
        if (cycles.Length - half < 2) return null;

        var period = Series.Summarise(cycles[half..].Select(cycle => cycle.Period))!;
        var duration = Series.Summarise(cycles[half..].Select(cycle => cycle.Duration))!;
        bool Differs(double? value, Measure later) =>
            Math.Abs(value!.Value - later.Mean) > Math.Max(4 * later.Deviation!.Value, Negligible * period.Mean);
        // An odd cycle among many like the later ones is jitter, so most of those up to the last must differ.
        var last = cycles[..half].Index()
            .Where(each => Differs(each.Item.Period, period) || Differs(each.Item.Duration, duration))
            .Where((each, differing) => 2 * (differing + 1) > each.Index)
            .Select(each => each.Item).LastOrDefault();
        return last?.Onset + last?.Duration + last?.InterburstInterval / 2;
    }
}
