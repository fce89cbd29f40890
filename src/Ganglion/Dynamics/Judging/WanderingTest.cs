namespace Ganglion.Dynamics;

/// <summary>
/// Judges a part that does not repeat. Once no state trends, the trajectory is pushed, and followed for as long again beside its
/// unpushed twin. If it still shows no trend, their separation tells chaos from quasiperiodic motion.
/// </summary>
internal sealed class WanderingTest(Trajectory trajectory, Section section, double precision)
{
    /// <summary>The returns of this later share of the run are compared.</summary>
    private const double Settling = 0.25;

    /// <summary>
    /// As shares of the returns' spread: the push, a separation that has kept small, and one that has forgotten it.
    /// </summary>
    private const double Push = 1e-3, Close = 0.05, Apart = 0.3;

    /// <summary>Between the second quarter and the last, a separation that grows in proportion to time grows 2.3 times.</summary>
    private const double MostGrowth = 4;

    /// <summary>A torus keeps its size this closely, and is this much wider than the solver's error could make it.</summary>
    private const double SameRange = 0.01, Thinnest = 1e-3;

    /// <summary>
    /// The twin's tolerance is this much tighter, so that a scatter which the solver's error causes shows itself.
    /// </summary>
    private const double Stricter = 10, MostStrictness = 1000;

    /// <summary>Noise can hold a system in one place for long, so a run with noise takes at least so many steps.</summary>
    private const int FewestNoisySteps = 200_000;

    private const int MostEffort = 4;

    private (double Start, double End, List<Return> Returns, List<Return> Of)? twin;
    private double nextTime;

    /// <summary>The state that last showed a trend.</summary>
    public int? Trending { get; private set; }

    /// <summary>Whether the last test found no trend.</summary>
    public bool IsSteady { get; private set; }

    /// <param name="scale">The sizes of the states.</param>
    /// <param name="mayPush">Whether the trajectory may be changed.</param>
    public async Procedure<AttractorVerdict?> Examine(StateScale scale, bool mayPush)
    {
        var lane = trajectory.Lane;
        if (lane.Time < nextTime || (section.Part.HasNoise && mayPush && lane.Steps < FewestNoisySteps)) return null;
        double since = trajectory.Origin + Settling * trajectory.Elapsed;
        var returns = section.Since(since);
        if (returns.Count < Stationarity.FewestReturns) return null;
        Trending = Stationarity.Trending(returns, scale, precision);
        IsSteady = Trending is null;
        var earlier = twin;
        (twin, nextTime) = (null, lane.Time + trajectory.Elapsed / 2);
        if (!IsSteady) return null;
        if (section.Part.HasNoise)
        {
            return new(AttractorKind.Stochastic, null, $"Noise drives it, and no state has shown a trend since t = {since:G4}.")
            {
                Since = scale.Stretch.Start,
            };
        }

        if (earlier is { } done && done.Of == section.Returns
            && Compare(done.Start, done.End, done.Returns, scale) is { } verdict)
        {
            return verdict;
        }

        if (!mayPush) return null;
        var here = section.Here(lane);
        var limit = new ExperimentLimit(
            nextTime =
                lane.Time + trajectory.Elapsed, MostEffort * (lane.Steps - trajectory.StepsAside), Stricter * lane.Strictness);
        var followed = await trajectory.Experiment(section, here, limit);
        await trajectory.Return();
        if (followed is not { Count: > 0 }) return null;
        twin = (here.Time, followed[^1].Time, followed, section.Returns);
        trajectory.Place(
            section.Part, scale.Pushed(here.State, Push * Stationarity.Spread(returns, scale), scale.RandomDirection(2)));
        section.Aim(lane);
        return null;
    }

    private static bool IsAlike(double a, double b) => Math.Min(a, b) >= Apart * Math.Max(a, b);

    /// <summary>
    /// Whether the twins parted at a steady rate, as on a torus whose frequencies the push has changed. They are then a quarter
    /// of the way apart after a quarter of the time, where exponential growth has hardly begun.
    /// </summary>
    private static bool GrowsSteadily(List<Return> returns, List<Return> others, StateScale scale, double apart)
    {
        const int FewestReturns = 16;
        const double Begun = 0.15;
        int parted = FewestReturns;
        while (parted < returns.Count && Around(parted) < apart) parted += parted / 8;
        return parted > FewestReturns && Around(Math.Min(parted, returns.Count) / 4) > Begun * apart;

        double Around(int index) => Stationarity.Separation(returns[(3 * index / 4)..(index + 1)], others, scale);
    }

    private AttractorVerdict? Compare(double start, double end, List<Return> others, StateScale scale)
    {
        var returns = section.Since(start).FindAll(each => each.Time <= end);
        int count = returns.Count;
        if (count < Stationarity.FewestReturns) return null;
        double spread = Stationarity.Spread(returns, scale);
        double late = Stationarity.Separation(returns[(3 * count / 4)..], others, scale) / spread;
        bool twinAgrees = IsAlike(Stationarity.Spread(others[(others.Count / 2)..], scale), spread)
            && IsAlike(Stationarity.Step(others, scale), Stationarity.Step(returns, scale)) && late < 1 / Apart;
        if (!twinAgrees)
        {
            trajectory.Lane.Strictness = Math.Min(MostStrictness, Stricter * trajectory.Lane.Strictness);
            return null;
        }

        double early = Stationarity.Separation(returns[(count / 4)..(count / 2)], others, scale) / spread;
        string steady = $"It never repeats, and no state shows a trend. "
            + $"Over {count} returns to a section, a push of {Push} of their spread";
        if (late > Apart && !GrowsSteadily(returns, others, scale, Apart * spread))
        {
            return new(AttractorKind.Chaotic, null, $"{steady} grew to {late:G2} of it.") { Since = start };
        }
        bool isTorus = late < Close && late <= MostGrowth * early && spread > Thinnest
            && !(Recurrence.Find(returns, scale, 0)?.Miss < Push * Close * spread)
            && Stationarity.RangeChange(section.Since(2 * start - end), scale, precision) < SameRange;
        return isTorus ? new(AttractorKind.Quasiperiodic, null, $"{steady} stayed small, at {late:G2}.") { Since = start } : null;
    }
}
