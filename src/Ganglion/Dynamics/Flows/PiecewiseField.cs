using System.Runtime.CompilerServices;
using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>
/// A model as smooth pieces, in its own units. Each corner, switch and reset event has a guard, and a mode that says on which
/// side of it the state is. Every function here reads the states, then the varied parameters, then the modes.
/// </summary>
internal sealed class PiecewiseField
{
    private readonly bool[] isFloor;
    private readonly ImmutableArray<ResetEvent> events;
    private readonly Lazy<SparseFunction> gradients;
    private readonly Lazy<SparseFunction>[] resets;

    public PiecewiseField(Equations equations)
    {
        var model = equations.Model;
        events = model.Events;
        Expr[] raw = [.. model.States.Select(state => state.Rate)];
        Expr[] rates = Array.ConvertAll(raw, CornersAsSwitches(raw, model.StateNames));
        var switches = new Switches(rates, model.StateNames.ToHashSet(), new HashSet<string>());
        rates = Array.ConvertAll(rates, rate => switches.Smooth(rate));
        var slopes = switches.All.Select((_, i) => Switches.SlopeName(i)).ToHashSet();
        var withoutSliding = Graph.Substitution(name => slopes.Contains(name) ? Expr.Zero : null);
        Expr Prepare(Expr expression) => equations.Prepare(withoutSliding(expression));

        Expr[] guards = [.. switches.All.Select(each => each.Guard).Concat(events.Select(e => e.Condition)).Select(Prepare)];
        isFloor = [.. switches.All.Select(each => each.IsFloor), .. new bool[events.Length]];
        string[] variables = [.. equations.StateNames, .. equations.Free];
        string[] inputs = [.. variables, .. guards.Select((_, i) => Switches.ModeName(i))];
        Rates = new SparseFunction([.. rates.Select(Prepare)], variables, inputs);
        Guards = guards.Length == 0 ? null : CompiledFunction.Compile(inputs, guards);
        gradients = new(() => new SparseFunction(guards, variables, inputs));
        resets = [.. events.Select(e => new Lazy<SparseFunction>(() => new([.. NewState(e)], variables, inputs)))];

        IEnumerable<Expr> NewState(ResetEvent e) => equations.StateNames
            .Select(name => Prepare(e.Resets.LastOrDefault(reset => reset.Name == name)?.Value ?? Expr.Symbol(name)));
    }

    public SparseFunction Rates { get; }

    /// <summary>Null if there is none.</summary>
    public CompiledFunction? Guards { get; }

    public SparseFunction GuardGradients => gradients.Value;

    public int GuardCount => isFloor.Length;

    /// <summary>Whether a model has no corner, switch or event that depends on its state.</summary>
    public static bool IsSmooth(Model model) => model.Events.IsEmpty
        && !Graph.Dependents(model.States.Select(state => state.Rate), model.StateNames.ToHashSet().Contains)
            .Any(node => IsCorner(node) || node.Operation is Operation.Less or Operation.LessOrEqual or Operation.Floor);

    /// <summary>The mode that goes with a value of a guard.</summary>
    public double SideOf(int guard, double value) => isFloor[guard] ? Math.Floor(value) : value >= 0 ? 1 : 0;

    /// <summary>The mode next to a given one, for a guard that is on their border to within rounding.</summary>
    public double Beyond(int guard, double value, double mode) =>
        !isFloor[guard] ? 1 - mode : value < mode + 0.5 ? mode - 1 : mode + 1;

    /// <summary>How far a guard's value lies inside a mode; negative outside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Margin(int guard, double value, double mode) =>
        isFloor[guard] ? Math.Min(value - mode, mode + 1 - value) : mode == 1 ? value : -value;

    /// <summary>The new state, if the guard belongs to an event that fires on entering this mode.</summary>
    public SparseFunction? ResetOn(int guard, double mode)
    {
        int index = guard - (GuardCount - events.Length);
        bool fires = index >= 0 && events[index].Direction.HasFlag(mode == 1 ? Direction.Rising : Direction.Falling);
        return fires ? resets[index].Value : null;
    }

    private static bool IsCorner(Expr node) => node.Operation is Operation.Min or Operation.Max or Operation.Abs;

    /// <summary>A corner that keeps a root or a logarithm in its domain cannot be held past its guard, and stays.</summary>
    private static Converter<Expr, Expr> CornersAsSwitches(Expr[] rates, ImmutableArray<string> states)
    {
        var located = Graph.Dependents(rates, states.ToHashSet().Contains);
        located.ExceptWith(Graph.Nodes(Graph.Nodes(rates).Where(Switches.IsPartial).Select(node => node[0])));
        return Graph.Rewriter((original, node) =>
        {
            if (!IsCorner(node) || !located.Contains(original)) return node;
            var (a, b) = (node[0], node.Operation == Operation.Abs ? -node[0] : node[1]);
            var isFirst = node.Operation == Operation.Min ? Expr.LessOrEqual(a, b) : Expr.LessOrEqual(b, a);
            return isFirst * a + (1 - isFirst) * b;
        }).Invoke;
    }
}

/// <summary>Compiled expressions whose outputs are their values, and then their derivatives that are not always zero.</summary>
internal sealed class SparseFunction
{
    /// <param name="values">The expressions.</param>
    /// <param name="variables">The symbols by which they are differentiated.</param>
    /// <param name="inputs">All the symbols that they may read.</param>
    public SparseFunction(Expr[] values, string[] variables, string[] inputs)
    {
        var jacobian = Derivative.Jacobian(values, variables);
        Function = CompiledFunction.Compile(inputs, [.. values, .. jacobian.Select(entry => entry.Value)]);
        Columns = [.. jacobian.Select(entry => entry.Column)];
        RowStarts = new int[values.Length + 1];
        foreach (var entry in jacobian) RowStarts[entry.Row + 1]++;
        for (int row = 0; row < values.Length; row++) RowStarts[row + 1] += RowStarts[row];
    }

    public CompiledFunction Function { get; }

    /// <summary>The variable of each derivative.</summary>
    public int[] Columns { get; }

    /// <summary>Where the derivatives of each value begin, and last of all their number.</summary>
    public int[] RowStarts { get; }

    public double[] Evaluate(double[] inputs)
    {
        var outputs = new double[Function.OutputCount];
        Function.Evaluate(inputs, outputs);
        return outputs;
    }
}
