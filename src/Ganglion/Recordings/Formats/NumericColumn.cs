using Ganglion.Input;

namespace Ganglion.Recordings;

/// <summary>A whole column of numbers, with NaN for its blanks, and what its values suggest.</summary>
internal sealed record NumericColumn(int Index, string Name, string Unit, List<double> Values)
{
    private const double MostlyOrdered = 0.9; // Leaves room for a few rows out of place.
    private const double RoundedStep = 0.35, EvenShare = 0.98; // Printed times are rounded, and a few samples are lost.
    private const double Smooth = 0.4; // Squared steps over squared deviations: 2 for independent values.
    private const long MostCells = 100_000_000;

    private IEnumerable<double> Present => Values.Where(double.IsFinite);

    public bool IsWhole => Present.All(double.IsInteger);

    /// <summary>0, 1, 2 or 1, 2, 3, as row numbers go.</summary>
    public bool CountsRows => Values is [0 or 1, _, ..] && Values.Index().All(row => row.Item == Values[0] + row.Index);

    /// <summary>Every column that is not text and has a value.</summary>
    public static List<NumericColumn> ReadAll(Table table, CancellationToken cancellation)
    {
        var columns = Enumerable.Range(0, table.Width)
            .Where(column => table.IsNumeric(column) || table.FirstRows.All(row => row.IsMissing(column)))
            .Select(column => new NumericColumn(column, table.NameOf(column), table.UnitOf(column), [])).ToList();
        int rows = 0, width = table.Width;
        foreach (var row in table.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.Count > width) throw row.Error(width, $"This row has {row.Count} cells, but those before it have {width}.");
            CheckSize(row, rows++, columns.Count);
            foreach (var column in columns) column.Values.Add(row.Number(column.Index) ?? double.NaN);
        }
        return [.. columns.Where(column => column.Present.Any())];
    }

    public static void CheckSize(TableRow row, long rows, int columns)
    {
        if (rows * columns <= MostCells) return;
        throw row.Error(
            0, $"A text file may hold {MostCells / 1_000_000} million samples. Split it, or save it as ABF, which has no limit.");
    }

    /// <summary>Whether the values rise like the times of events, allowing for a few out of place or for newest first.</summary>
    public bool Ascends()
    {
        double[] values = [.. Present];
        if (values.Length > 2 && values.Zip(values.Skip(1)).All(pair => pair.First > pair.Second) && values[^1] >= 0) return true;

        // The least last value of a rising subsequence of each length.
        var tails = new List<double>();
        foreach (double value in values)
        {
            int place = tails.Count == 0 || value > tails[^1] ? ~tails.Count : tails.BinarySearch(value);
            if (~place == tails.Count) tails.Add(value);
            else if (place < 0) tails[~place] = value;
        }
        return tails.Count >= MostlyOrdered * values.Length;
    }

    /// <summary>Whether the values, in any order, mostly lie on an even grid, as the times of samples do.</summary>
    public bool IsEven()
    {
        double[] sorted = [.. Present.Order().Distinct()];
        if (sorted.Length < 3) return false;
        double[] steps = [.. Rhythms.Series.Intervals(sorted).Order()];
        double usual = steps[steps.Length / 2];
        return steps.Count(step => Math.Abs(step - usual) <= RoundedStep * usual) >= EvenShare * steps.Length;
    }

    /// <summary>Whether each value is close to the one before, as in a finely sampled signal.</summary>
    public bool IsSmooth()
    {
        double[] values = [.. Present];
        double mean = values.Average();
        return Rhythms.Series.Intervals(values)
            .Sum(step => step * step) < Smooth * values.Sum(value => Math.Pow(value - mean, 2));
    }
}
