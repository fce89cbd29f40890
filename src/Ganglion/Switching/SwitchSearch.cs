using System.Globalization;
using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Numerics;

namespace Ganglion.Switching;

/// <summary>
/// Finds pulses that move a circuit from one of its rhythms to another. It tries a grid of timings in each cell, takes the one
/// farthest from any that fails, and confirms it by simulating until the new rhythm holds.
/// </summary>
public sealed class SwitchSearch
{
    private const int Phases = 12, Durations = 30, WindowPoints = 48, MostAttempts = 6;

    // In cycles: before the pulse, to show the first rhythm; and the longest pulses of the first and second search.
    private const double LeadIn = 2, ShortPulses = 1.25, LongPulses = 6;

    // A pulse whose outcome is still in doubt by then lies on a border, and is of no use.
    private const int CyclesWithForecast = 30, CyclesWithout = 400;

    // In cycles: how long a tour stays on each rhythm, which is enough to see it.
    private const double Stay = 6;

    // Between states of rest there is no cycle, and a run takes about so many of the circuit's time constants to settle.
    private const double SettlingTimes = 10;

    // A rhythm with a smaller basin is searched only when it is named.
    private const double MainShare = 0.05;

    private readonly SwitchOptions options;
    private readonly Execution execution;
    private readonly MapPlan plan;
    private readonly Lazy<AttractorSet> known;
    private readonly Lazy<PulseRunner> runner;
    private readonly Lazy<JudgedPulses> judged;
    private readonly string[] cells;
    private readonly Dictionary<string, double> silencing = [];
    private readonly Dictionary<(string Rhythm, int Stage, bool IsJudged), PulseScan[]> scans = [];

    /// <summary>Maps the circuit, to know its rhythms.</summary>
    /// <exception cref="InputException">The circuit's equations read the time or the past.</exception>
    public SwitchSearch(Model model, SwitchOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        (this.options, this.execution) = (options ??= new(), execution ??= new());
        if (options.Amplitude is { } amplitude && (amplitude == 0 || !double.IsFinite(amplitude)))
        {
            throw new InputException("A pulse needs a current.");
        }
        if (options.LongestPulse is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new InputException("A pulse needs a duration.");
        }
        cells = [.. (options.Cells?.Select(model.FindCell) ?? model.Cells).Select(cell => cell.Name).Distinct()];
        var work = new MapWork(model, new MapOptions { Solver = options.Solver, Grid = options.Grid });
        plan = work.Prepare(execution);
        if (!CellStates.IsAutonomousIn(plan.Circuit.Model))
        {
            throw new InputException(
                $"The equations of {model.Name} read the time or the past, so a rhythm has no one state to pulse.");
        }
        Map = work.Assemble(work.InOrder(execution), execution);
        if (options.Cells is null) cells = [.. Map.Model.Cells.Select(cell => cell.Name)];
        known = new(() => plan.ByLags().Survey.Known.Copy(execution));
        runner = new(() => new PulseRunner(Network, cells, execution));
        judged = new(() => new JudgedPulses(Map, cells, execution));
    }

    /// <summary>The circuit's rhythms.</summary>
    public LagMap Map { get; }

    private Network Network => plan.ByLags().Network;

    private AttractorSet Known => known.Value;

    private PulseRunner Runner => runner.Value;

    private StopOptions Brief =>
        plan.Stop! with { MaxCycles = plan.Survey!.Forecast is null ? CyclesWithout : CyclesWithForecast };

    /// <summary>Searches between each pair of rhythms. An end that is not named is each with a basin of 5% or more.</summary>
    /// <exception cref="InputException">There is no such pair.</exception>
    public ImmutableArray<SwitchResult> FindAll(string? from = null, string? to = null)
    {
        string[] main = [.. Map.Attractors.Where(rhythm =>
            (IsByLags(rhythm) ? rhythm.BasinShare : rhythm.StateShare) >= MainShare).Select(rhythm => rhythm.Name)];
        string[] origins = from is null ? main : [Map[from].Name], targets = to is null ? main : [Map[to].Name];
        var results = origins.SelectMany(origin => targets.Except([origin]), Find).ToImmutableArray();
        return results.IsEmpty
            ? throw new InputException(
                $"A switch needs two rhythms. {Map.Model.Name} has: {string.Join(", ", Map.Attractors.Select(r => r.Name))}.")
            : results;
    }

