using Ganglion.Bifurcations;
using Ganglion.Dissections;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Rhythms;

namespace Ganglion.PhasePlanes;

/// <summary>
/// Slow-fast dissection: what a model's fast states do when two slow ones are held still, and where that drives those.
/// </summary>
public static class SlowFast
{
    private const int MostPoints = 3000, MostSnapshots = 64, SnapshotGrid = 60;

    /// <summary>Scans the fast subsystem, traces the curves of the slow plane, and runs the whole model.</summary>
    /// <exception cref="InputException">The model has no such plane, or an option is out of range.</exception>
    public static Dissection Dissect(Model model, DissectionOptions? options = null, Execution? execution = null)
    {
        (options, execution) = (options ?? new(), execution ?? new());
        Check(model, options);
        model = Merged(model, options);
        return InPlane(model, options, Trajectory(model, options, execution), execution);
    }

    /// <summary>The dissection that the options name, or else the one that the model's slow states call for.</summary>
    internal static (Dissection? Plane, BranchDissection? Line) DissectAsSuits(
        Model model, DissectionOptions options, Execution execution)
    {
        if (options.Slow.Count == 1) return (null, DissectAlong(model, options, execution));
        Check(model, options);
        model = Merged(model, options);
        var run = Trajectory(model, options, execution);
        return options is { Slow.Count: 0, YRange: null } && new TimeScales(model, run).Slow is [var only]
            ? (null, Along(model, only, options, run, execution))
            : (InPlane(model, options, run, execution), null);
    }

    private static Dissection InPlane(Model model, DissectionOptions options, RunResult run, Execution execution)
    {
        var setup = new DissectionSetup(model, options, run);
        var isolated = setup.Inputs.IsEmpty
            ? model
            : model.Uncoupled();
        var parts = options.Held is { Count: > 0 } values ? [Holding(model, values, run, setup)]
            : setup.Inputs.IsEmpty ? []
            : Parts(run, setup, options.Snapshots);
        Autonomous[] systems =
        [
            Subsystem(isolated, setup),
            .. parts.Select(part =>
                Subsystem(part.Inputs.Aggregate(model, (held, input) => held.With(input.Key, input.Value)), setup)),
        ];
        FastScan[] scans = [.. systems.Select((system, i) =>
            new FastSubsystem(system.Model, setup, options.Solver)
                .Scan(i == 0 ? options.Grid : Math.Min(options.Grid, SnapshotGrid), execution))];

        execution.Progress?.Report(new JobProgress("Tracing the nullclines", 0, null));
        var serial = execution with { Threads = 1, Progress = null };
        var planes = execution.Map(systems.Zip(scans).ToList(), each =>
            new SlowGeometry(each.First.Model, setup, serial).With(each.Second));
        return new Dissection(setup.Cell, setup.X, setup.Y, setup.Window, planes[0], run)
        {
            Snapshots = [.. parts.Select((part, i) => new Snapshot(part.From, part.To, part.Inputs, planes[i + 1]))],
            Notes =
            [
                .. setup.Notes, .. systems[0].Notes,
                .. model.Events.IsEmpty ? [] : new[] { "What events add to the slow states is left out." },
            ],
        };
    }

    /// <summary>Follows the fast subsystem's equilibria and cycles along one slow state, and runs the whole model.</summary>
    /// <exception cref="InputException">The options do not name exactly one slow state.</exception>
    public static BranchDissection DissectAlong(Model model, DissectionOptions options, Execution? execution = null)
    {
        if (options.Slow is not [var name]) throw new InputException("Name the one slow state to dissect along.");
        string slow = DissectionSetup.Resolve(model, name);
        model = Merged(model, options);
        return Along(model, slow, options, Trajectory(model, options, execution ??= new()), execution);
    }

    private static BranchDissection Along(Model model, string slow, DissectionOptions options, RunResult run, Execution execution)
    {
        var span = options.XRange ?? DissectionSetup.Around(run.Trace[slow]);
        var along = new ContinuationOptions(new ContinuationRange(slow, span.From, span.To))
        {
            Frozen = [.. (options.Inputs ?? []).Select(input => DissectionSetup.Resolve(model, input))],
        };
        var owner = model.Cells.FirstOrDefault(cell => DissectionSetup.Owns(cell.Name, slow));
        if (owner is null || options.Inputs is not null || model.States.Length - 1 <= Autonomous.MostStates)
        {
            return new BranchDissection(along, Continuation.Run(model, along, execution), run);
        }
        along = along with { Frozen = DissectionSetup.Outside(model, owner.Name) };
        var alone = Continuation.Run(model.Uncoupled(), along, execution);
        string note = $"The network has more than {Autonomous.MostStates} states, so the diagram is that of {owner.Name} alone.";
        return new BranchDissection(along, alone with { Notes = alone.Notes.Add(note) }, run);
    }

