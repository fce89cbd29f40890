using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>Supplies what an .ode file does not say, and applies XPPAUT's saved settings.</summary>
public static class XppModelExtensions
{
    /// <summary>
    /// Names a state or a derived output as a cell, whose rhythm is then measured. It replaces any guessed cells.
    /// </summary>
    public static Model WithCell(this Model model, string name, string variable)
    {
        if (name.Length == 0 || !name.All(c => char.IsLetterOrDigit(c) || c is '_' or '-'))
        {
            throw new InputException($"'{name}' cannot name a cell: use letters, digits, '_' and '-'.");
        }
        var named = model.Language == ModelLanguage.Xpp
            ? model.Cells.RemoveAll(cell => cell.Type == DefaultCells.Type)
            : model.Cells;
        if (named.Any(cell => cell.Name.Equals(name, model.NameComparison)))
        {
            throw new InputException($"{model.Name} already has a cell '{name}'.");
        }
        return model with { Cells = named.Add(new Cell(name, model.FindVariable(variable))) };
    }

    /// <summary>
    /// Names the parameters that isolate the cells from each other when they are zero, as a phase-lag map needs.
    /// </summary>
    public static Model WithCoupling(this Model model, IEnumerable<string> parameters)
    {
        ImmutableArray<string> names = [.. parameters.Select(model.Resolve).Distinct()];
        return names.FirstOrDefault(model.StateNames.Contains) is { } state
            ? throw new InputException($"'{state}' is a state. Name the coupling by parameters, such as conductances.")
            : model with { Coupling = names };
    }

    /// <summary>
    /// Takes the parameters, initial values, times and method from a .set file that XPPAUT saved for this model.
    /// </summary>
    public static Model WithSetFile(this Model model, string path) => SetFile.Apply(model, TextFile.Read(path), path);
}
