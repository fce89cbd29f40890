using Ganglion.Input;

namespace Ganglion.Checks;

internal static class Csv
{
    /// <summary>The rows of a table, each from heading to text.</summary>
    public static List<Dictionary<string, string>> Rows(string path)
    {
        using var table = Table.Open(path);
        return
        [
            .. table.Rows()
            .Select(row => table.Header.Index().ToDictionary(column => column.Item, column => row.Text(column.Index))),
        ];
    }
}
