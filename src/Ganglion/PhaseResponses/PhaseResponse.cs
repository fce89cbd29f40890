using Ganglion.Compilation;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.PhaseResponses;
using Ganglion.Solvers;
using static Ganglion.Input.InputException;

namespace Ganglion.Bifurcations;

/// <summary>How a rhythm's timing answers a pulse of current: by simulation, and for vanishing pulses by the adjoint.</summary>
public static class PhaseResponse
{
    private const string Current = "#pulse";
    private const int MostPhases = 100_000, EvenSamples = 400;
    private const double SmallShift = 1e-3; // The default pulse is meant to shift the phase by at most this.
    private const double SmallKick = 1e-3, LargestKick = 0.01; // Of a state's size, without an adjoint and with one.
    private const double PulsesPerPeriod = 200; // It is brief enough to resolve a spike's part of the curve.
    private const double MostAdjointError = 0.01; // Beyond this, the adjoint would visibly disagree with the pulses.
    private const double SmoothMesh = 1e-7, ResetMesh = 1e-3; // Errors of the sampled cycle. No mesh can resolve a reset.
    private const double Closely = 1e-7; // How near its cycle the state is before it is pulsed.

    /// <summary>The response of the cycle that the model reaches from its initial state, or else from another.</summary>
    /// <exception cref="ComputationException">No periodic rhythm was found.</exception>
    public static PhaseResponseCurve Of(Model model, PhaseResponseOptions? options = null, Execution? execution = null)
    {
        (options, execution) = (options ?? new(), execution ?? new());
        Check(model, options);
        var system = Autonomous.Of(model, []);
        var cell = options.Cell is { } name ? system.Model.FindCell(name) : system.Model.Cells[0];
        var driven = system.Model with { Parameters = system.Model.Parameters.Add(new Parameter(Current, Expr.Zero)) };
        driven = driven.WithCurrent(cell.Name, Expr.Symbol(Current));
        var finder = new SolutionFinder(new VectorField(driven, [new ContinuationRange(Current, 0, 1)]), [[0]], execution);
        var judged = SolutionFinder.Compile(driven, [Current], options.Tolerance, cell.Voltage);
        var (field, engine) = (finder.Field, judged.Engine);
        List<string> notes = [.. system.Notes];

        execution.Progress?.Report(new JobProgress("Waiting for the cycle", 0, null));
        var direction = driven.Events.IsEmpty ? Direction.Rising : Direction.Falling;
        double? threshold = driven.Events.IsEmpty ? cell.Rule.BurstThreshold ?? cell.Rule.SpikeThreshold : null;
        var cycle = FindCycle(finder, judged, notes, execution);
        var onset = new CycleOnset(cycle, threshold, direction).RunOn(engine, execution.Cancellation);
        double meshError = driven.Events.IsEmpty ? SmoothMesh : ResetMesh;
        var sampled = OrbitFit.Sample(field.At([0]), engine, onset.FromOnset, meshError, execution.Cancellation);
        var orbit = sampled with { Field = field, Point = [.. sampled.Point, 0] };
        var adjoint = AdjointOf(orbit, notes);

        double period = onset.FromOnset.Period, duration = options.Duration ?? RoundNumber.Below(period / PulsesPerPeriod);
        double[] phases = [.. Enumerable.Range(0, options.Phases).Select(i => (double)i / options.Phases)];
        double?[] advances = Array.ConvertAll(phases, phase => adjoint?.Advance(phase, phase + duration / period));
        double amplitude = options.Amplitude ?? SmallAmplitude(orbit, duration, advances);
        int done = 0;
        var trials = Array.ConvertAll(phases, phase => new PhaseShiftTrial(onset, field.Scales, phase, duration, amplitude,
            () => execution.Progress?.Report(new JobProgress("Giving pulses", Interlocked.Increment(ref done), phases.Length))));
        Ensemble.Run(engine, trials, execution);
        if (trials.Count(trial => trial.Shift is null) is > 0 and var lost)
        {
            notes.Add($"After {lost} of the pulses the model had not settled back on the cycle "
                + $"within {PhaseShiftTrial.MostCycles} periods.");
        }
        var pulses =
            trials.Select((trial, i) => new PulseResponse(phases[i], trial.Shift, trial.FirstShift, amplitude * advances[i]));
        return new PhaseResponseCurve(cell.Name, period, onset.Level, amplitude, duration, [.. pulses])
        {
            StateNames = driven.StateNames,
            Cycle = Samples(orbit, adjoint, cell),
            AdjointError = adjoint?.Error,
            Notes = [.. notes],
        };
    }

