namespace Ganglion.Numerics;

/// <summary>Pseudo-arclength continuation: a step along the tangent, then Newton's method in the plane across it.</summary>
/// <param name="start">Where to begin, and which way to go.</param>
/// <param name="firstStep">The length to try first.</param>
/// <param name="turn">The angle by which the tangent should turn in a step.</param>
internal sealed class CurveFollower(CurvePoint start, double firstStep, double turn)
{
    // Convergence is quadratic, so a correction of this size leaves only rounding error.
    private const double Converged = 1e-8;
    private const double ShortestStep = 1e-9;

    // A curve that still turns sharply within such a step has a corner, as abs and max make.
    private const double CornerStep = 1e-7;
    private const int MostIterations = 8;
    private const int EasyIterations = 4;
    private const int MostTrials = 60;

    private double step = firstStep;

    /// <summary>The start of the last step, in the same form of the curve as its end.</summary>
    public CurvePoint Previous { get; private set; } = start;

    public CurvePoint Current { get; private set; } = start;

    /// <summary>The point of a curve in the plane through a guess at right angles to a direction, or null.</summary>
    public static CurvePoint? Correct(Manifold curve, double[] guess, double[] direction, int iterations = MostIterations) =>
        Newton(curve, guess, direction, iterations).Point;

    /// <summary>The point that lies some share of the way between two near ones.</summary>
    public static CurvePoint? Between(CurvePoint a, CurvePoint b, double share) =>
        Correct(a.Curve, Interpolate(a, b, share), b.Values.Plus(-1, a.Values));

    /// <summary>The point between two near ones at which one unknown has a given value.</summary>
    public static CurvePoint AtLevel(CurvePoint a, CurvePoint b, int index, double level)
    {
        double rise = b.Values[index] - a.Values[index];
        var guess = Interpolate(a, b, (level - a.Values[index]) / rise);
        guess[index] = level;
        var point = Correct(a.Curve, guess, Dense.Unit(guess.Length, index).Times(Math.Sign(rise)));
        bool isBetween = point is not null && a.Curve.Dot(point.Values.Plus(-1, a.Values), b.Values.Plus(-1, point.Values)) >= 0;
        return isBetween ? point! : Locate(a, b, other => other.Values[index] - level);
    }

    /// <summary>The point between two near ones at which a test changes sign, by the Illinois method.</summary>
    public static CurvePoint Locate(CurvePoint a, CurvePoint b, Func<CurvePoint, double> test)
    {
        double low = 0, high = 1, atLow = test(a), atHigh = test(b), length = a.Curve.Length(b.Values.Plus(-1, a.Values));
        double enough = 1e-12 * Math.Abs(atLow - atHigh) / Math.Max(length, 1e-6);
        var (best, least) = Math.Abs(atLow) < Math.Abs(atHigh) ? (a, Math.Abs(atLow)) : (b, Math.Abs(atHigh));
        for (int trial = 0, side = 0; trial < MostTrials && least > enough && (high - low) * length > 1e-12; trial++)
        {
            double share = Math.Abs(side) > 3 ? (low + high) / 2 : low + (high - low) * atLow / (atLow - atHigh);
            var exact = Between(a, b, share);

            // At a branch point itself the equations are singular, so just beside it is as near as one can come.
            var point = exact ?? Between(a, b, share + 1e-8) ?? Between(a, b, share + 1e-4);
            double value = point is null ? double.NaN : test(point);
            if (Math.Abs(value) < least) (best, least) = (point!, Math.Abs(value));
            if (exact is null || double.IsNaN(value)) break;
            if (value > 0 == atLow > 0)
            {
                (low, atLow, atHigh, side) = (share, value, side < 0 ? atHigh / 2 : atHigh, Math.Min(side, 0) - 1);
            }
            else (high, atHigh, atLow, side) = (share, value, side > 0 ? atLow / 2 : atLow, Math.Max(side, 0) + 1);
        }
        return best;
    }

    /// <summary>Takes one step.</summary>
    /// <returns>False if even the shortest step fails.</returns>
    public bool Advance(double longest)
    {
        var from = Current.Curve.Adapt(Current);
        for (step = Math.Min(step, longest); step >= ShortestStep; step *= 0.4)
        {
            var guess = from.Values.Plus(step, from.Tangent);
            var (next, iterations) = Newton(from.Curve, guess, from.Tangent, MostIterations);
            if (next is null) continue;
            double angle = from.Curve.Length(next.Tangent.Plus(-1, from.Tangent));
            double drift = from.Curve.Length(next.Values.Plus(-1, guess)) / step;
            if (Math.Max(angle, drift) > 2.5 * turn && (step > CornerStep || drift > 1e3)) continue;
            (Previous, Current) = (from, next);
            step *=
                Math.Clamp(turn / angle, 0.5, iterations <= EasyIterations ? 2 : iterations <= EasyIterations + 1 ? 1.2 : 0.7);
            return true;
        }
        return false;
    }

    private static double[] Interpolate(CurvePoint a, CurvePoint b, double share)
    {
        var chord = b.Values.Plus(-1, a.Values);
        double length = a.Curve.Length(chord), rest = 1 - share;
        return a.Values.Plus(share * share * (1 + 2 * rest), chord)
            .Plus(length * share * rest * rest, a.Tangent).Plus(-length * share * share * rest, b.Tangent);
    }

    private static (CurvePoint? Point, int Iterations) Newton(Manifold curve, double[] point, double[] direction, int most)
    {
        double[][] normal = [curve.NormalTo(direction)];
        double last = double.PositiveInfinity;
        for (int iteration = 1; iteration <= most && curve.Linearise(point, normal) is { } linear; iteration++)
        {
            double size = curve.Length(linear.Correction);
            point = point.Plus(1, linear.Correction);
            bool isAtRoundingError = size < 100 * Converged && size > last / 4;
            if (size < Converged || isAtRoundingError)
            {
                return (new CurvePoint(curve, point, curve.Normalised(linear.Tangents[0])), iteration);
            }
            if (!(size < (most > MostIterations || iteration == 2 ? 3 * last : last))) break;
            last = size;
        }
        return (null, most);
    }
}