    /// <summary>Searches for a pulse. Searches that leave the same rhythm share their work.</summary>
    /// <param name="from">The name of the rhythm to leave, or a part of it that fits no other.</param>
    /// <param name="to">Likewise, the rhythm to reach.</param>
    public SwitchResult Find(string from, string to)
    {
        double period = Map[from].Period ?? plan.Circuit.Network?.Period
            ?? Map.Attractors.Max(each => each.Period ?? each.FullPeriod)
            ?? Map[from].Attractor.At.Time / SettlingTimes;
        var route = new Route(Map[from], Map[to], period) { IsJudged = !IsByLags(Map[from]) || !IsByLags(Map[to]) };
        if (route.From.Name == route.To.Name)
        {
            throw new InputException($"'{from}' and '{to}' are the same rhythm, {route.To.Name}.");
        }
        var model = ReturnMap.StartingOn(Map, route.From);
        var searched = new List<PulseScan>();
        foreach (var (stage, (factor, longest)) in Stages(route).Index())
        {
            if (!scans.TryGetValue((route.From.Name, stage, route.IsJudged), out var found))
            {
                execution.Progress?.Report(new JobProgress($"Trying pulses on {route.From.Name}", 0, null));
                scans[(route.From.Name, stage, route.IsJudged)] = found =
                    [.. cells.Select(cell => Scan(route, cell, factor, longest))];
            }
            searched.AddRange(found);
            var attempts = found.SelectMany(scan => Hits(scan, route)).OrderByDescending(candidate => candidate.Room)
                .Take(MostAttempts);
            if (attempts.Select(candidate => Confirm(route, candidate))
                .FirstOrDefault(pulse => pulse is not null) is not { } working)
            {
                continue;
            }
            var (cell, start, duration, amplitude) = working.Pulse;
            return new SwitchResult(
                route.From, route.To, model.WithPulse(cell, start, duration, amplitude), route.Period, working, [.. searched]);
        }
        return new SwitchResult(route.From, route.To, model, route.Period, null, [.. searched]);
    }

    /// <summary>
    /// Leads the circuit through some rhythms in one run, by silencing its cells and releasing each at its own time. The episodes
    /// end before the first rhythm that was not reached.
    /// </summary>
    /// <exception cref="InputException">There are fewer than two rhythms, or one to be reached has no steady lags.</exception>
    public ImmutableArray<Episode> Tour(IReadOnlyList<string> rhythms)
    {
        ArgumentNullException.ThrowIfNull(rhythms);
        MapRhythm[] stops = [.. rhythms.Select(name => Map[name])];
        if (stops.Length < 2) throw new InputException("A tour needs two rhythms or more.");
        if (stops.Skip(1).FirstOrDefault(stop => stop.Lags.Contains(null) || stop.Kind == RhythmKind.CellSilent) is { } unsteady)
        {
            throw new InputException($"A tour sets the lags of each rhythm, and {unsteady.Name} has no steady ones.");
        }
        var first = new Route(stops[0], stops[1], stops[0].Period ?? Network.Period);
        var release = new TimedRelease(Runner, Known,
            [.. cells.Select(cell => (cell, Map.Model.Cells.IndexOf(Map.Model.FindCell(cell)), Current(first, cell, +1)))]);
        var state = After(stops[0], Stay * first.Period);
        List<Episode> episodes = [new(stops[0], [], state.Time)];
        foreach (var stop in stops.Skip(1))
        {
            execution.Progress?.Report(new JobProgress($"Trying pulses towards {stop.Name}", 0, null));
            Pulse[][] volleys = [.. release.Towards(stop, state).Take(MostAttempts)];
            var (volley, end) = volleys.Zip(Runner.After(state, volleys, Stay * stop.Period!.Value))
                .FirstOrDefault(each => each.Second is { } after && RhythmOf(Settle(after))?.Name == stop.Name);
            if (end is null) break;
            episodes.Add(new Episode(stop, [.. volley], (state = end).Time));
        }
        return [.. episodes];
    }

