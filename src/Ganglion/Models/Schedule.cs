using Ganglion.Expressions;

namespace Ganglion.Models;

/// <summary>The times that a model's file asks for. A job's own settings override them.</summary>
internal sealed record Schedule
{
    public double Start { get; init; }

    public double? Duration { get; init; }

    /// <summary>How long after the start measuring begins.</summary>
    public double? Transient { get; init; }

    /// <summary>The interval between the rows of a trace.</summary>
    public double? Every { get; init; }
}
