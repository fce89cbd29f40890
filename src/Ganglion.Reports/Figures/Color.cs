using SkiaSharp;

namespace Ganglion.Reports.Figures;

/// <summary>An sRGB colour, opaque unless it says otherwise.</summary>
internal readonly record struct Color(byte Red, byte Green, byte Blue, byte Alpha = byte.MaxValue)
{
    /// <summary>As CSS writes it, without the opacity.</summary>
    public string Hex => $"#{Red:X2}{Green:X2}{Blue:X2}";

    public Color WithAlpha(double opacity) => this with { Alpha = (byte)(opacity * byte.MaxValue) };

    /// <summary>The colour that lies a share of the way from this one to another.</summary>
    public Color MixedWith(Color other, double share)
    {
        byte Mix(byte from, byte to) => (byte)(from + (to - from) * share);
        return new(Mix(Red, other.Red), Mix(Green, other.Green), Mix(Blue, other.Blue), Mix(Alpha, other.Alpha));
    }

    public SKColor ToSKColor() => new(Red, Green, Blue, Alpha);
}
