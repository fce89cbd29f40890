using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Models;

namespace Ganglion.LagMaps;

/// <summary>
/// The attractors and unstable fixed points of one map. A trajectory that seems to have locked counts only once it has been
/// shown to be on an attractor there; one that has stalled at a saddle, or in the ghost of one, is run on.
/// </summary>
internal sealed class AttractorSet(Network network, Execution execution)
{
    private const double Stalled = 2e-5; // Lags that move less in a whole second run are held by the error of the solver.

    /// <summary>More attractors than this are a continuum, or finer structure than a map can show.</summary>
    private const int MostAttractors = 400;

    private const double MostRoom = 0.02;
    private const int MostAtOnce = 64, ShortestRerun = 60;

    private readonly List<Attractor> attractors = [];
    private readonly List<FixedPoint> unstable = [];

    /// <summary>The locked rhythms that turned out not to last.</summary>
    private readonly List<Confirmation> refuted = [];

    public IReadOnlyList<Attractor> Attractors => attractors;

    public IReadOnlyList<FixedPoint> Unstable => unstable;

    public IEnumerable<FixedPoint> FixedPoints => attractors.Select(each => each.Refined).OfType<FixedPoint>().Concat(unstable);

    /// <summary>A distance from a fixed point within which no other is near, up to a limit.</summary>
    public double RoomAround(FixedPoint point) => FixedPoints.Where(other => !ReferenceEquals(other, point))
        .Select(other => 0.4 * Torus.Distance(other.Lags.AsSpan(), point.Lags.AsSpan())).Append(MostRoom).Min();

    public AttractorSet Copy(Execution current)
    {
        var copy = new AttractorSet(network, current);
        copy.attractors.AddRange(attractors);
        copy.unstable.AddRange(unstable);
        copy.refuted.AddRange(refuted);
        return copy;
    }

    /// <summary>Adds the fixed points that Newton's method finds from some states.</summary>
    public void Search(IEnumerable<TimedState> seeds)
    {
        var points = FixedPointSearch.Near(network, seeds, execution).OfType<FixedPoint>().ToLookup(IsStable);
        foreach (var point in points[false])
        {
            if (!IsAtUnstable(point.Lags.AsSpan())) unstable.Add(point);
        }
        Admit(points[true].Select(point => point.ToAttractor()));
    }

    /// <summary>
    /// Adds the locked rhythm that the judge finds from one state, so that other starts need only come near it.
    /// </summary>
    public void Discover(TimedState start)
    {
        const double Effort = 0.1; // Of the judge's usual work: a dozen costly cycles.
        var found = network.Follower.Follow([start], Effort, execution)[0];
        if (found is not { Verdict: { IsDrifting: false, IsUnstable: false } }
            || MeasuredLags.Of(found) is not { IsCurve: false } end)
        {
            return;
        }
        if (found.Verdict.IsRegular) Add(end);
        else Admit([end]);
    }

    /// <summary>Adds the mirror images of the fixed points that are known.</summary>
    public void Complete(Symmetry[] symmetries)
    {
        var tried = new List<double[]>();
        for (int before = -1; before < FixedPoints.Count() && FixedPoints.Count() < MostAttractors;)
        {
            before = FixedPoints.Count();
            tried.AddRange(FixedPoints.Select(point => point.Lags.ToArray()));
            var seeds = new List<TimedState>();
            foreach (var (point, symmetry) in FixedPoints.SelectMany(_ => symmetries, (point, symmetry) => (point, symmetry)))
            {
                double[] image = Torus.Image([.. point.Lags], symmetry);
                if (tried.Exists(lags => Torus.Distance(lags, image) <= 2 * StopRule.Resolution)) continue;
                tried.Add(image);
                seeds.Add(point.At with { State = symmetry.Apply(point.At.State) });
            }
            Search(seeds);
        }
    }

    /// <summary>Adds the unstable point that each small circle goes round.</summary>
    public void SearchInsideCircles()
    {
        if (!network.Parts.IsAutonomous || network.Protocol is not OrbitStarts) return;
        var circles = attractors.Where(each => each is { IsClosed: true, Pattern: { Kind: RhythmKind.Jitter, AllBurst: true } });
        Search(network.Protocol.At([.. circles.Select(circle => circle.Orbit.Mean().Last.ToArray())], execution));
    }

