using Ganglion.Dynamics;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;
using Ganglion.Statistics;

namespace Ganglion.PhaseResponses;

/// <summary>Gives a cycle one pulse, and follows it until the shift of its onsets stops changing.</summary>
/// <param name="onset">The cycle and its onset. The engine's one varied parameter is the pulse.</param>
/// <param name="equations">The scaled model.</param>
/// <param name="phase">When the pulse begins.</param>
/// <param name="duration">Its length.</param>
/// <param name="amplitude">Its current.</param>
/// <param name="ended">Told when the trial is over.</param>
internal sealed class PhaseShiftTrial(
    CycleOnset onset, VectorField equations, double phase, double duration, double amplitude, Action ended) : Trial
{
    private const int UsualCycles = 400, MostCycles = 20_000;
    private const double Lifetimes = 16; // Of the slowest displacement, for which a pulse is followed.
    private const double BackOnCycle = 0.01; // In usual sizes of the states.
    private const double Accuracy = 1e-3, LargeShift = 0.1; // The error allowed is relative to the shift, up to a large one.
    private const double UnknownDecay = 0.99; // What is assumed of a cycle whose multipliers are not known.
    private const double SolverNoise = 3e-8; // In cycles. A smaller change of the shift means nothing.

    private readonly BurstDetector onsets = new(new BurstRule { BurstGap = onset.Gap, MinSpikes = 1 });
    private readonly double period = onset.FromOnset.Period;
    private int stops;

    public override double[] Parameters => [0];

    /// <summary>The factor by which the slowest displacement shrinks in a cycle, if that is known.</summary>
    public double? Decay { get; init; }

    /// <summary>For a run with no pulse, how many cycles it lasts.</summary>
    public int? Cycles { get; init; }

    /// <summary>The number of each cycle whose onset was near the cycle's, and the shift there.</summary>
    public List<(int Cycle, double Shift)> Shifts { get; } = [];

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
        double cycles = Math.Clamp(Lifetimes / (1 - (Decay ?? 0)), UsualCycles, MostCycles);
        lane.StopAt = lane.Time + (stops == 1 ? duration : cycles * period);
    }

    public override void Crossed(Lane lane, int probe, double time, bool rising)
    {
        if (onsets.Spike(time)) FirstShift ??= 1 - time / period;
        if (stops < 2 || !IsAtOnset(lane.State)) return;
        double shift = Circular.Difference(0, time / period);
        Shifts.Add(((int)Math.Round(time / period), shift));
        if (Shifts[^1].Cycle >= Cycles) lane.Finish();
        if (Cycles is not null) return;

        // No part of the shift dies more slowly than the slowest displacement. So over a span in which that at least halves,
        // the shift changes by more than is still to come. All the span counts, since a ringing shift may repeat by chance.
        int span = (int)Math.Ceiling(Math.Log(0.5) / Math.Log(Math.Max(Decay ?? UnknownDecay, Dense.Tiny)));
        if (Shifts.Count <= span + 1) return;
        double change = Shifts[^(span + 2)..].Max(earlier => Circular.Distance(shift, earlier.Shift));
        if (!(change < Math.Max(Accuracy * Math.Min(Math.Abs(shift), LargeShift), SolverNoise))) return;
        Shift = shift;
        lane.Finish();
    }

    /// <summary>Takes away what a run with no pulse shows after as many cycles, which is the solver's error.</summary>
    public void Correct(PhaseShiftTrial control) => Shift -= control.Shifts.Find(each => each.Cycle == Shifts[^1].Cycle).Shift;

    public override void Ended(Outcome outcome) => ended();

    private bool IsAtOnset(double[] state)
    {
        double From(double[] other) => Dense.LargestSize(equations.Wrapped(equations.Scaled(state.Plus(-1, other))));
        double distance = From(onset.FromOnset.State);
        return distance < BackOnCycle && onset.LaterCrossings.TrueForAll(at => From(at) >= distance);
    }
}