    private static void Check(Model model, PhaseResponseOptions options)
    {
        ThrowUnless(!model.Cells.IsEmpty, $"{model.Name} has no cell to receive the pulse. Name one with --cell NAME=VARIABLE.");
        ThrowUnless(options.Phases is >= 1 and <= MostPhases, $"The number of phases must be from 1 to {MostPhases}.");
        ThrowUnless(options.Duration is null or (> 0 and < double.PositiveInfinity), "The pulse must last a positive time.");
        ThrowUnless(options.Amplitude != 0 && double.IsFinite(options.Amplitude ?? 1),
            "The pulse needs an amplitude other than 0.");
    }

    private static SimulatedCycle FindCycle(SolutionFinder finder, JudgedModel judged, List<string> notes, Execution execution)
    {
        var run = Run(finder.Field.Equations.InitialState([0]));
        if (run.Verdict?.Kind == AttractorKind.Rest && finder.Cycles([([0], finder.Equilibria([0]))]) is [var other, ..])
        {
            notes.Add("From its initial state the model rests; this is a cycle that it reaches from another.");
            run = Run(other.Cycle.State);
        }

        if (run.Verdict?.Departure is { } departure) notes.Add(departure);
        string cause = run.Verdict switch
        {
            null => run.Outcome.Message,
            { Kind: AttractorKind.Rest } => "It comes to rest.",
            var verdict => verdict.Evidence,
        };
        return run.Cycle
            ?? throw new ComputationException($"{finder.Field.Model.Name} has no periodic rhythm to perturb. {cause}");

        AttractorTrial Run(double[] start)
        {
            var trial = new AttractorTrial(judged, [0], start, new JudgeOptions { Precision = Closely });
            Ensemble.RunOne(judged.Engine, trial, execution.Cancellation);
            return trial;
        }
    }

    private static Adjoint? AdjointOf(Orbit orbit, List<string> notes)
    {
        bool isSmooth = orbit.Field.Model.Events.IsEmpty, isSmall = orbit.Size <= CycleFamily.MostStates;
        if (isSmooth && isSmall && new Adjoint(orbit) is { Error: < MostAdjointError } adjoint) return adjoint;
        notes.Add("There is no adjoint, because " + (!isSmooth ? "events reset the states."
            : !isSmall ? $"the model has more than {CycleFamily.MostStates} states."
            : "it failed its check: the rates may jump, or the cycle may not be isolated."));
        return null;
    }

    /// <summary>Without an adjoint, the pulse moves the state that it acts on by a thousandth of its usual size.</summary>
    private static double SmallAmplitude(Orbit orbit, double duration, double?[] advances)
    {
        var jacobian = orbit.Field.Evaluate([.. orbit.Node(0), 0]).Jacobian;
        double kick = duration * Enumerable.Range(0, orbit.Size).Max(i => Math.Abs(jacobian[i * (orbit.Size + 1) + orbit.Size]));
        if (!(kick > 0)) throw new InputException("A current into that cell has no effect on the model.");
        return RoundNumber.Below(advances.Max(advance => Math.Abs(advance ?? 0)) is > 0 and var largest
            ? Math.Min(SmallShift / largest, LargestKick / kick)
            : SmallKick / kick);
    }

    private static ImmutableArray<CycleSample> Samples(Orbit orbit, Adjoint? adjoint, Cell cell)
    {
        var equations = orbit.Field.Equations;
        var voltage = CompiledFunction.Compile([.. equations.StateNames, Current], [equations.Prepare(cell.Voltage)]);
        var phases = Enumerable.Range(0, orbit.Mesh.Nodes).Select(orbit.Mesh.PhaseOf)
            .Union(Enumerable.Range(0, EvenSamples).Select(i => (double)i / EvenSamples)).Order();
        var value = new double[1];
        return [.. phases.Select(phase =>
        {
            var state = orbit.Field.Unscaled(orbit.At(phase));
            voltage.Evaluate([.. state, 0], value);
            return new CycleSample(phase, value[0], state, adjoint?.At(phase) ?? [], adjoint?.Sensitivity(phase) / orbit.Period);
        })];
    }
}
