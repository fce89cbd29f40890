using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;
using Ganglion.Statistics;

namespace Ganglion.PhaseResponses;

/// <summary>Gives a cycle one pulse, and follows it until the shift of its onsets stops changing.</summary>
/// <param name="onset">The cycle and its onset. The engine's one varied parameter is the injected current.</param>
/// <param name="scales">The usual size of each state.</param>
/// <param name="phase">When the pulse begins.</param>
/// <param name="duration">Its length.</param>
/// <param name="amplitude">Its current.</param>
/// <param name="ended">Told when the trial is over.</param>
internal sealed class PhaseShiftTrial(
    CycleOnset onset, double[] scales, double phase, double duration, double amplitude, Action ended) : Trial
{
    public const int MostCycles = 400;
    private const double BackOnCycle = 0.01; // In usual sizes of the states.
    private const double Accuracy = 1e-3, LargeShift = 0.1; // The error allowed is relative to the shift, up to a large one.
    private const double SlowestDecay = 0.99; // Bounds the remainder where the steps do not shrink.
    private const double SolverNoise = 3e-8; // In cycles. A smaller change of the shift means nothing.

    private readonly BurstDetector onsets = new(new BurstRule { BurstGap = onset.Gap, MinSpikes = 1 });
    private readonly double period = onset.FromOnset.Period;
    private int stops;
    private double estimate = double.NaN, change = double.NaN;

    public override double[] Parameters => [0];

    public double? Shift { get; private set; }

    public double? FirstShift { get; private set; }

    public override void Start(Lane lane)
    {
        (lane.State, lane.Time, lane.StopAt) = (onset.FromOnset.State, 0, phase * period);
        lane.Watch(onset.Probe, onset.Level, onset.Direction);
        onsets.Spike(0);
    }

    public override void Reached(Lane lane)
    {
        if (++stops > 2) return;
        lane.SetParameter(0, stops == 1 ? amplitude : 0);
        lane.StopAt = lane.Time + (stops == 1 ? duration : MostCycles * period);
    }

    public override void Crossed(Lane lane, int probe, double time, bool rising)
    {
        if (onsets.Spike(time)) FirstShift ??= 1 - time / period;
        if (stops < 2 || !IsAtOnset(lane.State)) return;
        double shift = Circular.Difference(0, time / period), step = Math.Abs(Circular.Difference(shift, estimate));

        // The steps shrink geometrically, so their ratio tells how much is still to come.
        double remainder = step / (1 - Math.Min(step / change, SlowestDecay));
        (estimate, change) = (shift, step);
        if (!(remainder < Accuracy * Math.Min(Math.Abs(shift), LargeShift) || step < SolverNoise)) return;
        Shift = shift;
        lane.Finish();
    }

    public override void Ended(Outcome outcome) => ended();

    private bool IsAtOnset(double[] state)
    {
        double distance = Dense.Distance(state, onset.FromOnset.State, scales);
        return distance < BackOnCycle && onset.LaterCrossings.TrueForAll(at => Dense.Distance(state, at, scales) >= distance);
    }
}
