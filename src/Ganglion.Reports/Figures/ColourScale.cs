using Ganglion.Numerics;

namespace Ganglion.Reports.Figures;

/// <summary>Turns values into colours, and is drawn as a colour bar beside its panel.</summary>
/// <param name="Label">What the values are.</param>
/// <param name="Min">The value at the bottom.</param>
/// <param name="Max">The value at the top.</param>
internal sealed record ColourScale(string Label, double Min, double Max)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>The scale that spans the finite ones of some values.</summary>
    public static ColourScale Of(string label, IEnumerable<double> values)
    {
        var (min, max) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            if (double.IsFinite(value)) (min, max) = (Math.Min(min, value), Math.Max(max, value));
        }
        if (min > max) (min, max) = (0, 1);
        if (min == max) (min, max) = min == 0 ? (0, 1) : (min - Math.Abs(min) / 20, max + Math.Abs(max) / 20);
        return new ColourScale(label, min, max);
    }

    /// <summary>The colour of a value; an undefined one is light grey.</summary>
    public Color this[double value]
    {
        get
        {
            double fraction = new Spacing(Min, Max, IsLogarithmic).ShareOf(value);
            return double.IsNaN(fraction) ? Palette.LightGrey : ColourMap.Ramp(fraction);
        }
    }
}
