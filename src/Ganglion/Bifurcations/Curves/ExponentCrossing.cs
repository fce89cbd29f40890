using System.Numerics;

namespace Ganglion.Bifurcations;

/// <summary>
/// A passage of exponents through the imaginary axis. The sorted real parts are watched, and not a determinant, so a neutral
/// saddle is no crossing, and two exponents that cross together, as in a network of like cells, are one.
/// </summary>
/// <param name="Point">Where it happens.</param>
/// <param name="Before">A point shortly before.</param>
/// <param name="After">A point shortly after.</param>
/// <param name="Index">The place of the exponent in the sorted list.</param>
internal sealed record ExponentCrossing(CurvePoint Point, CurvePoint Before, CurvePoint After, int Index)
{
    private const double OnAxis = 1e-2, LargeChange = 10; // The share of a real part's change that may be left where it crosses.
    private const double OnRealAxis = 1e-3; // Likewise of the imaginary part, since rounding can split a double real exponent.
    private const double Vertical = 1e-5; // A tangent with less of the parameter in it has no reliable sign.

    public Complex Exponent => Point.Exponents[Index];

    /// <summary>Whether the exponent really is on the axis, and has not jumped over it.</summary>
    public bool IsSmooth => Math.Abs(Exponent.Real) <= OnAxis * Math.Min(Change, LargeChange);

    public bool IsReal => Math.Abs(Exponent.Imaginary) <= OnRealAxis * Math.Min(Change, 1);

    public int UnstableDirections => Math.Min(Before.UnstableDirections, After.UnstableDirections);

    /// <summary>How many exponents cross.</summary>
    public int Count => Math.Abs(Before.UnstableDirections - After.UnstableDirections);

    /// <summary>
    /// Whether the last parameter turns back here, or as near as the exponent's error allows. In a canard explosion it hardly
    /// moves at all.
    /// </summary>
    public bool Turns => Before.Tangent[^1] * After.Tangent[^1] < 0
        || Math.Min(Math.Abs(Before.Tangent[^1]), Math.Abs(After.Tangent[^1]))
            < Math.Max(Vertical, OnAxis * Math.Abs(Before.Tangent[^1] - After.Tangent[^1]));

    /// <summary>Whether one side is a neutral family at one value of the parameter, on which the exponent has no sign.</summary>
    public bool EndsContinuum => new[] { Before, After }.Any(side =>
        Math.Abs(side.Tangent[^1]) < side.Noise && Math.Abs(side.Exponents[Index].Real) < side.Noise);

    /// <summary>The direction of the branch. At a branch point the point's own tangent is not defined.</summary>
    public double[] Direction => Point.Curve.Normalised(After.Values.Plus(-1, Before.Values));

    private double Change => Math.Abs(Before.Exponents[Index].Real - After.Exponents[Index].Real);
}
