namespace Ganglion.Reports;

/// <summary>
/// Rows of numbers, text, truth values and enumerations; null and NaN are undefined. Files get every digit and readers get five.
/// </summary>
/// <param name="Name">The CSV file's name without its extension, or null for a table that is only displayed.</param>
/// <param name="Columns">The header.</param>
/// <param name="Rows">Enumerated once for each place that the table goes to, so they need not be in memory.</param>
internal sealed record ResultTable(string? Name, IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows) : Block
{
    public string Caption { get; init; } = "";

    /// <summary>Whether it is read as text is, so that the page shows it at full height and not in a box that scrolls.</summary>
    public bool IsText { get; init; }

    /// <summary>A table with a row for each item.</summary>
    public static ResultTable Of<T>(string? name, IEnumerable<T> items, params (string Name, Func<T, object?> Value)[] columns) =>
        new(name, [.. columns.Select(column => column.Name)],
            items.Select(item => Array.ConvertAll(columns, c => c.Value(item))));

    /// <summary>A table from columns of equal length.</summary>
    public static ResultTable OfColumns(string? name, IReadOnlyList<string> names, IReadOnlyList<IReadOnlyList<double>> columns)
    {
        return new ResultTable(name, names, Rows());

        IEnumerable<object?[]> Rows()
        {
            for (int row = 0; columns.Count > 0 && row < columns[0].Count; row++)
            {
                var cells = new object?[columns.Count];
                for (int column = 0; column < cells.Length; column++) cells[column] = columns[column][row];
                yield return cells;
            }
        }
    }
}
