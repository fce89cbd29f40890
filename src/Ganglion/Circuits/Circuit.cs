using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Circuits;

/// <summary>A circuit while it is being read: its parts, and the meaning of each name in them.</summary>
internal sealed class Circuit
{
    private const int PartLimit = 100_000;

    public Circuit(Place start, Units units)
    {
        Units = units;
        Root = new(this, "", start);
        NoiseAndDelays = new(this);
        Declarations = new(this);
    }

    public Units Units { get; }

    public Part Root { get; }

    /// <summary>The cells, then the synapses, then the named stimuli.</summary>
    public OrderedDictionary<string, Part> Parts { get; } = [];

    public Lowering Lowering { get; } = new();

    public NoiseAndDelays NoiseAndDelays { get; }

    public Declarations Declarations { get; }

    public IEnumerable<Member> Members => Parts.Values.Prepend(Root).SelectMany(part => part.Members.Values);

    public Part Add(string name, Place place)
    {
        Declarations.CheckName(name, place);
        if (Parts.Count == PartLimit) throw place.Error($"A circuit may have at most {PartLimit:N0} cells and synapses.");
        var part = new Part(this, name, place);
        return Parts.TryAdd(name, part)
            ? part
            : throw place.Error($"Another cell, synapse or stimulus is already called '{name}'.");
    }

    public Member? Find(string fullName) => fullName.Split('.', 2) is [var part, var rest]
        ? Parts.GetValueOrDefault(part)?.Members.GetValueOrDefault(rest)
        : Root.Members.GetValueOrDefault(fullName);

    public Member Settable(string fullName, Place place)
    {
        if (Find(fullName) is { } member && (member.IsParameter || member.IsState)) return member;
        var names = Members.Where(m => m.IsParameter || m.IsState).Select(m => m.FullName);
        throw place.Error($"The circuit has no parameter or state '{fullName}'.{Spelling.Hint(fullName, names)}");
    }

    public Member StateOf(Part part, string name, Place place)
    {
        if (Find(part.Prefix + name) is { IsState: true } state) return state;
        var names = (part == Root ? Members : part.Members.Values).Where(m => m.IsState)
            .Select(m => m.FullName[part.Prefix.Length..]);
        throw place.Error($"'{name}' is not a state: no equation gives its derivative.{Spelling.Hint(name, names)}");
    }

    /// <summary>The right-hand side of a parameter, a definition or a state.</summary>
    public Expr ValueOf(Member member, Place usedAt) => member.Value ??= Lowering.Define(member.FullName, usedAt, () =>
    {
        var value = Lower(member);
        if (member.IsParameter) return OfParameters(value, member.Statement.Body.Place, $"The parameter '{member.FullName}'");
        return member.Statement.Factor is { } factor ? value / Lowering.Lower(factor, member.Owner, member.Index) : value;
    });

    /// <summary>A state's initial value. In it, other states stand for their own initial values.</summary>
    public Expr InitialOf(Member state, Place usedAt)
    {
        if (state.Initial is not { } initial) return Expr.Zero;
        var place = initial.Statement.Body.Place;
        return initial.Value ??= Lowering.Define($"{state.FullName}(0)", usedAt, () =>
        {
            var atStart = Graph.Substitution(name =>
                name == Expr.TimeName ? Expr.Zero : Find(name) is { IsState: true } other ? InitialOf(other, place) : null);
            return OfParameters(
                atStart(Singularities.Remover()(Lower(initial))), place, $"The initial value of '{state.FullName}'");
        });
    }

    /// <summary>A number or an expression from a table, which may read only parameters.</summary>
    public Expr Constant(TomlNode node) =>
        OfParameters(Lowering.Lower(ExpressionParser.Read(node), Root), node.Place, $"'{node.Key}'");

    private Expr Lower(Member member) =>
        Lowering.Lower(member.Statement.Body, member.Statement.Kind == StatementKind.Setting ? Root : member.Owner, member.Index);

    private Expr OfParameters(Expr value, Place place, string subject)
    {
        if (value.IsConstant) return value;
        var nodes = Graph.Nodes([value]);
        Lowering.Spend(nodes.Count, place);
        if (nodes.Find(node => node.IsSymbol && Find(node.Name) is not { IsParameter: true }) is not { } moving) return value;
        string what = NoiseAndDelays.Contains(moving.Name) ? "noise or a delay" : $"'{moving.Name}'";
        throw place.Error($"{subject} reads {what}, which changes during a run. Only the equations may do that.");
    }
}
