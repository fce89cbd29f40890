using Ganglion.Expressions;
using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>How much evidence to ask for, and how much work to allow.</summary>
internal sealed record JudgeOptions
{
    /// <summary>How near its attractor the state must be, as a share of each state's size.</summary>
    public double Precision { get; init; } = 1e-4;

    /// <summary>Whether stability is tested. A search may do without, if a full run has the last word.</summary>
    public bool Pushes { get; init; } = true;

    /// <summary>
    /// Whether the trajectory may be pushed off an unstable solution, or moved to the one that it is closing on.
    /// </summary>
    public bool Moves { get; init; } = true;

    /// <summary>
    /// Whether an unstable cycle is solved for and reported as periodic, for those who follow it through a parameter.
    /// </summary>
    public bool KeepsUnstable { get; init; }

    /// <summary>Shared by two runs of one trajectory, so that the second need not repeat the tests of its cycles.</summary>
    public CycleTestLog? Log { get; init; }

    /// <summary>The time before which nothing is judged.</summary>
    public double Transient { get; init; }

    /// <summary>The time of the first checkpoint. Too early wastes a few checkpoints, and too late a few cycles.</summary>
    public double FirstCheckpoint { get; init; } = 1.0 / 16;

    /// <summary>The most steps; by default as many as take about five seconds, times the effort.</summary>
    public long? MostSteps { get; init; }

    public double Effort { get; init; } = 1;

    /// <summary>The most returns to a section that a part may make without a verdict.</summary>
    public long MostReturns { get; init; } = long.MaxValue;
}

/// <summary>
/// The one judge of where a trajectory ends. It looks at checkpoints in geometric progression, so it needs no time scale, and
/// gives a verdict only on evidence. A <see cref="JudgedTrial"/> makes one as it starts.
/// </summary>
internal sealed class Judge
{
    private const double Growth = 1.189207115002721; // Four checkpoints for each doubling of the time.
    private const double Forever = 1e15;

    /// <summary>
    /// A segment is cut short after this many steps and as many as came before, as when a rhythm begins after a long rest.
    /// </summary>
    private const int FewestSteps = 2000;

    /// <summary>
    /// The work allowed, and that of a step besides its slopes, in instructions. It is the same on every machine.
    /// </summary>
    private const double Work = 1e10, StepOverhead = 400;

    /// <summary>Independent parts share a period if it is this near a small multiple of each.</summary>
    private const double SamePeriod = 1e-5;

    private const int MostTurns = 8;

    private readonly Trajectory trajectory;
    private readonly JudgeOptions options;
    private readonly PartJudge[] parts;
    private readonly double first;
    private readonly long mostSteps;

    /// <param name="lane">The lane, at the start of its trial.</param>
    /// <param name="model">The compiled model.</param>
    /// <param name="parameters">The values of the engine's varied parameters.</param>
    /// <param name="options">The evidence and the work.</param>
    public Judge(Lane lane, JudgedModel model, double[] parameters, JudgeOptions options)
    {
        var (engine, subsystems) = (model.Engine, model.Parts);
        var inputs = Array.ConvertAll(subsystems, part => part.InputAt(parameters));
        this.options = options;
        trajectory =
            new Trajectory(lane, engine) { Origin = Math.Max(lane.Time + options.Transient, inputs.Max(input => input.Start)) };
        parts = [.. subsystems.Select((part, i) =>
            new PartJudge(new(trajectory, part, inputs[i], options.Precision), options))];
        first = Math.Max(Math.Max(options.FirstCheckpoint, engine.Settings.Step ?? 0), (trajectory.Origin - lane.Time) / 16);
        mostSteps = options.MostSteps ?? (long)(options.Effort * Work / StepWork(engine));
    }

    /// <summary>About how many instructions a step takes.</summary>
    public static double StepWork(Engine engine) =>
        StepOverhead + (engine.Tableau?.Stages.Length ?? 8) * (engine.PlanOf(Routine.Rates).Size + 8.0 * engine.StateCount);

    /// <summary>The effort that allows some number of steps.</summary>
    public static double EffortFor(double steps, Engine engine) => steps * StepWork(engine) / Work;

    public double Origin => trajectory.Origin;

    public double Elapsed => trajectory.Elapsed;

    /// <summary>The share of the allowed work that is done.</summary>
    public double Spent => (double)Lane.Steps / mostSteps;

    /// <summary>The limit that the run has reached, in words, if it has reached one.</summary>
    public string? Limit => Spent >= 1 ? $"{Lane.Steps:N0} steps"
        : Elapsed > Forever ? $"a time of {Forever:G1}"
        : Returns >= options.MostReturns ? $"{Returns:N0} returns to a section"
        : null;

