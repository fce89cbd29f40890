using Ganglion.Models;

namespace Ganglion.Papers.Gastric;

/// <summary>One variant of the gastric mill model: a preset, and changes to it.</summary>
internal sealed record GastricCase(string Name, string Preset, params (string Parameter, double Value)[] Changes)
{
    public static readonly GastricCase K08 = new("K08", "k08");
    public static readonly GastricCase Mcn1 = new("MI-MCN1", "mi-mcn1");
    public static readonly GastricCase Ccap = new("MI-CCAP", "mi-ccap");
    public static readonly GastricCase Both = new("MI-BOTH", "mi-both");

    public static readonly GastricCase Mcn1Right = Mcn1.With("v_mcn1 +10 mV", ("v_mcn1", -45));
    public static readonly GastricCase Mcn1Left = Mcn1.With("v_mcn1 -10 mV", ("v_mcn1", -65));
    public static readonly GastricCase Int1Stronger = Mcn1.With("g_il +30%", ("g_il", 6.5));
    public static readonly GastricCase Int1Weaker = Mcn1.With("g_il -30%", ("g_il", 3.5));
    public static readonly GastricCase CcapLeft = Both.With("v_ccap -10 mV", ("v_ccap", -40));
    public static readonly GastricCase CcapRight = Both.With("v_ccap +10 mV", ("v_ccap", -20));
    public static readonly GastricCase LgStronger = Both.With("g_li +30%", ("g_li", 2.6));
    public static readonly GastricCase LgWeaker = Both.With("g_li -30%", ("g_li", 1.4));

    public static readonly GastricCase[] Mcn1Slopes =
        [Mcn1.With("k_mcn1 -30%", ("k_mcn1", 10.5)), Mcn1.With("k_mcn1 +30%", ("k_mcn1", 19.5))];

    public static readonly GastricCase[] CcapSlopes =
        [Both.With("k_ccap -30%", ("k_ccap", 10.5)), Both.With("k_ccap +30%", ("k_ccap", 19.5))];

    public static readonly GastricCase K08NoInt1 = K08.With("g_il = 0", ("g_il", 0));
    public static readonly GastricCase Mcn1NoInt1 = Mcn1.With("g_il = 0", ("g_il", 0));
    public static readonly GastricCase Mcn1RescueShallow = Mcn1NoInt1.With("shifted", ("v_mcn1", -20));
    public static readonly GastricCase Mcn1Rescue = Mcn1RescueShallow.With("steeper", ("k_mcn1", 10));

    public static readonly GastricCase[] BothNoInt1 =
        [.. new[] { -40, -30, -20 }.Select(half => Both.With($"g_il = 0, v_ccap = {half}", ("g_il", 0), ("v_ccap", half)))];

    public static readonly GastricCase BothNoLg = Both.With("g_li = 0", ("g_li", 0), ("p_gated", 0));
    public static readonly GastricCase CcapRescueShallow =
        Both.With("g_li = 0, shifted", ("g_li", 0), ("g_ccap", 8), ("v_ccap", -35));
    public static readonly GastricCase CcapRescueGated = CcapRescueShallow.With("steeper", ("k_ccap", 5));
    public static readonly GastricCase CcapRescue = CcapRescueGated.With("ungated", ("p_gated", 0));

    /// <summary>The cases under the name of their printed values. Those of Table 1 have none.</summary>
    public static readonly (string Printed, GastricCase[] Cases)[] Groups =
    [
        ("", [K08, Mcn1, Ccap, Both]),
        ("fig4", [Mcn1Right, Mcn1Left, Int1Stronger, Int1Weaker, .. Mcn1Slopes]),
        ("fig6", [CcapLeft, CcapRight, LgStronger, LgWeaker, .. CcapSlopes]),
        ("fig7", [K08NoInt1, Mcn1NoInt1, Mcn1RescueShallow, Mcn1Rescue, .. BothNoInt1]),
        ("fig8", [BothNoLg, CcapRescueShallow, CcapRescueGated, CcapRescue]),
    ];

    public static readonly GastricCase[] All = [.. Groups.SelectMany(group => group.Cases)];

    /// <summary>Every parameter in which two cases may differ.</summary>
    public static readonly string[] Parameters =
        [.. All.SelectMany(c => c.Changes).Select(change => change.Parameter).Union(["mcn1_gated", "g_ccap", "g_p"])];

    /// <summary>The paper's name for the model that this case changes.</summary>
    public string Base => Name.Split(", ")[0];

    public Model Apply(Model model, bool forced) => Changes.Aggregate(
        forced ? model.WithPreset(Preset) : model.WithPreset(Preset).With("g_p", 0),
        (changed, change) => changed.With(change.Parameter, change.Value));

    private GastricCase With(string what, params (string, double)[] changes) =>
        new($"{Name}, {what}", Preset, [.. Changes, .. changes]);
}
