using Ganglion.LagMaps;
using Ganglion.Reports;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>What the paper says of its maps, checked against those computed.</summary>
internal static class MapClaims
{
    /// <summary>A rhythm that the paper does not mention counts against it only with this share of the starts.</summary>
    private const double Noticeable = 0.05;

    /// <summary>A smaller share rounds to 0%; and lags nearer to 0 than this belong to synchrony.</summary>
    private const double LeastShown = 0.005, Synchronous = 0.1;

    public static IEnumerable<Claim> Of(int figure, MotifMaps maps) =>
        Motif.All.Where(motif => motif.Figure == figure && motif.Rhythms.Length > 0)
            .Select(motif => Repertoire(motif, maps[motif.Name]))
            .Concat(Details(figure, maps));

    /// <summary>The name that a rhythm shares with its spike-locked neighbours.</summary>
    public static string Family(MapRhythm rhythm) => rhythm.Name.Split('@')[0];

    private static string Brief(string name) => name.Replace("travelling-", "");

    private static Claim Repertoire(Motif motif, LagMap map)
    {
        var shares = map.Rhythms.Where(rhythm => !motif.WavesOnly || rhythm.Name.Contains("wave"))
            .GroupBy(Family, (name, family) => (Name: name, Share: family.Sum(rhythm => rhythm.BasinShare)))
            .OrderByDescending(family => family.Share).ToList();
        bool holds = motif.Rhythms.All(name => shares.Any(family => family.Name == name))
            && shares.All(family => family.Share < Noticeable || motif.Rhythms.Contains(family.Name))
            && (motif.Dominant is null || shares[0].Name == motif.Dominant);
        var shown = shares.Where(family => family.Share >= LeastShown || motif.Rhythms.Contains(family.Name));
        return new Claim(
            $"Fig. {motif.Figure}: the {(motif.WavesOnly ? "waves" : "rhythms")} with {motif.Title}",
            string.Join(", ", motif.Rhythms.Select(name => Brief(name) + (name == motif.Dominant ? " (largest basin)" : ""))),
            string.Join(", ", shown.Select(family => $"{Brief(family.Name)} {100 * family.Share:F0}%")),
            holds)
        {
            Correction = motif.Correction,
            Criterion = $"each is stable, and no other has {100 * Noticeable}% of the starts",
        };
    }

    private static IEnumerable<Claim> Details(int figure, MotifMaps maps) => figure switch
    {
        6 =>
        [
            Claim.Same("Fig. 6: saddles, with short bursts", 6, AwayFromSynchrony(maps["short"], FixedPointKind.Saddle).Count),
            Claim.Same("Fig. 6: the two waves repel", 2, AwayFromSynchrony(maps["short"], FixedPointKind.Repeller).Count),
        ],
        9 =>
        [
            Claim.Same("Fig. 9: saddles, with medium bursts", 6, AwayFromSynchrony(maps["medium"], FixedPointKind.Saddle).Count),
            Claim.Within("Fig. 9: the lag of the two followers of pacemaker 1", 0.5, maps["medium"][Motif.P1].Lags[0], 0.05) with
            {
                Reference = 0.4583,
            },
        ],
        19 =>
        [
            Claim.Same("Fig. 19: the direction of the slip", "lag of c3 decreasing", Slip(maps["slip"])?.Direction),
            Claim.WithinShare("Fig. 19: cycles in one slip", 9, Slip(maps["slip"])?.CyclesPerTurn, 0.25) with { Reference = 239 },
        ],
        20 => [Claim.Same("Fig. 20: the direction of the slip", "lag of c3 increasing", Slip(maps["g13_g23x1.6"])?.Direction)],
        23 => [FineStructure(maps.NearSynchrony)],
        24 =>
        [
            Claim.Between("Fig. 24: the share of starts that end in synchrony", 0.9, 1,
                Math.Min(1, maps["excitatory"].Rhythms.Where(rhythm => Family(rhythm) == Motif.Synchrony)
                    .Sum(rhythm => rhythm.BasinShare))),
        ],
        27 =>
        [
            Claim.Same("Fig. 27: slipping curves at -0.01 V", 1,
                maps["E31_E32_-0.01"].Rhythms.Count(rhythm => rhythm.Kind == RhythmKind.Slipping)) with
                {
                    Reference = 2,
                    Note = "The paper's zigzag is there, beside a second curve on which cells 1 and 2 are in phase.",
                },
        ],
        _ => [],
    };

    private static MapRhythm? Slip(LagMap map) => map.Rhythms.FirstOrDefault(rhythm => rhythm.Kind == RhythmKind.Slipping);

    private static List<FixedPoint> AwayFromSynchrony(LagMap map, FixedPointKind kind) =>
        [.. map.Unstable.Where(point => point.Kind == kind && point.Lags.Any(lag => lag is > Synchronous and < 1 - Synchronous))];

    private static Claim FineStructure(LagMap map)
    {
        int stable = map.Rhythms.Count(rhythm => Family(rhythm) == Motif.Synchrony);
        int saddles = map.Unstable.Count(point => point.Kind == FixedPointKind.Saddle), repellers = map.Unstable.Length - saddles;
        return new Claim(
            "Fig. 23: fixed points near synchrony", "several stable, saddles and repellers",
            $"{stable} stable, {Display.Count(saddles, "saddle")}, {Display.Count(repellers, "repeller")}",
            stable > 1 && saddles > 0 && repellers > 0);
    }
}
