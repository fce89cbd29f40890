using Ganglion.Compilation;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.PhaseResponses;
using Ganglion.Solvers;
using static Ganglion.Input.InputException;

namespace Ganglion.Bifurcations;

/// <summary>How a rhythm's timing answers a pulse of current: by simulation, and for vanishing pulses by the adjoint.</summary>
public static class PhaseResponse
{
    internal const int EvenSamples = 400;
    private const int MostPhases = 100_000, MostSamples = 25_000;
    private const int Kicks = 16; // The phases at which the effect of a pulse on the states is looked at.
    private const double SmallShift = 1e-3; // The default pulse is meant to shift the phase by at most this.
    private const double SmallKick = 1e-3, LargestKick = 0.01; // Of a state's size, without an adjoint and with one.
    private const double PulsesPerPeriod = 200; // It is brief enough to resolve a spike's part of the curve.

    /// <summary>
    /// The response of the cycle that the model reaches from its initial state, or else from another. For a rhythm that jitters
    /// it is a mean over several cycles.
    /// </summary>
    /// <exception cref="ComputationException">No steady rhythm was found.</exception>
    public static PhaseResponseCurve Of(Model model, PhaseResponseOptions? options = null, Execution? execution = null)
    {
        (options, execution) = (options ?? new(), execution ?? new());
        Check(model, options);
        var system = Autonomous.Of(model, []);
        var cell = options.Cell is { } name ? system.Model.FindCell(name) : system.Model.Cells[0];
        var pulsed = new PulsedModel(system.Model, cell, options, execution);
        List<string> notes = [.. system.Notes];
        var run = pulsed.Settle(notes);
        var curve = run.Cycle is { } cycle
            ? OfCycle(pulsed, cycle, options, notes, execution)
            : JitteringResponse.Of(pulsed, run, options, execution)
                ?? throw new ComputationException($"{model.Name} has no periodic rhythm to perturb. {PulsedModel.Cause(run)}");
        if (curve.Pulses.Count(pulse => pulse.Shift is null) is > 0 and var lost)
        {
            notes.Add($"After {lost} of the pulses the model had not settled back on its rhythm in the time allowed.");
        }
        return curve with { Notes = [.. notes] };
    }

    internal static double UsualDuration(double period) => RoundNumber.Below(period / PulsesPerPeriod);

    private static PhaseResponseCurve OfCycle(
        PulsedModel model, SimulatedCycle cycle, PhaseResponseOptions options, List<string> notes, Execution execution)
    {
        var (onset, orbit) = model.FromOnset(cycle);
        var adjoint = Adjoint.Of(orbit);
        if (adjoint is null)
        {
            notes.Add(
                "There is no adjoint, because it failed its check: the cycle may slide along a switch, or not be isolated.");
        }
        double period = onset.FromOnset.Period, duration = options.Duration ?? UsualDuration(period);
        double[] phases = [.. Enumerable.Range(0, options.Phases).Select(i => (double)i / options.Phases)];
        double?[] advances = Array.ConvertAll(phases, phase => adjoint?.Advance(phase, phase + duration / period));
        double amplitude = options.Amplitude
            ?? SmallAmplitude(
                duration * model.Kick(Enumerable.Range(0, Kicks).Select(i => orbit.At((double)i / Kicks))), advances);
        int done = 0;
        var trials = Array.ConvertAll(phases, phase => new PhaseShiftTrial(onset, model.Field, phase, duration, amplitude,
            () => execution.Progress?.Report(new JobProgress("Giving pulses", Interlocked.Increment(ref done), phases.Length)))
        { Decay = adjoint?.Decay });
        Ensemble.Run(model.Judged.Engine, trials, execution);
        var settled = Array.FindAll(trials, trial => trial.Shift is not null);
        if (settled.Length > 0)
        {
            var control = new PhaseShiftTrial(onset, model.Field, phase: 0, duration, amplitude: 0, () => { })
            {
                Decay = adjoint?.Decay,
                Cycles = settled.Max(trial => trial.Shifts[^1].Cycle),
            };
            Ensemble.RunOne(model.Judged.Engine, control, execution.Cancellation);
            foreach (var trial in settled) trial.Correct(control);
        }
        var pulses =
            trials.Select((trial, i) => new PulseResponse(phases[i], trial.Shift, trial.FirstShift, amplitude * advances[i]));
        return new PhaseResponseCurve(model.Cell.Name, period, model.LevelAt(onset), amplitude, duration, [.. pulses])
        {
            StateNames = model.Model.StateNames,
            Cycle = Samples(adjoint?.Orbit ?? orbit, adjoint, model.Cell),
            AdjointError = adjoint?.Error,
        };
    }

    private static void Check(Model model, PhaseResponseOptions options)
    {
        ThrowUnless(!model.Cells.IsEmpty, $"{model.Name} has no cell to receive the pulse. Name one with --cell NAME=VARIABLE.");
        ThrowUnless(options.Phases is >= 1 and <= MostPhases, $"The number of phases must be from 1 to {MostPhases}.");
        ThrowUnless(options.Duration is null or (> 0 and < double.PositiveInfinity), "The pulse must last a positive time.");
        ThrowUnless(options.Amplitude != 0 && double.IsFinite(options.Amplitude ?? 1),
            "The pulse needs an amplitude other than 0.");
        ThrowUnless(options.Reversal is null || (double.IsFinite(options.Reversal.Value) && !(options.Amplitude < 0)),
            "A conductance must be positive, and its reversal potential finite.");
    }

    /// <summary>Without an adjoint, the pulse moves the state that it acts on by a thousandth of its usual size.</summary>
    private static double SmallAmplitude(double kick, double?[] advances) =>
        RoundNumber.Below(advances.Max(advance => Math.Abs(advance ?? 0)) is > 0 and var largest
            ? Math.Min(SmallShift / largest, LargestKick / kick)
            : SmallKick / kick);

    private static ImmutableArray<CycleSample> Samples(Orbit orbit, Adjoint? adjoint, Cell cell)
    {
        var equations = orbit.Field.Equations;
        var voltage = CompiledFunction.Compile([.. equations.StateNames, PulsedModel.Pulse], [equations.Prepare(cell.Voltage)]);
        int stride = 1 + orbit.Mesh.Nodes / MostSamples;
        var phases = Enumerable.Range(0, orbit.Mesh.Nodes).Select(orbit.Mesh.PhaseOf)
            .Where((_, node) => node % stride == 0 && orbit.Mesh.Width(Math.Max(0, node - 1) / Mesh.Degree) > Orbit.Briefest)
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
