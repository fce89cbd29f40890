using Ganglion.Expressions;

namespace Ganglion.Solvers;

/// <summary>How a watched signal can turn within a step, which decides how a graze of its level is looked for.</summary>
internal enum WatchShape
{
    /// <summary>A straight line in time, which cannot turn.</summary>
    Straight,

    /// <summary>Linear in the states, so the control of their errors keeps it under its tangent at a crest.</summary>
    Linear,

    /// <summary>Any other. Its crest may be of any sharpness, so each one is searched.</summary>
    Curved,
}

/// <summary>What a step must resolve besides the states.</summary>
internal sealed class WatchShapes
{
    /// <param name="watches">The watched signals.</param>
    /// <param name="rates">The rates.</param>
    /// <param name="moving">The names of the states and of the delayed states.</param>
    /// <param name="angles">The states that are angles, with their periods.</param>
    public WatchShapes(Expr[] watches, Expr[] rates, HashSet<string> moving, Dictionary<string, double> angles)
    {
        Expr[] roots = [.. watches, .. rates];
        var (timed, driven) = (Graph.Dependents(roots, name => name == Expr.TimeName), Graph.Dependents(roots, moving.Contains));
        var curved = new HashSet<Expr>();
        var watched = Graph.Nodes(watches).FindAll(Moves);
        foreach (var node in watched.Where(node => !node.IsSymbol))
        {
            bool isLinear = node.Operation is Operation.Add or Operation.Subtract or Operation.Negate
                || (node.Operation == Operation.Multiply && node.Operands.Count(Moves) == 1)
                || (node.Operation == Operation.Divide && !Moves(node[1]));
            if (!isLinear || node.Operands.Any(curved.Contains)) curved.Add(node);
        }

        Shapes = Array.ConvertAll(watches, watch =>
            curved.Contains(watch) ? WatchShape.Curved : driven.Contains(watch) ? WatchShape.Linear : WatchShape.Straight);
        var paced = watched.Union(Graph.Nodes(rates).Where(node => timed.Contains(node) && !driven.Contains(node))).ToList();
        Phases =
        [
            .. paced.Where(node => node.Function?.Name is "sin" or "cos" or "tan").Select(node => node[0])
                .Concat(angles.Select(angle => Expr.Symbol(angle.Key) * (Math.Tau / angle.Value))),
        ];
        Exponents =
        [
            .. paced.Where(node => node.Operation is Operation.Exp or Operation.Tanh or Operation.Cosh).Select(node => node[0]),
        ];

        bool Moves(Expr node) => timed.Contains(node) || driven.Contains(node);
    }

    public WatchShape[] Shapes { get; }

    /// <summary>
    /// The arguments of sines in the watches and in inputs that depend on time alone, and the angles, in radians.
    /// </summary>
    public Expr[] Phases { get; }

    /// <summary>The arguments of their exponentials, which can make a brief pulse out of a slow signal.</summary>
    public Expr[] Exponents { get; }

    public bool SetsPace => Phases.Length + Exponents.Length > 0;
}
