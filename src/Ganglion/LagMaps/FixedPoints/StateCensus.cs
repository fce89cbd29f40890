using Ganglion.Attractors;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Models;

namespace Ganglion.LagMaps;

/// <summary>
/// Follows random states to their attractors, in batches, for as long as those bring something new. A start that the lags soon
/// show to be on a known rhythm needs no more; the judge follows the others.
/// </summary>
internal sealed class StateCensus(MappedCircuit circuit, AttractorSet? known, StopOptions? stop, Execution execution)
{
    private const int Batch = 32, MostStates = 512, MostAttractors = 400;

    /// <summary>The fewest starts: beside starts by lag that are costly, beside cheap ones, and alone likewise.</summary>
    private const int FewestCostly = 16, FewestBesideLags = 64, FewestCostlyAlone = 128, FewestAlone = 256;

    /// <summary>The instructions after which no more batches are begun, by default: some seconds.</summary>
    private const double Work = 4e10;

    /// <summary>
    /// Shares of the judge's usual work: for every start, and again for the first few that it leaves undecided.
    /// </summary>
    private const double FirstEffort = 0.05, SecondEffort = 0.5;

    private const int MostSecondTries = 16;

    /// <summary>
    /// A start has forgotten its state after the first number of cycles, and goes to the judge after the second.
    /// </summary>
    private const int FewestCycles = 2, MostCycles = 600;

    /// <summary>
    /// Where the lags stand for the state, one that still bursts after so many cycles is just another start by lag.
    /// </summary>
    private const int CyclesToOrbit = 8;

    /// <summary>
    /// Rhythms with the same lags are different ones if their periods differ by this share, or the second if they jitter.
    /// </summary>
    private const double SamePeriod = 0.03, SameJitteringPeriod = 0.2;

    private readonly List<Attractor> others = [];
    private readonly List<Attractor?> ends = [];
    private double work;
    private int secondTries;

    /// <summary>The attractors that the lags cannot reach, or cannot tell from another.</summary>
    public IReadOnlyList<Attractor> Others => others;

    /// <summary>Where each random state ended; null if that was not decided.</summary>
    public IReadOnlyList<Attractor?> Ends => ends;

    /// <summary>The attractor of the start by lag that is nearest to some lags, if those starts are dense.</summary>
    public Func<double[], int?>? NearestStart { get; init; }

    private IEnumerable<Attractor> All => (known?.Attractors ?? []).Concat(others);

    /// <summary>How far each cell's voltage can range.</summary>
    public double[] Scales => field ??= [.. circuit.Model.Cells.Select(cell =>
        circuit.Model.StateNames.IndexOf(cell.Voltage.Name) is >= 0 and var state
            ? circuit.Box.Ranges[state].High - circuit.Box.Ranges[state].Low
            : All.Select(each => each.Signature?.Measurement.Rhythm[cell.Name].MaxVoltage ?? 0).Append(1).Max(Math.Abs))];

    /// <param name="count">How many states; by default in proportion to what they find and what they cost.</param>
    public void Take(int? count)
    {
        int fewest = circuit.Network is null ? FewestAlone : circuit.Network.IsCostly ? FewestCostly : FewestBesideLags;

        // The model's own start comes first, so that the rhythm which a run shows is never missing.
        if (circuit.Network is null)
        {
            Judge([new(circuit.Follower.Meter.Engine.System.Equations.InitialState(), circuit.Model.Schedule.Start)]);
        }
        int Fewest() => work < Work / 8 ? fewest : Math.Min(fewest, FewestCostlyAlone);
        for (int lastNew = 0; ends.Count < (count ?? Math.Clamp(2 * lastNew, Fewest(), MostStates))
            && (count is not null || work < Work);)
        {
            int before = All.Count(), size =
                Math.Min(ends.Count == 0 && known is not null ? fewest : Batch, (count ?? MostStates) - ends.Count);
            execution.Progress?.Report(new JobProgress("Starting from random states", ends.Count, count));
            ends.AddRange(Follow([.. Enumerable.Range(ends.Count, size).Select(circuit.RandomStart)]));
            if (All.Count() > before) lastNew = ends.Count;
        }
    }

    /// <summary>Adds the mirror images of the attractors that are not fixed points of the lags.</summary>
    public void Complete(Symmetry[] symmetries)
    {
        var done = new HashSet<Attractor>(ReferenceEqualityComparer.Instance);
        while (All.Where(each => each.Refined is null && done.Add(each)).ToList() is [_, ..] fresh && done.Count < MostAttractors)
        {
            var images = fresh.SelectMany(_ => symmetries, (each, symmetry) => (each, symmetry))
                .Where(pair => !IsKnownImage(pair.each, pair.symmetry));
            Follow([.. images.Select(pair => pair.each.At with { State = pair.symmetry.Apply(pair.each.At.State) })]);
        }
    }

    /// <summary>The attractor on which a run has ended, if it is a known one.</summary>
    public Attractor? Identify(Signature end)
    {
        var byLags = MeasuredLags.Of(end);
        return All.FirstOrDefault(each =>
            each.Signature?.IsSame(end, Scales, joinsFamilies: !circuit.Box.HasConservedSums) == true)
            ?? All.FirstOrDefault(each => (each.Signature is null || each.Pattern.IsBlurred)
                && (each.Pattern.AllBurst || end.Onsets is null) && Math.Abs(byLags.Period / each.Period - 1 ?? 1) < SlackOf(each)
                && each.Holds(byLags.Pattern, byLags.Orbit.Last));
    }

