using System.Globalization;
using Ganglion.Attractors;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>Names rhythms as the field does, by the order in which groups of cells burst.</summary>
internal static class RhythmNames
{
    private const double SamePace = 0.02; // Of the fastest drift: the error of a drift measured over a few turns.
    private const double SmallestLag = 2e-4; // Twice the error of a lag.
    private const double InPhase = 0.05, AntiPhase = 0.4; // Between these lags one of two cells plainly leads.

    /// <summary>
    /// A rhythm keeps its plain name beside namesakes if it has at least this share, and this many times any of theirs.
    /// </summary>
    private const double MainShare = 0.05, Dominance = 3;

    public static (string Name, string Description) Of(MapRhythm rhythm, IReadOnlyList<string> cells)
    {
        var pattern = rhythm.Attractor.Pattern;
        if (cells.Count == 1 && rhythm.Attractor.Signature is { } alone) return OfOneCell(alone, pattern);
        if (!pattern.AllBurst)
        {
            var idle = cells.Zip(pattern.Regimes).Where(cell => cell.Second != Regime.Bursting)
                .GroupBy(cell => cell.Second == Regime.Tonic ? "tonic" : "silent", cell => cell.First).OrderBy(group => group.Key)
                .ToList();
            return (string.Join('-', idle.Select(group => $"{group.Key}-{string.Join('+', group)}")),
                string.Join(
                    "; ", idle.Select(group => $"{List(group)} {(group.Key == "tonic" ? "active without a pause" : "silent")}")));
        }
        if (pattern.Kind == RhythmKind.Slipping) return Slipping(pattern.Drift, cells);
        if (pattern.Kind == RhythmKind.Locked && pattern.Bursts.Distinct().Count() > 1)
        {
            string ratio = string.Join(':', pattern.Bursts);
            return ($"locked-{ratio}", $"{string.Join(':', cells)} locked {ratio}");
        }
        var (name, description) = ByOrder([0, .. rhythm.Lags.Select(lag => lag!.Value)], cells);
        if (pattern.Kind == RhythmKind.Jitter) return ($"jitter-{name}", $"{description}, with phase jitter");
        if (rhythm.IsGrouped)
        {
            string groups = pattern.Bursts[0] switch { 2 => "doublets", 3 => "triplets", var count => $"groups-of-{count}" };
            return ($"{name}-{groups}", $"{description}, in {groups.Replace('-', ' ')}");
        }
        return pattern.IsOneToOne
            ? (name, description)
            : ($"{name}-period-{pattern.Bursts[0]}", $"{description}, repeating every {pattern.Bursts[0]} cycles");
    }

    /// <summary>One of several states of rest, by the cells that stand in the upper half of all their levels.</summary>
    public static string OfRest(MapRhythm rest, IReadOnlyList<string> cells)
    {
        const double SameLevel = 1e-3; // Of the largest level: above the error of an equilibrium.
        double[] levels = [.. rest.Attractor.Signature?.Cells.Select(cell => cell.MaxVoltage ?? 0) ?? [0]];
        double low = levels.Min(), high = levels.Max();
        if (high - low <= SameLevel * levels.Max(Math.Abs)) return "rest";
        return $"rest-{string.Join('+', cells.Where((_, i) => levels[i] > (low + high) / 2))}-high";
    }

    /// <summary>A name that none of some others has, for an attractor that only random states have reached.</summary>
    public static string Unlike(MapRhythm rhythm, IReadOnlyCollection<string> taken, bool hasNamesake)
    {
        if (!hasNamesake && !taken.Contains(rhythm.Name)) return rhythm.Name;
        double mark = rhythm.Period ?? rhythm.FullPeriod ?? rhythm.Attractor.Signature?.Cells[0].MaxVoltage ?? 0;
        string marked = $"{rhythm.Name}@{mark.ToString("G3", CultureInfo.InvariantCulture)}";
        return Enumerable.Range(2, int.MaxValue - 2).Select(rank => $"{marked}-{rank}").Prepend(marked)
            .Prepend(rhythm.Lags.Any(lag => lag is not null) ? WithLags(rhythm, 2) : marked).First(name => !taken.Contains(name));
    }

    /// <summary>Tells namesakes apart by their lags, which do not depend on how the map was computed.</summary>
    public static MapRhythm[] MakeUnique(MapRhythm[] rhythms)
    {
        var named = rhythms.ToArray();
        foreach (var group in Enumerable.Range(0, rhythms.Length).GroupBy(index => rhythms[index].Name)
            .Where(group => group.Count() > 1))
        {
            var namesakes = group.OrderByDescending(index => rhythms[index].BasinShare).ToList();
            if (rhythms[namesakes[0]].BasinShare >= Math.Max(MainShare, Dominance * rhythms[namesakes[1]].BasinShare))
            {
                namesakes.RemoveAt(0);
            }
            foreach (int index in namesakes)
            {
                var twins = namesakes.FindAll(other => WithLags(rhythms[other], 2) == WithLags(rhythms[index], 2));
                int rank = twins.TakeWhile(other => other != index)
                    .Count(other => WithLags(rhythms[other], 3) == WithLags(rhythms[index], 3));
                named[index] = rhythms[index] with
                {
                    Name = WithLags(rhythms[index], twins.Count > 1 ? 3 : 2) + (rank > 0 ? $"-{rank + 1}" : ""),
                };
            }
        }
        return named;
    }

