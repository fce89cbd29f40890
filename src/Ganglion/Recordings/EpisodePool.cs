using Ganglion.Rhythms;

namespace Ganglion.Recordings;

/// <summary>
/// Measures each sweep by itself and pools the cycles, so that the pause between sweeps is never taken for a period.
/// </summary>
internal static class EpisodePool
{
    public static Rhythm Measure(IReadOnlyList<DetectedCell> cells, string? reference)
    {
        var windows = cells.MaxBy(cell => cell.Sweeps.Count)?.Sweeps ?? [];
        if (windows.Count <= 1)
        {
            return RhythmMeasure.Of([.. cells.Select(cell => cell.Sweeps[0] with { Name = cell.Name })], reference);
        }

        var alike = cells.Select(WithOneRule).ToList();
        List<List<Activity>> sweeps =
            [.. windows.Select(window => alike.ConvertAll(cell => Within(cell, window.Start, window.End)))];
        List<CellRhythm> PooledBy(string? clock)
        {
            var rhythms = sweeps.ConvertAll(sweep => RhythmMeasure.Of(sweep, clock));
            return [.. cells.Select((_, i) => Pool(rhythms.ConvertAll(rhythm => rhythm.Cells[i])))];
        }

        reference ??= PooledBy(null).Where(cell => cell.Period is not null && cell.Cycles.Length > 0)
            .OrderBy(cell => cell.Regime != Regime.Bursting).FirstOrDefault()?.Name;
        var pooled = PooledBy(reference);
        return new Rhythm([.. pooled], pooled.Exists(cell => cell.Phase is not null) ? reference : null);
    }

    /// <summary>The gap is inferred from the sweep with most spikes, and used for all.</summary>
    private static DetectedCell WithOneRule(DetectedCell cell)
    {
        var busiest = cell.Sweeps.MaxBy(sweep => sweep.Spikes?.Count ?? 0)!;
        if (busiest.Epochs is not null) return cell;
        var rule = BurstFinder.Find(busiest).Rule;
        return cell with
        {
            Sweeps = [.. cell.Sweeps.Select(
                sweep => sweep with { Rule = sweep.Rule with { BurstGap = rule.BurstGap, MinSpikes = rule.MinSpikes } })],
        };
    }

    private static Activity Within(DetectedCell cell, double start, double end)
    {
        var activity =
            cell.Sweeps.MaxBy(sweep => Math.Min(sweep.End, end) - Math.Max(sweep.Start, start))! with { Name = cell.Name };
        if (activity.Start >= start && activity.End <= end) return activity;
        (start, end) = (Math.Max(activity.Start, start), Math.Min(activity.End, end));
        return activity with
        {
            Start = start,
            End = Math.Max(start, end),
            Spikes = activity.Spikes?.Where(time => time >= start && time <= end).ToList(),
            Epochs = activity.Epochs?.Where(burst => burst.Onset >= start && burst.Onset <= end).ToList(),
            Waves = [.. activity.Waves.Where(time => time >= start && time <= end)],
        };
    }

    /// <summary>The regime is the commonest among the sweeps in which the cell was active.</summary>
    private static CellRhythm Pool(List<CellRhythm> sweeps)
    {
        var usual = sweeps.GroupBy(sweep => sweep.Regime).MaxBy(alike => alike.Key == Regime.Silent ? 0 : alike.Count())!;
        var periodic = usual.Any(sweep => sweep.Period is not null) ? sweeps : [];
        ImmutableArray<Cycle> cycles = [.. sweeps.SelectMany(sweep => sweep.Cycles)];
        return usual.First() with
        {
            Note = usual.Count() == sweeps.Count
                ? usual.First().Note
                : $"{usual.Count()} of its {sweeps.Count} sweeps are of this regime",
            Period = Pool(periodic.Select(sweep => sweep.Period)),
            BurstDuration = Pool(sweeps.Select(sweep => sweep.BurstDuration)),
            InterburstInterval = Pool(periodic.Select(sweep => sweep.InterburstInterval)),
            DutyCycle = Pool(periodic.Select(sweep => sweep.DutyCycle)),
            SpikesPerBurst = Pool(sweeps.Select(sweep => sweep.SpikesPerBurst)),
            SpikeRate = Pool(usual.Select(sweep => sweep.SpikeRate)),
            IntraburstRate = Pool(sweeps.Select(sweep => sweep.IntraburstRate)),
            Phase = periodic.Count > 0 ? Series.SummarisePhases(cycles.Select(cycle => cycle.Phase)) : null,
            OffsetPhase = periodic.Count > 0 ? Series.SummarisePhases(cycles.Select(cycle => cycle.OffsetPhase)) : null,
            MinVoltage = sweeps.Min(sweep => sweep.MinVoltage),
            MaxVoltage = sweeps.Max(sweep => sweep.MaxVoltage),
            SpikeCount = sweeps.Exists(sweep => sweep.SpikeCount is not null) ? sweeps.Sum(sweep => sweep.SpikeCount) : null,
            Spikes = [.. sweeps.SelectMany(sweep => sweep.Spikes)],
            Bursts = [.. sweeps.SelectMany(sweep => sweep.Bursts)],
            Cycles = cycles,
        };
    }

    /// <summary>The mean and deviation that all the values would have together.</summary>
    private static Measure? Pool(IEnumerable<Measure?> measures)
    {
        var parts = measures.OfType<Measure>().ToList();
        int count = parts.Sum(part => part.Count);
        if (count == 0) return parts.FirstOrDefault();
        double mean = parts.Sum(part => part.Count * part.Mean) / count;
        double squares =
            parts.Sum(part => (part.Count - 1) * Math.Pow(part.Deviation ?? 0, 2) + part.Count * Math.Pow(part.Mean - mean, 2));
        return new Measure(mean, count > 1 ? Math.Sqrt(squares / (count - 1)) : null, count);
    }
}
