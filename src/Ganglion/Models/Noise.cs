using Ganglion.Expressions;

namespace Ganglion.Models;

internal enum NoiseKind
{
    /// <summary>White noise: a standard normal number over the square root of the step.</summary>
    Wiener,

    Normal,

    /// <summary>Uniform from 0 to 1.</summary>
    Uniform,
}

/// <summary>A symbol whose value is drawn anew for each step, and for each event.</summary>
internal sealed record Noise(string Name, NoiseKind Kind)
{
    /// <summary>What stands in for it where an analysis leaves the noise out.</summary>
    public Expr Mean => Kind == NoiseKind.Uniform ? 0.5 : 0;
}
