using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.LagMaps;
using Ganglion.Models;

namespace Ganglion.Zones;

/// <summary>
/// Works out which rhythms at neighbouring points are the same one, and where those that have no successor end.
/// </summary>
internal sealed class ZoneLinks(Model model, ZoneOptions options, ZonePoint[] points)
{
    private const double Apart = 0.1; // In lags: farther than a fixed point moves between neighbouring maps.

    // Smaller basins are mostly clusters of the ripples that spikes make, which come and go at every step.
    private const double SmallestFollowedShare = 0.02;

    // Lags this close are the same rhythm without further ado; this far, only when nothing is located.
    private const double Near = 0.03, Far = 0.15;

    private readonly Dictionary<Place, Place> parents = [];
    private readonly Lazy<StateFollower> follower = new(() =>
        new(model, options.Map.Solver, spikesAreBursts: true, [.. options.Axes.Select(axis => axis.Parameter)])
        {
            KeepsUnstable =
            true
        });

    public ZoneMap Link(Execution execution)
    {
        var pairs = Neighbours().ToList();
        var traced = new List<Succession>[pairs.Count];
        int finished = 0;
        execution.ForEach(Enumerable.Range(0, pairs.Count), (index, inner) =>
        {
            var (a, b) = pairs[index];
            List<Succession> both = [.. Trace(a, b, inner), .. Trace(b, a, inner)];
            traced[index] = both.ConvertAll(each => Merging(each, both));
            execution.Progress?.Report(
                new JobProgress("Following the rhythms", Interlocked.Increment(ref finished), pairs.Count));
        });

        var all = traced.SelectMany(each => each).ToList();
        foreach (var finding in all.Where(finding => finding.Successor is not null))
        {
            parents[Root(finding.Rhythm)] = Root(finding.Successor!);
        }
        var names = Names();
        return new ZoneMap(model, options,
            [.. points.Select((point, at) =>
                point with { Rhythms =
                    [.. point.Rhythms.Select((rhythm, i) => rhythm with { Name = names[Root(new(at, i))] })] })],
            [.. all.Where(finding => finding.Border is not null)
                .Select(finding => finding.Border! with { Rhythm = names[Root(finding.Rhythm)] })]);
    }

    /// <summary>A rhythm that turns into one which is born at a branch point on the way has itself ended there.</summary>
    private static Succession Merging(Succession step, List<Succession> all)
    {
        const double Brackets = 8; // Its multiplier nears 1 there too, so it may be lost just short of the place.
        var birth = all.Find(other => other.Border is { Kind: ZoneBorderKind.BranchPoint } point
            && (other.Rhythm == step.Successor || (step.Border is { Kind: not ZoneBorderKind.BranchPoint } end
                && other.Rhythm.Point != step.Rhythm.Point && Torus.Distance(end.Lags.AsSpan(), point.Lags.AsSpan()) < Apart
                && Math.Abs(end.Values[end.Axis] - point.Values[end.Axis]) <= Brackets * point.Uncertainty)));
        return birth is null ? step : new(step.Rhythm, null, birth.Border);
    }

    private static string Plain(string name) => name.Split('@')[0];

    private static double Distance(FixedPoint a, FixedPoint b) => Torus.Distance(a.Lags.AsSpan(), b.Lags.AsSpan());

    private ZoneRhythm this[Place place] => points[place.Point].Rhythms[place.Index];

    private IEnumerable<Place> At(int point) =>
        Enumerable.Range(0, points[point].Rhythms.Length).Select(index => new Place(point, index));

    private IEnumerable<(int, int)> Neighbours()
    {
        int row = options.Axes[^1].Count;
        for (int point = 0; point < points.Length; point++)
        {
            if ((point + 1) % row != 0) yield return (point, point + 1);
            if (point + row < points.Length) yield return (point, point + row);
        }
    }

    private Place? Nearest(FixedPoint point, int at, double reach) => At(at)
        .Where(place => this[place].FixedPoint is { } other && Distance(point, other) < reach)
        .MinBy(place => Distance(point, this[place].FixedPoint!));

    /// <summary>What becomes of each rhythm at one point on the way to another.</summary>
    private IEnumerable<Succession> Trace(int from, int to, Execution execution)
    {
        var search = new BorderSearch(model, options, follower, points[from].Values, points[to].Values, execution);
        double reach = options.LocatesBifurcations ? Near : Far;
        foreach (var place in At(from))
        {
            var rhythm = this[place];
            if (rhythm.FixedPoint is not { } point)
            {
                yield return new(place, At(to)
                    .FirstOrDefault(other => this[other].FixedPoint is null && Plain(this[other].Name) == Plain(rhythm.Name)));
            }
            else if (Nearest(point, to, reach) is { } twin && Nearest(this[twin].FixedPoint!, from, reach) == place)
            {
                yield return new(place, twin);
            }
            else if (options.LocatesBifurcations && (rhythm.Share >= SmallestFollowedShare || StandsAlone(place)))
            {
                var (last, border) = search.Follow(point);
                yield return new(place, border is null ? Nearest(last, to, Near) : null, border);
            }
        }
    }

    private bool StandsAlone(Place place) => At(place.Point).All(other =>
        other == place || this[other].FixedPoint is not { } point || Distance(point, this[place].FixedPoint!) > Apart);

    private Place Root(Place place)
    {
        while (parents.TryGetValue(place, out var parent) && parent != place) place = parent;
        return place;
    }

    /// <summary>
    /// A zone has the name that its rhythm has most often, by basin. Namesakes that never coexist share it; others are numbered.
    /// </summary>
    private Dictionary<Place, string> Names()
    {
        var zones = Enumerable.Range(0, points.Length).SelectMany(At).GroupBy(Root)
            .OrderByDescending(zone => zone.Sum(place => this[place].Share));
        var (names, taken) = (new Dictionary<Place, string>(), new HashSet<(string, int)>());
        foreach (var zone in zones)
        {
            string plain = zone.GroupBy(place => Plain(this[place].Name))
                .MaxBy(alike => alike.Sum(place => this[place].Share))!.Key, name = plain;
            for (int rank = 2; zone.Any(place => taken.Contains((name, place.Point))); rank++) name = $"{plain}-{rank}";
            taken.UnionWith(zone.Select(place => (name, place.Point)));
            names[zone.Key] = name;
        }
        return names;
    }

    private sealed record Place(int Point, int Index);

    private sealed record Succession(Place Rhythm, Place? Successor, ZoneBorder? Border = null);
}
