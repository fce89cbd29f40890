using Ganglion.Expressions;

namespace Ganglion.Models;

internal enum ModelLanguage { Circuit, Xpp }

/// <param name="Name">Its symbol.</param>
/// <param name="Initial">An expression of parameters.</param>
/// <param name="Rate">The time derivative; in a discrete map, the next value.</param>
internal sealed record State(string Name, Expr Initial, Expr Rate)
{
    /// <summary>Bookkeeping that a trace leaves out, such as a parameter that events change.</summary>
    public bool Hidden { get; init; }
}

internal sealed record Parameter(string Name, Expr Value)
{
    public string Unit { get; init; } = "";

    public string Description { get; init; } = "";
}

internal sealed record Output(string Name, Expr Value);

internal sealed record Assignment(string Name, Expr Value);

/// <summary>Values for parameters and initial states.</summary>
internal sealed record Preset(string Name, ImmutableArray<Assignment> Values)
{
    public string Description { get; init; } = "";
}
