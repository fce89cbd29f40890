using Ganglion.Attractors;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>Runs a network for some cycles of its first cell, and logs the bursts.</summary>
/// <param name="network">The network; run the trial on one of its engines.</param>
/// <param name="origin">Where it starts.</param>
/// <param name="cycles">How many cycles. They may take several times as long as expected, and no longer.</param>
internal class BurstTrial(Network network, TimedState origin, int cycles) : Trial
{
    private const double LongestCycle = 4;

    public BurstLog Log { get; private set; } = null!;

    public TimedState End { get; private set; } = origin;

    public long Steps { get; private set; }

    protected Network Network { get; } = network;

    protected TimedState Origin { get; } = origin;

    public override void Start(Lane lane)
    {
        lane.Time = Origin.Time;
        lane.State = Origin.State;
        lane.StopAt = Origin.Time + LongestCycle * cycles * Network.Period;
        Log = new BurstLog(Network, lane);
    }

    public sealed override void Crossed(Lane lane, int probe, double time, bool rising)
    {
        if (Log.Take(probe, time, rising)) BurstBegan(lane);
    }

    public override void Ended(Outcome outcome) => (End, Steps) = (new TimedState(outcome.State, outcome.Time), outcome.Steps);

    protected virtual void BurstBegan(Lane lane)
    {
        if (Log.Cycles >= cycles) lane.Finish();
    }
}
