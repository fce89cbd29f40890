namespace Ganglion.Rhythms;

/// <summary>
/// Decides when a trajectory has run long enough. Its checkpoints lie in geometric progression, and at each it judges the
/// later half of the run, so it needs no time scale and the evidence it asks for grows with the time already spent.
/// </summary>
/// <param name="observation">The trajectory.</param>
/// <param name="options">The precision, the reference cell and the most cycles.</param>
/// <param name="origin">The time from which the run counts: its start, the end of its transient, or its last stimulus.</param>
/// <param name="first">The time from there to the first checkpoint.</param>
internal sealed class Settling(Observation observation, MeasureOptions options, double origin, double first)
{
    /// <summary>Checkpoints for each doubling of the time; also the segments in the later half.</summary>
    public const int Half = 4;

    /// <summary>
    /// Tonic spiking must be this much steadier than bursting. Inside a very long burst, near a fold of spiking orbits, the
    /// intervals drift by only about one part in the number of its spikes.
    /// </summary>
    private const double TonicPrecision = 0.01;

    private const int TonicIntervals = 12;

    /// <summary>A signal that has never moved is at rest only after this long; one that drifts, never before.</summary>
    private const double LongStillness = 1e4;

    private const double Forever = 1e15;
    private const int MostCrossings = 1_000_000;

    private int checkpoints, atRest;
    private double[]? stateAtRest;

    public double NextCheckpoint => origin + first * double.Exp2((double)checkpoints / Half);

    /// <summary>A run with no cycle of bursts after this long is given up.</summary>
    public double Patience { get; init; } = double.PositiveInfinity;

    private double Elapsed => observation.Time - origin;

    /// <summary>Judges the run at a checkpoint. Null means that it must go on.</summary>
    public Verdict? Judge(Func<double[]> readState)
    {
        if (checkpoints++ < Half) return null;
        if (IsAtRest(readState)) return Conclude(Half, null);
        if (observation.Crossings > MostCrossings) return Conclude(Half, $"{MostCrossings:N0} threshold crossings");
        if (Elapsed > Forever) return Conclude(Half, $"a time of {Forever:G1}");

        bool impatient = Elapsed > Patience;
        // A slow rhythm that settles at once shows it sooner in the last three quarters of the run.
        int longest = checkpoints > 2 * Half ? 2 * Half : Half;
        if (!impatient && (atRest > 0 || !HasEvents(longest))) return null;
        var activities = observation.Read(Half);
        var rhythm = RhythmMeasure.Of(activities, options.Reference);
        if (IsSteady(activities, rhythm, Half))
        {
            bool irregular = rhythm.Cells.Any(cell => cell.Regime == Regime.Irregular);
            return new Verdict(rhythm, observation.StartOf(Half),
                irregular ? "The activity is irregular: it does not repeat." : null);
        }

        int? cycles = rhythm.Cells.Where(cell => cell.Period is not null && cell.Cycles.Length > 0)
            .Min(cell => (int?)cell.Period!.Count);
        if (longest > Half && !(cycles > 2) && observation.Read(longest) is var earlier
            && RhythmMeasure.Of(earlier, options.Reference) is { Reference: not null } longer
            && IsSteady(earlier, longer, longest))
        {
            return new Verdict(longer, observation.StartOf(longest), null);
        }
        if (2 * cycles >= options.MaxCycles) return Conclude(Half, $"about {2 * cycles} cycles");
        return impatient && cycles is null ? Conclude(Half, $"a time of {Elapsed:G3}") : null;
    }

    private Verdict Conclude(int window, string? limit) => new(
        RhythmMeasure.Of(observation.Read(window), options.Reference), observation.StartOf(window),
        limit is null ? null : $"The rhythm had not settled after {limit}.");

    /// <summary>Measuring costs more than a short simulation, so it waits until some cell may have had two cycles.</summary>
    private bool HasEvents(int window)
    {
        double start = observation.StartOf(window);
        foreach (var watch in observation.Watches)
        {
            foreach (var level in watch.Levels)
            {
                if (level?.Rises is { Count: >= 3 } rises && rises[^3] >= start) return true;
            }
        }
        return false;
    }

