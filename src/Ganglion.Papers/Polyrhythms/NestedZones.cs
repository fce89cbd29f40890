using Ganglion.Ensembles;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Reports.Figures;
using Ganglion.Statistics;
using static Ganglion.Papers.Polyrhythms.Notation;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>
/// Fig. 30: where three rhythms are stable, in the two couplings of Fig. 18. Each is followed outwards from the homogeneous
/// motif by Newton's method, which costs far less than a whole map at each point.
/// </summary>
internal static class NestedZones
{
    /// <summary>Steps to each side of the homogeneous motif, and the change in each factor that one makes.</summary>
    private const int Reach = 4;
    private const double Step = 0.08;

    /// <summary>From the widest zone to the narrowest, which is the reverse of the order in which Fig. 18 loses them.</summary>
    private static readonly string[] Rhythms = [P3, P1, W123];

    public static void Reproduce(Reproduction reproduction, LagMap medium)
    {
        var grid = Outwards([.. Rhythms.Select(label => medium.Find(label)?.FixedPoint)], reproduction.Execution);
        double[] factors = [.. Enumerable.Range(-Reach, 2 * Reach + 1).Select(steps => 1 + Step * steps)];
        var colours = ColoursOf(Rhythms.Select(label => (label, label)));
        reproduction.Report.Add(new Figure("fig30", "Fig. 30. The zones in which three rhythms are stable, each drawn over the "
            + "wider ones. The dot is the homogeneous motif.", sheet =>
        {
            var panel = sheet.Panel(320, 320).Labels("Factor on g₁₂ and g₂₁", "Factor on g₁₃ and g₂₃");
            foreach (var (index, label) in Rhythms.Index())
            {
                var shade = colours.Named(label).Tint(0.6);
                panel.Key(label, shade).Cells(factors, factors, (i, j) =>
                    grid[(i - Reach, j - Reach)][index] is null ? shade.WithAlpha(0) : shade);
            }
            panel.Point(1, 1);
        }));
        var points = grid.Values;
        int[] sizes = [.. Rhythms.Select((_, index) => points.Count(point => point[index] is not null))];
        bool isNested = points.All(point => point.SkipWhile(each => each is not null).All(each => each is null));
        reproduction.Check(reproduction.Paper.Printed.In("fig30"), [At(-Reach, -Reach), At(Reach, Reach)], new Claim(
            "Fig. 30", $"some zones are nested (points of {P3}, {P1} and {W123}, among {points.Count})", "nested", sizes,
            isNested && sizes[0] > sizes[1] && sizes[1] > sizes[2] && sizes[2] > 0)
        { Criterion = "each lies within the one before, as the stages of Fig. 18 suggest" });
    }

    private static Model At(int across, int up) =>
        Motif.Scaled(Motif.Scaled(Motif.Medium, 1 + Step * across, 12, 21), 1 + Step * up, 13, 23);

    /// <summary>The rhythms at each point, continued from a neighbour nearer the middle; null for each beyond its zone.</summary>
    private static Dictionary<(int X, int Y), FixedPoint?[]> Outwards(FixedPoint?[] middle, Execution execution)
    {
        var grid = new Dictionary<(int X, int Y), FixedPoint?[]> { [(0, 0)] = middle };
        var steps = Enumerable.Range(-Reach, 2 * Reach + 1);
        var rings = steps.SelectMany(_ => steps, (x, y) => (X: x, Y: y)).GroupBy(at => Math.Abs(at.X) + Math.Abs(at.Y));
        foreach (var ring in rings.OrderBy(ring => ring.Key).Skip(1))
        {
            foreach (var (at, points) in ring.Zip(execution.Map(ring.ToList(), Continued))) grid[at] = points;
        }
        return grid;

        FixedPoint?[] Continued((int X, int Y) at)
        {
            var (x, y) = (at.X - Math.Sign(at.X), at.Y - Math.Sign(at.Y));
            var nearer = new[] { (x, at.Y), (at.X, y), (x, y) }.Distinct().Where(grid.ContainsKey).ToList();
            var map = new ReturnMap(At(at.X, at.Y), execution: execution with { Threads = 1, Progress = null });
            FixedPoint? From(FixedPoint known) => map.Continue(known)[0] is { Kind: FixedPointKind.Stable } found
                && known.Lags.Zip(found.Lags).All(lags => Circular.Distance(lags.First, lags.Second) < Together) ? found : null;
            return [.. Rhythms.Select((_, rhythm) =>
                nearer.Select(each => grid[each][rhythm]).OfType<FixedPoint>().Select(From).FirstOrDefault(p => p is not null))];
        }
    }
}
