using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Solvers;

namespace Ganglion.Dissections;

/// <summary>
/// Runs the fast subsystem at one point of the slow plane, for no longer than it takes to rest or to repeat a spike. Rest is
/// judged over windows that double in length: only convergence makes the change in a window shrink.
/// </summary>
internal sealed class FastSubsystemTrial(FastSubsystem system, double[] slow, Action<FastPoint> finished) : Trial
{
    private const double Still = 3e-4, SolverNoise = 1e-5, Repeated = 3e-4;
    private const int MostCrossings = 240, MostWindows = 50, MostSteps = 100_000;

    private readonly int size = system.Scales.Length;
    private TimedState windowStart, lastCrossing, stretchStart;
    private double lastChange, least, greatest;
    private int crossings, crossingsAtWindowStart, windows;
    private FastPoint? result;

    public override double[] Parameters => slow;

    public override void Start(Lane lane)
    {
        (lane.State, lane.Time, lane.StopAt) = (system.Start, 0, system.FirstWindow);
        lane.Watch(0, system.Threshold, Direction.Rising);
        stretchStart = windowStart = Now(lane);
        (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
    }

    public override void Crossed(Lane lane, int probe, double time, bool rising)
    {
        var now = Now(lane);
        NoteRange(lane);
        bool spikes = least < system.Threshold && greatest >= system.Threshold;
        if (++crossings > 1 && Distance(now, lastCrossing) < Repeated * (greatest - least) / system.VoltageScale)
        {
            Finish(lane, Mean(spikes ? FastActivity.Spiking : FastActivity.Subthreshold, lastCrossing, now, spikes ? 1 : 0));
        }
        else if (crossings == MostCrossings)
        {
            Finish(lane, Mean(FastActivity.Unsettled, stretchStart, now, spikes ? MostCrossings / 2 : 0));
        }
        if (crossings == MostCrossings / 2) stretchStart = now;
        (lastCrossing, least, greatest) = (now, now.Voltage, now.Voltage);
    }

    public override void Reached(Lane lane)
    {
        var now = Now(lane);
        var (low, high) = NoteRange(lane);
        double swing = (high - low) / system.VoltageScale;
        bool hasCrossed = crossings > crossingsAtWindowStart;
        double change = Math.Max(Distance(now, windowStart), swing);
        bool isSlowing = change < lastChange || (change < SolverNoise && windows > 8);
        if (change < Still && isSlowing)
        {
            Span<double> values = stackalloc double[FastSubsystem.Integrals];
            lane.ReadOutputs(values);
            Finish(lane, new FastPoint(FastActivity.Resting, 0, values[0], values[1], values[2]));
            return;
        }
        if (++windows == MostWindows || lane.Steps > MostSteps)
        {
            Finish(
                lane, Mean(FastActivity.Unsettled, windowStart, now,
                    greatest >= system.Threshold ? crossings - crossingsAtWindowStart : 0));
            return;
        }

        // An oscillation that stays away from the threshold is timed at its own middle.
        bool turnsBack = swing > Still && high - low > 2 * Math.Abs(now.Voltage - windowStart.Voltage);
        if (turnsBack && !hasCrossed && !isSlowing && windows > 4)
        {
            lane.Watch(0, (low + high) / 2, Direction.Rising);
            crossings = 0;
        }
        (windowStart, lastChange, crossingsAtWindowStart, lane.StopAt) = (now, change, crossings, 2 * now.Time);
    }

    public override void Ended(Outcome outcome) =>
        finished(result ?? new FastPoint(FastActivity.Failed, double.NaN, double.NaN, double.NaN, double.NaN));

    private static TimedState Now(Lane lane) => new(lane.Time, lane.Probe(0), lane.State);

    /// <summary>The voltage's range since the last call, which also widens its range since the last crossing.</summary>
    private (double Low, double High) NoteRange(Lane lane)
    {
        var (low, high) = lane.Range(0);
        (least, greatest) = (Math.Min(least, low), Math.Max(greatest, high));
        lane.ResetRanges();
        return (low, high);
    }

    private double Distance(TimedState a, TimedState b) => Dense.Distance(a.State, b.State, system.Scales);

    private FastPoint Mean(FastActivity activity, TimedState from, TimedState to, int spikes)
    {
        double Of(int integral) => (to.State[size + integral] - from.State[size + integral]) / (to.Time - from.Time);
        return new FastPoint(activity, spikes / (to.Time - from.Time), Of(0), Of(1), Of(2));
    }

    private void Finish(Lane lane, FastPoint point)
    {
        result = point;
        lane.Finish();
    }

    private readonly record struct TimedState(double Time, double Voltage, double[] State);
}
