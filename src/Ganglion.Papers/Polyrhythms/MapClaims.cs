using Ganglion.LagMaps;
using Ganglion.Statistics;
using static Ganglion.Papers.Polyrhythms.Notation;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>What the paper says of its maps, checked against those computed.</summary>
internal sealed class MapClaims(Reproduction reproduction, MotifMaps maps)
{
    /// <summary>Rhythms that the paper does not name count against it from this share, which is 16 of its 1,600 starts.</summary>
    private const double Noticeable = 0.01;

    /// <summary>In cycles: a lag that the paper gives as a half or a third is read from a figure, to about this.</summary>
    private const double Rough = 0.05;

    private static readonly string[] Pacemakers = [P1, P2, P3], Waves = [W123, W132];

    public void Check(int figure)
    {
        foreach (var motif in Motif.All.Where(motif => motif.Figure == figure && motif.Rhythms.Length > 0))
        {
            Check(motif.Name, map => Repertoire(motif, map));
        }
        Details(figure);
    }

    private static string Shares(LagMap map) => string.Join(", ", map.Rhythms.Select(Of).Distinct()
        .Where(label => label != Synchrony || map.ShareOf(label) > 0).OrderByDescending(map.ShareOf)
        .Select(label => $"{label} {(map.ShareOf(label) < Noticeable ? "under 1" : $"{100 * map.ShareOf(label):F0}")}%"));

    private static Claim Repertoire(Motif motif, LagMap map)
    {
        var labels = map.Rhythms.Select(Of).Distinct().ToList();
        bool hasAll =
            motif.Rhythms.All(labels.Contains) && (motif.Dominant is null || labels.MaxBy(map.ShareOf) == motif.Dominant);
        double others = labels.Except(motif.Rhythms).Sum(map.ShareOf);
        return new Claim(
            $"Fig. {motif.Figure}{motif.Panel}", $"the rhythms with {motif.Title}",
            string.Join(", ", motif.Rhythms.Select(label => label + (label == motif.Dominant ? " (largest basin)" : ""))),
            Shares(map), hasAll && others < Noticeable)
        {
            Criterion = $"each is stable, and others take less than {100 * Noticeable}% of the starts",
            Error = hasAll ? others : null,
            Note = motif.Note,
        };
    }

    private static List<FixedPoint> Unstable(LagMap map, FixedPointKind kind) =>
        [.. map.Unstable.Where(point => point.Kind == kind && point.Lags.Any(lag => Circular.Distance(lag, 0) > Together))];

    private static int Near(IEnumerable<FixedPoint> points, params (double, double)[] places) => places.Count(place =>
        points.Any(point => Circular.Distance(point.Lags[0], place.Item1) < Together
            && Circular.Distance(point.Lags[1], place.Item2) < Together));

    private static Claim Saddles(string where, int count, LagMap map) =>
        Claim.Same(where, "the number of saddles away from synchrony", count, Unstable(map, FixedPointKind.Saddle).Count);

    private static Claim Direction(string where, string paper, LagMap map) => Claim.Same(
        where, "on the slipping curve, the lag of cell 3", paper,
        map.Find(Slip)?.Winding[1] switch { > 0 => "rises", < 0 => "falls", _ => null });

    private void Check(string motif, Func<LagMap, Claim> claim) => Check([motif], claim(maps[motif]));

    private void Check(string[] motifs, Claim claim) => reproduction.Check(
        reproduction.Paper.Printed.In($"fig{Motif.Named(motifs[0]).Figure}"), motifs.Select(name => maps[name].Model), claim);

