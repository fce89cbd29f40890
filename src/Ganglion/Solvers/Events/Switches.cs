using Ganglion.Expressions;

namespace Ganglion.Solvers;

/// <summary>A jump in the equations: a step function of the guard, or its floor.</summary>
/// <param name="Guard">The jump is where this passes zero or, for a floor, a whole number.</param>
/// <param name="IsFloor">Which of the two it is.</param>
/// <param name="ReadsState">Whether the guard depends on more than time, so that a trajectory may slide along it.</param>
internal sealed record Switch(Expr Guard, bool IsFloor, bool ReadsState);

/// <summary>
/// Takes the jumps out of equations. Each becomes an input, its mode, that is held through a step, so that the solver sees
/// smooth equations and changes the mode where the guard crosses. A pulse is two guards linear in time: no step can skip it.
/// </summary>
internal sealed class Switches
{
    private readonly List<Switch> found = [];

    /// <param name="roots">The expressions whose jumps are to be located.</param>
    /// <param name="states">The names of the states.</param>
    /// <param name="rough">Symbols that have no dense output; jumps that depend on one are left to the step control.</param>
    public Switches(IReadOnlyList<Expr> roots, IReadOnlySet<string> states, IReadOnlySet<string> rough)
    {
        var onState = Graph.Dependents(roots, states.Contains);
        var moving = Graph.Dependents(roots, name => name == Expr.TimeName);
        moving.UnionWith(onState);
        moving.ExceptWith(Graph.Dependents(roots, rough.Contains));
        moving.ExceptWith(DomainGuards(roots, onState));
        moving.RemoveWhere(node => node.Operation == Operation.Less && node[1] == Singularities.SeriesBound);
        var logical = new HashSet<Expr>();
        var slides = new HashSet<Expr>();
        Smooth = Graph.Rewriter((original, node) =>
        {
            bool jumps = original.Operation is Operation.Less or Operation.LessOrEqual && moving.Contains(original);
            if (jumps || original.IsConstant || (!original.IsSymbol && original.Operands.All(logical.Contains)))
            {
                logical.Add(original);
            }
            if ((jumps && onState.Contains(original)) || original.Operands.Any(slides.Contains)) slides.Add(original);
            if (node.Operation == Operation.Select && logical.Contains(original[0]) && slides.Contains(original[0]))
            {
                return Blend(node);
            }
            if (!moving.Contains(original) || node.Operation != original.Operation) return node;
            bool readsState = onState.Contains(original);
            return node.Operation switch
            {
                Operation.LessOrEqual => Step(node[1] - node[0], readsState),
                Operation.Less => 1 - Step(node[0] - node[1], readsState),
                Operation.Floor => Mode(new Switch(node[0], IsFloor: true, readsState)),
                // A corner in time, as in abs(t - 100) < 1, could hide a whole pulse inside one step.
                Operation.Abs when !readsState => node[0] * (2 * Step(node[0], false) - 1),
                Operation.Min when !readsState => Expr.Select(Step(node[1] - node[0], false), node[0], node[1]),
                Operation.Max when !readsState => Expr.Select(Step(node[1] - node[0], false), node[1], node[0]),
                _ => node,
            };
        });
    }

    /// <summary>Rewrites one of the roots, adding its jumps to <see cref="All"/>.</summary>
    public Func<Expr, Expr> Smooth { get; }

    /// <summary>Inner switches come before those whose guards read them.</summary>
    public IReadOnlyList<Switch> All => found;

    public static string ModeName(int index) => $"#mode{index}";

    public static string SlopeName(int index) => $"#slope{index}";

    /// <summary>Whether a node is defined for only some values of its first operand.</summary>
    public static bool IsPartial(Expr node) => node.Operation == Operation.Sqrt
        || (node.Operation == Operation.Power && !(node[1].IsConstant && double.IsInteger(node[1].Value)))
        || node.Function?.Name is "log" or "log10" or "asin" or "acos";

    /// <summary>While a trajectory slides, the step becomes a steep ramp: the slope is zero at all other times.</summary>
    private Expr Step(Expr guard, bool readsState)
    {
        var mode = Mode(new Switch(guard, IsFloor: false, readsState));
        return readsState ? mode + Expr.Symbol(SlopeName(IndexOf(guard, false))) * guard : mode;
    }

    private Expr Mode(Switch jump)
    {
        if (IndexOf(jump.Guard, jump.IsFloor) < 0) found.Add(jump);
        return Expr.Symbol(ModeName(IndexOf(jump.Guard, jump.IsFloor)));
    }

    private int IndexOf(Expr guard, bool isFloor) =>
        found.FindLastIndex(jump => jump.IsFloor == isFloor && Same(jump.Guard, guard, depth: 5));

    // Two copies of one switch must slide together, so they are recognised even when they are separate nodes.
    private static bool Same(Expr a, Expr b, int depth)
    {
        if (a == b) return true;
        if (depth == 0 || a.Operation != b.Operation || a.Name != b.Name || a.Value != b.Value || a.Function != b.Function)
        {
            return false;
        }
        return a.Operands.Zip(b.Operands).All(pair => Same(pair.First, pair.Second, depth - 1));
    }

    /// <summary>A choice whose condition may lie between 0 and 1 mixes its two branches.</summary>
    private static Expr Blend(Expr choice)
    {
        var (share, then, otherwise) = (choice[0], choice[1], choice[2]);
        return Expr.Select(Expr.Equal(share, Expr.Floor(share)), choice, otherwise + share * (then - otherwise));
    }

    /// <summary>
    /// The nodes of conditions like that of if(x > 0, sqrt(x), 0). Holding one past its guard would leave the branch's domain.
    /// </summary>
    private static IEnumerable<Expr> DomainGuards(IReadOnlyList<Expr> roots, HashSet<Expr> onState)
    {
        var restricted = new HashSet<Expr>();
        var conditions = new List<Expr>();
        foreach (var node in Graph.Nodes(roots).Where(onState.Contains))
        {
            if (IsPartial(node) || node.Operands.Any(restricted.Contains)) restricted.Add(node);
            if (node.Operation == Operation.Select && (restricted.Contains(node[1]) || restricted.Contains(node[2])))
            {
                conditions.Add(node[0]);
            }
        }
        return Graph.Nodes(conditions).Where(onState.Contains);
    }
}