    private static bool HasPeriod(Ending ending, Attractor attractor) => attractor.IsCurve || !attractor.Pattern.IsOneToOne
        || Math.Abs(ending.LastCycle / attractor.Period - 1 ?? 1) < SlackOf(attractor);

    private static double SlackOf(Attractor attractor) =>
        attractor.Pattern.IsBlurred || attractor.IsCurve ? SameJitteringPeriod : SamePeriod;

    private bool IsKnownImage(Attractor attractor, Symmetry symmetry) => attractor.Pattern.IsOneToOne
        && Torus.Image(attractor.Orbit.Last.ToArray(), symmetry) is var image
        && All.Any(other =>
            other.Holds(attractor.Pattern, image) && Math.Abs(other.Period / attractor.Period - 1 ?? 1) < SamePeriod);

    private Attractor?[] Follow(TimedState[] starts)
    {
        if (known is null || starts.Length == 0) return Judge(starts);
        bool isCharted = NearestStart is not null && circuit.Network!.LagsSuffice;
        var brief = stop! with
        {
            MinCycles = isCharted ? CyclesToOrbit / 2 : FewestCycles,
            MaxCycles = isCharted
            ? CyclesToOrbit
            : MostCycles,
            Path = PathDetail.None
        };
        brief = brief with { ShortCuts = new ShortCuts(known) { Forecast = stop.ShortCuts?.Forecast } };
        var endings = known.Follow(starts, _ => brief);
        foreach (var (i, ending) in endings.Index()
            .Where(each => isCharted && each.Item is { Attractor: null, Cycles: CyclesToOrbit }))
        {
            endings[i] = ending with { Attractor = NearestStart!(ending.Lags), Pattern = null, Status = StartStatus.Forecast };
        }
        int[] bursting = [.. Enumerable.Range(0, starts.Length).Where(i => endings[i].Pattern?.AllBurst != false)];
        var resolved = Array.ConvertAll(bursting, i => endings[i]);
        known.Resolve(resolved, brief);
        work += resolved.Sum(ending =>
            ending.Cycles) * (double)circuit.Network!.CycleSteps * Dynamics.Judge.StepWork(circuit.Network.Engine);

        var found = new Attractor?[starts.Length];
        foreach (var (i, ending) in bursting.Zip(resolved))
        {
            endings[i] = ending;
            if (ending.Attractor is { } index && known.Attractors[index] is { Pattern.AllBurst: true } rhythm
                && HasPeriod(ending, rhythm))
            {
                found[i] = rhythm;
            }
        }
        int[] open =
            [.. Enumerable.Range(0, starts.Length).Where(i => found[i] is null && endings[i].Status != StartStatus.Failed)];
        foreach (var (i, end) in open.Zip(Judge([.. open.Select(i => endings[i].At)]))) found[i] = end;
        return found;
    }

    private Attractor?[] Judge(TimedState[] starts)
    {
        var judged = Run(starts, FirstEffort);
        var found = Array.ConvertAll(judged, Admit);
        while (secondTries < MostSecondTries)
        {
            int[] open = [.. Enumerable.Range(0, starts.Length).Where(i => found[i] is null && judged[i] is not null)];

            // Like runs wait for the first of their kind.
            int[] again =
                [.. open.Where(i => !open.Any(k => k < i && judged[k]!.IsSame(judged[i]!, Scales))).Take(MostSecondTries / 2)];
            if (again.Length == 0) break;
            secondTries += again.Length;
            TimedState[] later =
                [.. again.Select(i => new TimedState(judged[i]!.Measurement.NextStart()!, judged[i]!.Measurement.End))];
            foreach (var (i, end) in again.Zip(Run(later, SecondEffort)))
            {
                (found[i], judged[i]) = (Admit(end) ?? AdmitSteady(judged[i]!, end), null);
            }
            foreach (int i in open) found[i] ??= Admit(judged[i]);
        }
        return found;
    }

    private Signature?[] Run(TimedState[] starts, double effort)
    {
        var judged = circuit.Follower.Follow(starts, effort, execution);
        work += judged.Sum(end => end?.Measurement.Steps ?? 0) * Dynamics.Judge.StepWork(circuit.Follower.Meter.Engine);
        return judged;
    }

    private Attractor? Admit(Signature? end) => end is null || end.Verdict.IsDrifting || end.Verdict.IsUnstable ? null
        : Identify(end) ?? (end.Verdict.Kind == AttractorKind.Undecided ? null : Add(end));

    /// <summary>Activity that is the same after ten times as long is listed, though its kind stays undecided.</summary>
    private Attractor? AdmitSteady(Signature before, Signature? after) =>
        after is { Reference: >= 0, Verdict: { IsDrifting: false, IsUnstable: false } } && after.IsSame(before, Scales)
            ? Add(after)
            : null;

    private Attractor? Add(Signature end)
    {
        if (others.Count == MostAttractors) return null;
        others.Add(MeasuredLags.Of(end));
        string name = RhythmShape.Of(others[^1], [.. circuit.Model.Cells.Select(cell => cell.Name)]).Name;
        execution.Progress?.Report(new JobProgress($"Found {name}", 0, null));
        return others[^1];
    }
}
