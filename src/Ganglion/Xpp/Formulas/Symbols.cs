using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>
/// The symbols of the model being built: the file's own, and those made for its noises, its delays and whatever else must be
/// remembered. The made-up names hold a bracket, so none can be one of the file's.
/// </summary>
internal sealed class Symbols(Declarations declarations, Lowering lowering)
{
    private readonly Dictionary<Definition, Expr> symbols = [];
    private readonly Dictionary<string, Expr> startOfHidden = [];
    private readonly Dictionary<string, NoiseKind> noiseKinds = [];
    private readonly Dictionary<(Definition State, object Lag), Expr> delayed = [];

    public List<Noise> Noises { get; } = [];

    /// <summary>The delays, still without their histories.</summary>
    public List<Delay> Delays { get; } = [];

    /// <summary>The initial values that the file gives, by state.</summary>
    public Dictionary<string, Expr> Starts { get; } = [];

    /// <summary>The parameters that events assign. Each is carried by a hidden state that starts at the parameter.</summary>
    public HashSet<Definition> Assigned { get; } = [];

    /// <summary>The fixed variables that read their own earlier value, each from a hidden state that trails it.</summary>
    public Dictionary<Definition, Expr> Remembered { get; } = [];

    public bool IsUsed(Definition definition) => symbols.ContainsKey(definition);

    public bool ReadsOnlyParameters(Expr value) =>
        Graph.Symbols(value).All(name => declarations.Find(name)?.Kind == Kind.Parameter);

    /// <summary>The symbol of a state, a parameter or a wiener noise.</summary>
    public Expr Of(Definition definition)
    {
        if (symbols.TryGetValue(definition, out var known)) return known;
        if (definition.Kind == Kind.Wiener) AddNoise(definition.Name, NoiseKind.Wiener);
        var symbol = Expr.Symbol(definition.Name);
        return symbols[definition] = Assigned.Contains(definition) ? Hidden($"{definition.Name}(t)", symbol) : symbol;
    }

    public Expr NewNoise(NoiseKind kind) =>
        AddNoise($"{(kind == NoiseKind.Uniform ? "ran" : "normal")}({Noises.Count + 1})", kind);

    public Expr Previous(Definition variable, Piece usedAt)
    {
        lowering.XppWarnings.Add(usedAt, "cycle",
            $"The definition of '{variable.Name}' is cyclic. XPPAUT reads its value from the " +
            "evaluation before, 0 at first; here it is read from about one dt before.");
        return Remembered.TryGetValue(variable, out var known)
            ? known
            : Remembered[variable] = Hidden($"{variable.Name}(t-dt)", 0);
    }

    public Expr Delayed(Definition state, Expr lag, Scope scope, Piece usedAt)
    {
        if (state.Kind != Kind.State) throw usedAt.Error($"Only a state can be delayed, and '{state.Name}' is not one.");
        bool isOff = declarations.Options.MaxDelay <= 0;
        if (isOff)
        {
            lowering.XppWarnings.Add(usedAt, "delay", "Without '@ delay=LONGEST', XPPAUT takes delay(x, lag) for the current x.");
        }
        if (isOff || lag.Is(0) || scope.BeforeRun) return lowering.Value(state, scope, usedAt);

        var key = (state, Identity(lag));
        if (delayed.TryGetValue(key, out var known)) return known;
        Delays.Add(new Delay($"{state.Name}(t-lag{Delays.Count + 1})", state.Name, lag, null));
        return delayed[key] = Expr.Symbol(Delays[^1].Name);
    }

    /// <summary>An expression as it stands before the run: of parameters only, or also of the states that carry them.</summary>
    public Expr AtStart(Expr value, bool includingParameters, XppRandom? random = null)
    {
        if (value.IsConstant) return value;
        return value.IsSymbol ? Start(value.Name) ?? value : Graph.Substitution(Start)(value);

        Expr? Start(string name)
        {
            if (name == Expr.TimeName) return declarations.Options.Start;
            if (startOfHidden.TryGetValue(name, out var start)) return includingParameters || start.IsConstant ? start : null;
            if (noiseKinds.TryGetValue(name, out var kind))
            {
                return random is null || kind == NoiseKind.Wiener
                    ? 0
                    : kind == NoiseKind.Uniform ? random.Uniform() : random.Normal();
            }
            return declarations.Find(name) is { Kind: Kind.Parameter } ? null : Starts.GetValueOrDefault(name, Expr.Zero);
        }
    }

    /// <summary>A key that is equal for lags of the same simple form, so that each is looked up once.</summary>
    private static object Identity(Expr lag) => lag switch
    {
        { IsConstant: true } => lag.Value,
        { Function: null, Operands: [{ Operands: [] } a, { Operands: [] } b] } => (lag.Operation, Identity(a), Identity(b)),
        _ => lag,
    };

    private Expr Hidden(string name, Expr start)
    {
        startOfHidden[name] = start;
        return Expr.Symbol(name);
    }

    private Expr AddNoise(string name, NoiseKind kind)
    {
        Noises.Add(new Noise(name, kind));
        noiseKinds[name] = kind;
        return Expr.Symbol(name);
    }
}
