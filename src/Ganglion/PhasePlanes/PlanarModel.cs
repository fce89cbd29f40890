using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;
using static Ganglion.Input.InputException;

namespace Ganglion.PhasePlanes;

/// <summary>A model reduced to two states. The others are frozen, or replaced by their steady states.</summary>
internal sealed class PlanarModel
{
    private const int NewtonSteps = 12, LargestSolved = 5000; // Each step copies the rate, so its nodes are limited.
    private const double RelativeError = 1e-9, AbsoluteError = 1e-14; // A larger last step has not converged.

    private readonly Equations equations;
    private readonly Dictionary<string, Expr> rates;
    private readonly Dictionary<string, double> initial;
    private readonly List<string> steady = [], frozen = [];
    private ImmutableArray<ResetEvent> events;

    public PlanarModel(Model model, string x, string y, PlaneOptions options)
    {
        var read = Graph.Symbols(Equations.Of(model).Rates);
        HasNoise = model.Noises.Any(noise => read.Contains(noise.Name));
        HasDelays = model.Delays.Any(delay => read.Contains(delay.Name));
        equations = Equations.Of(model.WithoutNoise().WithoutDelays());
        initial = equations.StateNames.Zip(equations.InitialState()).ToDictionary();
        rates = equations.StateNames.Zip(equations.Rates).ToDictionary();
        events = [.. equations.Model.Rewrite(equations.Prepare).Events
            .Select(e => e with { Resets = e.Resets.RemoveAll(reset => reset.Name != x && reset.Name != y) })
            .Where(e => !e.Resets.IsEmpty)];
        RemoveOthers(model, x, y, options);

        Model = new Model(model.Name)
        {
            States = [new(x, initial[x], rates[x]), new(y, initial[y], rates[y])],
            Events = events,
            Solver = HasNoise ? new() : model.Solver,
            FileSolver = model.FileSolver,
            Schedule = model.Schedule,
        };
    }

    /// <summary>The two equations, in which time still runs.</summary>
    public Model Model { get; }

    public IReadOnlyList<string> Steady => steady;

    public IReadOnlyList<string> Frozen => frozen;

    public bool HasNoise { get; }

    public bool HasDelays { get; }

    public bool IsForced => Graph.Symbols(Model.States.Select(state => state.Rate)).Contains(Expr.TimeName);

    public PlanePoint Start => new(Model.States[0].Initial.Value, Model.States[1].Initial.Value);

    private void RemoveOthers(Model model, string x, string y, PlaneOptions options)
    {
        string Other(string name) => model.StateNames[model.FindState(name)] is var exact && exact != x && exact != y
            ? exact
            : throw new InputException($"'{name}' is an axis of the plane, so it cannot be held.");

        var (held, solved) = (options.Frozen.Select(Other).ToHashSet(), options.Steady.Select(Other).ToHashSet());
        if (held.FirstOrDefault(solved.Contains) is { } both)
        {
            throw new InputException($"'{both}' cannot be both frozen and steady.");
        }
        frozen.AddRange(model.StateNames.Where(held.Contains));
        Freeze([.. held, .. model.States.Where(state => state.Hidden).Select(state => state.Name).Except([x, y])]);

        // Gates go first: a voltage is linear in itself only as long as its gates stand still.
        var voltages = model.Cells.Select(cell => cell.Voltage.Name).ToHashSet();
        var unsolved = new List<string>();
        foreach (string name in model.StateNames.Where(rates.ContainsKey).Except([x, y]).OrderBy(voltages.Contains).ToList())
        {
            if (LinearSteadyState(name) is { } value) Hold(name, value);
            else unsolved.Add(name);
        }
        frozen.AddRange(unsolved.Except(solved));
        Freeze([.. unsolved.Except(solved)]);
        foreach (string name in unsolved.Intersect(solved)) SolveByNewton(name);
    }

    private void Freeze(List<string> names) =>
        Replace(names.Distinct().ToDictionary(name => name, name => Expr.Constant(initial[name])));

    private Expr? LinearSteadyState(string name)
    {
        var rate = rates[name];
        if (Graph.Nodes([rate]).Count > LargestSolved) return null;
        var slope = Derivative.Of(rate, name);
        bool switches = Graph.Dependents([rate], symbol => symbol == name)
            .Any(node => node.Operation is Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.Floor);
        return slope.Is(0) || switches || Graph.Symbols(slope).Contains(name) ? null : -At(name, 0)(rate) / slope;
    }

    /// <summary>Newton's method written out, so that the result is an expression like any other; NaN where it fails.</summary>
    private void SolveByNewton(string name)
    {
        var slope = Derivative.Of(rates[name], name);
        ThrowUnless(!slope.Is(0), $"'{name}' has no steady state of its own: its rate does not depend on it. Freeze it.");
        ThrowUnless(Graph.Nodes([rates[name]]).Count <= LargestSolved,
            $"The steady state of '{name}' depends on too many others that must be solved for. Freeze some.");
        Expr value = initial[name], step = 0, change = rates[name] / slope;
        for (int i = 0; i < NewtonSteps; i++) value -= step = At(name, value)(change);
        var hasConverged = Expr.LessOrEqual(Expr.Abs(step), RelativeError * Expr.Abs(value) + AbsoluteError);
        Hold(name, Expr.Select(hasConverged, value, double.NaN));
    }

    private void Hold(string name, Expr value)
    {
        steady.Add(name);
        Replace(new() { [name] = value });
    }

    private static Func<Expr, Expr> At(string name, Expr value) => Graph.Substitution(symbol => symbol == name ? value : null);

    private void Replace(Dictionary<string, Expr> values)
    {
        if (values.Count == 0) return;
        var replace = Graph.Substitution(values.GetValueOrDefault);
        foreach (string name in values.Keys) rates.Remove(name);
        foreach (string name in rates.Keys.ToList()) rates[name] = replace(rates[name]);
        events = (new Model("") { Events = events }).Rewrite(replace).Events;
    }
}
