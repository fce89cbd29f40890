using System.Runtime.InteropServices;

namespace Ganglion.Expressions;

/// <summary>Walks over expressions. Nothing here recurses, so a sum of a million terms cannot overflow the stack.</summary>
internal static class Graph
{
    /// <summary>Each node once, operands before the nodes that use them.</summary>
    /// <param name="roots">The expressions.</param>
    /// <param name="known">Nodes to leave out, with everything that only they use.</param>
    public static List<Expr> Nodes(IEnumerable<Expr> roots, Func<Expr, bool>? known = null) =>
        PostOrder(roots, node => ImmutableCollectionsMarshal.AsArray(node.Operands)!, known);

    /// <summary>The same walk over any kind of node.</summary>
    public static List<T> PostOrder<T>(IEnumerable<T> roots, Func<T, T[]> operands, Func<T, bool>? known) where T : class
    {
        var order = new List<T>();
        var seen = new HashSet<T>();
        var path = new Stack<T>();
        var progress = new Stack<int>();
        foreach (var root in roots)
        {
            Enter(root);
            while (progress.TryPop(out int next))
            {
                var below = operands(path.Peek());
                if (next == below.Length)
                {
                    order.Add(path.Pop());
                    continue;
                }
                progress.Push(next + 1);
                Enter(below[next]);
            }
        }
        return order;

        void Enter(T node)
        {
            if (known?.Invoke(node) == true || !seen.Add(node)) return;
            path.Push(node);
            progress.Push(0);
        }
    }

    /// <summary>The names that the expressions read.</summary>
    public static HashSet<string> Symbols(params IEnumerable<Expr> roots) =>
        [.. Nodes(roots).Where(node => node.IsSymbol).Select(node => node.Name)];

    /// <summary>The nodes that read a symbol which passes the test, however indirectly.</summary>
    public static HashSet<Expr> Dependents(IEnumerable<Expr> roots, Func<string, bool> test)
    {
        var dependents = new HashSet<Expr>();
        foreach (var node in Nodes(roots))
        {
            if (node.IsSymbol ? test(node.Name) : node.Operands.Any(dependents.Contains)) dependents.Add(node);
        }
        return dependents;
    }

    /// <summary>
    /// A function that rebuilds expressions from the leaves up, passing each rebuilt node through the rule.
    /// It remembers its work, so nodes shared between the expressions given to it stay shared.
    /// </summary>
    public static Func<Expr, Expr> Rewriter(Func<Expr, Expr> rule) => Rewriter((_, rebuilt) => rule(rebuilt));

    /// <summary>As above, for a rule that is given the original node and then the rebuilt one.</summary>
    public static Func<Expr, Expr> Rewriter(Func<Expr, Expr, Expr> rule)
    {
        var done = new Dictionary<Expr, Expr>();
        return root =>
        {
            foreach (var node in Nodes([root], done.ContainsKey))
            {
                done[node] = rule(node, node.With(ImmutableArray.CreateRange(node.Operands, operand => done[operand])));
            }
            return done[root];
        };
    }

    /// <summary>A rewriter that replaces the symbols for which the lookup has an expression.</summary>
    public static Func<Expr, Expr> Substitution(Func<string, Expr?> lookup) =>
        Rewriter(node => node.IsSymbol ? lookup(node.Name) ?? node : node);
}
