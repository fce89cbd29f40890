using Ganglion.Expressions;

namespace Ganglion.Dynamics;

/// <summary>How the time itself acts on a system in the long run, read from its equations.</summary>
/// <param name="Start">When the last passing input, such as a pulse or a fading kick, is over.</param>
/// <param name="Periods">The periods of the inputs that repeat.</param>
/// <param name="KeepsChanging">Whether some input neither ends nor repeats, as a ramp does.</param>
internal sealed record TimeInput(double Start, double[] Periods, bool KeepsChanging)
{
    /// <summary>An input has ended if it is constant between these times, which no run reaches.</summary>
    private const double Late = 1e13, Horizon = 1e15;

    /// <summary>An input is constant once it varies by less than this share of its size.</summary>
    private const double Faded = 1e-9;

    private const double Soonest = 1e-9;
    private const int Bisections = 24;

    /// <summary>The period of all the inputs together, if they have one.</summary>
    public double? Period { get; } = Periodicity.Common(Periods);

    /// <param name="roots">The system's expressions, with numbers for parameters.</param>
    /// <param name="clocks">The states that move with the time.</param>
    /// <param name="start">The start of the run.</param>
    public static TimeInput Of(Expr[] roots, IReadOnlySet<string> clocks, double start)
    {
        if (roots.Length == 0) return new(start, [], false);
        var inputs = Graph.Dependents(roots, name => name == Expr.TimeName);
        inputs.ExceptWith(Graph.Dependents(roots, name => name != Expr.TimeName));
        var nodes = Graph.Nodes(inputs);
        var (whole, late) = (From(start), From(Late));
        var ended = inputs.Where(input => IsConstant(input, late)).ToHashSet();
        var outermost = Graph.Nodes(roots, ended.Contains).SelectMany(node => node.Operands).Concat(roots)
            .Where(ended.Contains).Distinct().ToList();

        var lasting = Graph.Rewriter((original, node) => ended.Contains(original) ? late[original].Low : node);
        Expr[] rest = [.. roots.Select(lasting)];
        var periods = Periodicity.Of(rest, name => name == Expr.TimeName || clocks.Contains(name) ? Expr.TimeName : null);
        bool keepsChanging = Graph.Symbols(rest).Contains(Expr.TimeName) && !periods.ContainsKey(Expr.TimeName);
        return new(start + Wait(), [.. periods.GetValueOrDefault(Expr.TimeName) ?? []], keepsChanging);

        Dictionary<Expr, Bounds> From(double time) => Bounds.Of(nodes, _ => new(time, Horizon));

        bool IsConstant(Expr input, Dictionary<Expr, Bounds> bounds) => double.IsFinite(bounds[input].Width)
            && bounds[input].Width <= Faded * Math.Max(late[input].Magnitude, Math.Min(1, whole[input].Width));

        bool HasEnded(double wait) =>
            From(start + wait) is var bounds && outermost.TrueForAll(input => IsConstant(input, bounds));

        double Wait()
        {
            double early = Soonest, enough = Late;
            if (HasEnded(early)) return 0;
            for (int round = 0; round < Bisections; round++)
            {
                double middle = Math.Sqrt(early * enough);
                (early, enough) = HasEnded(middle) ? (early, middle) : (middle, enough);
            }

            return enough;
        }
    }
}
