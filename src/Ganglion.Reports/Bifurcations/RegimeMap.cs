using Ganglion.Input;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Sweeps;
using Ganglion.Rhythms;

namespace Ganglion.Reports.Bifurcations;

/// <summary>One cell's regimes on a grid of two parameters, as the background of a bifurcation diagram.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Regimes">The regime at each pair of values.</param>
internal sealed record RegimeMap(string Cell, IReadOnlyDictionary<(double X, double Y), Regime> Regimes)
{
    private const string Suffix = ".regime";
    private const int MostValues = 4000;

    /// <summary>Reads the first cell's regimes from a sweep's folder, or from its table.</summary>
    public static RegimeMap Read(string path, string x, string y)
    {
        using var table = Table.Open(Directory.Exists(path) ? Path.Combine(path, "results.csv") : path);
        int across = Column(name => name.Equals(x, StringComparison.OrdinalIgnoreCase), x);
        int up = Column(name => name.Equals(y, StringComparison.OrdinalIgnoreCase), y);
        int words = Column(name => name.EndsWith(Suffix, StringComparison.Ordinal), "CELL" + Suffix);
        var regimes = new Dictionary<(double X, double Y), Regime>();
        foreach (var row in table.Rows().Where(row => !row.IsMissing(words)))
        {
            regimes[(Value(across), Value(up))] = Enum.TryParse(row.Text(words), ignoreCase: true, out Regime regime)
                && !row.IsNumber(words)
                ? regime
                : throw row.Error(words, $"'{row.Text(words)}' is not a regime.");

            double Value(int column) => row.Number(column) ?? throw row.Error(column, "the value is missing.");
        }
        long xs = regimes.Keys.DistinctBy(key => key.X).Count(), ys = regimes.Keys.DistinctBy(key => key.Y).Count();
        return Math.Min(xs, ys) > 1 && Math.Max(xs, ys) <= MostValues && xs * ys <= 4L * regimes.Count
            ? new RegimeMap(table.Header![words][..^Suffix.Length], regimes)
            : throw new InputException($"{table.Path} is not a sweep over a grid of {x} and {y}.");

        int Column(
            Predicate<string> matches, string wanted) => (table.Header ?? []).ToList().FindIndex(matches) is >= 0 and var index
            ? index
            : throw new InputException($"{table.Path} has no column '{wanted}'. Give the results of a sweep over {x} and {y}.");
    }

    public void DrawOn(Panel panel)
    {
        double[] xs = [.. Regimes.Keys.Select(key => key.X).Distinct().Order()], ys =
            [.. Regimes.Keys.Select(key => key.Y).Distinct().Order()];
        panel.Cells(xs, ys, (i, j) => Regimes.TryGetValue((xs[i], ys[j]), out var regime) ? Shade(regime) : Palette.White);
        foreach (var regime in Regimes.Values.Distinct().Order()) panel.Key(Display.Name(regime), Shade(regime));
    }

    private static Color Shade(Regime regime) => SweepView.ColourOf(regime).Tint(0.45);
}
