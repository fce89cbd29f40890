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
    private const int DeepestForConsistency = 12; // Halvings of a step in which several exponents cross.
    private const double OnAxis = 1e-2, LargeChange = 10; // The share of a real part's change that may be left where it crosses.
    private const double OnRealAxis = 1e-3; // Likewise of the imaginary part, since rounding can split a double real exponent.
    private const double Vertical = 1e-5; // A tangent with less of the parameter in it has no reliable sign.
    private const double OffCentre = 0.47; // The very middle may be a branch point, by symmetry.

    public Complex Exponent => Point.Exponents[Index];

    /// <summary>Whether the exponent really is on the axis, and has not jumped over it.</summary>
    public bool IsSmooth => Math.Abs(Exponent.Real) <= OnAxis * Math.Min(Change, LargeChange);

    public bool IsReal => Math.Abs(Exponent.Imaginary) <= OnRealAxis * Math.Min(Change, 1);

    public int UnstableDirections => Math.Min(Before.UnstableDirections, After.UnstableDirections);

    /// <summary>Whether the last parameter turns back here. In a canard explosion it hardly moves at all.</summary>
    public bool Turns => Before.Tangent[^1] * After.Tangent[^1] < 0
        || Math.Min(Math.Abs(Before.Tangent[^1]), Math.Abs(After.Tangent[^1])) < Vertical;

    private double Change => Math.Abs(Before.Exponents[Index].Real - After.Exponents[Index].Real);

    /// <summary>The crossings within a step, in order.</summary>
    /// <param name="a">The start of the step.</param>
    /// <param name="b">Its end.</param>
    /// <param name="depth">How many times to halve it where an exponent is near the axis, and might cross twice.</param>
    /// <param name="noise">A real part that counts as zero.</param>
    public static IEnumerable<ExponentCrossing> Within(CurvePoint a, CurvePoint b, int depth, double noise)
    {
        if (a.Exponents.Concat(b.Exponents).Any(Complex.IsNaN)) return [];
        bool splits = (depth > 0 && IsNearAxis(a, b, noise)) || (depth > -DeepestForConsistency && IsTangled(a, b, noise));
        if (splits && CurveFollower.Between(a, b, OffCentre) is { } middle)
        {
            return Within(a, middle, depth - 1, noise).Concat(Within(middle, b, depth - 1, noise));
        }
        int index = Math.Min(a.UnstableDirections, b.UnstableDirections);
        int end = Math.Max(a.UnstableDirections, b.UnstableDirections);
        while (index < end && Size(a, b, index) <= noise) index++;
        return index == end ? [] : [new(CurveFollower.Locate(a, b, point => point.Exponents[index].Real), a, b, index)];
    }

    private static double Size(CurvePoint a, CurvePoint b, int index) =>
        Math.Abs(a.Exponents[index].Real) + Math.Abs(b.Exponents[index].Real);

    private static bool IsNearAxis(CurvePoint a, CurvePoint b, double noise) =>
        a.Exponents.Zip(b.Exponents, (x, y) => (From: x.Real, To: y.Real))
            .Any(real => Math.Abs(real.From - real.To) > Math.Max(noise, Math.Min(Math.Abs(real.From), Math.Abs(real.To))));

    /// <summary>Whether the change in the exponents takes more than one crossing to explain.</summary>
    private static bool IsTangled(CurvePoint a, CurvePoint b, double noise)
    {
        var (fewer, more) = a.UnstableDirections < b.UnstableDirections ? (a, b) : (b, a);
        int first = fewer.UnstableDirections, count = more.UnstableDirections - first;
        if (count > 0 && Size(a, b, first) <= noise) return false;
        bool isCycle = SolutionFamily.Of(a) is CycleFamily;
        int Flips(CurvePoint point) =>
            isCycle ? point.Exponents.Count(x => x.Real > 0 && Math.Abs(x.Imaginary) == Math.PI) % 2 : 0;
        if (count == 0) return Flips(a) != Flips(b);
        Complex before = fewer.Exponents[first], after = more.Exponents[first];
        bool IsPaired(Complex x) => x.Imaginary != 0 && !(isCycle && Math.Abs(x.Imaginary) == Math.PI);
        return count == 1
            ? IsPaired(before) || IsPaired(after) || before.Imaginary != after.Imaginary
            : count > 2 || !IsPaired(before) || !IsPaired(after);
    }
}
