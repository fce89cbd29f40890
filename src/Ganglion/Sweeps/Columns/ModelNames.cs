using Ganglion.Models;

namespace Ganglion.Sweeps;

/// <summary>Looks names up in a model without refusing those that it lacks.</summary>
internal static class ModelNames
{
    /// <summary>The model's spelling of a parameter or state, or null.</summary>
    public static string? Spelt(this Model model, string name) =>
        model.ParameterNames.Concat(model.StateNames).FirstOrDefault(known => known.Equals(name, model.NameComparison));

    /// <summary>The states and outputs that a trace shows.</summary>
    public static IEnumerable<string> Variables(this Model model) =>
        model.States.Where(state => !state.Hidden).Select(state => state.Name)
            .Concat(model.Outputs.Select(output => output.Name));

    /// <summary>Those, and the named expressions that a trace leaves out, such as currents.</summary>
    public static IEnumerable<string> Readable(this Model model) =>
        model.Variables().Concat(model.Definitions.Select(each => each.Name));

    public static string UnitOf(this Model model, string parameter) =>
        model.Parameters.FirstOrDefault(p => p.Name == parameter)?.Unit ?? "";
}
