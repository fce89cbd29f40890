using Ganglion.Dynamics;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Solvers;

namespace Ganglion.Dissections;

/// <summary>Judges the fast subsystem at one point of the slow plane, and averages over its attractor.</summary>
internal sealed class FastSubsystemTrial(FastSubsystem system, double[] slow, Action<FastPoint> finished)
    : JudgedTrial(system.Model)
{
    /// <summary>Finer than a map of the plane can show, and little work, since there are tens of thousands of points.</summary>
    private static readonly JudgeOptions Brief = new() { Precision = 3e-4, MostReturns = 240, MostSteps = 100_000 };

    private FastPoint? result;
    private int spikes;

    public override double[] Parameters => slow;

    public override void Start(Lane lane)
    {
        (lane.State, lane.Time) = (system.Start, 0);
        Begin(lane, Brief with { FirstCheckpoint = system.FirstWindow });
    }

    public override void Ended(Outcome outcome) =>
        finished(result ?? new FastPoint(FastActivity.Failed, double.NaN, double.NaN, double.NaN, double.NaN));

    protected override void ProbeCrossed(Lane lane, int probe, double time, bool rising) => spikes++;

    protected override async Procedure<bool> Follow(Lane lane, Judge judge)
    {
        var verdict = await judge.Decide();
        var means = new double[FastSubsystem.Integrals];
        if (verdict.Kind == AttractorKind.Rest)
        {
            lane.ReadOutputs(means);
            result = new FastPoint(FastActivity.Resting, 0, means[0], means[1], means[2]);
            return true;
        }

        double span = verdict.Period ?? judge.Elapsed / 2;
        double[] before = lane.State;
        lane.Watch(0, system.Threshold, Direction.Rising);
        await judge.Trajectory.AdvanceExactly(span);
        means = lane.State.Plus(-1, before)[^FastSubsystem.Integrals..].Times(1 / span);
        var activity = verdict.Period is null ? FastActivity.Unsettled : spikes > 0
            ? FastActivity.Spiking
            : FastActivity.Subthreshold;
        result = new FastPoint(activity, spikes / span, means[0], means[1], means[2]);
        return true;
    }
}
