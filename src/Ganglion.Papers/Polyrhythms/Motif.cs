using Ganglion.Library;
using Ganglion.Models;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>One of the paper's circuits, and the rhythms that the paper gives it.</summary>
/// <param name="Name">A short name, which is also its key in the table of results.</param>
/// <param name="Figure">The paper's figure.</param>
/// <param name="Title">How it differs from the homogeneous motif with medium bursts.</param>
/// <param name="Model">The circuit.</param>
/// <param name="Rhythms">The paper's rhythms; none where the paper does not have this case.</param>
internal sealed record Motif(string Name, int Figure, string Title, Model Model, params string[] Rhythms)
{
    public const string P1 = "pacemaker-c1", P2 = "pacemaker-c2", P3 = "pacemaker-c3", Synchrony = "synchrony";
    public const string W123 = "travelling-wave-c1-c2-c3", W132 = "travelling-wave-c1-c3-c2";
    public const string Jitter = "jitter-" + W132, Slip = "slipping-c3", Silent = "silent-c3";
    public const double G = 5e-4;

    public static readonly Model Medium = ModelLibrary.Load("leech-motif"), Short = Medium.WithPreset("short"), Long =
        Medium.WithPreset("long");

    /// <summary>The rhythm that the paper says has the largest basin.</summary>
    public string? Dominant { get; init; }

    /// <summary>The change from what is printed, if there is one.</summary>
    public string? Correction { get; init; }

    /// <summary>Whether the paper speaks of the waves alone, passing over the narrow basins of long bursts' pacemakers.</summary>
    public bool WavesOnly { get; init; }

    public static Motif[] All { get; } = [.. Homogeneous(), .. Asymmetric(), .. HalfCentres(), .. Mixed(), .. GapsAndDeath()];

    /// <summary>The synapses 1-2-3 grow by a share, and those of the other way round shrink by it.</summary>
    public static Model Rotated(Model model, double share) => Scaled(Scaled(model, 1 + share, 12, 23, 31), 1 - share, 21, 32, 13);

    /// <summary>Multiplies some synapses, each given by the numbers of its two cells.</summary>
    public static Model Scaled(Model model, double factor, params int[] synapses) =>
        synapses.Aggregate(model, (result, synapse) => result.With($"g{synapse}", factor * model.ValueOf("g")));

    private static Motif[] Homogeneous() =>
    [
        new("short", 6, "short bursts", Short, P1, P2, P3),
        new("long", 8, "long bursts", Long, P1, P2, P3, W123, W132),
        new("long_rot0.1", 8, "long bursts, rotation 0.1", Rotated(Long, 0.1), W123, W132) { Dominant = W132 },
        new("medium", 9, "medium bursts", Medium, P1, P2, P3, W123, W132),
        new("medium_g5e-3", 10, "g = 0.005", Medium.With("g", 10 * G), P1, P2, P3, W123, W132),
        new("short_rot0.41", 11, "short bursts, rotation 0.41", Rotated(Short, 0.41), P1, P2, P3, W132),
        new("short_rot0.42", 11, "short bursts, rotation 0.42", Rotated(Short, 0.42), W132),
        new("short_rot0.185", 12, "short bursts, rotation 0.185", Rotated(Short, 0.185), P1, P2, P3, Jitter),
        new("short_rot0.32", 12, "short bursts, rotation 0.32", Rotated(Short, 0.32), P1, P2, P3, W132),
    ];

    private static Motif[] Asymmetric()
    {
        const string Mirrored = "g13 is raised in place of g31";
        return
        [
            Stronger(13, Long, 1.5, [31], W123, W132) with { Dominant = W123, WavesOnly = true },
            Stronger(13, Long, 2, [31], W123) with { WavesOnly = true },
            Stronger(13, Long, 1.5, [13], W123, W132) with { Dominant = W123, WavesOnly = true, Correction = Mirrored },
            Stronger(13, Long, 2, [13], W123) with { WavesOnly = true, Correction = Mirrored },
            Stronger(14, Medium, 1.04, [31], P1, P2, P3, W123, W132),
            Stronger(14, Medium, 1.4, [31], P1, P2, P3, W132) with { Dominant = P3 },
            Stronger(14, Medium, 1.6, [31], P1, P2, W132) with { Dominant = W132 },
            Stronger(15, Medium, 0.9, [23], P1, P2, P3, W123, W132),
            Stronger(15, Medium, 0.6, [23], P1, P3, W132),
            Stronger(15, Medium, 0.2, [23], P1, P3, W132) with { Dominant = P1 },
            Stronger(15, Medium, 0, [23], P1, P3) with { Dominant = P1 },
            Stronger(16, Medium, 1.5, [12, 31], P2, W132) with { Dominant = W132 },
            Stronger(17, Medium, 1.1, [13], P1, P2, P3, W123) with { Dominant = P1 },
            Stronger(17, Medium, 1.5, [12, 13], P1, P2, P3) with { Dominant = P1 },
            Stronger(17, Medium, 2, [12, 13], P1, P2, P3) with { Dominant = P1 },
        ];
    }

