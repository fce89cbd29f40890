using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.PhaseResponses;

/// <summary>Goes twice round a cycle: once for the range of a cell's voltage, and once for its crossings of a level.</summary>
/// <param name="cycle">The cycle. The engine's probe after the states must be the voltage.</param>
/// <param name="threshold">The level to use, if the voltage crosses it; otherwise the middle of the range is.</param>
/// <param name="direction">The crossings that count.</param>
internal sealed class CycleOnset(SimulatedCycle cycle, double? threshold, Direction direction) : Trial
{
    private const double OverOnePeriod = 1.0137; // The cycle's own point may lie on the level, so turn two starts elsewhere.
    private const double Margin = 0.01; // Of the swing. A level nearer to an extreme is only grazed.
    private const double LeastSwing = 1e-7; // Of the level. Less is the solver's error.
    private const double ShortestGap = 1e-6; // Of the period. With one crossing in a cycle, any pause comes before the onset.

    private readonly List<(double Time, double[] State)> crossings = [];
    private double swing;

    public override double[] Parameters => cycle.Parameters;

    public int Probe => cycle.State.Length;

    public Direction Direction => direction;

    public double Level { get; private set; } = double.NaN;

    /// <summary>The cycle, beginning at the crossing that follows the longest pause.</summary>
    public SimulatedCycle FromOnset { get; private set; } = null!;

    /// <summary>The state at each of the other crossings.</summary>
    public List<double[]> LaterCrossings { get; } = [];

    /// <summary>A pause longer than this comes only before the onset.</summary>
    public double Gap { get; private set; }

    public CycleOnset RunOn(Engine engine, CancellationToken cancellation)
    {
        Ensemble.RunOne(engine, this, cancellation);
        return this;
    }

    public override void Start(Lane lane) =>
        (lane.State, lane.Time, lane.StopAt) = (cycle.State, 0, OverOnePeriod * cycle.Period);

    public override void Crossed(Lane lane, int probe, double time, bool rising) => crossings.Add((time, lane.State));

    public override void Reached(Lane lane)
    {
        if (!double.IsNaN(Level)) return;
        var (least, greatest) = lane.Range(Probe);
        swing = greatest - least;
        bool isCrossed = threshold > least + Margin * swing && threshold < greatest - Margin * swing;
        Level = isCrossed ? threshold!.Value : (least + greatest) / 2;
        lane.Watch(Probe, Level, direction);
        lane.StopAt += cycle.Period;
    }

    public override void Ended(Outcome outcome)
    {
        outcome.ThrowIfFailed();
        if (crossings.Count == 0 || swing < LeastSwing * Math.Abs(Level))
        {
            throw new ComputationException("The model oscillates, but that cell does not.");
        }
        var byPause = crossings
            .Select((crossing, i) =>
                (crossing.State, Pause: crossing.Time - (i > 0 ? crossings[i - 1].Time : crossings[^1].Time - cycle.Period)))
            .OrderByDescending(crossing => crossing.Pause).ToList();
        FromOnset = cycle with { State = byPause[0].State };
        LaterCrossings.AddRange(byPause.Skip(1).Select(crossing => crossing.State));
        Gap = byPause.Count > 1 ? Math.Sqrt(byPause[0].Pause * byPause[1].Pause) : ShortestGap * cycle.Period;
    }
}