    private void Details(int figure)
    {
        switch (figure)
        {
            case 6:
                Check("short", map => Saddles("Fig. 6B", 6, map));
                Check("short", map => Claim.Same("Fig. 6B", "both waves repel (repellers at their lags)", 2,
                    Near(Unstable(map, FixedPointKind.Repeller), (1 / 3.0, 2 / 3.0), (2 / 3.0, 1 / 3.0))));
                break;
            case 8:
                Check("long",
                    map => Claim.Between("Fig. 8A", "the two waves dominate (their share)", 0.5, 1, Waves.Sum(map.ShareOf)));
                break;
            case 9:
                Check("medium", map => Saddles("Fig. 9B", 6, map));
                Check("medium", map =>
                    Claim.Within("Fig. 9B", $"the lag of the two followers in {P1}", 0.5, map.Find(P1)?.Lags[0], Rough) with
                    { Reference = 0.4583 });
                break;
            case 13:
                Check("long_g13x2", map => Claim.Same("Fig. 13B", "the wave that survives, with g₁₃ raised in place of g₃₁", W123,
                    string.Join(", ", Waves.Where(wave => map.Find(wave) is not null))));
                break;
            case 18:
                double[] shares = [maps["g12_g21x1.5"].ShareOf(P3), maps["hco_g31_g32x0.8"].ShareOf(P3)];
                Check(["g12_g21x1.5", "hco_g31_g32x0.8"], new Claim(
                    "Fig. 18D", $"weakening g₃₁ and g₃₂ shrinks the basin of {P3} (share before, after)", "shrinks", shares,
                    shares[1] < shares[0]));
                Check("g13_g23x0.6", map => Direction("Fig. 18D", "falls", map));
                break;
            case 19:
                Slipping();
                break;
            case 20:
                Check("g13_g23x1.6", map => Direction("Fig. 20", "rises", map));
                break;
            case 22:
                Check("two_hco", map => Saddles("Fig. 22", 2, map));
                break;
            case 23:
                FineStructure(maps.NearSynchrony);
                break;
            case 24:
                Check("excitatory", map => Claim.Between(
                    "Fig. 24", "nearly all starts end in synchrony (share)", 0.9, 1, Math.Round(map.ShareOf(Synchrony), 6)));
                break;
            case 27:
                Check("E31_E32_-0.01", map => new Claim("Fig. 27C", "the last fixed points give way to a curve round the torus",
                    Slip, Shares(map), map.Find(Slip) is not null && Pacemakers.All(label => map.Find(label) is null)));
                break;
            case 28:
                Stages();
                break;
        }
    }

    private void Slipping()
    {
        Check("slip", map => Direction("Fig. 19", "falls", map));
        Check("slip",
            map => Claim.Within("Fig. 19", "meanwhile cells 1 and 2 stay in anti-phase (their lag at its farthest)", 0.5,
            map.Find(Slip)?.Orbit.Select(lags => lags[0]).MaxBy(lag => Math.Abs(lag - 0.5)), Together));
        Check("slip", map => Claim.Within("Fig. 19B", "the cycles in one slip", 9, map.Find(Slip)?.CyclesPerTurn, 1) with
        {
            Reference = 239,
            Note = "The paper's other traces use ten times the coupling for show, and these may too; the caption does "
                + "not say so.",
        });
    }

    private void Stages()
    {
        Check("gap0.0001",
            map => new Claim("Fig. 28", "at the weakest gap junction of the caption the motif is still multistable",
            "several rhythms", Shares(map), map.Rhythms.Select(Of).Except([Synchrony]).Count() > 1));
        string[] stages = ["gap2e-05", "gap3e-05", "gap5e-05"];
        string Left(string stage) =>
            string.Join(", ", Pacemakers.Concat(Waves).Where(label => maps[stage].Find(label) is not null));
        Check(stages, Claim.Same(
            "Fig. 28", "the waves go first, and then two pacemakers together (rhythms at three strengths)",
            $"{P1}, {P2}, {P3}, {W123}, {W132}; {P1}, {P2}, {P3}; {P3}", string.Join("; ", stages.Select(Left))));
    }

    private void FineStructure(LagMap map)
    {
        int stable = map.Rhythms.Count(rhythm => Of(rhythm) == Synchrony);
        int saddles = map.Unstable.Count(point => point.Kind == FixedPointKind.Saddle), repellers = map.Unstable.Length - saddles;
        reproduction.Check(reproduction.Paper.Printed.In("fig23"), [map.Model], new Claim(
            "Fig. 23", "near synchrony lie fixed points of all three kinds (stable, saddles, repellers)", "several stable ones",
            new[] { stable, saddles, repellers }, stable > 1 && saddles > 0 && repellers > 0));
    }
}