    /// <summary>
    /// Rest must hold through a whole doubling of the time, and through three if other states move on while the cells are still.
    /// </summary>
    private bool IsAtRest(Func<double[]> readState)
    {
        for (int cell = 0; cell < observation.Watches.Length; cell++)
        {
            if (IsStill(cell)) continue;
            atRest = 0;
            return false;
        }
        if (atRest++ == 0) stateAtRest = readState();
        if (atRest <= Half) return false;
        return atRest > 3 * Half || readState().Zip(stateAtRest!, IsUnchanged).All(unchanged => unchanged);

        static bool IsUnchanged(double now, double then) => Math.Abs(now - then) <= 1e-3 * Math.Abs(now) + 1e-9;
    }

    /// <summary>
    /// A flat signal is still when the first segment of the window holds nearly all its movement, as in an exponential approach
    /// or in the solver's jitter. Creeping through the ghost of a fold, which may be just as flat, spreads it over all four.
    /// </summary>
    private bool IsStill(int cell)
    {
        var (swing, seen) = (observation.SwingOf(cell, Half), observation.Watches[cell].Seen);
        if (!swing.IsFlat(seen.Size) || (seen.Size <= 100 * swing.Size && Elapsed < LongStillness)) return false;
        return swing.Size <= 1e-9 * Math.Max(swing.Magnitude, seen.Size)
            || observation.SwingOf(cell, 1, Half - 1).Size >= 0.5 * swing.Size;
    }

    private bool IsSteady(Activity[] activities, Rhythm rhythm, int window)
    {
        if (rhythm.Cells.All(cell => cell.Regime == Regime.Silent)) return false;
        bool manyCycles = rhythm.Cells.Zip(activities).Any(pair => Events(pair.First, pair.Second) >= Steadiness.Many);
        return Enumerable.Range(0, activities.Length).All(cell =>
            observation.Covers(cell, window, observation.SwingOf(cell, window))
            && KeepsRange(cell, window, manyCycles) && KeepsTime(rhythm.Cells[cell], activities[cell]));

        static int Events(CellRhythm cell, Activity activity) =>
            cell.Regime == Regime.Tonic ? cell.Spikes.Length : Math.Max(cell.Cycles.Length, activity.Waves.Count);
    }

    private bool KeepsTime(CellRhythm cell, Activity activity) => cell.Regime switch
    {
        Regime.Silent => cell.Spikes.Length == 0 && cell.Cycles.Length == 0,
        Regime.Subthreshold => Steadiness.OfIntervals(activity.Waves, 2, options.Precision),
        Regime.Tonic => Steadiness.OfIntervals(cell.Spikes, TonicIntervals, TonicPrecision * options.Precision),
        _ when cell.Period is not null => Steadiness.OfCycles(cell, options.Precision),
        _ => HasRecurringPauses(cell.Spikes) && Steadiness.OfIntervals(cell.Spikes, 4 * Steadiness.Many, options.Precision),
    };

    /// <summary>Chaotic spiking repeats its longest intervals; one pause among long bursts does not.</summary>
    private static bool HasRecurringPauses(IReadOnlyList<double> spikes)
    {
        double[] intervals = Series.Intervals(spikes);
        double longest = intervals.DefaultIfEmpty().Max();
        return intervals.Count(interval => interval > longest / 2) >= TonicIntervals;
    }

    /// <summary>A damped oscillation can keep its period exactly, and a silent cell can be on its way to a burst.</summary>
    private bool KeepsRange(int cell, int window, bool manyCycles)
    {
        var whole = observation.SwingOf(cell, window);
        if (whole.IsFlat(observation.Watches[cell].Seen.Size)) return true;
        // The later segments are the longer ones, so the split that comes nearest to halving the time is late in the window.
        int late = window == Half ? 2 : 3;
        var (before, after) = (observation.SwingOf(cell, window - late, late), observation.SwingOf(cell, late));
        double change = Math.Max(Math.Abs(after.Min - before.Min), Math.Abs(after.Max - before.Max)) / whole.Size;
        return change <= 10 * options.Precision
            || (manyCycles && change < 0.2 && !Trends(swing => swing.Min) && !Trends(swing => swing.Max));

        bool Trends(Func<Swing, double> edge)
        {
            double[] steps =
                Series.Intervals([.. Enumerable.Range(0, Half).Select(skipped => edge(observation.SwingOf(cell, 1, skipped)))]);
            return Math.Abs(steps.Sum(step => Math.Sign(step))) == steps.Length
                && Math.Abs(steps.Sum()) > 10 * options.Precision * whole.Size;
        }
    }

    /// <summary>The rhythm, when measuring it began, and why it is not a settled one if it is not.</summary>
    internal sealed record Verdict(Rhythm Rhythm, double Start, string? Doubt);
}
