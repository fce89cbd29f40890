using Ganglion.Attractors;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

internal enum PathDetail { None, Outline, EveryCycle }

/// <summary>How far to follow a trajectory, and what to keep of it.</summary>
/// <param name="MaxCycles">When to give up.</param>
internal sealed record StopOptions(int MaxCycles)
{
    /// <summary>Nothing is judged before this cycle.</summary>
    public int MinCycles { get; init; } = 2;

    /// <summary>What may end it before it has settled by itself.</summary>
    public ShortCuts? ShortCuts { get; init; }

    public PathDetail Path { get; init; }

    /// <summary>How much of the torus an outline is drawn in.</summary>
    public double WindowWidth { get; init; } = 1;

    public bool KeepsOrbit { get; init; }
}

/// <summary>Follows one trajectory until its rhythm is known. Its result depends on no other trial.</summary>
internal sealed class SettlingTrial(Network network, TimedState origin, StopOptions stop, Action<Ending> done)
    : BurstTrial(network, origin, stop.MaxCycles + 2)
{
    /// <summary>
    /// The periods that a cell must go without a burst to count as silent; in a long run, half of it, up to the second.
    /// </summary>
    private const double ShortestSilence = 24, LongestSilence = 200;

    private const int LongestRepeat = 24;

    private readonly LagSeries lags = new(network.Dimension);
    private int checkpoint = stop.MinCycles;
    private Attractor? settled;
    private ShortCut? shortCut;

    public override void Start(Lane lane)
    {
        base.Start(lane);
        lane.SampleAt = Origin.Time + Math.Max(1.2 * ShortestSilence, stop.MinCycles + 2) * Network.Period;
    }

    /// <summary>A silent cell leaves the lags undefined, so it is looked for by the clock.</summary>
    public override void Sampled(Lane lane)
    {
        lane.SampleAt = Origin.Time + 1.25 * (lane.Time - Origin.Time);
        settled = JudgeSilence(lane);
        if (settled is not null) lane.Finish();
    }

    public override void Ended(Outcome outcome)
    {
        var end = new TimedState(outcome.State, outcome.Time);
        var status = !outcome.Succeeded ? StartStatus.Failed
            : settled is not null ? StartStatus.Settled
            : shortCut?.Status ?? StartStatus.Unresolved;
        var last = settled?.Orbit ?? lags;
        int cycles = settled?.Pattern.AllBurst == false
            ? (int)((outcome.Time - Origin.Time) / (settled.Period ?? Network.Period))
            : lags.Count;
        done(new Ending(status, cycles, last.Count > 0 ? Torus.Wrap(last.Last) : [], end)
        {
            Pattern = settled?.Pattern,
            Attractor = shortCut?.Attractor,
            Path = Path(),
            Message = outcome.Message,
            LastCycle = Log.Cycles > 1 ? Log.MeanPeriod(0, 1) : null,
            Traced = stop.KeepsOrbit && settled is not null ? settled with { At = end } : null,
        });
    }

    protected override void BurstBegan(Lane lane)
    {
        Span<double> latest = stackalloc double[lags.Dimension];
        while (lags.Count < stop.MaxCycles && Log.TryLags(0, lags.Count + 1, latest)) lags.Add(latest);
        if (lags.Count >= Math.Min(checkpoint, stop.MaxCycles))
        {
            checkpoint = StopRule.NextCheckpoint(lags.Count);
            shortCut = stop.ShortCuts?.Find(lags, Log);
            if (shortCut is null && StopRule.Judge(lags, Network.MayJitter) is { } limit)
            {
                settled = Describe(lags, limit, Pattern.FixedPoint(Network.Cells).Regimes);
            }
            if (shortCut is not null || settled is not null || lags.Count >= stop.MaxCycles) lane.Finish();
        }
        else if (Log.Cycles > stop.MaxCycles + LongestRepeat)
        {
            settled = JudgeSilence(lane);
            lane.Finish();
        }
    }

    private Attractor? JudgeSilence(Lane lane)
    {
        double since = lane.Time
            - Math.Clamp((lane.Time - Origin.Time) / 2, ShortestSilence * Network.Period, LongestSilence * Network.Period);
        if (since < Origin.Time) return null;
        var regimes = new Regime[Network.Cells];
        for (int cell = 0; cell < regimes.Length; cell++) regimes[cell] = Log.RegimeOf(cell, since, lane.Time);
        if (Array.TrueForAll(regimes, regime => regime == Regime.Bursting)) return null;

        var rest = new LagSeries(lags.Dimension);
        var latest = new double[lags.Dimension];
        int reference = Array.IndexOf(regimes, Regime.Bursting);
        if (reference < 0)
        {
            rest.Add(latest);
            return new Attractor(new Pattern(RhythmKind.Locked, regimes, [], latest), rest, Origin, null, Log.Durations);
        }
        for (int cycle = 1; Log.TryLags(reference, cycle, latest, regimes); cycle++) rest.Add(latest);
        return rest.Count > 0 && StopRule.Judge(rest, Network.MayJitter) is { } limit ? Describe(rest, limit, regimes) : null;
    }

    /// <summary>Null for lags that have locked while the bursts do not repeat, as when one cell is dying away.</summary>
    private Attractor? Describe(LagSeries series, Limit limit, Regime[] regimes)
    {
        int reference = Array.IndexOf(regimes, Regime.Bursting), stride = limit.IsBlurred ? 1 : limit.Length, cycles = stride;
        double[][]? onsets = [];
        if (limit.Kind == RhythmKind.Locked)
        {
            while ((onsets = Log.Repeat(cycles, reference, regimes)) is null && cycles < LongestRepeat) cycles += stride;
        }

        // Periods that jitter never repeat, so the bursts are counted.
        bool jitters = (onsets is null || limit.Spread.Length > 0) && Network.MayJitter
            && Log.KeepsCount(Math.Max(limit.Length, LongestRepeat / 2), reference, regimes);
        if (jitters) (onsets, cycles) = ([], Math.Max(limit.Length, LongestRepeat / 2));
        if (onsets is null) return null;
        int[] bursts = jitters
            ? Array.ConvertAll(regimes, regime => regime == Regime.Bursting ? 1 : 0)
            : Array.ConvertAll(onsets, each => each.Length);
        var pattern = new Pattern(limit.Kind, regimes, bursts, limit.Drift) { IsBlurred = limit.IsBlurred || jitters };
        var orbit = series.From(series.Count - limit.Length);
        double period = Log.MeanPeriod(reference, Math.Max(cycles, limit.Length));
        return new Attractor(pattern, limit.IsBlurred ? orbit.Mean() : orbit, Origin, period, Log.Durations)
        {
            IsClosed = limit.IsClosed,
            Onsets = onsets,
            Spread = jitters ? series.Spread(Math.Max(0, series.Count - cycles)) : limit.Spread,
        };
    }

    private double[][] Path()
    {
        if (stop.Path != PathDetail.Outline) return stop.Path == PathDetail.None ? [] : [.. lags.Wrapped()];
        var ahead = shortCut?.Status == StartStatus.Forecast ? stop.ShortCuts!.Forecast!.PathFrom(lags.Last).Wrapped() : [];
        return LagSeries.Outline(lags.Wrapped().Concat(ahead), stop.WindowWidth);
    }
}
