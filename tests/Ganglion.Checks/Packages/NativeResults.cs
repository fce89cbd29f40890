using System.Globalization;

namespace Ganglion.Checks.Packages;

/// <summary>What the x64 Linux build gives, as the measure of another system's results.</summary>
internal static class NativeResults
{
    /// <summary>Each system rounds its sines and logarithms in its own way. This is far below the solver's tolerance.</summary>
    private const double Rounding = 1e-10;

    /// <summary>Repeats a job that another system has run into the folder "out", and compares its files and tables.</summary>
    public static void AssertSame(string system, string line, Scratch scratch)
    {
        Programs.Succeed(Paths.Tool, Command.Split(line + " --out native"), scratch.Path);
        string[] Names(string folder) => [.. Directory.GetFiles(scratch[folder]).Select(Path.GetFileName).Order()];
        Assert.Equal(Names("native"), Names("out"));

        var differences = new List<double>();
        foreach (string table in Names("native").Where(name => name.EndsWith(".csv")))
        {
            var (expected, actual) = (Csv.Rows(scratch["native/" + table]), Csv.Rows(scratch["out/" + table]));
            Assert.Equal(expected.Select(row => string.Join(',', row.Keys)), actual.Select(row => string.Join(',', row.Keys)));
            foreach (var (row, (column, text)) in expected.Index().SelectMany(row => row.Item.Select(cell => (row.Index, cell))))
            {
                string other = actual[row][column];
                differences.Add(Difference(text, other));
                Assert.True(differences[^1] <= Rounding, $"In row {row + 1} of {table}, {column} is {other} and not {text}.");
            }
        }
        Assert.NotEmpty(differences);
        Tally.Print($"{system}, {string.Join(' ', line.Split(' ')[..2])}: {differences.Count(each => each > 0)} of "
            + $"{differences.Count} values differ from x64 Linux's, by at most {differences.Max():G2}");
    }

    /// <summary>Relative for large numbers and absolute for small ones, since a spread may be all rounding.</summary>
    private static double Difference(string expected, string actual) =>
        expected == actual ? 0
        : double.TryParse(expected, CultureInfo.InvariantCulture, out double x)
            && double.TryParse(actual, CultureInfo.InvariantCulture, out double y) ? Math.Abs(x - y) / Math.Max(1, Math.Abs(x))
        : double.PositiveInfinity;
}
