using Ganglion.Expressions;

namespace Ganglion.Models;

/// <summary>What each state of a model reads, once its parameters are numbers and the terms that they cancel are gone.</summary>
internal sealed class DependencyGraph
{
    private readonly Func<Expr, Expr> bind;
    private readonly Dictionary<string, HashSet<string>> reads = [];

    /// <param name="model">The model.</param>
    /// <param name="free">The parameters that stay symbols, and the states whose initial values vary.</param>
    public DependencyGraph(Model model, params IReadOnlyCollection<string> free)
    {
        model = model.WithStimuliApplied();
        bind = ParameterBinding.Of(model, free);
        foreach (var state in model.States) reads[state.Name] = Reads(state.Rate, state.Initial);
        foreach (var delay in model.Delays) reads[delay.Name] = [delay.State, .. Reads(delay.Lag, delay.History ?? Expr.Zero)];
        foreach (var reset in model.Events)
        {
            foreach (var (state, value) in reset.Resets.Where(each => bind(each.Value).Name != each.Name))
            {
                reads[state].UnionWith(Reads(reset.Condition, value));
            }
        }
    }

    /// <summary>The symbols in some expressions.</summary>
    public HashSet<string> Reads(params IEnumerable<Expr> expressions) => Graph.Symbols(expressions.Select(bind));

    /// <summary>What a state or a delayed state reads directly.</summary>
    public IEnumerable<string> SourcesOf(string symbol) => reads.GetValueOrDefault(symbol) ?? [];

    /// <summary>
    /// The symbols in some expressions, and all that they depend on: states, delays, noises, free parameters and the time.
    /// </summary>
    public HashSet<string> Upstream(params IEnumerable<Expr> expressions)
    {
        var found = Reads(expressions);
        var waiting = new Stack<string>(found);
        while (waiting.TryPop(out string? symbol))
        {
            foreach (string source in SourcesOf(symbol).Where(found.Add)) waiting.Push(source);
        }
        return found;
    }
}
