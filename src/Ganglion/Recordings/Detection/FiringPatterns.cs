using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Recordings;

/// <summary>
/// Tells apart units of like height that burst in turn, as PD and LP do on one nerve. Their bursts must fall into distinct
/// kinds, and the kinds must recur in a fixed order.
/// </summary>
internal static class FiringPatterns
{
    private const double TwiceACycle = 1.5; // Halfway between one burst in a cycle and two.
    private const int MostUnits = 3, FewestCycles = 3;

    /// <summary>The share of bursts that must be of the same kind as the one a cycle before.</summary>
    private const double Regular = 0.8;

    /// <summary>Kinds must lie this many standard deviations apart, and differ by about a seventh.</summary>
    private const double LeastSeparation = 3, LeastLogRatio = 0.14;

    private sealed record Group(List<Peak> Spikes, double Pause)
    {
        public double Interval => (Spikes[^1].Time - Spikes[0].Time) / Math.Max(1, Spikes.Count - 1);

        public double Height { get; } = Distribution.Quantile(Spikes.Select(spike => spike.Height), 0.5);
    }

    private static readonly Func<Group, double>[] Features =
        [group => group.Interval, group => group.Height, group => group.Spikes.Count, group => group.Pause];

    /// <summary>Each unit's spikes, the fastest firing first; or all as one unit.</summary>
    public static List<List<Peak>> Separate(List<Peak> spikes, BurstRule rule)
    {
        double[] times = [.. spikes.Select(spike => spike.Time)];
        var gaps = rule.BurstGap is { } stated ? [stated] : CandidateGaps(times);
        foreach (double gap in gaps)
        {
            var groups = Groups(spikes, times, gap);
            int fewest = rule.MinSpikes ?? BurstDetector.DefaultMinSpikes;
            var kinds = Kinds(groups.FindAll(group => group.Spikes.Count >= fewest), MostUnits);
            if (kinds.Count == 1) continue;

            double[] heights = [.. kinds.Select(kind => kind.Average(group => group.Height))];
            foreach (var stray in groups.Where(group => group.Spikes.Count < fewest))
            {
                kinds[heights.Index().MinBy(kind => Math.Abs(kind.Item - stray.Height)).Index].Add(stray);
            }
            return
            [
                .. kinds.OrderBy(kind => Distribution.Quantile(kind.Select(group => group.Interval), 0.5))
                    .Select(kind => kind.SelectMany(group => group.Spikes).OrderBy(spike => spike.Time).ToList()),
            ];
        }
        return [spikes];
    }

    /// <summary>Words to follow the description of a unit's spikes.</summary>
    public static string Describe(int unit, int units) => units == 1 ? ""
        : $"; the {(unit == 0 ? "fastest" : unit == units - 1 ? "slowest" : "middle")} firing of {units} units that burst in "
        + "turn";

    /// <summary>
    /// The most regular gap may join both units' bursts into one, so the pauses within those bursts are tried too.
    /// </summary>
    private static List<double> CandidateGaps(double[] times)
    {
        if (GapInference.Infer(times) is not { } gap) return [];
        double closed = 0;
        double[] withoutPauses =
            [0, .. Series.Intervals(times).Where(interval => interval <= gap).Select(interval => closed += interval)];
        return GapInference.Infer(withoutPauses) is { } shorter ? [gap, shorter] : [gap];
    }

    private static List<Group> Groups(List<Peak> spikes, double[] times, double gap)
    {
        var groups = new List<Group>();
        var detector = new BurstDetector(new BurstRule { BurstGap = gap, MinSpikes = 1 }, burst =>
        {
            int first = Series.CountBefore(times, burst.Onset);
            groups.Add(new Group(spikes.GetRange(first, burst.Spikes!.Value), first > 0
                ? burst.Onset - times[first - 1]
                : double.NaN));
        });
        foreach (double time in times) detector.Spike(time);
        detector.Finish();
        return groups;
    }

    private static List<List<Group>> Kinds(List<Group> bursts, int most)
    {
        if (most < 2 || bursts.Count < 2 * FewestCycles) return [bursts];
        var best = Features.Select(feature => Split([.. bursts.Select(burst => Math.Log(feature(burst)))]))
            .OfType<bool[]>().Select(upper => (Upper: upper, Order: Regularity(upper, most)))
            .Where(split => split.Order >= Regular).OrderByDescending(split => split.Order).Select(split => split.Upper)
            .FirstOrDefault();
        if (best is null) return [bursts];

        var sides = bursts.Zip(best).GroupBy(burst => burst.Second, burst => burst.First).Select(side => side.ToList())
            .OrderBy(side => side.Count).ToList();
        // A kind that comes twice a cycle is two units.
        return sides[1].Count > TwiceACycle * sides[0].Count ? [sides[0], .. Kinds(sides[1], most - 1)] : sides;
    }

    /// <summary>Which values lie above the cut that best parts them in two, or null when they are of one kind.</summary>
    private static bool[]? Split(double[] values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        if (sorted.Length < 2 * FewestCycles - 1) return null;
        double total = sorted.Sum(), below = 0, bestScore = -1;
        int cut = 0;
        for (int k = 1; k < sorted.Length; k++)
        {
            below += sorted[k - 1];
            double score = Math.Pow((total - below) / (sorted.Length - k) - below / k, 2) * k * (sorted.Length - k);
            if (score > bestScore && 5 * Math.Min(k, sorted.Length - k) >= sorted.Length) (bestScore, cut) = (score, k);
        }
        var (low, high) = (Distribution.Of(sorted[..cut])!, Distribution.Of(sorted[cut..])!);
        // Quartiles ignore the odd burst that an edge has cut or a stray spike has lengthened.
        double spread = (low.UpperQuartile - low.LowerQuartile + high.UpperQuartile - high.LowerQuartile) / (2 * 1.349);
        if (high.Median - low.Median < Math.Max(LeastLogRatio, LeastSeparation * spread)) return null;
        // The first burst has no pause before it, and is taken to differ from the second.
        return [.. values.Select((value, i) => double.IsNaN(value) ? values[i + 1] < sorted[cut] : value >= sorted[cut])];
    }

    /// <summary>How well one kind comes once in every two or three bursts.</summary>
    private static double Regularity(bool[] kinds, int mostUnits) => Enumerable.Range(2, mostUnits - 1).Max(cycle =>
    {
        int[] windows = [.. Enumerable.Range(0, kinds.Length - cycle)];
        int repeats = windows.Count(i => kinds[i] == kinds[i + cycle] && kinds[i..(i + cycle)].Distinct().Count() == 2);
        return kinds.Length < FewestCycles * cycle ? 0 : (double)repeats / windows.Length;
    });
}
