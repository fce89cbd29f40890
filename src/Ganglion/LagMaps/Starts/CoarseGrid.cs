namespace Ganglion.LagMaps;

/// <summary>
/// A grid of starts that is first simulated coarsely, and then only where neighbours end differently. It serves circuits that are
/// costly to run and have no interpolated map.
/// </summary>
internal sealed class CoarseGrid
{
    /// <summary>
    /// The first divisions of a line and of a square's side, and the finest, beyond which starts are shared out.
    /// </summary>
    private const int FirstOnLine = 7, FirstOnSide = 3, Finest = 100;

    private readonly Dictionary<long, Ending> simulated = [];
    private readonly Ending?[] inferred;
    private readonly int columns;

    /// <param name="side">The starts along each lag.</param>
    /// <param name="lags">One or two.</param>
    /// <param name="follow">Simulates some starts, by their numbers, until their attractors are known.</param>
    public CoarseGrid(int side, int lags, Func<long[], Ending[]> follow)
    {
        (columns, inferred) = (lags == 1 ? 1 : side, new Ending?[lags == 1 ? side : side * side]);
        var rows = Divide(0, side - 1, lags == 1 ? FirstOnLine : FirstOnSide);
        List<Patch> open =
            [.. rows.SelectMany(_ => Divide(0, columns - 1, FirstOnSide), (row, column) => new Patch(row, column))];
        while (open.Count > 0)
        {
            long[] fresh = [.. open.SelectMany(Corners).Distinct().Where(start => !simulated.ContainsKey(start))];
            foreach (var (start, ending) in fresh.Zip(follow(fresh))) simulated[start] = ending;
            var agree = open.ToLookup(patch => Corners(patch).DistinctBy(start => simulated[start].Attractor).Count() == 1);
            foreach (var patch in agree[true]) Fill(patch);
            open = [.. agree[false].Where(patch => patch.Size > Math.Max(1, side / Finest)).SelectMany(patch =>
                Divide(patch.Rows.From, patch.Rows.To, 2).SelectMany(
                    _ => Divide(patch.Columns.From, patch.Columns.To, 2), (row, column) => new Patch(row, column)))];
        }
    }

    /// <summary>How a start ends; null if it has yet to be simulated.</summary>
    public Ending? this[long start] => simulated.GetValueOrDefault(start) ?? inferred[start];

    private static List<(int From, int To)> Divide(int from, int to, int parts)
    {
        parts = Math.Clamp(to - from, 1, parts);
        return [.. Enumerable.Range(0, parts)
            .Select(i => (from + (to - from) * i / parts, from + (to - from) * (i + 1) / parts))];
    }

    private IEnumerable<long> Corners(Patch patch) => ((int[])[patch.Rows.From, patch.Rows.To])
        .SelectMany(row => (long[])[(long)row * columns + patch.Columns.From, (long)row * columns + patch.Columns.To]);

    private void Fill(Patch patch)
    {
        int? attractor = simulated[Corners(patch).First()].Attractor;
        var ending = new Ending(attractor is null
            ? StartStatus.Unresolved
            : StartStatus.Forecast, 0, [], new([], 0))
        { Attractor = attractor };
        for (int row = patch.Rows.From; row <= patch.Rows.To; row++)
        {
            inferred.AsSpan(row * columns + patch.Columns.From, patch.Columns.To - patch.Columns.From + 1).Fill(ending);
        }
    }

    private sealed record Patch((int From, int To) Rows, (int From, int To) Columns)
    {
        public int Size => Math.Max(Rows.To - Rows.From, Columns.To - Columns.From);
    }
}
