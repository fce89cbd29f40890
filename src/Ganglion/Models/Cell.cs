using Ganglion.Expressions;

namespace Ganglion.Models;

/// <summary>A part of a model whose rhythm is measured.</summary>
public sealed record Cell
{
    internal Cell(string name, Expr voltage) => (Name, Voltage) = (name, voltage);

    /// <summary>The cell's name.</summary>
    public string Name { get; }

    /// <summary>The name of its type; empty for a variable of an .ode file.</summary>
    public string Type { get; internal init; } = "";

    /// <summary>How its spikes and bursts are recognised. What the rule leaves open is inferred from the signal.</summary>
    public BurstRule Rule { get; internal init; } = new();

    /// <summary>The measured signal, nearly always a state's symbol.</summary>
    internal Expr Voltage { get; init; }

    /// <summary>The parameter that injected current adds to. Without one, it adds to the rate of the voltage.</summary>
    internal string? Input { get; init; }
}
