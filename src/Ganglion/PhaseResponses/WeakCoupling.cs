using Ganglion.Bifurcations;
using Ganglion.Compilation;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Solvers;
using static Ganglion.Input.InputException;

namespace Ganglion.PhaseResponses;

/// <summary>What the synapses between two cells do to their lag, to first order in their strength.</summary>
/// <param name="Cells">The two cells. A lag is how far the second's onset follows the first's, in cycles.</param>
/// <param name="Periods">Each one's own period.</param>
/// <param name="Samples">The interaction at equally spaced lags.</param>
/// <param name="Locked">The lags at which the drift vanishes.</param>
/// <param name="Mapped">The locked lags that the map of the same pair finds; empty if it could not be made.</param>
/// <param name="Notes">What was left out, or should be doubted.</param>
internal sealed record PairInteraction(
    ImmutableArray<string> Cells, ImmutableArray<double> Periods, ImmutableArray<InteractionSample> Samples,
    ImmutableArray<LockedLag> Locked, ImmutableArray<LockedLag> Mapped, ImmutableArray<string> Notes);

/// <param name="Lag">The lag.</param>
/// <param name="First">The share by which the synapses speed up the first cell: its interaction function.</param>
/// <param name="Second">The same for the second.</param>
/// <param name="Drift">The change of the lag in a cycle of the first cell.</param>
internal readonly record struct InteractionSample(double Lag, double First, double Second, double Drift);

internal readonly record struct LockedLag(double Lag, bool IsStable);

/// <summary>Averages the current that each of two cells receives from the other against its own adjoint.</summary>
internal static class WeakCoupling
{
    private const int Lags = 512, PhasesPerLag = 16; // Enough phases to resolve the spikes of a burst.
    private const double Strong = 0.05; // A cell that is sped up by a larger share is no longer near its own cycle.
    private const double Negligible = 1e-7; // Of the interaction. A smaller drift is rounding error.

    public static PairInteraction Of(Model model, string first, string second, PhaseResponseOptions options, Execution execution)
    {
        string[] names = [model.FindCell(first).Name, model.FindCell(second).Name];
        ThrowUnless(names[0] != names[1], "A pair needs two different cells.");
        var own = model.Synapses.Where(synapse =>
            synapse.From != synapse.To && names.Contains(synapse.From) && names.Contains(synapse.To))
            .Select(synapse => synapse.Conductance!).ToList();
        ThrowUnless(own.Count > 0, $"No synapse of {model.Name} joins {names[0]} and {names[1]}.");
        var foreign = model.Synapses.Where(synapse => !names.Contains(synapse.From) || !names.Contains(synapse.To)).ToList();
        var coupled = own.Aggregate(model, (set, name) => set.With(name, model.ValueOf(name)));
        coupled = foreign.Aggregate(coupled, (set, synapse) => set.With(synapse.Conductance!, 0));
        var cells = names.Select(coupled.FindCell).ToImmutableArray();
        var system =
            Autonomous.Of(coupled.Part(new DependencyGraph(coupled).Upstream(cells.Select(cell => cell.Voltage)), cells), []);
        var (pair, apart) = (system.Model, own.Aggregate(system.Model, (set, name) => set.With(name, 0)));
        List<string> notes = [.. system.Notes];
        if (foreign.Count > 0) notes.Add("The other cells are left out.");

        var alone =
            Split(pair, apart).Select((states, i) => Alone(apart.Part(states, [apart.Cells[i]]), options, execution)).ToArray();
        execution.Progress?.Report(new JobProgress("Averaging the synapses", 0, null));
        var samples = Average(pair, apart, alone, execution);
        double largest = samples.Max(sample => Math.Max(Math.Abs(sample.First), Math.Abs(sample.Second)));
        if (largest > Strong) notes.Add("The synapses change a period by more than 5%, so this coupling is not weak.");
        bool isNeutral = samples.All(sample => Math.Abs(sample.Drift) <= Negligible * largest);
        if (isNeutral) notes.Add("To first order the synapses leave every lag as it is.");
        return new([.. names], [.. alone.Select(cell => cell.Orbit.Period)], samples, isNeutral ? [] : [.. Zeros(samples)],
            Mapped(pair, notes, execution), [.. notes]);
    }

