namespace Ganglion.Checks.Xpp;

/// <summary>Runs XPPAUT in batch mode, and compares its tables with Ganglion's.</summary>
internal static class Xppaut
{
    /// <summary>The rows of output.dat.</summary>
    public static double[][] Run(string text)
    {
        using var scratch = new Scratch();
        scratch.Write("model.ode", text);
        var run = Programs.Run("xppaut", ["model.ode", "-silent"], scratch.Path);
        Assert.True(File.Exists(scratch["output.dat"]),
            $"XPPAUT wrote no output:\n{run.Output[Math.Max(0, run.Output.Length - 500)..]}");
        return Rows(File.ReadLines(scratch["output.dat"]));
    }

    public static double[][] Rows(IEnumerable<string> lines) =>
    [
        .. lines.Where(line => line.Length > 0).Select(line => line.TrimEnd().Split(' ', ',')
            .Select(field => double.TryParse(field, out double number) ? number : double.NaN).ToArray()),
    ];

    public static double[][] Trace(Command run) => Rows(File.ReadLines(Path.Combine(run.Folder, "trace.csv")).Skip(1));

    /// <summary>
    /// The largest difference as a share of its column's range, beyond what single precision explains, and where it is.
    /// </summary>
    public static (double Error, int Row, int Column) WorstDifference(double[][] expected, double[][] actual)
    {
        const double SmallestFloat = 1e-37;
        Assert.Equal((expected.Length, expected[0].Length), (actual.Length, actual[0].Length));
        (double Error, int Row, int Column) worst = default;
        for (int column = 0; column < expected[0].Length; column++)
        {
            double low = expected.Min(row => row[column]), high = expected.Max(row => row[column]);
            double rounding = 2.4e-7 * Math.Max(Math.Abs(low), Math.Abs(high)) + SmallestFloat;
            for (int row = 0; row < expected.Length; row++)
            {
                double excess = Math.Abs(expected[row][column] - actual[row][column]) - rounding;
                double error = excess <= 0 ? 0 : double.IsNaN(excess) ? double.PositiveInfinity : excess / (high - low);
                if (error > worst.Error) worst = (error, row, column);
            }
        }
        return worst;
    }
}
