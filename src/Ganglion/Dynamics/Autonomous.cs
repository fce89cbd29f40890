using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;
using static Ganglion.Input.InputException;

namespace Ganglion.Dynamics;

/// <summary>A model reduced to ordinary differential equations that do not read the time, and what that took.</summary>
/// <param name="Model">The reduced model.</param>
/// <param name="Notes">A sentence for each change that a user should know of.</param>
internal sealed record Autonomous(Model Model, ImmutableArray<string> Notes)
{
    public const int MostStates = 200;

    /// <summary>Each state of the original model, in terms of the reduced one.</summary>
    private ImmutableArray<Expr> Whole { get; init; }

    /// <param name="model">Any model.</param>
    /// <param name="varied">The parameters that will change. A state among them is frozen.</param>
    /// <param name="time">The time at which to hold whatever reads it; the model's start by default.</param>
    public static Autonomous Of(Model model, IReadOnlyList<string> varied, double? time = null)
    {
        ThrowUnless(model.Solver.Method != SolverMethod.Discrete && model.FileSolver?.Method != SolverMethod.Discrete,
            $"{model.Name} is a discrete map, and this analysis needs differential equations.");
        var whole = model.StateNames;
        var notes = ImmutableArray.CreateBuilder<string>();
        model = model.Freeze(varied.Select(model.Resolve).Intersect(model.StateNames));
        if (time is null && !model.Stimuli.IsEmpty) notes.Add("The model's stimuli are left out.");
        model = time is null ? model with { Stimuli = [] } : model.WithStimuliApplied();

        Dictionary<string, Expr> twins = [];
        if (model.States.Length > MostStates) (model, twins) = TwinStates.Merge(model, [.. varied.Select(model.Resolve)]);
        if (twins.Count > 0) notes.Add(TwinStates.Note(twins.Count));

        var read = Graph.Symbols(Equations.Of(model, varied).Rates);
        ThrowUnless(!model.Delays.Any(delay => read.Contains(delay.Name)),
            $"{model.Name} has delays, and this analysis needs ordinary differential equations.");
        if (model.Noises.Any(noise => read.Contains(noise.Name))) notes.Add("The noise is left out.");
        double now = time ?? model.Schedule.Start;
        if (read.Contains(Expr.TimeName))
        {
            notes.Add(FormattableString.Invariant($"The equations read the time, which is held at {now}."));
        }
        model = WithoutIdleStates(Stilled(model, now), varied, notes);
        var balances = ConservedSums.Balances(model, varied);
        if (balances.Count > 0) notes.Add($"Given by a conserved sum of states: {string.Join(", ", balances.Keys)}.");
        var balance = Graph.Substitution(balances.GetValueOrDefault);
        model = (model with { States = model.States.RemoveAll(state => balances.ContainsKey(state.Name)) }).Rewrite(balance);
        ThrowUnless(model.States.Length is > 0 and <= MostStates,
            $"{model.Name} has {model.States.Length} states that can change; this analysis takes 1 to {MostStates}.");
        var states = whole.Select(name => twins.GetValueOrDefault(name) ?? Expr.Symbol(name));
        return new(model, [.. notes]) { Whole = [.. states.Select(balance)] };
    }

    /// <summary>The state of the original model that goes with one of the reduced model.</summary>
    public ImmutableArray<double> WholeState(ImmutableArray<double> state)
    {
        var (names, bind) = (Model.StateNames, ParameterBinding.Of(Model, []));
        return [.. Whole.Select(value => Interpreter.Evaluate(bind(value), name => state[names.IndexOf(name)]))];
    }

    /// <summary>Holds the time, and each noise at its mean.</summary>
    private static Model Stilled(Model model, double time) =>
        model.WithoutNoise().WithoutDelays().Replacing(new() { [Expr.TimeName] = time }) with
        {
            Schedule = new Schedule(),
            Solver = new SolverSettings { Tolerance = model.Solver.Tolerance },
        };

    /// <summary>A state that never changes, or only counts, would make every Jacobian singular.</summary>
    private static Model WithoutIdleStates(Model model, IReadOnlyList<string> varied, ImmutableArray<string>.Builder notes)
    {
        model = model with { Events = model.Events.RemoveAll(e => e.Resets.IsEmpty) };
        var rates = Equations.Of(model, varied).Rates;
        var read = Graph.Symbols(rates);

        // An event matters only if it resets a state that is read, and then so does all that it reads.
        for (int known = -1; known < read.Count;)
        {
            known = read.Count;
            read.UnionWith(Graph.Symbols(model.Events.SelectMany(e => e.Resets
                .Where(each => read.Contains(each.Name) || model.Cells.Any(cell => cell.Voltage.Name == each.Name))
                .SelectMany(each => new[] { e.Condition, each.Value }))));
        }
        var reset = model.Events.SelectMany(e => e.Resets).Select(assignment => assignment.Name).ToHashSet();
        string[] idle =
            [.. model.StateNames.Where((name, i) => !read.Contains(name) || (rates[i].Is(0) && !reset.Contains(name)))];
        if (idle.Length == 0 || idle.Length == rates.Length) return model;
        notes.Add($"Held at the initial value, being constant or without effect: {string.Join(", ", idle)}.");
        return WithoutIdleStates(model.Freeze(idle), varied, notes);
    }
}
