using Ganglion.Expressions;
using Ganglion.Input;

namespace Ganglion.Models;

/// <summary>Replaces a model's parameters by their values.</summary>
internal static class ParameterBinding
{
    /// <summary>
    /// A rewriter under which only the free parameters stay symbols. The others become numbers, or expressions of free ones.
    /// </summary>
    public static Func<Expr, Expr> Of(Model model, IReadOnlyCollection<string> free)
    {
        var definitions = model.Parameters.Where(p => !free.Contains(p.Name)).ToDictionary(p => p.Name, p => p.Value);
        var bound = new Dictionary<string, Expr>();
        var bind = Graph.Substitution(bound.GetValueOrDefault);
        var path = new Stack<string>();
        foreach (string name in definitions.Keys)
        {
            path.Push(name);
            while (path.TryPeek(out string? current))
            {
                string? needed = Graph.Symbols(definitions[current])
                    .FirstOrDefault(s => definitions.ContainsKey(s) && !bound.ContainsKey(s));
                if (needed is null)
                {
                    bound[path.Pop()] = bind(definitions[current]);
                }
                else if (path.Contains(needed))
                {
                    var cycle = path.Reverse().SkipWhile(step => step != needed).Append(needed);
                    throw new InputException($"The parameter '{needed}' is defined by itself: {string.Join(" -> ", cycle)}.");
                }
                else
                {
                    path.Push(needed);
                }
            }
        }
        return bind;
    }
}
