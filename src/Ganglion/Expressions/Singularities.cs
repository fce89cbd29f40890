namespace Ganglion.Expressions;

/// <summary>
/// Rewrites rate functions such as (v + 40)/(1 - exp(-(v + 40)/10)), which are 0/0 at one point and lose digits around it,
/// so that they give their limit there and have the right slope.
/// </summary>
internal static class Singularities
{
    /// <summary>
    /// The square of u below which a series is used. A comparison with this very node is no jump, and is not located.
    /// </summary>
    public static readonly Expr SeriesBound = 0.125 * 0.125;

    private const int MostFactors = 32;

    /// <summary>A rewriter; see <see cref="Graph.Rewriter(Func{Expr, Expr})"/>.</summary>
    public static Func<Expr, Expr> Remover() => Graph.Rewriter(Remove);

    /// <summary>(exp(u) - 1)/u, which is 1 at zero.</summary>
    public static Expr RelativeExp(Expr u)
    {
        var (above, below) = Bernoulli(u);
        return below / above;
    }

    private static Expr Remove(Expr node)
    {
        if (node.Operation is not (Operation.Multiply or Operation.Divide)) return node;
        List<Expr> above = [], below = [];
        int budget = 2 * MostFactors;
        Factor(node, above, below, ref budget);
        bool found = below.Count > 0 && (Cancel(above, below) || Cancel(below, above));
        return found ? Product(above) / Product(below) : node;
    }

    private static Expr Product(List<Expr> factors) => factors.Aggregate(Expr.One, (product, factor) => product * factor);

    private static void Factor(Expr node, List<Expr> same, List<Expr> opposite, ref int budget)
    {
        bool guardedDivisor =
            node is { Operation: Operation.Select, Operands: [{ Operation: Operation.Equal } test, _, var divisor] }
            && test[0] == divisor && test[1].Is(0);
        if (guardedDivisor && Vanishing(node[2]) is not null) node = node[2];
        switch (--budget > 0 ? node.Operation : Operation.Constant)
        {
            case Operation.Multiply or Operation.Divide:
                bool divides = node.Operation == Operation.Divide;
                Factor(node[0], same, opposite, ref budget);
                Factor(node[1], divides ? opposite : same, divides ? same : opposite, ref budget);
                break;
            case Operation.Negate:
                same.Add(-1);
                Factor(node[0], same, opposite, ref budget);
                break;
            default:
                same.Add(node);
                break;
        }
    }

    /// <summary>Finds a factor like exp(u) - 1 on one side of the fraction and a multiple of u on the other.</summary>
    private static bool Cancel(List<Expr> linear, List<Expr> exponential)
    {
        for (int j = 0; j < exponential.Count; j++)
        {
            if (Vanishing(exponential[j]) is not var (u, sign)) continue;
            for (int i = 0; i < linear.Count; i++)
            {
                if (Ratio(linear[i], u) is not { } ratio) continue;
                var (above, below) = exponential[j].Operation == Operation.Sinh ? OverSinh(u) : Bernoulli(u);
                linear[i] = ratio * above;
                exponential[j] = sign * below;
                return true;
            }
        }
        return false;
    }

    /// <summary>The factor as sinh(u), or as exp(u) - 1 with a sign, if it is either.</summary>
    private static (Expr U, double Sign)? Vanishing(Expr factor)
    {
        if (factor.Operation == Operation.Sinh) return (factor[0], 1);
        if (factor.Operation is not (Operation.Add or Operation.Subtract)) return null;
        double second = factor.Operation == Operation.Add ? 1 : -1;
        var (term, sign, constant) = factor[0].IsConstant
            ? (factor[1], second, factor[0].Value)
            : (factor[0], 1, second * factor[1].Value);
        if (term.Operation == Operation.Negate) (term, sign) = (term[0], -sign);
        return term.Operation == Operation.Exp && constant == -sign ? (term[0], sign) : null;
    }

    /// <summary>The r for which n = r u identically, with r constant in one of u's symbols.</summary>
    private static Expr? Ratio(Expr n, Expr u)
    {
        if (n.IsConstant) return null;
        foreach (string symbol in Graph.Symbols(u).Intersect(Graph.Symbols(n)).Order(StringComparer.Ordinal))
        {
            var ratio = Derivative.Of(n, symbol) / Derivative.Of(u, symbol);
            if (!Graph.Symbols(ratio).Contains(symbol) && Agree(n, ratio * u, 0.618) && Agree(n, ratio * u, 0.377)) return ratio;
        }
        return null;
    }

    /// <summary>Compares two expressions at an arbitrary point.</summary>
    private static bool Agree(Expr a, Expr b, double stride)
    {
        var point = Graph.Symbols(a, b).Order(StringComparer.Ordinal).Index()
            .ToDictionary(s => s.Item, s => 0.5 + (s.Index + 1) * stride % 1);
        var values = Interpreter.Values([a, b], name => point[name]);
        return Math.Abs(values[a] - values[b]) < 1e-13 * Math.Abs(values[a]);
    }

    /// <summary>u/(exp(u) - 1) as a fraction whose parts never vanish together.</summary>
    private static (Expr Above, Expr Below) Bernoulli(Expr u)
    {
        var square = u * u;
        var near = Expr.Less(square, SeriesBound);
        var series = 1 - u / 2 + square * (1.0 / 12 + square * (-1.0 / 720 + square * (1.0 / 30240 - square / 1209600)));
        return (Expr.Select(near, series, u), Expr.Select(near, Expr.One, Expr.Exp(u) - 1));
    }

    /// <summary>u/sinh(u) likewise.</summary>
    private static (Expr Above, Expr Below) OverSinh(Expr u)
    {
        var square = u * u;
        var near = Expr.Less(square, SeriesBound);
        var series = 1 + square / 6 * (1 + square / 20 * (1 + square / 42 * (1 + square / 72 * (1 + square / 110))));
        return (Expr.Select(near, Expr.One, u), Expr.Select(near, series, Expr.Sinh(u)));
    }
}
