using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>Turns the endings of the starts by lag into a map, and adds what random states and symmetry find.</summary>
internal sealed class MapAssembly(Model model, MapPlan plan, Execution execution)
{
    private readonly MappedCircuit circuit = plan.Circuit;
    private readonly MapOptions options = plan.Options;

    public LagMap Of(Ending[] endings)
    {
        if (endings.Length > 0 && Array.TrueForAll(endings, ending => ending.Status == StartStatus.Failed))
        {
            throw new ComputationException(endings[0].Message);
        }

        execution.Progress?.Report(new JobProgress("Confirming the rhythms", 0, null));
        string[] cells = [.. circuit.Model.Cells.Select(cell => cell.Name)];
        var known = plan.Survey?.Known.Copy(execution);
        var symmetries = options.NeedsLags ? [] : Symmetry.Of(circuit.Model);
        known?.Resolve(endings, plan.Stop! with { Path = options.KeepTrajectories ? PathDetail.EveryCycle : PathDetail.None });
        known?.SearchInsideCircles();
        known?.Complete(symmetries);
        int reachable = known?.Attractors.Count ?? 0;

        var census = new StateCensus(circuit, known, plan.Stop, execution)
        {
            NearestStart = options is { Grid: not null, NeedsLags: false }
                ? lags => endings[Enumerable.Range(0, endings.Length).MinBy(i => Torus.Distance(plan.Starts[i], lags))].Attractor
                : null,
        };
        if ((options.States ?? (options.NeedsLags ? 0 : 1)) > 0)
        {
            census.Take(options.States);
            known?.Complete(symmetries);
            census.Complete(symmetries);
        }
        var byLags = known is null ? [] : RhythmGrouping.Of(known, endings, options, cells, reachable);
        var named = RhythmGrouping.WithStates(
            byLags.Select(each => (known!.Attractors[each.Key], each.Value)),
            (census.Ends.Count > 0 ? known?.Attractors ?? [] : []).Concat(census.Others), census.Ends, cells, circuit.Legs);
        var lagNames = byLags.Values.Select(rhythm => rhythm.Name).ToHashSet();
        ImmutableArray<MapRhythm> all =
        [
            .. named.Values.DistinctBy(rhythm => rhythm.Name).OrderBy(rhythm => !lagNames.Contains(rhythm.Name))
                .ThenByDescending(rhythm => lagNames.Contains(rhythm.Name) ? rhythm.BasinShare : rhythm.StateShare)
                .ThenBy(rhythm => rhythm.Name, StringComparer.Ordinal),
        ];

        var unstable = known is null ? [] : Unstable(known);
        var solver = (circuit.Network?.Engine ?? circuit.Follower.Meter.Engine).Settings;
        return new LagMap(circuit.Model, options with { Solver = solver, States = census.Ends.Count, Legs = circuit.Legs })
        {
            Circuit = circuit.Whole,
            Rules = [.. circuit.Network?.Rules ?? circuit.Model.Cells.Select(cell => cell.Rule)],
            StartedByRelease = circuit.Network?.Protocol is ReleaseStarts,
            Rhythms = known is null ? all : all[..lagNames.Count],
            Attractors = all,
            Box = census.Ends.Count > 0 ? circuit.Box.Ranges : [],
            UndecidedShare = (double)census.Ends.Count(end => end is null) / Math.Max(1, census.Ends.Count),
            Identify = end => census.Identify(end) is { } found ? named.GetValueOrDefault(found) : null,
            Unstable = unstable,
            Separatrices = plan.Survey?.Field is { } field
                ? [.. unstable.SelectMany(point => Separatrices.Of(field, point)).Select(Frozen)]
                : [],
            Starts =
            [
                .. plan.Starts.Zip(endings, (lags, ending) =>
                    StartOf(lags, ending, ending.Attractor is { } index ? named[known!.Attractors[index]] : null)),
            ],
            Notes = [.. Notes(endings, all)],
        };
    }

    private static ImmutableArray<ImmutableArray<double>> Frozen(double[][] path) =>
        [.. path.Select(point => point.ToImmutableArray())];

    private ImmutableArray<FixedPoint> Unstable(AttractorSet known) =>
    [
        .. known.Unstable.Where(point => options.Window!.Contains(point.Lags))
            .Where(point => point.Kind != FixedPointKind.Saddle || plan.Survey!.Field?.Resolves(point) != false)
            .Where(point =>
                !known.Attractors.Any(each => each.Pattern.IsBlurred && each.IsWithin(each.Reach, point.Lags.AsSpan())))
            .OrderBy(point => point.Kind).ThenBy(point => Math.Round(point.Lags[0], 3)).ThenBy(point => point.Lags[^1]),
    ];

    private MapStart StartOf(double[] lags, Ending ending, MapRhythm? rhythm)
    {
        var final = options.Cycles is null && ending.Status != StartStatus.Settled && rhythm is not null ? rhythm.Lags
            : ending.Lags.Length == 0 ? [.. new double?[lags.Length]]
            : [.. RhythmShape.Defined(ending.Lags, ending.Pattern)];
        return new MapStart([.. lags], final, ending.Cycles, ending.Status, rhythm, Frozen(ending.Path));
    }

    private IEnumerable<string> Notes(Ending[] endings, ImmutableArray<MapRhythm> all)
    {
        const int MostNamed = 8;
        if (circuit.Idle is [_, ..] idle)
        {
            yield return $"Only the lags of {string.Join(", ", circuit.Model.Cells.Select(cell => cell.Name))} count, since "
                + $"{string.Join(", ", idle.Take(MostNamed))}{(idle.Length > MostNamed ? " and others" : "")} never burst. "
                + "--cells chooses others.";
        }
        if (circuit.Obstacle is { } obstacle && circuit.Model.Cells.Length > 1)
        {
            yield return $"There are no starts by lag, only random states. {obstacle}";
        }
        foreach (var rhythm in all.Where(each =>
            each.Attractor.Refined is null && each.Attractor.Signature?.Verdict.IsNeutral == true))
        {
            if (options.States == 0 || circuit.Box.HasConservedSums) break;
            yield return $"A push does not die away on {rhythm.Name}, so it stands for a whole family.";
        }
        if (!model.Stimuli.IsEmpty) yield return "The model's stimuli are left out of the map.";
        if (!model.Noises.IsEmpty) yield return "The model's noise is left out of the map: each random number has its mean.";
        if (circuit.Network is { Parts.IsAutonomous: false })
        {
            yield return "The equations read the time or the past, so every start was followed to its end, "
                + "and there are no multipliers.";
        }
        if (endings.Where(ending => ending.Status == StartStatus.Failed).ToList() is [var first, ..] failed)
        {
            yield return $"The solver failed from {failed.Count:N0} of the starts. The first: {first.Message}";
        }
    }
}
