using Ganglion.Library;
using Ganglion.Models;
using static Ganglion.Papers.Polyrhythms.Notation;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>One of the paper's circuits, and the rhythms that the paper gives it.</summary>
/// <param name="Name">A short name, which is also its key in the table of results.</param>
/// <param name="Figure">The paper's figure.</param>
/// <param name="Panel">The letter of its panel there, if it has one.</param>
/// <param name="Title">How it differs from the homogeneous motif with medium bursts.</param>
/// <param name="Model">The circuit.</param>
/// <param name="Rhythms">The paper's rhythms; none where the paper does not say.</param>
internal sealed record Motif(string Name, int Figure, string Panel, string Title, Model Model, params string[] Rhythms)
{
    public const double G = 5e-4;

    public static readonly Model Medium = ModelLibrary.Load("leech-motif");
    public static readonly Model Short = Medium.WithPreset("short"), Long = Medium.WithPreset("long"),
        Strong = Medium.With("g", 10 * G);

    /// <summary>The rhythm that the paper says has the largest basin.</summary>
    public string? Dominant { get; init; }

    public string? Note { get; init; }

    public static Motif[] All { get; } = [.. Homogeneous(), .. Asymmetric(), .. HalfCentres(), .. Mixed(), .. GapsAndDeath()];

    public static Motif Named(string name) => All.Single(motif => motif.Name == name);

    /// <summary>The synapses 1-2-3 grow by a share, and those of the other way round shrink by it.</summary>
    private static Model Rotated(Model model, double share) =>
        Scaled(Scaled(model, 1 + share, 12, 23, 31), 1 - share, 21, 32, 13);

    /// <summary>Multiplies some synapses, each given by the numbers of its two cells.</summary>
    public static Model Scaled(Model model, double factor, params int[] synapses) =>
        synapses.Aggregate(model, (result, synapse) => result.With($"g{synapse}", factor * model.ValueOf("g")));

    private static Motif[] Homogeneous() =>
    [
        new("short", 6, "B", "short bursts", Short, P1, P2, P3),
        new("long", 8, "A", "long bursts", Long, P1, P2, P3, W123, W132),
        new("long_rot0.1", 8, "B", "long bursts, rotation 0.1", Rotated(Long, 0.1), W123, W132) { Dominant = W132 },
        new("medium", 9, "B", "medium bursts", Medium, P1, P2, P3, W123, W132),
        new("medium_g5e-3", 10, "", "g = 0.005 nS", Strong),
        new("short_rot0.41", 11, "A", "short bursts, rotation 0.41", Rotated(Short, 0.41), P1, P2, P3, W132),
        new("short_rot0.42", 11, "B", "short bursts, rotation 0.42", Rotated(Short, 0.42), W132),
        new("short_rot0.185", 12, "A", "short bursts, rotation 0.185", Rotated(Short, 0.185), P1, P2, P3, W132 + Jittering),
        new("short_rot0.32", 12, "B", "short bursts, rotation 0.32", Rotated(Short, 0.32), P1, P2, P3, W132),
    ];

    private static Motif[] Asymmetric() =>
    [
        Stronger(13, "A", Long, 1.5, [31], W123, W132) with { Dominant = W123 },
        Stronger(13, "B", Long, 2, [31], W123),
        Stronger(13, "A", Long, 1.5, [13], W123, W132) with { Dominant = W123 },
        Stronger(13, "B", Long, 2, [13], W123) with
        {
            Note = "The pacemakers' basins are narrow, so their shares depend on the grid: compare the mirror image above.",
        },
        Stronger(14, "A", Medium, 1.04, [31], P1, P2, P3, W123, W132),
        Stronger(14, "B", Medium, 1.4, [31], P1, P2, P3, W132) with { Dominant = P3 },
        Stronger(14, "C", Medium, 1.6, [31], P1, P2, W132) with { Dominant = W132 },
        Stronger(15, "A", Medium, 0.9, [23], P1, P2, P3, W123, W132),
        Stronger(15, "B", Medium, 0.6, [23], P1, P3, W132) with
        {
            Note = $"This follows the text, where {P2} is gone by 0.85. The caption has it vanish between B and C.",
        },
        Stronger(15, "C", Medium, 0.2, [23], P1, P3, W132) with { Dominant = P1 },
        Stronger(15, "D", Medium, 0, [23], P1, P3) with { Dominant = P1 },
        Stronger(16, "", Medium, 1.03, [12, 31], P1, P2, P3, W123, W132),
        Stronger(16, "", Medium, 1.5, [12, 31], P2, W132) with { Dominant = W132 },
        Stronger(17, "A", Medium, 1.1, [13], P1, P2, P3, W123) with
        { Dominant = P1, Note = $"This follows the caption. The text calls {W123} the dominant rhythm." },
        Stronger(17, "B", Medium, 1.5, [12, 13], P1, P2, P3) with
        { Dominant = P1, Note = "The text has 1.5, and the caption 2." },
        Stronger(17, "B", Medium, 2, [12, 13], P1, P2, P3) with { Dominant = P1 },
    ];

