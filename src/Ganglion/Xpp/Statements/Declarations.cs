namespace Ganglion.Xpp;

internal enum Kind { Parameter, Number, Wiener, Derived, State, Fixed, Function, Table, Special }

/// <summary>Anything that a formula can name.</summary>
internal sealed class Definition(Kind kind, Piece name, Piece body)
{
    public Kind Kind { get; } = kind;

    public Piece Place { get; } = name;

    public string Name => Place.Text;

    /// <summary>The formula, or what else follows the name.</summary>
    public Piece Body { get; } = body;

    /// <summary>The value of a parameter or number.</summary>
    public double Value { get; init; }

    public ImmutableArray<string> Arguments { get; init; } = [];

    /// <summary>A stray word that XPPAUT takes for a name. It gives way to a real definition, and is dropped if unused.</summary>
    public bool IsStray { get; init; }

    public bool IsVariable => Kind is Kind.State or Kind.Fixed;

    public bool IsValue => Kind < Kind.Function;
}

/// <summary>A start given by <c>init</c> or by <c>x(0)=</c>, whose text is also the history of a delayed state.</summary>
internal sealed record InitialValue(Piece Name, double Value, Piece? History);

internal sealed record Formula(Piece Name, Piece Body);

internal sealed record GlobalFlag(int Sign, Piece Condition, ImmutableArray<Formula> Actions);

/// <summary>What a file declares, in its order, with every formula still as text.</summary>
internal sealed class Declarations
{
    private const int XppNameLength = 10;

    private readonly Dictionary<string, Definition> byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Definition> all = [];

    public List<InitialValue> InitialValues { get; } = [];

    /// <summary>The starts given in array form, which are evaluated, and applied after all others.</summary>
    public List<Formula> InitialFormulas { get; } = [];

    public List<Formula> Auxiliaries { get; } = [];

    public List<GlobalFlag> Flags { get; } = [];

    public List<Formula> Sets { get; } = [];

    /// <summary>The columns that an <c>only</c> line asks for.</summary>
    public List<string> Only { get; } = [];

    public XppOptions Options { get; } = new();

    public int LongestName { get; private set; }

    public IEnumerable<Definition> All => all.Where(definition => byName[definition.Name] == definition);

    public IEnumerable<Definition> Of(Kind kind) => All.Where(definition => definition.Kind == kind);

    public Definition? Find(ReadOnlySpan<char> name) =>
        byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var definition) ? definition : null;

    public void Add(Definition definition)
    {
        string name = definition.Name;
        var earlier = Find(name) is { } found && found.Place.Is(name) ? found : null;
        string? fault = name switch
        {
            "" => "A name is missing here.",
            { Length: > XppLimits.NameLength } => $"This name is longer than the limit of {XppLimits.NameLength} characters.",
            _ when Builtins.IsReserved(name) => $"'{name}' is built into XPPAUT and cannot be redefined.",
            _ when earlier is not null && (definition.IsStray || !earlier.IsStray) =>
                $"'{name}' is already defined on line {earlier.Place.Line.Number}. Names ignore case.",
            _ => null,
        };
        if (fault is not null && definition.IsStray) return;
        if (fault is not null) throw definition.Place.Error(fault);

        all.Add(definition);
        byName[name] = definition;
        LongestName = Math.Max(LongestName, name.Length);
        // XPPAUT cuts a name where it is declared, so formulas in published files use the cut one.
        if (name.Length > XppNameLength) byName.TryAdd(name[..XppNameLength], definition);
    }
}
