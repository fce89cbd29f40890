using System.Runtime.CompilerServices;
using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>What the names in a formula stand for at one place.</summary>
internal sealed record Scope
{
    public static readonly Scope Running = new();

    public ImmutableArray<Expr> Arguments { get; init; } = [];

    public Expr Time { get; init; } = Expr.Time;

    /// <summary>The value of <c>i'</c>; null outside a sum.</summary>
    public int? SumIndex { get; init; }

    /// <summary>Before the run, states are their initial values and random numbers are drawn once.</summary>
    public bool BeforeRun { get; init; }

    /// <summary>The states that an event has assigned so far.</summary>
    public IReadOnlyDictionary<Definition, Expr>? Assigned { get; init; }

    /// <summary>
    /// In XPPAUT's very first evaluation, the fixed variables computed so far. The others, and special arrays, are still 0.
    /// </summary>
    public IReadOnlyDictionary<Definition, Expr>? FirstPass { get; init; }
}

/// <summary>
/// Turns formulas into expressions, writing fixed variables, functions, sums and special arrays in as shared nodes.
/// </summary>
internal sealed class Lowering
{
    private readonly Declarations declarations;
    private readonly XppSource source;
    private readonly Dictionary<Definition, Syntax> bodies = [];
    private readonly Dictionary<Definition, Expr> values = [];
    private readonly Dictionary<Definition, XppTable> tables = [];
    private readonly Dictionary<Definition, SpecialArray> specials = [];
    private readonly Dictionary<Definition, bool> randomFunctions = [];
    private readonly Dictionary<(Definition, Expr), Expr> calls = [];
    private readonly List<Definition> open = [];
    private readonly XppRandom random = new();
    private long terms;
    private int depth;
    private Piece place;

    public Lowering(Declarations declarations, XppSource source, XppWarnings surprises)
    {
        (this.declarations, this.source, XppWarnings) = (declarations, source, surprises);
        Symbols = new Symbols(declarations, this);
        Indexing = new Indexing(declarations, this);
    }

    public XppWarnings XppWarnings { get; }

    public Symbols Symbols { get; }

    public Indexing Indexing { get; }

    /// <summary>The parameters whose values decide the shape of the equations, and so cannot change afterwards.</summary>
    public HashSet<string> Settled { get; } = [];

    /// <summary>Whether any fixed variable reads a later one.</summary>
    public bool ReadsAhead { get; private set; }

    public Syntax Parse(Piece formula, ImmutableArray<string>? arguments = null)
    {
        place = formula;
        return FormulaParser.Parse(formula, arguments ?? [], declarations, XppWarnings);
    }

    public Syntax BodyOf(Definition definition) =>
        bodies.TryGetValue(definition, out var body) ? body : bodies[definition] = Parse(definition.Body, definition.Arguments);

    public Expr Lower(Piece formula, Scope? scope = null) => Lower(Parse(formula), scope ?? Scope.Running);

    public Expr BeforeRun(Syntax syntax, Expr time) => Lower(syntax, new Scope { BeforeRun = true, Time = time });

    public Expr Lower(Syntax syntax, Scope scope)
    {
        Spend(1, place);
        if (++depth > XppLimits.DefinitionDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw place.Error("The definitions that this formula uses are nested too deeply.");
        }
        var value = syntax switch
        {
            Syntax.Number number => number.Value,
            Syntax.Time => scope.Time,
            Syntax.SumIndex => scope.SumIndex ?? 0,
            Syntax.Argument argument => scope.Arguments[argument.Position],
            Syntax.Use use => Use(use, scope),
            Syntax.Builtin builtin => Builtin(builtin, scope),
            _ => Chain((Syntax.Chain)syntax, scope),
        };
        depth--;
        return value;
    }

    /// <summary>The value of a parameter, state or other named quantity.</summary>
    public Expr Value(Definition definition, Scope scope, Piece usedAt)
    {
        if (scope.Assigned?.GetValueOrDefault(definition) is { } assigned) return assigned;
        var value = definition.Kind switch
        {
            Kind.Number => definition.Value,
            Kind.Fixed when scope.FirstPass is { } computed => computed.GetValueOrDefault(definition, Expr.Zero),
            Kind.Fixed or Kind.Derived => Computed(definition, usedAt),
            _ => Symbols.Of(definition),
        };
        return scope.BeforeRun ? Symbols.AtStart(value, includingParameters: true) : value;
    }

