using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>Passes a finished observation through the burst detector, completing its rule and marking the cut bursts.</summary>
internal static class BurstFinder
{
    /// <summary>A silence this many times the longest interval within a burst shows that the burst is over.</summary>
    private const double EdgeMargin = 1.25;

    /// <summary>A lone train of spikes is a burst when the silence beside it is this many times its longest interval.</summary>
    private const double LoneTrainMargin = 3;

    public static (ImmutableArray<Burst> Bursts, BurstRule Rule) Find(Activity activity) =>
        activity.Epochs is { } epochs
            ? (FromEpochs(activity, epochs), activity.Rule)
            : FromSpikes(activity, activity.Spikes ?? []);

    private static ImmutableArray<Burst> FromEpochs(Activity activity, IReadOnlyList<Burst> epochs)
    {
        if (activity.Spikes is null && activity.Rule.BurstGap is null) return [.. epochs];

        var spikes = activity.Spikes ?? [];
        var bursts = new List<Burst>();
        // A table has no thresholds; the detector asks only whether they are there.
        var rule = activity.Rule with { BurstThreshold = 0, SpikeThreshold = activity.Spikes is null ? null : 0 };
        var detector = new BurstDetector(rule, bursts.Add);
        foreach (var epoch in epochs)
        {
            detector.Cross(epoch.Onset, rising: true);
            for (int i = Series.CountBefore(spikes, epoch.Onset); i < spikes.Count && spikes[i] <= epoch.Offset; i++)
            {
                detector.Spike(spikes[i]);
            }
            detector.Cross(epoch.Offset, rising: false);
        }
        detector.Finish();

        double gap = activity.Rule.BurstGap ?? 0;
        return
        [
            .. bursts.Select(burst => burst with
            {
                CutAtStart = (epochs[0].CutAtStart && burst.Onset == epochs[0].Onset) || burst.Onset - activity.Start < gap,
                CutAtEnd = (epochs[^1].CutAtEnd && burst.Offset == epochs[^1].Offset) || activity.End - burst.Offset < gap,
            }),
        ];
    }

    private static (ImmutableArray<Burst>, BurstRule) FromSpikes(Activity activity, IReadOnlyList<double> spikes)
    {
        var rule = activity.Rule with
        {
            BurstGap = activity.Rule.BurstGap ?? GapInference.Infer(spikes) ?? LoneTrainGap(activity, spikes),
        };
        if (rule.BurstGap is not { } gap) return ([], rule);

        var bursts = new List<Burst>();
        var detector = new BurstDetector(rule, bursts.Add);
        foreach (double spike in spikes) detector.Spike(spike);
        detector.Finish();
        int minSpikes = rule.MinSpikes ?? GapInference.MinSpikes(bursts);

        // A group at an edge is whole if the silence beside it is longer than any within a burst, or it is of full size.
        double margin = Math.Min(gap, EdgeMargin * detector.LongestInterval);
        int fullSize = bursts.Where(b => b.Onset - activity.Start > gap && activity.End - b.Offset > gap).Max(b => b.Spikes)
            ?? int.MaxValue;
        var marked = bursts.Select(burst => burst with
        {
            CutAtStart = burst.Onset - activity.Start <= margin && burst.Spikes != fullSize,
            CutAtEnd = activity.End - burst.Offset <= margin && burst.Spikes != fullSize,
        });
        return ([.. marked.Where(burst => burst.Spikes >= minSpikes)], rule with { MinSpikes = minSpikes });
    }

    /// <summary>A gap for spikes that are evenly spaced but end well before the observation does, as after a pulse.</summary>
    private static double? LoneTrainGap(Activity activity, IReadOnlyList<double> spikes)
    {
        if (spikes.Count < 2 || double.IsInfinity(activity.End)) return null;
        double gap = LoneTrainMargin * Series.Intervals(spikes).Max();
        return activity.End - spikes[^1] > gap ? gap : null;
    }
}