    /// <summary>Each cell's states, with those of the synapses that it alone drives.</summary>
    private static HashSet<string>[] Split(Model pair, Model apart)
    {
        var graph = new DependencyGraph(apart);
        HashSet<string>[] cores = [.. apart.Cells.Select(cell => graph.Upstream(cell.Voltage))], parts = [[], []];
        foreach (string state in pair.StateNames)
        {
            var sources = graph.Upstream(Expr.Symbol(state));
            ThrowUnless(!sources.Overlaps(cores[0]) || !sources.Overlaps(cores[1]),
                $"{state} depends on both cells even when the synapses have no strength, so their coupling cannot be weak.");
            parts[sources.Overlaps(cores[1]) ? 1 : 0].Add(state);
        }
        var (with, without) = (ParameterBinding.Of(pair, []), ParameterBinding.Of(apart, []));
        ThrowUnless(
            pair.Events.SelectMany(e => e.Resets).All(reset => with(reset.Value).ToString() == without(reset.Value).ToString()),
            "A synapse's strength sets the size of a jump, and only currents can be averaged.");
        return parts;
    }

    private static Adjoint Alone(Model cell, PhaseResponseOptions options, Execution execution)
    {
        cell = cell with { Events = cell.Events.RemoveAll(e => e.Resets.IsEmpty) };
        var pulsed = new PulsedModel(cell, cell.Cells[0], options, execution);
        var run = pulsed.Settle([]);
        var cycle = run.Cycle ?? throw new ComputationException(
            $"Weak coupling needs cells that oscillate alone, and {pulsed.Cell.Name} has no cycle. {PulsedModel.Cause(run)}");
        return Adjoint.Of(pulsed.FromOnset(cycle).Orbit)
            ?? throw new ComputationException($"The adjoint of {pulsed.Cell.Name} failed its check.");
    }

    private static ImmutableArray<InteractionSample> Average(Model pair, Model apart, Adjoint[] cells, Execution execution)
    {
        const int Phases = Lags * PhasesPerLag;
        string[] inputs = [.. cells.SelectMany(cell => cell.Orbit.Field.Model.StateNames)];
        Expr[] with = Equations.Of(pair).Rates, without = Equations.Of(apart).Rates;
        var coupling = CompiledFunction.Compile(inputs, [.. inputs.Select(pair.FindState).Select(i => with[i] - without[i])]);
        double[][][] Table(Func<Adjoint, double, ImmutableArray<double>> read) =>
            [.. cells.Select(cell =>
                Enumerable.Range(0, Phases).Select(i => read(cell, (i + 0.5) / Phases).ToArray()).ToArray())];
        var (states, adjoints) =
            (Table((cell, x) => cell.Orbit.Field.Unscaled(cell.Orbit.At(x))), Table((cell, x) => cell.At(x)));
        double ratio = cells[0].Orbit.Period / cells[1].Orbit.Period;
        return execution.Map([.. Enumerable.Range(0, Lags)], lag =>
        {
            double[] both = new double[inputs.Length], currents = new double[inputs.Length];
            double first = 0, second = 0;
            for (int i = 0, size = cells[0].Orbit.Size; i < Phases; i++)
            {
                int behind = (i - lag * PhasesPerLag + Phases) % Phases;
                states[0][i].CopyTo(both, 0);
                states[1][behind].CopyTo(both, size);
                coupling.Evaluate(both, currents);
                first += Dense.Dot(adjoints[0][i], currents) / Phases;
                second += Dense.Dot(adjoints[1][behind], currents.AsSpan(size)) / Phases;
            }
            return new InteractionSample((double)lag / Lags, first, second, 1 + first - ratio * (1 + second));
        });
    }

    private static IEnumerable<LockedLag> Zeros(ImmutableArray<InteractionSample> samples) => samples
        .Select((sample, i) => (sample.Lag, From: sample.Drift, To: samples[(i + 1) % Lags].Drift))
        .Where(step => step.From > 0 != step.To > 0)
        .Select(step => new LockedLag(Math.Round(step.Lag + step.From / (step.From - step.To) / Lags, 6) % 1, step.From > 0))
        .OrderBy(locked => locked.Lag);

    private static ImmutableArray<LockedLag> Mapped(Model pair, List<string> notes, Execution execution)
    {
        try
        {
            var map = ReturnMap.Compute(pair, execution: execution);
            if (map.Rhythms.Any(rhythm => rhythm.FixedPoint is null))
            {
                notes.Add("The map also finds a rhythm that has no fixed lag.");
            }
            var points = map.Rhythms.SelectMany(rhythm => rhythm.Variants.Prepend(rhythm.FixedPoint)).OfType<FixedPoint>();
            return [.. points.Concat(map.Unstable)
                .Select(point => new LockedLag(point.Lags[0], point.Kind == FixedPointKind.Stable))
                .Distinct().OrderBy(locked => locked.Lag)];
        }
        catch (Exception failure) when (failure is InputException or ComputationException)
        {
            notes.Add($"The pair could not be mapped. {failure.Message}");
            return [];
        }
    }
}
