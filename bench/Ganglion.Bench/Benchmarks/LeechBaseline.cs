using System.Globalization;

namespace Ganglion.Bench;

/// <summary>The job that maps are compared on, a 40 by 40 grid of 100 cycles, as plain C on GSL does it.</summary>
internal sealed class LeechBaseline(Workbench bench)
{
    public const int Grid = 40, Starts = Grid * Grid;

    private readonly string program = bench.Compile("leech_gsl.c", "-lgsl", "-lgslcblas");

    public int Cycles { get; } = bench.IsSmall ? 3 : 100;

    /// <summary>
    /// Follows every so-manieth start. The cost is scaled to the whole grid, and the final lags are keyed by the start.
    /// </summary>
    public (Cost Cost, Dictionary<int, double[]> Lags) Run(int stride, string method = "rkck", double tolerance = 1e-6)
    {
        var cost = bench.Run(program, method, tolerance, Grid, Cycles, stride);
        var lags = Numbers(cost.Output).Index().ToDictionary(row => row.Index * stride, row => row.Item[2..4]);
        return (cost.Times((double)Starts / lags.Count), lags);
    }

    public static double[] InitialLags(int start) => [(start / Grid + 0.25) / Grid, (start % Grid + 0.75) / Grid];

    public static IEnumerable<double[]> Numbers(
        string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line =>
        Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word =>
            double.Parse(word, CultureInfo.InvariantCulture)));
}
