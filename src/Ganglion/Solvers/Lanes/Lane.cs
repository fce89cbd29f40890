using Ganglion.Models;

namespace Ganglion.Solvers;

/// <summary>
/// A trial's view of its trajectory, at the instant of the call that it is given to. It is valid only in that call.
/// </summary>
internal sealed unsafe class Lane
{
    private readonly Bundle bundle;
    private readonly int lane;
    private readonly Instant now;
    private readonly double* outputs;

    public Lane(Bundle bundle, int lane, Instant now)
    {
        (this.bundle, this.lane, this.now) = (bundle, lane, now);
        outputs = bundle.Allocate(bundle.Engine.System.Outputs.Length);
        Probes = new ProbeWatch(bundle, lane, now);
    }

    /// <summary>The time. Set it only in <see cref="Trial.Start"/>.</summary>
    public double Time
    {
        get => now.Time;
        set
        {
            now.Detach();
            now.MoveTo(value);
        }
    }

    public double[] State
    {
        get
        {
            var state = new double[bundle.Rows];
            for (int i = 0; i < state.Length; i++) state[i] = now[i];
            return state;
        }
        set
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(value.Length, bundle.Rows);
            for (int i = 0; i < value.Length; i++) now[i] = value[i];
        }
    }

    /// <summary>When <see cref="Trial.Reached"/> is called; a step ends exactly there. It starts as infinity.</summary>
    public double StopAt { get; set; }

    /// <summary>
    /// When <see cref="Trial.Sampled"/> is next called. It is infinity at the start, and again after each sample unless moved on.
    /// </summary>
    public double SampleAt { get; set; }

    /// <summary>The steps tried so far.</summary>
    public long Steps => (long)bundle.Steps[lane];

    /// <summary>Whether its slopes are still computed in floats.</summary>
    public bool IsInFloats => bundle.IsFloat(lane);

    public bool IsFinished { get; private set; }

    public bool StartsAgain { get; private set; }

    /// <summary>The solver's side of the watches.</summary>
    public ProbeWatch Probes { get; }

    public double this[int state]
    {
        get => now[state];
        set => now[state] = value;
    }

    /// <summary>Readies the lane for a new trial.</summary>
    public void Reset()
    {
        (StopAt, SampleAt, IsFinished, StartsAgain) = (double.PositiveInfinity, double.PositiveInfinity, false, false);
        Probes.Reset();
    }

    /// <summary>Changes one of the varied parameters from now on.</summary>
    public void SetParameter(int varied, double value)
    {
        now.Detach();
        bundle.Inputs[varied * bundle.Width + lane] = value;
        bundle.ParametersChanged();
    }

    public void ReadOutputs(Span<double> values)
    {
        int count = bundle.Engine.System.Outputs.Length;
        if (count > 0) now.Evaluate(Routine.Outputs, outputs);
        for (int i = 0; i < count; i++) values[i] = outputs[i * bundle.Width + lane];
    }

    public double Probe(int probe) => now.Signal(probe);

    /// <summary>Asks for a probe's crossings of a level from now on. A signal exactly at the level counts as above it.</summary>
    public void Watch(int probe, double level, Direction directions) => Probes.Watch(probe, level, directions);

    /// <summary>
    /// A probe's least and greatest value since the last reset, up to the start of this step and at this instant.
    /// </summary>
    public (double Min, double Max) Range(int probe)
    {
        int at = probe * bundle.Width + lane;
        return (Math.Min(bundle.Least[at], Probe(probe)), Math.Max(bundle.Greatest[at], Probe(probe)));
    }

    public void ResetRanges()
    {
        for (int probe = 0, at = lane; probe < bundle.Engine.System.ProbeCount; probe++, at += bundle.Width)
        {
            bundle.Least[at] = bundle.Greatest[at] = Probe(probe);
        }
    }

    /// <summary>Ends the trial at this instant.</summary>
    public void Finish() => IsFinished = true;

    /// <summary>Drops this trajectory and starts the same trial again.</summary>
    public void Restart() => IsFinished = StartsAgain = true;
}
