using Ganglion.Input;
using Ganglion.Rhythms;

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
        string[] cells =
        [
            .. header.Where(name => IsMeasured(name) && name.EndsWith(".period", StringComparison.Ordinal))
            .Select(name => name[..^".period".Length]),
        ];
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
            rows.Add(new SweptRhythm(
                [
                    .. parameters.Where(column => !row.IsMissing(column))
                    .Select(column => KeyValuePair.Create(header[column], row.Number(column)!.Value)),
                ],
                [.. cells.Select(cell => ReadCell(row, columns, cell)).OfType<SweptCell>()]));
        }
        return rows;
    }

    private static bool IsMeasured(string name) => !name.StartsWith("target.", StringComparison.Ordinal);

    private static bool IsMeasureName(string name) =>
        NamedMeasure.All.Any(measure => name.EndsWith("." + measure.Name, StringComparison.Ordinal));

    private static SweptCell? ReadCell(TableRow row, Dictionary<string, int> columns, string cell)
    {
        double? Number(string measure) => columns.TryGetValue($"{cell}.{measure}", out int column) ? row.Number(column) : null;
        bool bursts = !columns.TryGetValue($"{cell}.regime", out int regime)
            || row.Text(regime) == NamedMeasure.NameOf(Regime.Bursting);
        return bursts && Number("period") is > 0 and var period
            ? new SweptCell(cell, period, Number("burst_duration"), Number("interburst_interval"),
                Number("duty_cycle"), Number("phase"), Number("spikes_per_burst"))
            : null;
    }
}
