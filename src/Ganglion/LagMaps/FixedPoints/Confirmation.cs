using Ganglion.Attractors;
using Ganglion.Ensembles;

namespace Ganglion.LagMaps;

/// <summary>What became of a locked rhythm when the judge followed the whole state on from it.</summary>
/// <param name="Candidate">The rhythm that the lags showed.</param>
internal sealed record Confirmation(Attractor Candidate)
{
    /// <summary>
    /// Of the judge's usual work, which makes about a second. A rhythm that lasts so long with no drift counts.
    /// </summary>
    private const double Effort = 0.2;

    /// <summary>However costly they are, it must last about so many cycles.</summary>
    private const int FewestCycles = 24;

    /// <summary>A period that moves by more than this share was not the attractor's.</summary>
    private const double SamePeriod = 2e-3;

    public bool IsRefuted { get; private init; }

    /// <summary>The rhythm in which a refuted one ends, if that is known.</summary>
    public Attractor? End { get; private init; }

    /// <summary>Whether it left only because it is unstable, so that another push might lead elsewhere.</summary>
    public bool WasPushed { get; private init; }

    /// <summary>Lags can stand still while a slow state drifts, or while the spikes sit on an unstable cycle.</summary>
    public static Confirmation[] Of(Network network, IReadOnlyList<Attractor> candidates, Execution execution)
    {
        if (candidates.Count == 0) return [];
        double effort = Dynamics.Judge.EffortFor(FewestCycles * network.CycleSteps, network.FineEngine);
        // Newton's method has shown that the lags are stable, and whatever else could leave is fast, so would do so soon.
        bool isRefined = network.HasNoSlowState && candidates.All(each => each.Refined is not null);
        effort = isRefined ? 2 * effort : Math.Max(Effort, effort);
        var judged = network.Follower.Follow([.. candidates.Select(each => each.At)], effort, execution);
        var ends = Array.ConvertAll(judged, each =>
            each?.Verdict is { IsUnstable: false, IsDrifting: false } ? MeasuredLags.Of(each) : null);

        // A run with no verdict that has left a steady candidate may only be passing slowly, so it shows no rhythm of its own.
        for (int i = 0; i < ends.Length; i++)
        {
            bool isPassing = ends[i] is { IsCurve: false, Signature.Verdict.Kind: Dynamics.AttractorKind.Undecided }
                && candidates[i] is { Pattern.AllBurst: true, Spread.Length: 0 };
            if (isPassing && !AreSame(candidates[i], ends[i])) ends[i] = null;
        }

        // Lags that keep moving have to be traced.
        var stop = new StopOptions(MapOptions.DefaultMaxCycles) { KeepsOrbit = true };
        SettlingTrial[] tracing =
        [
            .. ends.Index().Where(end => end.Item is { IsCurve: true })
                .Select(end => new SettlingTrial(network, end.Item!.At, stop, ending => ends[end.Index] = ending.Traced)),
        ];
        if (tracing.Length > 0) Ensemble.Run(network.FineEngine, tracing, execution);
        return
        [
            .. candidates.Select((candidate, i) => AreSame(candidate, ends[i])
                ? new Confirmation(candidate is { Spread.Length: > 0, Signature: not null }
                    ? ends[i]!
                    : candidate with { Signature = judged[i] })
                : new Confirmation(candidate)
                {
                    IsRefuted = true,
                    End = ends[i],
                    WasPushed = judged[i]?.Verdict is { Departure: not null } or { IsUnstable: true },
                }),
        ];
    }

    private static bool AreSame(Attractor candidate, Attractor? end) => end is not null
        && candidate.Holds(end.Pattern, end.Orbit.Last)
        && !(candidate.Spread.Length > 0 && end.Signature?.Onsets is not null)
        && (candidate.Pattern.IsBlurred || end.Pattern.IsBlurred
            || !(Math.Abs(end.Period / candidate.Period - 1 ?? 0) > SamePeriod));
}