    private static string WithLags(MapRhythm rhythm, int digits) => $"{rhythm.Name}@" + string.Join('/',
        rhythm.Lags.Zip(rhythm.Attractor.Pattern.Drift, (lag, drift) => lag is { } value
            ? Circular.Wrap(Math.Round(value, digits)).ToString($"F{digits}", CultureInfo.InvariantCulture)
            : drift > 0 ? "up" : drift < 0 ? "down" : "off"));

    private static (string, string) OfOneCell(Signature found, Pattern pattern)
    {
        if (found.Verdict.Kind == Dynamics.AttractorKind.Rest) return ("rest", $"at rest, at {found.Cells[0].MaxVoltage:G4}");
        if (found.Verdict.ForcingCycles is { } cycles && pattern.Bursts is [var bursts])
        {
            return ($"locked-{bursts}:{cycles}", $"locked {bursts}:{cycles} to its input");
        }
        string regime = NamedMeasure.NameOf(found.Cells[0].Regime == Regime.Silent ? Regime.Subthreshold : found.Cells[0].Regime);
        return (regime, regime);
    }

    /// <summary>
    /// A wave along four or more cells in the order given: each follows its neighbour the same way, by about as much, however
    /// little that is.
    /// </summary>
    private static (string, string)? AlongChain(double[] phases, IReadOnlyList<string> cells)
    {
        const double MostUneven = 4;
        double[] steps = [.. phases.Zip(phases.Skip(1), (before, after) => Circular.Difference(after, before))];
        double[] sizes = Array.ConvertAll(steps, Math.Abs);
        if (cells.Count < 4 || Math.Abs(steps.Sum(Math.Sign)) < steps.Length) return null;
        if (sizes.Min() < Math.Max(SmallestLag, sizes.Max() / MostUneven) || sizes.Max() > AntiPhase) return null;
        string[] order = [.. steps[0] > 0 ? cells : cells.Reverse()];
        return ($"travelling-wave-{string.Join('-', order)}",
            $"travelling wave from {order[0]} to {order[^1]}, with a lag of {sizes.Average():G4} for each segment");
    }

    private static string List(IEnumerable<string> names) =>
        names.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} and {last}" : names.Single();

    /// <summary>The largest group of cells that keep pace with each other is the one that the rest slip against.</summary>
    private static (string, string) Slipping(double[] drift, IReadOnlyList<string> cells)
    {
        double[] rates = [0, .. drift];
        double slack = SamePace * drift.Max(Math.Abs);
        double frame = rates.MaxBy(rate => rates.Count(other => Math.Abs(other - rate) <= slack));
        var slipping = cells.Zip(rates).Where(cell => Math.Abs(cell.Second - frame) > slack).ToList();
        var ways = slipping.Select(cell => $"{cell.First} {(cell.Second > frame ? "falls behind" : "runs ahead")}");
        return ($"slipping-{string.Join('+', slipping.Select(cell => cell.First))}", $"phase slipping: {List(ways)}");
    }

    /// <summary>The rhythm in which the cells burst at given phases, the first cell's being 0.</summary>
    public static (string Name, string Description) ByOrder(double[] phases, IReadOnlyList<string> cells)
    {
        if (cells.Count == 2 && Circular.Distance(phases[1], 0) is > InPhase and < AntiPhase)
        {
            var (leader, follower) = phases[1] < 0.5 ? (cells[0], cells[1]) : (cells[1], cells[0]);
            return ($"{leader}-leads-{follower}", $"{leader} leads {follower}");
        }
        var groups = Groups(phases).ConvertAll(group => group.Order().Select(cell => cells[cell]).ToArray());
        if (Gaits.LegsAmong(cells) is null && AlongChain(phases, cells) is var (wave, words))
        {
            return (groups.Count == cells.Count
                ? $"travelling-wave-{string.Join('-', groups.Select(group => group[0]))}"
                : wave, words);
        }
        string order = string.Join('-', groups.Select(group => string.Join('+', group)));
        if (groups.Count == 1) return ("synchrony", "synchrony: all cells burst together");
        if (cells.Count == 2) return ("anti-phase", $"anti-phase: {cells[0]} and {cells[1]} alternate");
        if (groups.Count == cells.Count)
        {
            return ($"travelling-wave-{order}", $"travelling wave: {string.Join(", then ", groups.Select(List))}");
        }
        if (groups.Count > 2) return ($"clusters-{order}", $"clusters: {string.Join(", then ", groups.Select(List))}");
        return groups.OrderBy(group => group.Length).ToArray() is [[var pacemaker], var rest]
            ? ($"pacemaker-{pacemaker}", $"pacemaker: {pacemaker} against {List(rest)}")
            : ($"anti-phase-{order}", $"anti-phase: {List(groups[0])} against {List(groups[1])}");
    }

    /// <summary>Cells whose onsets follow closely on each other, in order from the first cell's group.</summary>
    private static List<List<int>> Groups(double[] phases)
    {
        double gap = Math.Min(0.2, 0.6 / phases.Length);
        List<List<int>> groups = [[0]];
        foreach (int cell in Enumerable.Range(1, phases.Length - 1).OrderBy(cell => phases[cell]))
        {
            if (phases[cell] - phases[groups[^1][^1]] > gap) groups.Add([]);
            groups[^1].Add(cell);
        }
        if (groups.Count > 1 && 1 - phases.Max() <= gap)
        {
            groups[0].AddRange(groups[^1]);
            groups.RemoveAt(groups.Count - 1);
        }
        return groups;
    }
}
