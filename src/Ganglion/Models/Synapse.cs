namespace Ganglion.Models;

/// <summary>A connection between two cells. Its equations are already part of the model's; this describes the wiring.</summary>
public sealed record Synapse
{
    internal Synapse(string name, string from, string to, string type) => (Name, From, To, Type) = (name, from, to, type);

    /// <summary>The prefix of its own parameters and states.</summary>
    public string Name { get; }

    /// <summary>The presynaptic cell.</summary>
    public string From { get; }

    /// <summary>The postsynaptic cell.</summary>
    public string To { get; }

    /// <summary>The name of its type.</summary>
    public string Type { get; }

    /// <summary>Whether it is a gap junction, which acts on both cells.</summary>
    public bool IsElectrical { get; internal init; }

    /// <summary>The parameter that is its strength.</summary>
    internal string? Conductance { get; init; }

    /// <summary>The parameter that is its reversal potential.</summary>
    internal string? Reversal { get; init; }
}