    /// <summary>The pulses that work, each with its distance in cycles to the nearest that does not.</summary>
    private static IEnumerable<ScanHit> Hits(PulseScan scan, Route route)
    {
        var points = Enumerable.Range(0, Phases * Durations).Select(i => (Phase: i / Durations, Duration: i % Durations))
            .ToLookup(point => scan[point.Phase, point.Duration]?.Name == route.To.Name);
        double spacing = scan.Durations[0] / route.Period;
        return points[true].Select(point => new ScanHit(scan, scan.Phases[point.Phase], scan.Durations[point.Duration],
            points[false].Select(other => double.Hypot(
                Statistics.Circular.Distance(scan.Phases[point.Phase], scan.Phases[other.Phase]),
                spacing * (point.Duration - other.Duration)))
            .Append(spacing * (Durations - point.Duration)).Min()));
    }

    /// <summary>The run of successes around the middle of a line of trials.</summary>
    private static (double From, double To) Window(double[] values, bool[] works)
    {
        int low = WindowPoints / 2, high = low;
        while (low > 0 && works[low - 1]) low--;
        while (high < WindowPoints && works[high + 1]) high++;
        return (values[low], values[high]);
    }

    private bool IsByLags(MapRhythm rhythm) => !Map.Starts.IsEmpty && Map.Rhythms.Any(each => each.Name == rhythm.Name)
        && plan.Survey!.Known.Attractors.Any(each => each.Holds(rhythm.Attractor.Pattern, rhythm.Attractor.Orbit.Last));

    /// <summary>The multiples of a first current, and the longest pulses, in the order in which they are tried.</summary>
    private IEnumerable<(int Factor, double Longest)> Stages(Route route)
    {
        double[] lengths = options.LongestPulse is { } longest
            ? [longest]
            : [ShortPulses * route.Period, LongPulses * route.Period];
        int[] factors = options.Amplitude is not null ? [1] : route.IsJudged ? [-4, 4, -1, 1, -16, 16, -64, 64] : [1, -1];
        return lengths.SelectMany(_ => factors, (length, factor) => (factor, length));
    }

    private double Current(Route route, string cell, int factor)
    {
        if (route.IsJudged)
        {
            double swing =
                plan.Circuit.Box.Ranges.ElementAtOrDefault(Map.Model.StateNames.IndexOf(Map.Circuit.FindCell(cell).Voltage.Name))
                is var (low, high) && high > low ? high - low : 1;
            double bare = swing / (PulseRunner.Gain(Map.Circuit, cell, route.From.Attractor.At.State) * route.Period);
            return options.Amplitude ?? RoundNumber.ToDigits(factor * bare, 2);
        }
        if (options.Amplitude is null && !silencing.ContainsKey(cell))
        {
            silencing[cell] = RoundNumber.ToDigits(Runner.SilencingCurrent(cell, Origin(route)), 2);
        }
        return options.Amplitude ?? factor * silencing[cell];
    }

    private PulseScan Scan(Route route, string cell, int factor, double longest)
    {
        var scan = new PulseScan(cell, Current(route, cell, factor),
            [.. Enumerable.Range(0, Phases).Select(i => (i + 0.5) / Phases)],
            [.. Enumerable.Range(1, Durations).Select(i => longest * i / Durations)], []);
        var pulses = scan.Phases.SelectMany(_ => scan.Durations, (phase, duration) => PulseOf(route, scan, phase, duration));
        return scan with { Outcomes = [.. Outcomes(route, pulses)] };
    }

