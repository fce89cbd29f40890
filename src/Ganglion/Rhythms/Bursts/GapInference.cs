namespace Ganglion.Rhythms;

/// <summary>Finds the pause that separates bursts, from spike times alone.</summary>
internal static class GapInference
{
    /// <summary>Sorted intervals must jump by this factor for the jump to divide them into two kinds.</summary>
    private const double LeastJump = 1.4;

    /// <summary>The longest intervals of any random train lie far apart, so a jump to n pauses must be this / n larger.</summary>
    private const double TailJump = 1.2;

    /// <summary>The shortest pause must be this many typical intervals within a burst.</summary>
    private const double LeastContrast = 2.5;

    /// <summary>With no jump, the two kinds must differ by this factor. Splitting a Poisson train gives about 10.</summary>
    private const double LeastSeparation = 20;

    /// <summary>Random trains cut at any gap give an irregularity of 0.5 or more.</summary>
    private const double Steady = 0.25;

    private const int MostCandidates = 8;
    private const int FewPauses = 6;

    /// <summary>The gap that gives the most regular bursts, or null when the intervals are all of one kind.</summary>
    public static double? Infer(IReadOnlyList<double> spikes)
    {
        double[] sorted = [.. Series.Intervals(spikes).Where(interval => interval > 0)];
        Array.Sort(sorted);
        if (sorted.Length < 2 || sorted[^1] < LeastContrast * sorted[0]) return null;

        // A split at k puts k intervals within bursts. Bursts of two put half of them there, so fewer means mostly lone spikes.
        var splits = Enumerable.Range(1, sorted.Length - 1)
            .Where(k => 3 * k >= sorted.Length && Jump(k) >= LeastJump + TailJump / (sorted.Length - k)
                && sorted[k] >= LeastContrast * sorted[(k - 1) / 2])
            .OrderByDescending(Jump).Take(MostCandidates).ToList();
        if (WidestSeparation(sorted) is { } split)
        {
            // A few freak pauses among many are not the rhythm, however evenly they happen to fall.
            splits.RemoveAll(k => sorted.Length - k < FewPauses && sorted.Length - split >= 3 * FewPauses);
            splits.Add(split);
        }
        if (!splits.Exists(IsSteady)) splits.AddRange(Ladder(sorted).Where(IsSteady));
        return splits.Count == 0 ? null : Gap(splits.MinBy(k => Irregularity(spikes, Gap(k)) - 0.05 * Math.Log(Jump(k))));

        bool IsSteady(int k) => Irregularity(spikes, Gap(k)) < Steady;
        double Jump(int k) => sorted[k] / sorted[k - 1];
        double Gap(int k) => Math.Sqrt(sorted[k] * sorted[k - 1]);
    }

    /// <summary>The fewest spikes that make a burst: a group under a tenth of the usual size is stray.</summary>
    public static int MinSpikes(IEnumerable<Burst> groups)
    {
        int[] sizes = [.. groups.Select(group => group.Spikes ?? 0).Order()];
        if (sizes.Length < 3) return BurstDetector.DefaultMinSpikes;
        // The upper quartile is a true burst even when every cycle has a stray group or two, and is not one freak either.
        return Math.Max(BurstDetector.DefaultMinSpikes, sizes[3 * (sizes.Length - 1) / 4] / 10);
    }

    /// <summary>How much the periods vary under a gap, plus a charge for having few, since any two bursts look regular.</summary>
    private static double Irregularity(IReadOnlyList<double> spikes, double gap)
    {
        var onsets = new List<double>();
        var detector = new BurstDetector(new() { BurstGap = gap });
        foreach (double spike in spikes)
        {
            // The first group may have lost its beginning.
            if (detector.Spike(spike) && detector.Onset > spikes[0]) onsets.Add(detector.Onset);
        }
        return Series.Summarise(Series.Intervals(onsets)) is { } period ? period.Variation() + 0.4 / period.Count : 0.5;
    }

    /// <summary>
    /// Splits that leave many pauses, for recordings in which stray spikes hide the jump. Only steadiness vouches for them.
    /// </summary>
    private static IEnumerable<int> Ladder(double[] sorted)
    {
        const double Rung = 1.2;
        for (double gap = LeastContrast * sorted[sorted.Length / 2]; ; gap *= Rung)
        {
            int split = Series.CountBefore(sorted, gap);
            if (sorted.Length - split < 2 * FewPauses) yield break;
            yield return split;
        }
    }

    /// <summary>Otsu's split of the logarithms, for recordings whose intervals fill the valley between the two kinds.</summary>
    private static int? WidestSeparation(double[] sorted)
    {
        double total = sorted.Sum(Math.Log), below = 0;
        (double score, double separation, int split) best = (0, 0, 0);
        for (int k = 1; k < sorted.Length; k++)
        {
            below += Math.Log(sorted[k - 1]);
            double separation = (total - below) / (sorted.Length - k) - below / k;
            double score = separation * separation * k * (sorted.Length - k);
            if (score > best.score) best = (score, separation, k);
        }
        return best.separation >= Math.Log(LeastSeparation) && 3 * best.split >= sorted.Length ? best.split : null;
    }
}
