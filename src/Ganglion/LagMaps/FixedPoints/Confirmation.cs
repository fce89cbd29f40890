using Ganglion.Dynamics;
using Ganglion.Ensembles;

namespace Ganglion.LagMaps;

/// <summary>What became of a locked rhythm when the judge followed the whole state on from it.</summary>
/// <param name="Candidate">The rhythm that the lags showed.</param>
/// <param name="End">The rhythm in which it ends, which is the candidate if that holds; null if that is not known.</param>
/// <param name="WasPushed">Whether it left only because it is unstable, so that another push might lead elsewhere.</param>
internal sealed record Confirmation(Attractor Candidate, Attractor? End, bool WasPushed)
{
    /// <summary>
    /// Of the judge's usual work, which makes about a second. A rhythm that lasts so long with no drift counts.
    /// </summary>
    private const double Effort = 0.2;

    /// <summary>A period that moves by more than this share was not the attractor's.</summary>
    private const double SamePeriod = 2e-3;

    /// <summary>Lags can stand still while a slow state drifts, or while the spikes sit on an unstable cycle.</summary>
    public static Confirmation[] Of(Network network, IReadOnlyList<Attractor> candidates, Execution execution)
    {
        if (candidates.Count == 0) return [];
        AttractorTrial[] trials =
        [
            .. candidates.Select(each => new AttractorTrial(network.Judged, [], each.At.State, new JudgeOptions
            {
                Precision = StopRule.Resolution / 2,
                FirstCheckpoint = 2 * (each.Period ?? network.Period),
                Effort = Effort,
            })
            { StartTime = each.At.Time }),
        ];
        Ensemble.Run(network.Judged.Engine, trials, execution);

        var ends = new Attractor?[trials.Length];
        var stop = new StopOptions(MapOptions.DefaultMaxCycles) { KeepsOrbit = true };
        Ensemble.Run(
            network.FineEngine,
            trials.Index().Where(trial => trial.Item.Verdict is { IsUnstable: false, IsDrifting: false }).Select(trial =>
                new SettlingTrial(
                    network, new TimedState(trial.Item.Outcome.State, trial.Item.Outcome.Time), stop,
                    ending => ends[trial.Index] = ending.Traced)),
            execution);
        return
        [
            .. candidates.Select((candidate, i) => new Confirmation(
                candidate, AreSame(candidate, ends[i]) ? candidate : ends[i],
                trials[i].Verdict is { Departure: not null } or { IsUnstable: true })),
        ];
    }

    private static bool AreSame(Attractor candidate, Attractor? end) => end is not null
        && candidate.Holds(end.Pattern, end.Orbit.Last)
        && (candidate.Pattern.IsBlurred || !(Math.Abs(end.Period / candidate.Period - 1 ?? 0) > SamePeriod));
}