    /// <summary>
    /// Moves a candidate to the middle of the durations that work, measures its window, and follows it with no forecast.
    /// </summary>
    private WorkingPulse? Confirm(Route route, ScanHit candidate)
    {
        var (scan, phase, duration, _) = candidate;
        double[] offsets = [.. Enumerable.Range(0, WindowPoints + 1).Select(i => (double)i / WindowPoints - 0.5)];
        bool[] Works(IEnumerable<Pulse> pulses) => [.. Outcomes(route, pulses).Select(rhythm => rhythm?.Name == route.To.Name)];

        double[] durations = Array.ConvertAll(offsets, offset => duration + offset * Math.Min(route.Period, 1.9 * duration));
        var durationWindow = Window(durations, Works(durations.Select(each => PulseOf(route, scan, phase, each))));
        var pulse = PulseOf(route, scan, phase, (durationWindow.From + durationWindow.To) / 2);
        double[] phases = Array.ConvertAll(offsets, offset => phase + offset);
        var phaseWindow =
            Window(phases, Works(phases.Select(each => PulseOf(route, scan, Statistics.Circular.Wrap(each), pulse.Duration))));

        if (route.IsJudged)
        {
            var (reached, time) = judged.Value.After(route.From, [pulse])[0];
            return reached?.Name == route.To.Name ? new WorkingPulse(pulse, phase, phaseWindow, durationWindow, time, []) : null;
        }
        if (Runner.After(Origin(route), [pulse])[0] is not { } after) return null;
        var ending = Settle(after);
        return RhythmOf(ending)?.Name == route.To.Name
            ? new WorkingPulse(pulse, phase, phaseWindow, durationWindow, ending.At.Time,
                [.. ending.Path.Select(lags => lags.ToImmutableArray())])
            : null;
    }

    /// <summary>Follows a state with no forecast, until its rhythm holds.</summary>
    private Ending Settle(TimedState state) => Known.Follow([state], _ =>
        new StopOptions(MapOptions.DefaultMaxCycles) { ShortCuts = new ShortCuts(Known), Path = PathDetail.EveryCycle })[0];

    private Pulse PulseOf(Route route, PulseScan scan, double phase, double duration) => new(
        scan.Cell, Map.Model.Schedule.Start + RoundNumber.ToDigits((LeadIn + phase) * route.Period - SinceOnset(route.From), 5),
        RoundNumber.ToDigits(duration, 4), scan.Amplitude);

    /// <summary>How long after an onset of the first cell the judge left a rhythm. The lags leave it at one.</summary>
    private static double SinceOnset(MapRhythm rhythm) =>
        rhythm.Attractor.Signature is { Reference: 0 } end && end.Measurement.End == rhythm.Attractor.At.Time
            ? Math.Min(end.Measurement.End - end.Events[0][^1], rhythm.Period!.Value)
            : 0;

    /// <summary>The state at the end of the lead-in, just before the earliest pulse.</summary>
    private TimedState Origin(Route route) =>
        route.Origin ??= After(route.From, (LeadIn - 0.01) * route.Period - SinceOnset(route.From));

    /// <summary>The state some time after a start on a rhythm.</summary>
    private TimedState After(MapRhythm rhythm, double delay)
    {
        var start = rhythm.Attractor.At with { Time = Network.Model.Schedule.Start };
        var snapshot = new Snapshots(start, [delay], 1.001 * delay);
        Ensemble.RunOne(Network.FineEngine, snapshot, execution.Cancellation);
        return new TimedState(snapshot.States[0], start.Time + delay);
    }

    private MapRhythm?[] Outcomes(Route route, IEnumerable<Pulse> pulses)
    {
        if (route.IsJudged) return [.. judged.Value.After(route.From, pulses).Select(end => end.Rhythm)];
        var states = Runner.After(Origin(route), pulses);
        var endings = new Queue<Ending>(Known.Follow([.. states.OfType<TimedState>()], _ => Brief));
        return Array.ConvertAll(states, state => state is null ? null : RhythmOf(endings.Dequeue()));
    }

    private MapRhythm? RhythmOf(Ending ending)
    {
        var found = ending.Attractor is { } index ? Known.Attractors[index] : null;
        var (pattern, lags) = found is null ? (ending.Pattern, ending.Lags) : (found.Pattern, found.Orbit.Last.ToArray());
        return pattern is null ? null : Map.Rhythms.FirstOrDefault(rhythm => rhythm.Attractor.Holds(pattern, lags));
    }

    private sealed record Route(MapRhythm From, MapRhythm To, double Period)
    {
        public TimedState? Origin { get; set; }

        /// <summary>Whether the lags cannot tell an end from other attractors, so that the judge follows each pulse.</summary>
        public bool IsJudged { get; init; }
    }

    private sealed record ScanHit(PulseScan Scan, double Phase, double Duration, double Room);
}