    private static Motif[] HalfCentres() =>
    [
        Stronger(18, Medium, 1.25, [12, 21], P1, P2, P3),
        Stronger(18, Medium, 1.5, [12, 21], P3, Slip),
        Stronger(18, Medium, 0.8, [13, 23], P1, P2, P3),
        Stronger(18, Medium, 0.85, [13, 23], P1, P2, P3) with { Correction = "the factor is 0.85 in place of 0.8" },
        Stronger(18, Medium, 0.6, [13, 23], P3, Slip),
        new("slip", 19, "g12, g21 × 1.5; g13, g31 × 0.8", Scaled(Scaled(Medium, 1.5, 12, 21), 0.8, 13, 31), Slip),
        Stronger(20, Medium, 1.6, [13, 23], P3, Slip),
        Stronger(21, Medium, 1.5, [12, 21, 23], P2, P3) with { Name = "hco_g23x1.5", Dominant = P2 },
        Stronger(21, Medium, 1.5, [12, 21, 13], P1, P3) with { Name = "hco_g13x1.5", Dominant = P1 },
        Stronger(22, Medium, 1.5, [12, 21, 13, 31], P1) with { Name = "two_hco" },
    ];

    private static Motif[] Mixed() =>
    [
        new("excitatory", 24, "short bursts, all excitatory", Short.With("e", 0), Synchrony, W123, W132),
        Exciting(25, -0.05, [31], P1, P2, W132),
        Exciting(25, -0.03, [31], P1, P2),
        Exciting(25, -0.02, [31], P2),
        Exciting(25, 0, [31], P2),
        Exciting(27, -0.05, [31, 32], P1, P2, P3),
        Exciting(27, -0.03, [31, 32], P1, P2),
        Exciting(27, -0.02, [31, 32], Slip),
        Exciting(27, -0.01, [31, 32], Slip),
        Exciting(27, 0, [31, 32], Slip),
    ];

    private static Motif[] GapsAndDeath()
    {
        const string Weaker = "the stages come at a gap junction three to six times weaker";
        return
        [
            Gap(1e-5), Gap(2e-5), Gap(3e-5, P1, P2, P3) with { Correction = Weaker }, Gap(5e-5, P3) with { Correction = Weaker },
            Gap(1e-4, P1, P2, P3), Gap(2e-4, P1, P2, P3), Gap(3e-4, P3),
            Death("death_medium", "medium bursts", Medium),
            Death("death_short", "short bursts", Short),
            Death("death_medium_g5e-3", "g = 0.005", Medium.With("g", 10 * G)) with { Correction = "g is 0.005, as in Fig. 10" },
        ];

        static Motif Gap(double g, params string[] rhythms) =>
            new($"gap{g:R}".Replace('E', 'e'), 28, $"gap junction {g:0e0} nS", Medium.With("gel12", g), rhythms);

        static Motif Death(string name, string title, Model model) =>
            new(name, 29, $"{title}, cell 3 outweighed", Scaled(Scaled(model, 6, 13, 23), 0.4, 31, 32), P3, Silent);
    }

    private static Motif Stronger(int figure, Model model, double factor, int[] synapses, params string[] rhythms)
    {
        var (names, isLong) = (synapses.Select(synapse => $"g{synapse}").ToArray(), ReferenceEquals(model, Long));
        return new(
            $"{(isLong ? "long_" : "")}{string.Join('_', names)}x{factor}", figure,
            $"{(isLong ? "long bursts, " : "")}{string.Join(", ", names)} × {factor}", Scaled(model, factor, synapses), rhythms);
    }

    private static Motif Exciting(int figure, double reversal, int[] synapses, params string[] rhythms) => new(
        $"{string.Join('_', synapses.Select(synapse => $"E{synapse}"))}_{reversal}", figure,
        $"{string.Join(", ", synapses.Select(synapse => $"e{synapse}"))} = {reversal} V",
        synapses.Aggregate(Medium, (model, synapse) => model.With($"e{synapse}", reversal)), rhythms);
}
