using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>Measures an attractor: its lags, and how it turns or slips.</summary>
internal static class RhythmShape
{
    public static MapRhythm Of(Attractor attractor, IReadOnlyList<string> cells)
    {
        var (pattern, orbit) = (attractor.Pattern, attractor.Orbit);
        (double Low, double High)[] ranges =
            [.. Enumerable.Range(0, orbit.Dimension).Select(lag => orbit.Range(lag, 0, orbit.Count - 1))];
        double[] middle = Array.ConvertAll(ranges, range => (range.Low + range.High) / 2);
        // A pattern of several cycles is given by the same one of its points wherever the run ended.
        double[] lags = attractor.IsCurve
            ? Torus.Wrap(middle).Select(FixedPointSearch.Tidy).ToArray()
            : orbit.Wrapped().Select(point => Array.ConvertAll(point, FixedPointSearch.Tidy)).MinBy(point => point.Sum())!;
        var rhythm = new MapRhythm(attractor)
        {
            Lags = [.. Defined(lags, pattern).Select((lag, index) => pattern.Drift[index] == 0 ? lag : null)],
            Orbit = [.. orbit.Wrapped().Select(point => point.ToImmutableArray())],
            LagRanges = [.. ranges.Select(range => range.High - range.Low >= 1 ? (0, 1) : Wrapped(range.Low, range.High))],
        };
        rhythm = pattern.Kind switch
        {
            RhythmKind.Locked when GroupOnsets(attractor) is { } firsts => rhythm with
            {
                IsGrouped = true,
                Lags = [.. firsts.Skip(1).Select(first => (double?)FixedPointSearch.Tidy(Circular.Wrap(first - firsts[0])))],
            },
            RhythmKind.Slipping => WithSlip(rhythm, pattern.Drift, attractor.IsClosed, cells),
            RhythmKind.Jitter when attractor.IsClosed && orbit.Dimension > 1 => WithTurn(rhythm, orbit, middle, ranges),
            _ => rhythm,
        };
        var (name, description) = RhythmNames.Of(rhythm, cells);
        var onsets = attractor.Onsets.Length > 0
            ? attractor.Onsets
            : rhythm.Lags.Prepend(pattern.Regimes[0] == Regime.Bursting ? 0 : null)
                .Select(lag => lag is { } onset ? [onset] : (double[])[]);
        return rhythm with
        {
            Name = name,
            Description = description,
            Onsets = [.. onsets.Select(each => each.ToImmutableArray())],
        };
    }

    /// <summary>Some lags, with null for the cells that do not burst.</summary>
    public static IEnumerable<double?> Defined(double[] lags, Pattern? pattern) =>
        lags.Select((lag, index) => pattern is null || pattern.Regimes[index + 1] == Regime.Bursting ? lag : (double?)null);

    /// <summary>Where each cell's group begins, if every cell bursts several times in quick succession and then pauses.</summary>
    private static double[]? GroupOnsets(Attractor attractor)
    {
        const double Pause = 1.5; // Times the longest interval within a group. Just past a period doubling they are alike.
        if (attractor.Pattern.Bursts.Distinct().ToList() is not [> 1] || attractor.Onsets.Length < 2) return null;
        var gaps = Array.ConvertAll(attractor.Onsets, onsets => onsets
            .Select((onset, i) => (Onset: onset, Gap: Circular.Wrap(onset - onsets[(i + onsets.Length - 1) % onsets.Length])))
            .OrderByDescending(each => each.Gap).ToList());
        return gaps.All(cell => cell[0].Gap > Pause * cell[1].Gap) ? Array.ConvertAll(gaps, cell => cell[0].Onset) : null;
    }

    private static (double, double) Wrapped(double low, double high) => (Circular.Wrap(low), Circular.Wrap(low) + high - low);

    private static MapRhythm WithSlip(MapRhythm rhythm, double[] drift, bool isClosed, IReadOnlyList<string> cells) => rhythm with
    {
        Winding = [.. (isClosed ? Winding.Of(drift) : null) ?? []],
        CyclesPerTurn = 1 / drift.Max(Math.Abs),
        Direction = string.Join(", ", drift.Zip(cells.Skip(1)).Where(lag => lag.First != 0)
            .Select(lag => $"lag of {lag.Second} {(lag.First > 0 ? "increasing" : "decreasing")}")),
    };

    /// <summary>Counts the turns about the centre, in the plane of the two lags that vary most.</summary>
    private static MapRhythm WithTurn(MapRhythm rhythm, LagSeries orbit, double[] centre, (double Low, double High)[] ranges)
    {
        int[] plane =
            [.. Enumerable.Range(0, ranges.Length).OrderByDescending(lag => ranges[lag].High - ranges[lag].Low).Take(2).Order()];
        double turns = Enumerable.Range(1, orbit.Count - 1).Sum(index => Circular.Difference(Angle(index), Angle(index - 1)));
        return Math.Abs(turns) < 0.5
            ? rhythm
            : rhythm with
            {
                CyclesPerTurn = (orbit.Count - 1) / Math.Abs(turns),
                Direction = turns > 0 ? "counter-clockwise" : "clockwise",
            };

        double Angle(int index) =>
            double.Atan2Pi(orbit[index][plane[1]] - centre[plane[1]], orbit[index][plane[0]] - centre[plane[0]]) / 2;
    }
}