    /// <summary>Follows trajectories side by side.</summary>
    public Ending[] Follow(IReadOnlyList<TimedState> origins, Func<int, StopOptions> stop, bool finely = false)
    {
        var endings = new Ending[origins.Count];
        var trials = origins.Select((origin, index) =>
            new SettlingTrial(network, origin, stop(index), ending => endings[index] = ending));
        Ensemble.Run(finely ? network.FineEngine : network.Engine, trials, execution);
        return endings;
    }

    /// <summary>Gives each ending its attractor, adding those that are new, or marks it unresolved.</summary>
    /// <param name="endings">They are replaced in place.</param>
    /// <param name="stop">How to run on those that settled too early, within its limit of cycles.</param>
    public void Resolve(Ending[] endings, StopOptions stop)
    {
        var pending = Enumerable.Range(0, endings.Length).Where(index => IsPending(endings[index])).ToList();
        while (pending.Count > 0)
        {
            Confirm(endings, pending, stop);
            pending.RemoveAll(index => !IsPending(endings[index]));
            RunOn(endings, [.. pending.Where(index => endings[index].Cycles < stop.MaxCycles)], stop);
            foreach (int index in pending.Where(index => IsPending(endings[index]) && endings[index].Cycles >= stop.MaxCycles))
            {
                endings[index] = Matched(endings[index]) is { Attractor: not null } found ? found : Unresolved(endings[index]);
            }
            pending.RemoveAll(index => !IsPending(endings[index]));
        }
    }

    private static bool IsSamePoint(FixedPoint point, Attractor attractor) =>
        attractor.Pattern.IsOneToOne && attractor.IsWithin(StopRule.Resolution / 4, point.Lags.AsSpan());

    private static bool IsStable(FixedPoint point) => point.Kind == FixedPointKind.Stable;

    private static bool IsPending(Ending ending) => ending is { Status: StartStatus.Settled, Attractor: null };

    private static Ending Unresolved(Ending ending) => ending with { Status = StartStatus.Unresolved };

    private static bool AreAlike(Ending a, Ending b) =>
        a.Pattern!.Kind == b.Pattern!.Kind && a.Pattern.Regimes.SequenceEqual(b.Pattern.Regimes)
        && (a.Pattern.Kind != RhythmKind.Locked || Torus.Distance(a.Lags, b.Lags) < StopRule.Resolution / 2);

    private Ending Matched(Ending ending)
    {
        int found = attractors.FindIndex(attractor => attractor.Holds(ending.Pattern!, ending.Lags));
        if (found < 0
            && refuted.Find(each => !each.WasPushed && each.Candidate.Holds(ending.Pattern!, ending.Lags))?.End is { } end)
        {
            found = attractors.FindIndex(attractor => attractor.Holds(end.Pattern, end.Orbit.Last));
        }
        return found < 0 ? ending : ending with { Attractor = found };
    }

    private bool IsAtUnstable(ReadOnlySpan<double> lags)
    {
        foreach (var point in unstable)
        {
            if (Torus.Distance(point.Lags.AsSpan(), lags) <= StopRule.Resolution) return true;
        }
        return false;
    }

    /// <summary>
    /// Adds what the lags are evidence enough for, and the end of each other locked rhythm that is new.
    /// </summary>
    private void Admit(IEnumerable<Attractor> candidates)
    {
        var fresh = new List<Attractor>();
        foreach (var candidate in candidates)
        {
            var known = attractors.Concat(fresh).Concat(refuted.Select(each => each.Candidate));
            if (candidate.IsCurve || (candidate.Pattern.AllBurst && network.LagsSuffice)) Add(candidate);
            else if (attractors.Count + fresh.Count >= MostAttractors) break;
            else if (!known.Any(each => each.Holds(candidate.Pattern, candidate.Orbit.Last))) fresh.Add(candidate);
        }
        var judged = Confirmation.Of(network, fresh, execution).ToLookup(each => !each.IsRefuted);
        foreach (var confirmed in judged[true].Select(each => each.Candidate))
        {
            // The lags alone can make a rhythm seem unstable, where slow states outlast a cycle.
            if (confirmed.Signature!.Onsets is not null) unstable.RemoveAll(point => IsSamePoint(point, confirmed));
            Add(confirmed);
        }
        refuted.AddRange(judged[false]);

        var ends = judged[false].Select(each => each.End).OfType<Attractor>().ToLookup(end => SuitsNewton(end.Pattern));
        var refined = FixedPointSearch.Near(network, ends[true].Select(end => end.At), execution);
        foreach (var (end, point) in ends[true].Zip(refined))
        {
            Add(point is not null && IsStable(point) ? point.ToAttractor() with { Signature = end.Signature } : end);
        }
        foreach (var end in ends[false]) Add(end);
    }

