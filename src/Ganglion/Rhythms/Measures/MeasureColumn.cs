using Ganglion.Input;

namespace Ganglion.Rhythms;

/// <summary>One measure of one cell, named <c>CELL.MEASURE</c>.</summary>
internal sealed record MeasureColumn(int Cell, string CellName, NamedMeasure Measure)
{
    public string Name => $"{CellName}.{Measure.Name}";

    /// <summary>Every measure of every cell, cell by cell.</summary>
    public static IEnumerable<MeasureColumn> All(IEnumerable<string> cells) =>
        cells.SelectMany((cell, index) => NamedMeasure.All.Select(measure => new MeasureColumn(index, cell, measure)));

    /// <summary>Finds a column by name. With one cell, the measure's name alone will do.</summary>
    public static MeasureColumn Parse(string name, IReadOnlyList<string> cells)
    {
        if (cells.Count == 0)
        {
            throw new InputException($"'{name}' cannot be measured, since no cell is named. Use --cell NAME=VARIABLE.");
        }
        int dot = name.LastIndexOf('.');
        string measureName = name[(dot + 1)..];
        var measure = NamedMeasure.All.FirstOrDefault(m => m.Name == measureName) ?? throw new InputException(
            $"There is no measure '{measureName}'.{Spelling.Hint(measureName, NamedMeasure.All.Select(m => m.Name))}");
        if (dot < 0 && cells.Count > 1) throw new InputException($"Say whose {name} is meant, as in '{cells[0]}.{name}'.");

        string cell = dot < 0 ? cells[0] : name[..dot];
        int index = cells.ToList().IndexOf(cell);
        return index >= 0
            ? new MeasureColumn(index, cell, measure)
            : throw new InputException($"There is no cell '{cell}'.{Spelling.Hint(cell, cells)}");
    }

    public double? Number(Rhythm rhythm) => Measure.Number(rhythm.Cells[Cell]);

    /// <summary>The regime's name, a number, or null.</summary>
    public object? Value(Rhythm rhythm) => Measure.Value(rhythm.Cells[Cell]);
}
