using Ganglion.Bifurcations;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.PhaseResponses;

/// <summary>An autonomous model with a pulse into one cell as its one varied parameter, and the cycle that it reaches.</summary>
internal sealed class PulsedModel
{
    public const string Pulse = "#pulse";
    private const double SmoothMesh = 1e-7, ResetMesh = 1e-3; // Errors of the sampled cycle. No mesh can resolve a reset.
    private const double Closely = 1e-7; // How near its cycle the state is before it is pulsed.

    private readonly Execution execution;

    /// <param name="model">The model.</param>
    /// <param name="cell">The cell that receives the pulse.</param>
    /// <param name="options">The kind of pulse, and the tolerance.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public PulsedModel(Model model, Cell cell, PhaseResponseOptions options, Execution execution)
    {
        var current = Expr.Symbol(Pulse) * (options.Reversal is { } reversal ? reversal - cell.Voltage : Expr.One);
        Model =
            (model with { Parameters = model.Parameters.Add(new Parameter(Pulse, Expr.Zero)) }).WithCurrent(cell.Name, current);
        (Cell, this.execution) = (cell, execution);
        Finder = new SolutionFinder(new VectorField(Model, [new ContinuationRange(Pulse, 0, 1)]), [[0]], execution);

        // An angle that turns never comes back to a level, but a sine of it does.
        var signal = cell.Voltage;
        if (Model.StateNames.IndexOf(signal.Name) is >= 0 and var state && Field.Turns[state] > 0 && !IsReset)
        {
            OnsetAngle = cell.Rule.BurstThreshold ?? cell.Rule.SpikeThreshold ?? Field.Turns[state] / 2;
            signal = Expr.Call(MathFunction.Sin, Math.Tau / Field.Turns[state] * (signal - OnsetAngle.Value));
        }
        Judged = SolutionFinder.Compile(Model, [Pulse], options.Tolerance, signal);
    }

    public Model Model { get; }

    public Cell Cell { get; }

    public JudgedModel Judged { get; }

    public VectorField Field => Finder.Field;

    /// <summary>If the cell's voltage is an angle, its value at the onset.</summary>
    private double? OnsetAngle { get; }

    private SolutionFinder Finder { get; }

    private bool IsReset => Model.Events.Any(e => e.Resets.Any(reset => Graph.Symbols(Cell.Voltage).Contains(reset.Name)));

    /// <summary>Follows it from its initial state to its attractor, or from another if that is rest.</summary>
    public AttractorTrial Settle(List<string> notes)
    {
        execution.Progress?.Report(new JobProgress("Waiting for the cycle", 0, null));
        var run = Run(Field.Equations.InitialState([0]));
        if (run.Verdict?.Kind == AttractorKind.Rest && Finder.Cycles([([0], Finder.Equilibria([0]))]) is [var other, ..])
        {
            notes.Add("From its initial state the model rests; this is a cycle that it reaches from another.");
            run = Run(other.Cycle.State);
        }
        if (run.Verdict?.Departure is { } departure) notes.Add(departure);
        return run;

        AttractorTrial Run(double[] start)
        {
            var trial = new AttractorTrial(Judged, [0], start, new JudgeOptions { Precision = Closely });
            Ensemble.RunOne(Judged.Engine, trial, execution.Cancellation);
            return trial;
        }
    }

    /// <summary>Why a run has no cycle.</summary>
    public static string Cause(AttractorTrial run) => run.Verdict switch
    {
        null => run.Outcome.Message,
        { Kind: AttractorKind.Rest } => "It comes to rest.",
        var verdict => verdict.Evidence,
    };

    /// <summary>A cycle's onset, and one period from there. A voltage that is reset has its onset at the reset.</summary>
    public (CycleOnset Onset, Orbit Orbit) FromOnset(SimulatedCycle cycle)
    {
        double? threshold = IsReset ? null : OnsetAngle is not null ? 0 : Cell.Rule.BurstThreshold ?? Cell.Rule.SpikeThreshold;
        var onset = new CycleOnset(cycle, threshold, IsReset ? Direction.Falling : Direction.Rising)
            .RunOn(Judged.Engine, execution.Cancellation);
        var sampled = OrbitFit.Sample(
            Field.At([0]), Judged.Engine, onset.FromOnset, Field.IsSmooth ? SmoothMesh : ResetMesh, execution.Cancellation);
        return (onset, sampled with { Field = Field, Point = [.. sampled.Point, 0] });
    }

    /// <summary>The voltage at an onset.</summary>
    public double LevelAt(CycleOnset onset) => OnsetAngle is not { } angle ? onset.Level
        : onset.Level == 0 ? angle
        : onset.FromOnset.State[Model.StateNames.IndexOf(Cell.Voltage.Name)];

    /// <summary>The largest share of its usual size by which a unit of the pulse moves a state in a unit of time.</summary>
    public double Kick(IEnumerable<double[]> scaledStates)
    {
        int size = Field.Size;
        double kick = scaledStates.Select(state => Field.Evaluate([.. state, 0]).Jacobian)
            .Max(jacobian => Enumerable.Range(0, size).Max(i => Math.Abs(jacobian[i * (size + 1) + size])));
        return kick > 0 ? kick : throw new Input.InputException("A current into that cell has no effect on the model.");
    }
}