    /// <summary>The most returns that any part without a verdict has made to its section.</summary>
    public long Returns => parts.Max(part => part.Verdict is null ? part.Returns : 0);

    /// <summary>Whether the range of some state with no verdict is plainly on the move.</summary>
    public bool IsDrifting => Array.Exists(parts, part => part.Verdict is null && part.IsDrifting());

    public Trajectory Trajectory => trajectory;

    private Lane Lane => trajectory.Lane;

    /// <summary>Goes on to the next checkpoint, and not past the end of the run if it has one.</summary>
    public async Procedure<bool> Advance(double? end = null)
    {
        bool hasBegun = Elapsed >= 0;
        double next = hasBegun ? Origin + Math.Max(first, Growth * Elapsed) : Origin;
        long steps = FewestSteps + Lane.Steps - trajectory.StepsAside;
        await trajectory.Advance(next, end is null ? Math.Clamp(mostSteps - Lane.Steps, 1, steps) : steps, end);
        if (!hasBegun) return false;
        foreach (var part in parts)
        {
            if (part.Verdict is null) part.Observe();
        }

        return true;
    }

    /// <summary>
    /// The verdict, if there is one at this checkpoint. It may push the trajectory, or move it to where it is bound.
    /// </summary>
    public async Procedure<AttractorVerdict?> Examine()
    {
        foreach (var part in parts)
        {
            if (part.Verdict is null) await part.Examine(options.Moves, options.Pushes);
        }

        return Array.TrueForAll(parts, part => part.Verdict is not null) ? Summary() : null;
    }

    /// <summary>The verdict on a run that ends here, which is left as it is.</summary>
    public async Procedure<AttractorVerdict> Conclude()
    {
        foreach (var part in parts) await part.Examine(mayMove: false, mayExperiment: true);
        return Summary();
    }

    /// <summary>
    /// Goes on to the end of a run with no section and no experiment, for the many rows of a sweep. That can show that it has not
    /// settled, and never that it has.
    /// </summary>
    /// <returns>Null if the state ends symmetric, so that only the whole test can tell whether it is stable.</returns>
    public async Procedure<AttractorVerdict?> Glance(double end)
    {
        double quarter = (end - Lane.Time) / 4;
        await trajectory.Advance(end - 2 * quarter, int.MaxValue, end);
        var earlier = Lane.Time < end ? await trajectory.Advance(end - quarter, int.MaxValue, end) : trajectory.Whole;
        var later = Lane.Time < end ? await trajectory.Advance(end, int.MaxValue, end) : earlier;
        string? reason = null;
        foreach (var part in parts)
        {
            if (part.IsSymmetric(later)) return null;
            reason ??= part.Drift(earlier, later);
        }
        return AttractorVerdict.Undecided(reason
            ?? "Only a drift was looked for, and none was seen.") with
        { IsDrifting = reason is not null };
    }

    /// <summary>Follows the trajectory until there is a verdict, or the work runs out.</summary>
    public async Procedure<AttractorVerdict> Decide()
    {
        while (Limit is null)
        {
            if (await Advance() && await Examine() is { } verdict) return verdict;
        }

        return Summary();
    }

    /// <summary>What has been shown so far, of all the parts together.</summary>
    public AttractorVerdict Summary()
    {
        var verdicts = Array.ConvertAll(parts, part => part.Verdict ?? part.Doubt());
        var worst = verdicts.MaxBy(verdict => (verdict.Kind, verdict.IsUnstable, verdict.Period))!;
        double[] periods = [.. verdicts.Select(verdict => verdict.Period).OfType<double>()];
        if (worst.Kind == AttractorKind.Periodic && periods.Length > 1)
        {
            worst = Periodicity.Common(periods, SamePeriod, MostTurns) is { } common
                ? worst with
                {
                    Period = common,
                    Evidence =
                    $"Its {periods.Length} independent parts each repeat. {worst.Evidence}",
                    IsNeutral = true
                }
                : worst with
                {
                    Kind = AttractorKind.Quasiperiodic,
                    Period = null,
                    Evidence = $"Its {periods.Length} independent parts each repeat, with periods from {periods.Min():G6} to "
                        + $"{periods.Max():G6} that have no small common multiple.",
                };
        }

        return worst with
        {
            Since = verdicts.Max(verdict => verdict.Since),
            IsDrifting = IsDrifting,
            Multiplier = verdicts.MaxBy(verdict => verdict.Multiplier?.Magnitude ?? double.PositiveInfinity)!.Multiplier,
            LongestPeriod = worst.Period ?? periods.DefaultIfEmpty().Max(),
            Escape = [.. verdicts.SelectMany(verdict => verdict.Escape)],
            Departure = verdicts.Select(verdict => verdict.Departure).FirstOrDefault(words => words is not null),
        };
    }
}
