namespace Ganglion.Expressions;

/// <summary>Finds the symbols that some expressions read only through sines, cosines and remainders.</summary>
internal static class Periodicity
{
    private const double Rounding = 1e-11;

    /// <summary>Periods with no common multiple below this many of the longest count as incommensurate.</summary>
    private const int MostTurns = 64;

    /// <summary>For each such symbol, the periods of the terms that read it. The time may have none, if it cancels.</summary>
    /// <param name="roots">The expressions, with their parameters folded.</param>
    /// <param name="groupOf">Gives one name to symbols that shift together, and null to those that are of no interest.</param>
    public static Dictionary<string, HashSet<double>> Of(IReadOnlyList<Expr> roots, Func<string, string?> groupOf)
    {
        var nodes = Graph.Nodes(roots);
        var wanted = Graph.Symbols(nodes.Where(node => TurnOf(node) is not null)).Append(Expr.TimeName)
            .Select(groupOf).OfType<string>().ToHashSet();
        var periods = wanted.ToDictionary(name => name, _ => new HashSet<double>());
        if (wanted.Count == 0) return periods;

        // How far each node moves when a symbol moves by a whole period, as a multiple of that period.
        var shifts = new Dictionary<Expr, Dictionary<string, double>>();
        foreach (var node in nodes) shifts[node] = ShiftsOf(node);
        foreach (var root in roots) Refuse(root);
        return periods;

        void Refuse(Expr node)
        {
            foreach (string name in shifts[node].Keys) periods.Remove(name);
        }

        Dictionary<string, double> ShiftsOf(Expr node)
        {
            if (node.IsSymbol) return groupOf(node.Name) is { } name && wanted.Contains(name) ? new() { [name] = 1 } : [];
            if (TurnOf(node) is { } turn)
            {
                foreach (var (name, rate) in shifts[node[0]]) periods.GetValueOrDefault(name)?.Add(turn / Math.Abs(rate));
                return node.Operation == Operation.Floor ? shifts[node[0]] : [];
            }

            if (LinearTerms(node) is { } terms) return Sum(terms.Select(term => (shifts[term.Operand], term.Factor)));
            if (node.Operation is Operation.Less or Operation.LessOrEqual)
            {
                foreach (string name in Sum([(shifts[node[0]], 1), (shifts[node[1]], -1)]).Keys) periods.Remove(name);
                return [];
            }

            foreach (var operand in node.Operands) Refuse(operand);
            return [];
        }
    }

    /// <summary>The least common multiple of some periods, if they have one.</summary>
    public static double? Common(IReadOnlyCollection<double> periods, double precision = Rounding, int mostTurns = MostTurns)
    {
        double longest = periods.DefaultIfEmpty().Max();
        for (int turns = 1; turns <= mostTurns && longest > 0; turns++)
        {
            double common = turns * longest;
            if (periods.All(period => Math.Abs(Math.IEEERemainder(common, period)) <= precision * common)) return common;
        }

        return null;
    }

    /// <summary>The operands of a sum or a constant multiple, with their factors; null for any other node.</summary>
    public static (Expr Operand, double Factor)[]? LinearTerms(Expr node) => node.Operation switch
    {
        Operation.Add => [(node[0], 1), (node[1], 1)],
        Operation.Subtract => [(node[0], 1), (node[1], -1)],
        Operation.Negate => [(node[0], -1)],
        Operation.Multiply when node[0].IsConstant => [(node[1], node[0].Value)],
        Operation.Multiply when node[1].IsConstant => [(node[0], node[1].Value)],
        Operation.Divide when node[1].IsConstant => [(node[0], 1 / node[1].Value)],
        _ => null,
    };

    private static double? TurnOf(Expr node) => node.Operation == Operation.Floor ? 1 : node.Function?.Name switch
    {
        "sin" or "cos" => Math.Tau,
        "tan" => Math.PI,
        _ => null,
    };

    private static Dictionary<string, double> Sum(IEnumerable<(Dictionary<string, double> Shifts, double Factor)> terms)
    {
        var sum = new Dictionary<string, double>();
        foreach (var (shifts, factor) in terms)
        {
            foreach (var (name, shift) in shifts)
            {
                double total = sum.GetValueOrDefault(name) + factor * shift;
                if (Math.Abs(total) > Rounding * Math.Abs(factor * shift)) sum[name] = total;
                else sum.Remove(name);
            }
        }

        return sum;
    }
}