    private static Motif[] HalfCentres() =>
    [
        Stronger(18, "C", Medium, 1.25, [12, 21], P1, P2, P3),
        Stronger(18, "D", Medium, 1.5, [12, 21], P3, Slip),
        Stronger(18, "C", Medium, 0.8, [13, 23], P1, P2, P3),
        Stronger(18, "D", Medium, 0.6, [13, 23], P3, Slip),
        Stronger(18, "C", Medium, 0.85, [13, 23], P1, P2, P3),
        new("hco_g31_g32x0.8", 18, "D", "g₁₂, g₂₁ × 1.5; g₃₁, g₃₂ × 0.8",
            Scaled(Scaled(Medium, 1.5, 12, 21), 0.8, 31, 32), P3, Slip),
        new("slip", 19, "A", "g₁₂, g₂₁ × 1.5; g₁₃, g₃₁ × 0.8", Scaled(Scaled(Medium, 1.5, 12, 21), 0.8, 13, 31), Slip),
        Stronger(20, "", Medium, 1.6, [13, 23], P3, Slip),
        Stronger(21, "A", Medium, 1.5, [12, 21, 23], P2, P3) with { Name = "hco_g23x1.5", Dominant = P2 },
        Stronger(21, "B", Medium, 1.5, [12, 21, 13], P1, P3) with { Name = "hco_g13x1.5", Dominant = P1 },
        Stronger(22, "", Medium, 1.5, [12, 21, 13, 31], P1) with { Name = "two_hco" },
    ];

    private static Motif[] Mixed() =>
    [
        new("excitatory", 24, "", "short bursts, all excitatory", Short.With("e", 0), Synchrony, W123, W132)
        {
            Note = "The waves are only just unstable: an independent program gives them a multiplier of 1.007.",
        },
        Exciting(25, "A", -0.05, [31], P1, P2, W132),
        Exciting(25, "B", -0.03, [31], P1, P2),
        Exciting(25, "C", -0.02, [31], P2) with { Note = "The caption has -0.02 V, and the text 0 V." },
        Exciting(25, "C", 0, [31], P2),
        Exciting(27, "A", -0.05, [31, 32], P1, P2, P3),
        Exciting(27, "B", -0.03, [31, 32], P1, P2) with
        {
            Note = "The text describes the slipping that is found here, but as a long transient.",
        },
        Exciting(27, "C", -0.02, [31, 32]),
        Exciting(27, "C", -0.01, [31, 32], Slip) with { Note = "The text also gives -0.02 V and 0 V, whose maps are alike." },
        Exciting(27, "C", 0, [31, 32]),
    ];

    private static Motif[] GapsAndDeath()
    {
        return
        [
            Gap(1e-4), Gap(2e-4), Gap(3e-4, P3), Gap(1e-5), Gap(2e-5), Gap(3e-5), Gap(5e-5),
            Death("death_medium", "medium bursts", Medium, P3, Silent) with
            {
                Note = "The caption gives neither the duty cycle nor g, so these are the values of the paper's other examples.",
            },
            Death("death_short", "short bursts", Short),
            Death("death_medium_g5e-3", "g = 0.005 nS", Strong, P3, Silent),
        ];

        static Motif Gap(double g, params string[] rhythms) =>
            new($"gap{g:R}".Replace('E', 'e'), 28, "", $"gap junction {g:0.#####} nS", Medium.With("gel12", g), rhythms);

        static Motif Death(string name, string title, Model model, params string[] rhythms) =>
            new(name, 29, "", $"{title}, cell 3 outweighed", Scaled(Scaled(model, 6, 13, 23), 0.4, 31, 32), rhythms);
    }

    private static Motif Stronger(int figure, string panel, Model model, double factor, int[] synapses, params string[] rhythms)
    {
        bool isLong = ReferenceEquals(model, Long);
        return new(
            $"{(isLong ? "long_" : "")}{string.Join('_', synapses.Select(synapse => $"g{synapse}"))}x{factor}", figure, panel,
            $"{(isLong ? "long bursts, " : "")}{Symbols("g", synapses)} × {factor}", Scaled(model, factor, synapses), rhythms);
    }

    private static Motif Exciting(int figure, string panel, double reversal, int[] synapses, params string[] rhythms) => new(
        $"{string.Join('_', synapses.Select(synapse => $"E{synapse}"))}_{reversal}", figure, panel,
        $"{Symbols("E", synapses)} = {reversal} V".Replace('-', '−'),
        synapses.Aggregate(Medium, (model, synapse) => model.With($"e{synapse}", reversal)), rhythms);

    private static string Symbols(string letter, int[] synapses) =>
        string.Join(", ", synapses.Select(each => letter + Below(each)));
}
