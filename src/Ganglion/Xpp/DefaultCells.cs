using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>Chooses what to measure in an .ode model whose user has named no cells.</summary>
internal static class DefaultCells
{
    /// <summary>The type of a cell that was guessed, and gives way to any that the user names.</summary>
    public const string Type = "default";

    private const int MostCells = 8;

    private static readonly string[] NotVoltages = ["vol", "vel", "ves", "var"];

    /// <summary>The voltages if they are few; else the plotted variable; else the first voltage or state.</summary>
    public static ImmutableArray<Cell> Of(Model model, IEnumerable<string?> plotted)
    {
        var states = model.States.Where(state => !state.Hidden).Select(state => state.Name).ToList();
        var voltages = states.FindAll(IsVoltage);
        if (voltages.Count is > 0 and <= MostCells) return [.. voltages.Select(Cell)];

        var candidates = voltages.Count > 0 ? voltages : states;
        var shown = plotted.Select(name => candidates.Find(state => state.Equals(name, StringComparison.OrdinalIgnoreCase)));
        return [Cell(shown.FirstOrDefault(state => state is not null) ?? candidates[0])];
    }

    private static Cell Cell(string state) => new(state, Expr.Symbol(state)) { Type = Type };

    private static bool IsVoltage(string name) =>
        name[0] is 'v' or 'V'
        && (name.Count(char.IsLetter) <= 5 || name.StartsWith("volt", StringComparison.OrdinalIgnoreCase))
        && !NotVoltages.Any(
            word => name.StartsWith(word, StringComparison.OrdinalIgnoreCase) && name.AsSpan(3) is not ['t' or 'T', ..]);
}
