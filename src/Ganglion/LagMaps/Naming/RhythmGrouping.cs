using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>Turns a map's attractors into named rhythms with their shares.</summary>
internal static class RhythmGrouping
{
    /// <summary>Fixed points that differ by less than this share of the window are variants of one rhythm.</summary>
    private const double Indistinct = 2 * StopRule.Resolution;

    /// <summary>
    /// The rhythm of each attractor that a start reached and, unless cycles or starts were given, of any other in the window.
    /// </summary>
    public static Dictionary<int, MapRhythm> Of(AttractorSet known, Ending[] endings, MapOptions options, string[] cells)
    {
        var attractors = known.Attractors;
        var counts = new int[attractors.Count];
        foreach (var ending in endings.Where(ending => ending.Attractor is not null)) counts[ending.Attractor!.Value]++;
        bool listsAll = options is { Cycles: null, Starts: null };
        var listed = Enumerable.Range(0, counts.Length)
            .Where(index => counts[index] > 0 || (listsAll && options.Window!.Contains(attractors[index].Orbit.Last.ToArray())));

        var groups = new List<List<int>>();
        double reach = Indistinct * options.Window!.Width(0);
        foreach (int index in listed.OrderByDescending(index => counts[index]))
        {
            var home = groups.Find(group => AreVariants(attractors[group[0]], attractors[index], reach));
            if (home is null) groups.Add([index]);
            else home.Add(index);
        }
        var rhythms = RhythmNames.MakeUnique([.. groups.Select(Describe)]);
        return groups.SelectMany((group, rank) => group.Select(index => (index, rhythms[rank]))).ToDictionary();

        MapRhythm Describe(List<int> group)
        {
            int count = group.Sum(index => counts[index]);
            return RhythmShape.Of(attractors[group[0]], cells) with
            {
                BasinShare = (double)count / endings.Length,
                BasinInterval = options.Samples is null ? null : Interval.OfShare(count, endings.Length),
                Variants = [.. group.Skip(1).Select(index => attractors[index].Refined!)],
            };
        }
    }

    private static bool AreVariants(Attractor main, Attractor other, double reach) =>
        main.Refined is not null && other.Refined is not null && main.IsWithin(reach, other.Orbit.Last);
}
