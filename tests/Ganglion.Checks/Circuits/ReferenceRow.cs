using Ganglion.Input;

namespace Ganglion.Checks.Circuits;

/// <summary>A row of a reference table, by its headings.</summary>
internal sealed class ReferenceRow(Dictionary<string, string> cells)
{
    /// <summary>NaN where the cell is empty.</summary>
    public double this[string column] => cells[column].Length == 0 ? double.NaN : double.Parse(cells[column]);

    public static List<ReferenceRow> Read(string path)
    {
        using var table = Table.Open(path);
        var columns = table.Header.Index().ToList();
        return [.. table.Rows().Select(row => new ReferenceRow(columns.ToDictionary(c => c.Item, c => row.Text(c.Index))))];
    }

    public string Text(string column) => cells[column];

    public override string ToString() => string.Join(' ', cells.Values.Take(8));
}
