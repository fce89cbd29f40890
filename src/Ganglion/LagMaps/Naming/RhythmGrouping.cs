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
    public static Dictionary<int,
        MapRhythm> Of(AttractorSet known, Ending[] endings, MapOptions options, string[] cells, int reachable)
    {
        var attractors = known.Attractors;
        var counts = new int[attractors.Count];
        foreach (var ending in endings.Where(ending => ending.Attractor is not null)) counts[ending.Attractor!.Value]++;
        bool listsAll = options is { Cycles: null, Starts: null };
        var listed = Enumerable.Range(0, counts.Length)
            .Where(index => counts[index] > 0
                || (listsAll && index < reachable && options.Window!.Contains(attractors[index].Orbit.Last.ToArray())));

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

    /// <summary>
    /// Every attractor with its share of the random states and its gait: first the rhythms that lags have reached, whose names
    /// stay.
    /// </summary>
    public static Dictionary<Attractor, MapRhythm> WithStates(
        IEnumerable<(Attractor Attractor, MapRhythm Rhythm)> byLags, IEnumerable<Attractor> all, IReadOnlyList<Attractor?> ends,
        string[] cells, string[]? legs)
    {
        var rhythms = new Dictionary<Attractor, MapRhythm>(ReferenceEqualityComparer.Instance);
        foreach (var (attractor, rhythm) in byLags) rhythms[attractor] = rhythm;
        var others = all.Where(each => !rhythms.ContainsKey(each)).Select(each => RhythmShape.Of(each, cells))
            .ToList();
        bool hasSeveralRests = others.Count(IsRest) > 1;
        others = others.ConvertAll(each =>
            IsRest(each) ? each with { Name = hasSeveralRests ? RhythmNames.OfRest(each, cells) : "rest" } : each);
        foreach (var other in others)
        {
            rhythms[other.Attractor] =
                rhythms.Values.FirstOrDefault(main => AreVariants(main.Attractor, other.Attractor, Indistinct))
                ?? other with
                {
                    Name = RhythmNames.Unlike(
                        other, [.. rhythms.Values.Select(each => each.Name)], others.Count(each => each.Name == other.Name) > 1),
                };
        }
        var counts = ends.OfType<Attractor>().CountBy(end => rhythms[end].Name).ToDictionary();
        var complete = rhythms.Values.DistinctBy(rhythm => rhythm.Name).ToDictionary(rhythm => rhythm.Name, rhythm => rhythm with
        {
            StateShare = (double)counts.GetValueOrDefault(rhythm.Name) / Math.Max(1, ends.Count),
            Gait = legs is not null && rhythm.Kind == RhythmKind.Locked
                && (rhythm.Attractor.Pattern.IsOneToOne || rhythm.IsGrouped)
                ? Gaits.Of(Array.ConvertAll(legs, leg => rhythm.Lags.Prepend(0).ElementAt(Array.IndexOf(cells, leg))!.Value))
                : null,
        });
        foreach (var attractor in rhythms.Keys.ToList()) rhythms[attractor] = complete[rhythms[attractor].Name];
        return rhythms;
    }

    private static bool IsRest(MapRhythm rhythm) => rhythm.AttractorKind == Dynamics.AttractorKind.Rest;

    private static bool AreVariants(Attractor main, Attractor other, double reach) =>
        main.Refined is not null && other.Refined is not null && main.IsWithin(reach, other.Orbit.Last);
}
