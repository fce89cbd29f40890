using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Circuits;

/// <summary>The functions whose values the solver supplies: noise, and the past.</summary>
internal sealed class NoiseAndDelays(Circuit circuit)
{
    public static readonly ImmutableArray<string> FunctionNames = ["delay", "noise"];

    private readonly Dictionary<(string State, object Lag), Expr> delayed = [];
    private readonly HashSet<string> names = [];

    public List<Noise> Noises { get; } = [];

    public List<Delay> Delays { get; } = [];

    public bool Contains(string symbol) => names.Contains(symbol);

    public Expr? Call(string name, Expr[] arguments, Place place)
    {
        if (!FunctionNames.Contains(name)) return null;
        CallLowering.CheckArity(name, name == "delay" ? 2 : 0, arguments, place);
        if (name == "delay") return Delay(arguments[0], arguments[1], place);
        Noises.Add(new(NewName($"noise#{Noises.Count + 1}"), NoiseKind.Wiener));
        return Expr.Symbol(Noises[^1].Name);
    }

    /// <summary>Any expression of states and time, as it was a while ago.</summary>
    public Expr Delay(Expr value, Expr lag, Place place)
    {
        if (lag.Is(0)) return value;
        if (lag is { IsConstant: true, Value: not (> 0 and < double.PositiveInfinity) })
        {
            throw place.Error("A delay cannot be negative.");
        }
        var nodes = Graph.Nodes([value, lag]);
        circuit.Lowering.Spend(nodes.Count, place);
        if (nodes.Any(node => Contains(node.Name)))
        {
            throw place.Error("Noise, or a value that is already delayed, cannot be delayed.");
        }
        return Graph.Substitution(symbol => symbol == Expr.TimeName ? Expr.Time - lag : DelayedState(symbol, lag))(value);
    }

    private Expr? DelayedState(string symbol, Expr lag)
    {
        if (circuit.Find(symbol) is not { IsState: true }) return null;
        (string, object) key = (symbol, lag.IsConstant ? lag.Value : lag);
        if (delayed.TryGetValue(key, out var known)) return known;
        Delays.Add(new(NewName($"{symbol}#delayed{Delays.Count + 1}"), symbol, lag, History: null));
        return delayed[key] = Expr.Symbol(Delays[^1].Name);
    }

    private string NewName(string name)
    {
        names.Add(name);
        return name;
    }
}
