using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Tests.Solvers;

/// <summary>A trial that runs to a time and keeps whatever it is told.</summary>
internal sealed class Recorder(double end, params double[] parameters) : Trial
{
    public double[] Levels { get; init; } = [];

    public double Every { get; init; } = double.PositiveInfinity;

    /// <summary>Whether a step must end at each sample, so that the dense output plays no part.</summary>
    public bool StopsToSample { get; init; }

    public long NoiseStream { get; init; }

    public override double[] Parameters => parameters;

    public override long Stream => NoiseStream;

    public List<(int Probe, double Time, bool Rising)> Crossings { get; } = [];

    public List<(double Time, double[] State)> Samples { get; } = [];

    public (double Min, double Max)[] Ranges { get; private set; }

    /// <summary>Whether it was still in floats at its last stop.</summary>
    public bool KeptFloats { get; private set; }

    public Outcome Outcome { get; private set; }

    public double[] Final => Outcome.Succeeded ? Outcome.State : throw new InvalidOperationException(Outcome.Message);

    public static Model ModelOf(string equations) => ModelLibrary.Parse($"equations = '''\n{equations}\n'''");

    public static Engine EngineOf(
        string equations, SolverSettings solver = null, string[] probes = null, string[] varied = null, bool floats = false) =>
        new(ModelOf(equations), new()
        {
            Solver = solver ?? new(),
            Probes = [.. (probes ?? []).Select(Expr.Symbol)],
            Varied = varied ?? [],
            Ranges = floats ? RangeDetail.StepEnds : RangeDetail.InsideSteps,
            AllowsFloats = floats,
        });

    public static SolverSettings Using(SolverMethod method, double step = 0.01) => new() { Method = method, Step = step };

    public Recorder On(Engine engine)
    {
        Ensemble.RunOne(engine, this);
        return this;
    }

    public override void Start(Lane lane)
    {
        (lane.StopAt, lane.SampleAt) = (StopsToSample ? Every : end, Every);
        for (int i = 0; i < Levels.Length; i++) lane.Watch(i, Levels[i], Direction.Both);
    }

    public override void Crossed(Lane lane, int probe, double time, bool rising) => Crossings.Add((probe, time, rising));

    public override void Sampled(Lane lane)
    {
        Samples.Add((lane.Time, lane.State));
        lane.SampleAt = (Samples.Count + 1) * Every;
    }

    public override void Reached(Lane lane)
    {
        KeptFloats = lane.IsInFloats;
        Ranges = [.. Levels.Select((_, probe) => lane.Range(probe))];
        lane.StopAt = Math.Min(end, lane.SampleAt);
    }

    public override void Ended(Outcome outcome) => Outcome = outcome;
}
