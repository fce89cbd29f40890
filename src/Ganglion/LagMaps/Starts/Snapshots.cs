using Ganglion.Attractors;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>Reads one trajectory's state at given times after its start, in any order. No snapshot affects another.</summary>
/// <param name="origin">Where the trajectory starts.</param>
/// <param name="delays">The times.</param>
/// <param name="span">How long it runs, which is longer than any delay.</param>
internal sealed class Snapshots(TimedState origin, double[] delays, double span) : Trial
{
    private readonly int[] order = [.. Enumerable.Range(0, delays.Length).OrderBy(index => delays[index])];
    private int taken;

    public double[][] States { get; } = new double[delays.Length][];

    public Outcome? Outcome { get; private set; }

    private double Next => taken < order.Length ? origin.Time + delays[order[taken]] : double.PositiveInfinity;

    public override void Start(Lane lane)
    {
        lane.Time = origin.Time;
        (lane.State, lane.StopAt, lane.SampleAt) = (origin.State, origin.Time + span, Next);
    }

    public override void Sampled(Lane lane)
    {
        var state = lane.State;
        while (Next <= lane.SampleAt) States[order[taken++]] = state;
        lane.SampleAt = Next;
    }

    public override void Ended(Outcome outcome)
    {
        Outcome = outcome;
        while (taken < order.Length) States[order[taken++]] = outcome.State;
    }
}
