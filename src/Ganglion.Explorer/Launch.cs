using Ganglion.Models;

namespace Ganglion.Explorer;

/// <summary>What the command line says about the model that the explorer opens with.</summary>
/// <param name="Argument">The model's name or path, as it was given.</param>
/// <param name="Model">The model as its file has it.</param>
internal sealed record Launch(string Argument, Model Model)
{
    /// <summary>Applies the options that the page has no control for, such as --cell.</summary>
    public Func<Model, Model> Prepare { get; init; } = model => model;

    /// <summary>Those options as words of a command line, given the verb that is to take them.</summary>
    public Func<string, IEnumerable<string>> Words { get; init; } = _ => [];

    public SolverSettings Solver { get; init; } = new();

    public string? Preset { get; init; }

    public IReadOnlyList<Setting> Values { get; init; } = [];

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The name under which the page knows the model, and saves it.</summary>
    public string FileName => Model.Name + (Model.Language == ModelLanguage.Xpp ? ".ode" : ".toml");
}

/// <summary>A value for a parameter, or for a state to start from.</summary>
internal sealed record Setting(string Name, double Value);
