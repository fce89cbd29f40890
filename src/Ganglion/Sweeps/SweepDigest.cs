using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Sweeps;

/// <summary>A sweep's counts, statistics and fits, gathered as the rows stream past, in bounded memory.</summary>
public sealed class SweepDigest
{
    /// <summary>The numbers kept for quantiles, and again for figures.</summary>
    private const int MostNumbers = 2_000_000;

    private const int MostPoints = 20_000, MostCells = 250_000;

    private readonly Dictionary<int, RunningDistribution> distributions;
    private readonly Dictionary<int, long[]> words;
    private readonly long[] statuses = new long[Enum.GetValues<RowStatus>().Length];
    private readonly RunningRegression[] regressions;
    private readonly Func<long, bool> isSampled;
    private readonly List<SweepRow> sample = [];

    internal SweepDigest(SweepPlan plan, long rows)
    {
        Plan = plan;
        int affordable = Math.Max(100, MostNumbers / (plan.Columns.Count + 10));
        distributions = plan.Inputs.Concat(plan.Results).Where(column => column.Words.IsEmpty)
            .ToDictionary(column => column.Slot, _ => new RunningDistribution(Math.Min(MostPoints, affordable)));
        words = plan.Results.Where(column => !column.Words.IsEmpty)
            .ToDictionary(column => column.Slot, column => new long[column.Words.Length]);
        regressions = [.. plan.Fits.Select(fit => new RunningRegression(fit.Fit.Degree))];
        isSampled = Thinning(rows, affordable);
    }

    internal SweepPlan Plan { get; }

    /// <summary>The number of circuits, whatever became of them.</summary>
    public long Count { get; private set; }

    /// <summary>A regression over the kept circuits for each of the options' fits; null where too few determine it.</summary>
    public ImmutableArray<Regression?> Fits => [.. regressions.Select(regression => regression.Fit())];

    /// <summary>How many circuits were dropped for each reason.</summary>
    internal OrderedDictionary<string, long> Reasons { get; } = [];

    /// <summary>The first row that failed, counted from 1, and why.</summary>
    internal (long Row, string Message)? FirstFailure { get; private set; }

    /// <summary>The rows, in order. Of a large population a random part, and of a large grid a coarser grid.</summary>
    internal IReadOnlyList<SweepRow> Sample => sample;

    /// <summary>How many circuits ended with a status.</summary>
    public long CountOf(RowStatus status) => statuses[(int)status];

    /// <summary>
    /// A parameter, measure or derived column over the kept circuits; null where none has a number in it. The quartiles of
    /// a large sweep are those of a random sample.
    /// </summary>
    public Distribution? DistributionOf(string column) =>
        Plan.ColumnNamed(column) is var found && distributions.ContainsKey(found.Slot) ? DistributionOf(found) : null;

    internal void Add(SweepRow row)
    {
        if (isSampled(Count++)) sample.Add(row);
        statuses[(int)row.Status]++;
        if (row.Status == RowStatus.Failed) FirstFailure ??= (Count + (Plan.Options.Rows?.First - 1 ?? 0), row.Message);
        if (row.Status == RowStatus.Dropped) Reasons[row.Message] = Reasons.GetValueOrDefault(row.Message) + 1;
        if (!row.IsKept) return;
        foreach (var (slot, distribution) in distributions) distribution.Add(row.Values[slot]);
        foreach (var (slot, counts) in words) counts[(int)row.Values[slot]]++;
        for (int i = 0; i < regressions.Length; i++)
        {
            regressions[i].Add(row.Values[Plan.Fits[i].X.Slot], row.Values[Plan.Fits[i].Y.Slot]);
        }
    }

    /// <summary>How many kept circuits have each of a column's words.</summary>
    internal IEnumerable<(string Word, long Count)> Tally(Column column) => column.Words.Zip(words[column.Slot]);

    /// <summary>
    /// A column over the kept circuits. Phases are first unwrapped about their circular mean, so that 0.99 and 0.01 are close.
    /// </summary>
    internal Distribution? DistributionOf(Column column)
    {
        var running = distributions[column.Slot];
        if (running.Summarise() is not { } plain) return null;
        if (column.Measure?.Kind != MeasureKind.Phase || Circular.Summarise(running.Sample)?.Mean is not double centre)
        {
            return plain;
        }
        return Distribution.Of(running.Sample.Select(phase => phase + Math.Round(centre - phase)))! with { Count = plain.Count };
    }

    internal Regression? RegressionOf(FitPlan fit) => regressions[Plan.Fits.IndexOf(fit)].Fit();

    /// <summary>Which rows to keep for figures.</summary>
    private Func<long, bool> Thinning(long rows, int affordable)
    {
        var design = Plan.Design;
        if (!design.IsPlainGrid || design.Grid.Count is not (1 or 2))
        {
            double share = Math.Min(MostPoints, affordable) / (double)rows;
            return row => share >= 1 || new RandomStream(0, row).Uniform() < share;
        }
        int inner = design.Grid[^1].Count, outer = design.Grid.Count == 2 ? design.Grid[0].Count : 1;
        int passes = design.Line is null ? 1 : 2;
        int most = Math.Min(design.Grid.Count == 2 ? MostCells : MostPoints, affordable) / passes, side = (int)Math.Sqrt(most);
        int outerStride = Stride(outer, Math.Max(side, most / inner));
        int innerStride = Stride(inner, most / Stride(outer, outerStride));
        return row =>
        {
            var (line, step) = Math.DivRem(row, (long)passes * inner);
            return line % outerStride == 0 && (step < inner ? step : 2L * inner - 1 - step) % innerStride == 0;
        };

        static int Stride(int count, int wanted) => (count - 1) / wanted + 1;
    }
}