    private bool SuitsNewton(Pattern? pattern) => pattern is { IsOneToOne: true, IsBlurred: false } && network.Parts.IsAutonomous
        && !network.FavoursFewStarts;

    private void Add(Attractor attractor)
    {
        if (attractors.Count < MostAttractors && !attractors.Any(known => known.Holds(attractor.Pattern, attractor.Orbit.Last)))
        {
            attractors.Add(
                attractor with { Refined = attractor.Refined ?? (network.Parts.IsAutonomous ? attractor.WholeCycle : null) });
            string name = RhythmShape.Of(attractor, [.. network.Model.Cells.Select(cell => cell.Name)]).Name;
            execution.Progress?.Report(new JobProgress($"Found {name}", 0, null));
        }
    }

    /// <summary>Examines one of each group of like endings, until each has its attractor or has had its turn.</summary>
    private void Confirm(Ending[] endings, List<int> pending, StopOptions stop)
    {
        var waiting = new List<int>(pending);
        for (int examined = 0; ; examined += MostAtOnce)
        {
            foreach (int index in pending.Where(index => IsPending(endings[index]))) endings[index] = Matched(endings[index]);
            waiting.RemoveAll(index => !IsPending(endings[index]));
            if (waiting.Count == 0 || examined > 2 * MostAttractors) return;

            var leaders = new List<Ending>();
            foreach (var ending in waiting.Select(index => endings[index]))
            {
                if (leaders.Count < MostAtOnce && !leaders.Any(leader => AreAlike(leader, ending))) leaders.Add(ending);
            }
            Examine(leaders, stop);
            // Curves are told apart only by tracing them, so the rest of a curve's group keep their turn.
            waiting.RemoveAll(index => leaders.Any(leader => leader.Pattern!.Kind == RhythmKind.Locked
                ? AreAlike(leader, endings[index])
                : ReferenceEquals(leader, endings[index])));
        }
    }

    private void Examine(List<Ending> leaders, StopOptions stop)
    {
        var byNewton = leaders.ToLookup(leader => SuitsNewton(leader.Pattern));
        Search(byNewton[true].Select(leader => leader.At));
        var again = new StopOptions(Math.Max(stop.MaxCycles, MapOptions.DefaultMaxCycles))
        {
            MinCycles = ShortestRerun,
            KeepsOrbit = true,
        };
        var traced =
            Follow([.. byNewton[false].Where(leader => leader.Traced is null).Select(leader => leader.At)], _ => again);
        Admit(byNewton[false].Concat(traced).Select(ending => ending.Traced).OfType<Attractor>());
    }

    /// <summary>
    /// Runs each on for as long again, and more accurately, since the solver's own error can hold a very slow trajectory.
    /// One that still does not move has stalled, or sits where the map is not smooth.
    /// </summary>
    private void RunOn(Ending[] endings, List<int> early, StopOptions stop)
    {
        var later = Follow([.. early.Select(index => endings[index].At)], position =>
        {
            int spent = endings[early[position]].Cycles;
            return stop with
            {
                MaxCycles = stop.MaxCycles - spent,
                MinCycles = Math.Max(ShortestRerun, spent),
                KeepsOrbit = true,
            };
        }, finely: true);
        foreach (var (index, next) in early.Zip(later))
        {
            var before = endings[index];
            endings[index] = next with
            {
                Cycles = before.Cycles + Math.Max(1, next.Cycles),
                Path = [.. before.Path, .. next.Path],
            };
            if (!IsPending(next) || next.Pattern!.Kind != RhythmKind.Locked || Torus.Distance(next.Lags, before.Lags) > Stalled)
            {
                continue;
            }
            if (!network.LagsSuffice || !IsAtUnstable(next.Lags)) Admit([next.Traced!]);
            if (endings[index].Cycles > 8 * ShortestRerun && Matched(next).Attractor is null)
            {
                endings[index] = Unresolved(endings[index]);
            }
        }
    }
}
