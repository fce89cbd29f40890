using System.Numerics;

namespace Ganglion.Bifurcations;

/// <summary>
/// Finds the crossings of exponents within a step. Three points show how each real part bends, and the step is divided wherever
/// that bend could take one to the axis and back, so a close pair of crossings is found however long the step is.
/// </summary>
/// <param name="depth">How many times a step may be divided for a bend.</param>
/// <param name="noise">A real part that counts as zero.</param>
/// <param name="reach">A real part beyond which bends are not watched.</param>
internal sealed class CrossingSearch(int depth, double noise, double reach = double.PositiveInfinity)
{
    private const int DeepestForConsistency = 12; // Divisions of a step in which several exponents cross.
    private const int MostDivisions = 150; // Of one step. More are asked for only where the exponents are rounding error.
    private const double OffCentre = 0.47; // The very middle may be a branch point, by symmetry.
    private const double Aligned = 0.5; // A point of the branch has at least this cosine between its tangent and a short chord.
    private const double LeastBend = 30; // In noises. A smaller bend is the exponents' error.

    private int divisions;

    /// <summary>The crossings, in order.</summary>
    /// <param name="a">The start of the step.</param>
    /// <param name="b">Its end.</param>
    /// <param name="earlier">The exponents some distance before its start. Without them the step is divided at least
    /// once.</param>
    public List<ExponentCrossing> Within(CurvePoint a, CurvePoint b, (Complex[] Exponents, double Distance)? earlier = null) =>
        [.. Within(a, b, earlier is var (exponents, distance) ? Bends(exponents, distance, a, b) : null, level: 0)];

    public static double Span(CurvePoint a, CurvePoint b) => a.Curve.Length(b.Values.Plus(-1, a.Values));

    /// <summary>The second derivative of each real part.</summary>
    private static double[] Bends(Complex[] earlier, double distance, CurvePoint a, CurvePoint b)
    {
        double span = Span(a, b);
        return [.. earlier.Select((value, i) => 2 / (span + distance)
            * Math.Abs((b.Exponents[i].Real - a.Exponents[i].Real) / span - (a.Exponents[i].Real - value.Real) / distance))];
    }

    private static double Size(CurvePoint a, CurvePoint b, int index) =>
        Math.Abs(a.Exponents[index].Real) + Math.Abs(b.Exponents[index].Real);

    private IEnumerable<ExponentCrossing> Within(CurvePoint a, CurvePoint b, double[]? bends, int level)
    {
        if (a.Exponents.Concat(b.Exponents).Any(Complex.IsNaN)) return [];
        bool divides = (level < depth && (bends is null || MayHide(a, b, bends)))
            || (level < Math.Max(depth, DeepestForConsistency) && IsTangled(a, b));
        if (divides && divisions++ < MostDivisions && CurveFollower.Between(a, b, OffCentre) is { } middle
            && IsSure(middle, a, b) && IsConfirmed(middle, a, b))
        {
            bends = Bends(a.Exponents, Span(a, middle), middle, b);
            return Within(a, middle, bends, level + 1).Concat(Within(middle, b, bends, level + 1));
        }
        int index = Math.Min(a.UnstableDirections, b.UnstableDirections);
        int end = Math.Max(a.UnstableDirections, b.UnstableDirections);
        while (index < end && Size(a, b, index) <= noise) index++;
        return index == end ? [] : [new(CurveFollower.Locate(a, b, point => point.Exponents[index].Real), a, b, index)];
    }

    /// <summary>An exponent that only touches the axis has no sign there, and would seem to cross it twice.</summary>
    private bool IsSure(CurvePoint middle, CurvePoint a, CurvePoint b) => !middle.Exponents.Where((value, i) =>
        Complex.IsNaN(value) || (Math.Abs(value.Real) < noise && a.Exponents[i].Real * b.Exponents[i].Real > 0
            && Size(a, b, i) > LeastBend * noise)).Any();

    /// <summary>
    /// Beside a branch point Newton's method stops short, or lands on the other branch, and an exponent that only touches zero
    /// there gets either sign. So a sign that neither end has must lie on this branch, and outlast further iterations.
    /// </summary>
    private static bool IsConfirmed(CurvePoint middle, CurvePoint a, CurvePoint b)
    {
        int[] hidden = [.. Enumerable.Range(0, a.Exponents.Length).Where(i => middle.Exponents[i].Imaginary == 0
            && a.Exponents[i].Real * b.Exponents[i].Real > 0 && a.Exponents[i].Real * middle.Exponents[i].Real < 0)];
        if (hidden.Length == 0) return true;
        double[] chord = a.Curve.Normalised(b.Values.Plus(-1, a.Values));
        return CurveFollower.Correct(a.Curve, middle.Values, chord) is { } again && a.Curve.Dot(again.Tangent, chord) > Aligned
            && hidden.All(i => again.Exponents[i].Real / middle.Exponents[i].Real is > 0.5 and < 2);
    }

    /// <summary>A parabola leaves its chord by an eighth of this sag. The rest allows for higher terms and for kinks.</summary>
    private bool MayHide(CurvePoint a, CurvePoint b, double[] bends)
    {
        double span = Span(a, b);
        return bends.Where((bend, i) =>
        {
            double from = a.Exponents[i].Real, to = b.Exponents[i].Real, sag = bend * span * span;
            double nearest = Math.Min(Math.Abs(from), Math.Abs(to));

            // A real part that changes by more than the sag is monotonic within the step.
            return nearest < reach
                && sag > Math.Max(LeastBend * noise, Math.Max(Math.Abs(from - to), from * to < 0 ? 0 : nearest));
        }).Any();
    }

    /// <summary>Whether the change in the exponents takes more than one crossing to explain.</summary>
    private bool IsTangled(CurvePoint a, CurvePoint b)
    {
        var (fewer, more) = a.UnstableDirections < b.UnstableDirections ? (a, b) : (b, a);
        int first = fewer.UnstableDirections, count = more.UnstableDirections - first;
        if (count > 0 && Size(a, b, first) <= LeastBend * noise) return false;
        bool isCycle = SolutionFamily.Of(a) is CycleFamily;
        int Flips(CurvePoint point) =>
            isCycle ? point.Exponents.Count(x => x.Real > 0 && Math.Abs(x.Imaginary) == Math.PI) % 2 : 0;
        if (count == 0) return Flips(a) != Flips(b);
        Complex before = fewer.Exponents[first], after = more.Exponents[first];
        bool IsPaired(Complex x) => x.Imaginary != 0 && !(isCycle && Math.Abs(x.Imaginary) == Math.PI);
        if (count == 1) return IsPaired(before) || IsPaired(after) || before.Imaginary != after.Imaginary;

        // Exponents that symmetry makes equal cross together, however short the step.
        bool AreEqual(CurvePoint point) => point.Exponents[first..(first + count)].All(x =>
            Math.Abs(x.Real - point.Exponents[first].Real)
                + Math.Abs(Math.Abs(x.Imaginary) - Math.Abs(point.Exponents[first].Imaginary))
                < LeastBend * noise);
        return !AreEqual(a) || !AreEqual(b);
    }
}
