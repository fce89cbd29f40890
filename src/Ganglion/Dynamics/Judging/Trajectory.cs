using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>A lane as the judge drives it: on along its trajectory, or aside for an experiment that leaves no trace.</summary>
internal sealed class Trajectory(Lane lane, Engine engine)
{
    /// <summary>The segments that are kept, which reach back to a sixteenth of the time.</summary>
    private const int SegmentsKept = 16;

    /// <summary>A stop that is never reached gives the solver a time scale for inputs whose shape it cannot read.</summary>
    private const double ForcedReach = 8;

    private readonly List<(double Start, double End, Motion[] Motions)> segments = [];
    private readonly List<Section> sections = [];
    private Procedure<bool>? waiting;
    private Action<Lane>? crossedAside;
    private Bookmark? mark;
    private long stepsAtMark;

    public Lane Lane => lane;

    public Engine Engine => engine;

    /// <summary>The time from which the run counts: its start, the end of its transient, or the end of its last pulse.</summary>
    public double Origin { get; set; } = lane.Time;

    public double Elapsed => lane.Time - Origin;

    /// <summary>What each state has done since the start.</summary>
    public Motion[] Whole { get; private set; } = [];

    /// <summary>The steps that experiments have taken.</summary>
    public long StepsAside { get; private set; }

    /// <summary>The error of a step, as a share of a state's size. That of a fixed step is part of the model.</summary>
    public double Tolerance => engine.IsAdaptive ? engine.Tolerance / lane.Strictness : 1e-12;

    public Section AddSection(Subsystem part)
    {
        sections.Add(new Section(engine.System.FirstSection + sections.Count, part));
        return sections[^1];
    }

    public void Woken()
    {
        var woken = waiting!;
        waiting = null;
        woken.SetResult(!lane.HasFailed);
    }

    public void Crossed(int probe)
    {
        if (lane.IsAside) crossedAside!(lane);
        else sections[probe - engine.System.FirstSection].Crossed(lane);
    }

    /// <summary>
    /// Goes on to the end of the first step that passes a time or a count of steps, and closes a segment there.
    /// </summary>
    public async Procedure<Motion[]> Advance(double time, long steps, double? stop)
    {
        double start = lane.Time;
        lane.StopAt = stop
            ?? time + (engine.System.IsForced || !engine.IsAdaptive ? ForcedReach : 1) * (time - Math.Min(Origin, start));
        await Until(Math.Min(time, lane.StopAt), steps);
        var motions = lane.TakeMotions();
        Whole = Whole.Length == 0 ? motions : Join(Whole, motions);
        if (segments.Count == SegmentsKept) segments.RemoveAt(0);
        segments.Add((start, lane.Time, motions));
        return motions;
    }

    /// <summary>Goes on for a time, and gives what each state did in it.</summary>
    public Procedure<Motion[]> AdvanceExactly(double span) => Advance(lane.Time + span, int.MaxValue, lane.Time + span);

    /// <summary>What the states did in the segments that end within two shares of the time since the origin.</summary>
    public Stretch Between(double from, double to = 1)
    {
        int last = Math.Max(0, to == 1 ? segments.Count - 1 : segments.FindLastIndex(each => each.End <= Origin + to * Elapsed));
        int first = last;
        var motions = segments[last].Motions;
        while (first > 0 && segments[first - 1].End > Origin + from * Elapsed) motions = Join(segments[--first].Motions, motions);
        return new Stretch(segments[first].Start, segments[last].End, motions);
    }

    /// <summary>Puts a part in another state, on the trajectory itself.</summary>
    public void Place(Subsystem part, double[] state)
    {
        for (int i = 0; i < part.Members.Length; i++) lane[part.Members[i]] = state[i];
    }

    /// <summary>
    /// Follows a part from another state, and gives its returns. Call <see cref="Return"/> after the last experiment.
    /// </summary>
    /// <param name="section">The part's section.</param>
    /// <param name="from">The time and the part's state.</param>
    /// <param name="limit">When to stop at the latest.</param>
    /// <param name="isEnough">Given the returns so far, whether to stop.</param>
    /// <returns>Null if the solver failed.</returns>
    public async Procedure<List<Return>?> Experiment(
        Section section, Return from, ExperimentLimit limit, Func<List<Return>, bool>? isEnough = null)
    {
        if (mark is null) (mark, stepsAtMark) = (lane.Mark(), lane.Steps);
        lane.GoAside(mark, from.Time, mark.State);
        Place(section.Part, from.State);
        (lane.Strictness, lane.StopAt) = (limit.Strictness, limit.Time);
        var (returns, isDone) = (new List<Return>(), false);
        section.Aim(lane);
        crossedAside = _ =>
        {
            if (isDone) return;
            returns.Add(section.Take(lane));
            isDone = isEnough?.Invoke(returns) == true;
            if (isDone) lane.WakeAt = lane.Time;
        };
        return await Until(limit.Time, limit.Steps) ? returns : null;
    }

    /// <summary>Comes back from the experiments, if there were any.</summary>
    public async Procedure<bool> Return()
    {
        if (mark is null) return false;
        lane.Return(mark);
        (mark, StepsAside) = (null, StepsAside + lane.Steps - stepsAtMark);
        return await Until(lane.Time, 0);
    }

    /// <summary>Stands for experiments whose outcome is known from an earlier run, so that this one goes the same way.</summary>
    public Procedure<bool> Skip(long steps)
    {
        (mark, stepsAtMark) = (lane.Mark(), lane.Steps);
        lane.GoAside(mark, mark.Time, mark.State);
        lane.Steps += steps;
        return Return();
    }

    private static Motion[] Join(Motion[] earlier, Motion[] later)
    {
        var joined = new Motion[later.Length];
        for (int i = 0; i < joined.Length; i++) joined[i] = earlier[i].Then(later[i]);
        return joined;
    }

    private Procedure<bool> Until(double time, long steps)
    {
        (lane.WakeAt, lane.WakeAtStep) = (time, lane.Steps + steps);
        return waiting = new();
    }
}

/// <summary>What each of a model's states did between two times.</summary>
internal sealed record Stretch(double Start, double End, Motion[] Motions);

/// <summary>The time and the steps at which an experiment ends, and how many times tighter its tolerance is.</summary>
internal readonly record struct ExperimentLimit(double Time, long Steps, double Strictness);
