using Ganglion.Input;
using Ganglion.Rhythms;
using Ganglion.Sweeps;

namespace Ganglion.Tuning;

/// <summary>Reads the bursting cells out of a sweep's results.</summary>
internal static class SweepTable
{
    /// <summary>A family is read whole, and a figure of more points than this shows nothing more.</summary>
    private const int MostRows = 1_000_000;

    public static List<SweptRhythm> Read(string path)
    {
        using var table = Table.Open(path);
        List<string> header = [.. table.Header ?? []];
        string[] cells = CellsIn(header);
        if (cells.Length == 0)
        {
            throw new InputException($"{path} has no CELL.period column. Give the results.csv of a sweep, or its folder.");
        }

        // A sweep writes its parameters before the status, and derived columns after it; a rearranged table, anywhere.
        var numeric = Enumerable.Range(0, header.Count)
            .Where(column => table.IsNumeric(column) && !IsMeasureName(header[column]));
        int[] parameters = [.. numeric.Where(column => column < header.IndexOf("status"))];
        if (parameters.Length == 0) parameters = [.. numeric];
        var columns = header.Index().DistinctBy(column => column.Item)
            .ToDictionary(column => column.Item, column => column.Index);
        var rows = new List<SweptRhythm>();
        foreach (var row in table.Rows())
        {
            if (rows.Count == MostRows) throw row.Error(0, $"There are more than {MostRows:N0} rows.");
            var values = parameters.Where(column => !row.IsMissing(column))
                .Select(column => KeyValuePair.Create(header[column], row.Number(column)!.Value));
            rows.Add(new SweptRhythm([.. values], Bursting(cells,
                name => columns.TryGetValue(name, out int column) ? row.Number(column) : null,
                name => columns.TryGetValue(name, out int column) ? row.Text(column) ?? "" : null)));
        }
        return rows;
    }

    public static ImmutableArray<SweptRhythm> Of(SweepResult sweep)
    {
        string[] cells = CellsIn(sweep.Columns);
        if (cells.Length == 0) throw new InputException("The sweep recorded no period.");
        return [.. sweep.Rows.Select(row => new SweptRhythm(
            [.. row.Plan.Design.Parameters.Select(name => KeyValuePair.Create(name, row[name]))],
            Bursting(cells,
                name => row.Plan.Find(name)?.ValueIn(row.Values) as double?,
                name => row.Plan.Find(name)?.ValueIn(row.Values) as string)))];
    }

    private static string[] CellsIn(IEnumerable<string> columns) =>
    [
        .. from name in columns
           where name.EndsWith(".period", StringComparison.Ordinal) && !name.StartsWith("target.", StringComparison.Ordinal)
           select name[..^".period".Length],
    ];

    private static bool IsMeasureName(string name) =>
        NamedMeasure.All.Any(measure => name.EndsWith("." + measure.Name, StringComparison.Ordinal));

    /// <summary>The cells that burst in a row, given its number and its word in a column: null where there is none.</summary>
    private static SweptCell[] Bursting(string[] cells, Func<string, double?> number, Func<string, string?> word) =>
    [
        .. from cell in cells
           where word($"{cell}.regime") is not { } regime || regime == NamedMeasure.NameOf(Regime.Bursting)
           let period = number($"{cell}.period")
           where period > 0
           select new SweptCell(cell, period.Value, number($"{cell}.burst_duration"), number($"{cell}.interburst_interval"),
               number($"{cell}.duty_cycle"), number($"{cell}.phase"), number($"{cell}.spikes_per_burst")),
    ];
}