    public Expr Call(Definition function, ImmutableArray<Expr> arguments, Scope scope, Piece usedAt)
    {
        // A gating function is called with the same voltage again and again.
        bool repeats = arguments.Length == 1 && scope with { Arguments = Scope.Running.Arguments } == Scope.Running;
        if (repeats && calls.TryGetValue((function, arguments[0]), out var known)) return known;
        int noises = Symbols.Noises.Count;
        var value = Within(function, usedAt, () => Lower(BodyOf(function), scope with { Arguments = arguments }));
        if (repeats && Symbols.Noises.Count == noises) calls[(function, arguments[0])] = value;
        return value;
    }

    public XppTable Table(Definition table, Piece usedAt) =>
        tables.TryGetValue(table, out var known)
            ? known
            : tables[table] = Within(table, usedAt, () => XppTable.Read(table, this, source));

    public SpecialArray Special(Definition special) =>
        specials.TryGetValue(special, out var known) ? known : specials[special] = new SpecialArray(special, declarations, this);

    /// <summary>
    /// The number that an expression of parameters has in the file. Those parameters can then no longer be set.
    /// </summary>
    public double Settle(Expr value, Piece usedAt)
    {
        if (value.IsConstant) return value.Value;
        Spend(Graph.Nodes([value]).Count, usedAt);
        return Interpreter.Evaluate(value, name =>
        {
            if (declarations.Find(name) is not { Kind: Kind.Parameter } parameter)
            {
                throw StatementReader.Refusal(usedAt, "a sum or a network whose size changes during the run");
            }
            if (Settled.Add(name))
            {
                XppWarnings.Add(usedAt, "settled " + name,
                    $"'{name}' shapes a sum, an index or a table here, so only the file can change it.");
            }
            return parameter.Value;
        });
    }

    /// <summary>Charges work against the limit on the size of the equations.</summary>
    public void Spend(long count, Piece usedAt)
    {
        terms += count;
        if (terms > XppLimits.Terms)
        {
            throw usedAt.Error($"Written out, the equations pass the limit of {XppLimits.Terms:N0} terms.");
        }
    }

    public bool IsRandom(Syntax syntax) => RuntimeHelpers.TryEnsureSufficientExecutionStack() && syntax switch
    {
        Syntax.Builtin builtin => builtin.Name is "ran" or "normal" or "poisson" || builtin.Operands.Any(IsRandom),
        Syntax.Chain chain => IsRandom(chain.First) || chain.Rest.Any(link => IsRandom(link.Operand)),
        Syntax.Use use => use.Operands.Any(IsRandom) || (use.Definition.Kind == Kind.Function && IsRandom(use.Definition)),
        _ => false,
    };

    public Expr Uniform(Scope scope) => scope.BeforeRun ? random.Uniform() : Symbols.NewNoise(NoiseKind.Uniform);

    private bool IsRandom(Definition function) =>
        randomFunctions.TryAdd(function, false)
            ? randomFunctions[function] = IsRandom(BodyOf(function))
            : randomFunctions[function];

    private Expr Chain(Syntax.Chain chain, Scope scope)
    {
        var value = Lower(chain.First, scope);
        foreach (var (symbol, operand) in chain.Rest) value = Builtins.Operate(symbol, value, Lower(operand, scope));
        return value;
    }

    private Expr Use(Syntax.Use use, Scope scope)
    {
        place = use.Place;
        if (use.Definition.IsValue) return Value(use.Definition, scope, use.Place);
        ImmutableArray<Expr> operands = [.. use.Operands.Select(operand => Lower(operand, scope))];
        if (use.Definition.Kind == Kind.Function) return Call(use.Definition, operands, scope, use.Place);
        if (use.Definition.Kind == Kind.Table) return Table(use.Definition, use.Place).At(operands[0], use.Place, this);
        if (scope.FirstPass is not null && !Special(use.Definition).IsDirect) return Expr.Zero;
        var element = Special(use.Definition).At(operands[0], scope, use.Place);
        return scope.BeforeRun ? Symbols.AtStart(element, includingParameters: true) : element;
    }

