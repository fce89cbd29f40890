namespace Ganglion.Reports.Figures;

/// <summary>Colours that colour-blind readers can tell apart: Okabe and Ito's, then some of Paul Tol's muted set.</summary>
internal static class Palette
{
    public static readonly Color Blue = new(0x00, 0x72, 0xB2);
    public static readonly Color Vermilion = new(0xD5, 0x5E, 0x00);
    public static readonly Color Green = new(0x00, 0x9E, 0x73);
    public static readonly Color Purple = new(0xCC, 0x79, 0xA7);
    public static readonly Color Orange = new(0xE6, 0x9F, 0x00);
    public static readonly Color Sky = new(0x56, 0xB4, 0xE9);
    public static readonly Color Ink = new(0x1C, 0x24, 0x30);
    public static readonly Color Grey = new(0x8A, 0x93, 0x9E);
    public static readonly Color LightGrey = new(0xDD, 0xE2, 0xE8);
    public static readonly Color White = new(0xFF, 0xFF, 0xFF);

    private static readonly Color[] Cycle =
    [
        Blue, Vermilion, Green, Purple, Orange, Sky,
        new(0x33, 0x22, 0x88), new(0x99, 0x99, 0x33), new(0x88, 0x22, 0x55), new(0x44, 0xAA, 0x99),
    ];

    /// <summary>The colour of a cell, a rhythm or any other series, by its index.</summary>
    public static Color Series(int index) => Cycle[index % Cycle.Length];

    /// <summary>An opaque pale form of a colour, for backgrounds; a strength of 1 is the colour itself.</summary>
    public static Color Tint(this Color colour, double strength = 0.25) => White.MixedWith(colour, strength);
}