    /// <summary>A population with one gate for each set of twins, other than those that the options name.</summary>
    private static Model Merged(Model model, DissectionOptions options)
    {
        if (model.States.Length <= Autonomous.MostStates) return model;
        var named = options.Slow.Concat(options.Inputs ?? []).Concat(options.Held?.Keys ?? []);
        return TwinStates.Merge(model, [.. named.Select(name => DissectionSetup.Resolve(model, name))]).Model;
    }

    /// <summary>
    /// A run that is long enough to draw. A network's cycles may never repeat exactly, so it does not wait for that.
    /// </summary>
    private static RunResult Trajectory(Model model, DissectionOptions options, Execution execution) => Simulation.Run(
        model,
        new()
        {
            Solver = options.Solver,
            Duration = options.Duration,
            UntilSettled = options.Duration is null && !model.Cells.IsEmpty,
            Precision = 1e-2,
            MaxCycles = 30,
            OutlastsDrift = true,
        },
        execution);

    private static void Check(Model model, DissectionOptions options)
    {
        bool IsSpan(AxisRange? range) => range?.Width is null or (> 0 and < double.PositiveInfinity);
        string? mistake = model.Cells.IsEmpty ? $"{model.Name} has no cell whose spikes could be counted. "
            + $"Name one with --cell NAME=VARIABLE."
            : options.Grid is < 2 or > MostPoints ? $"The grid must have from 2 to {MostPoints} points a side."
            : options.Snapshots is < 0 or > MostSnapshots ? $"A cycle may be cut into at most {MostSnapshots} snapshots."
            : !IsSpan(options.XRange)
                || !IsSpan(options.YRange) ? "The range of an axis must run from a lower value to a higher one."
            : options.Slow.Count is not (0 or 2) ? "A slow plane needs two slow states."
            : null;
        if (mistake is not null) throw new InputException(mistake);
        foreach (string name in options.Slow.Concat(options.Inputs ?? [])) DissectionSetup.Resolve(model, name);
    }

    private static Autonomous Subsystem(Model model, DissectionSetup setup)
    {
        var system = Autonomous.Of(model.Freeze(setup.Inputs), []);
        if (new[] { setup.X, setup.Y }.Except(system.Model.StateNames).FirstOrDefault() is { } idle)
        {
            throw new InputException($"'{idle}' is constant, or has no effect on the cell, so it cannot be a slow state.");
        }
        system = system with { Model = system.Model.Freeze(Bystanders(system.Model, setup)) };
        return system.Model.States.Length > 2
            ? system
            : throw new InputException($"Freezing {setup.X} and {setup.Y} leaves no fast state.");
    }

    /// <summary>
    /// The states on which neither the voltage nor the slow states depend, such as the gate of a blocked current.
    /// </summary>
    private static IEnumerable<string> Bystanders(Model model, DissectionSetup setup) =>
        model.StateNames.Except(
            new DependencyGraph(model).Upstream(model.FindCell(setup.Cell).Voltage, Expr.Symbol(setup.X), Expr.Symbol(setup.Y)));

    /// <summary>
    /// Equal parts of the last whole cycle, with the mean inputs in each. A network with no cycle has one part.
    /// </summary>
    private static List<(double From, double To, ImmutableDictionary<string, double> Inputs)> Parts(
        RunResult run, DissectionSetup setup, int count)
    {
        var cells = run.Rhythm.Cells.OrderBy(cell => cell.Name != setup.Cell);
        var cycle = cells.Select(cell => cell.Cycles.LastOrDefault(each => each.Period is not null))
            .FirstOrDefault(each => each is not null);
        var (start, end) = cycle is null
            ? (run.Measurement.Start, run.Measurement.End)
            : (cycle.Onset, cycle.Onset + cycle.Period!.Value);
        double[] edges = count == 0 ? [] : new AxisRange(start, end).Lines(cycle is null ? 1 : count);
        return [.. edges.Zip(edges.Skip(1), (from, to) => (from, to, Means(run.Trace, setup.Inputs, from, to)))];
    }

    /// <summary>The last whole cycle as one part, with some of its inputs replaced.</summary>
    private static (double From, double To, ImmutableDictionary<string, double> Inputs) Holding(
        Model model, IReadOnlyDictionary<string, double> values, RunResult run, DissectionSetup setup)
    {
        var whole = Parts(run, setup, 1)[0];
        foreach (var (name, value) in values)
        {
            string input = DissectionSetup.Resolve(model, name);
            if (!setup.Inputs.Contains(input)) throw new InputException($"'{input}' is not an input of {setup.Cell}.");
            whole.Inputs = whole.Inputs.SetItem(input, value);
        }
        return whole;
    }

    private static ImmutableDictionary<string, double> Means(Trace trace, ImmutableArray<string> states, double from, double to)
    {
        int first = Math.Min(Series.CountBefore(trace.Times, from), trace.Times.Count - 1);
        int rows = Math.Max(1, Series.CountBefore(trace.Times, to) - first);
        return states.Intersect(trace.Names)
            .ToImmutableDictionary(state => state, state => trace[state].Skip(first).Take(rows).Average());
    }
}