    private Expr Builtin(Syntax.Builtin call, Scope scope)
    {
        Expr Operand(int position) => Lower(call.Operands[position], scope);

        switch (call.Name)
        {
            case "if":
                var condition = Operand(0);
                return condition.IsConstant ? Operand(condition.Is(0) ? 2 : 1) : Expr.Select(condition, Operand(1), Operand(2));
            case "sum":
                return Sum(Settle(Operand(0), call.Place), Settle(Operand(1), call.Place), call, scope);
            case "shift":
                return Indexing.Shift(Root(call, scope), Operand(1), scope, call.Place, item => Value(item, scope, call.Place));
            case "delay":
                return Symbols.Delayed(Root(call, scope), Operand(1), scope, call.Place);
            case "del_shft":
                var lag = Operand(2);
                return Indexing.Shift(Root(call, scope), Operand(1), scope, call.Place,
                    item => Symbols.Delayed(item, lag, scope, call.Place));
            case "ran":
                return Operand(0) * Uniform(scope);
            case "normal":
                return Operand(0) + Operand(1) * (scope.BeforeRun ? random.Normal() : Symbols.NewNoise(NoiseKind.Normal));
            case "poisson":
                return Expr.Call(XppFunctions.PoissonQuantile, Operand(0), Uniform(scope));
            default:
                return Builtins.Call(call.Name, [.. call.Operands.Select(operand => Lower(operand, scope))]);
        }
    }

    private Expr Sum(double low, double high, Syntax.Builtin call, Scope scope)
    {
        if (!(high - low < XppLimits.Terms && Math.Max(Math.Abs(low), Math.Abs(high)) < 1e9))
        {
            throw call.Place.Error($"This sum is longer than the limit of {XppLimits.Terms:N0} terms.");
        }
        var sum = Expr.Zero;
        for (int i = (int)low; i <= (int)high; i++) sum += Lower(call.Operands[2], scope with { SumIndex = i });
        return sum;
    }

    /// <summary>The first operand of shift or delay, which names a quantity and is not evaluated.</summary>
    private Definition Root(Syntax.Builtin call, Scope scope) => call.Operands[0] switch
    {
        Syntax.Use { Definition.IsValue: true } use => use.Definition,
        Syntax.Argument argument when declarations.Find(scope.Arguments[argument.Position].Name) is { } passed => passed,
        _ => throw call.Place.Error($"The first argument of '{call.Place}' must be the name of a variable."),
    };

    private Expr Computed(Definition definition, Piece usedAt)
    {
        bool isFixed = definition.Kind == Kind.Fixed;
        if (values.TryGetValue(definition, out var known)) return known;
        if (isFixed && open.Contains(definition)) return Symbols.Previous(definition, usedAt);
        if (isFixed && open.Find(outer => outer.Kind == Kind.Fixed) is { } user)
        {
            ReadsAhead = true;
            XppWarnings.AddOnce(user.Place, "order",
                $"'{user.Name}' uses '{definition.Name}', which is defined later. XPPAUT reads its " +
                "value from the evaluation before. Here it is the current one.");
        }
        return values[definition] = Within(definition, usedAt, () => isFixed
            ? Lower(BodyOf(definition), Scope.Running)
            : Symbols.AtStart(Lower(BodyOf(definition), Scope.Running), includingParameters: false, random));
    }

    private T Within<T>(Definition definition, Piece usedAt, Func<T> lower)
    {
        // A function may be entered again by way of a fixed variable, whose value does not depend on the call.
        int earlier = open.LastIndexOf(definition);
        bool reentered = definition.Kind == Kind.Function && open.FindLastIndex(outer => outer.Kind != Kind.Function) > earlier;
        if (earlier >= 0 && !reentered)
        {
            var cycle = open.Skip(earlier).Append(definition).Select(step => step.Name);
            throw usedAt.Error(
                $"'{definition.Name}' is defined by itself, and recursion is not supported: {string.Join(" -> ", cycle)}.");
        }
        open.Add(definition);
        var result = lower();
        open.RemoveAt(open.Count - 1);
        return result;
    }
}
