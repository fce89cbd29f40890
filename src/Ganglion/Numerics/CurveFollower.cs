namespace Ganglion.Numerics;

/// <summary>Pseudo-arclength continuation: a step along the tangent, then Newton's method in the plane across it.</summary>
/// <param name="start">Where to begin, and which way to go.</param>
/// <param name="firstStep">The length to try first.</param>
/// <param name="turn">The angle by which the tangent should turn in a step.</param>
internal sealed class CurveFollower(CurvePoint start, double firstStep, double turn)
{
    private const double Noise = 1e-6; // An ill-conditioned system may get no nearer.
    private const double Overshoot = 3; // How much a correction may grow on the second iteration, or on any from a poor guess.
    private const double ShortestStep = 1e-9, Retreat = 0.4; // A failed step is tried again at this share of its length.
    private const double SharpestTurn = 2.5; // In intended turns. A step that turns more may have jumped to another curve.
    private const double CornerStep = 1e-7; // A curve that turns sharply within such a step has a corner, as abs and max make.
    private const double CornerDrift = 1e3; // A correction of this many steps has left the curve, corner or not.
    private const double Resolution = 1e-12, ShortestChord = 1e-6; // A zero is located to nearly rounding error.
    private const double JustBeside = 1e-8, WellBeside = 1e-4; // Shares of a step by which to dodge a singular point.
    private const int MostIterations = 8, EasyIterations = 4; // Steps lengthen only while Newton's method has it easy.
    private const int MostTrials = 60, LongestStreak = 3; // False position gives way to bisection when only one end moves.

    private double step = firstStep;

    /// <summary>The start of the last step, in the same form of the curve as its end.</summary>
    public CurvePoint Previous { get; private set; } = start;

    public CurvePoint Current { get; private set; } = start;

    /// <summary>The point of a curve in the plane through a guess at right angles to a direction, or null.</summary>
    public static CurvePoint? Correct(Manifold curve, double[] guess, double[] direction, int iterations = MostIterations) =>
        Solve(curve, guess, direction, iterations).Point;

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
        double atA = test(a), atB = test(b), length = a.Curve.Length(b.Values.Plus(-1, a.Values));
        double enough = Resolution * Math.Abs(atA - atB) / Math.Max(length, ShortestChord);
        var (best, least) = Math.Abs(atA) < Math.Abs(atB) ? (a, Math.Abs(atA)) : (b, Math.Abs(atB));
        var bracket = new Bracket<double>(0, atA, 1, atB, isIllinois: true);
        for (int trial = 0; trial < MostTrials && least > enough; trial++)
        {
            double low = bracket.Low.Point, width = bracket.High.Point - low;
            if (!(width * length > Resolution)) break;
            double share = low + width * (bracket.Streak > LongestStreak ? 0.5 : bracket.FalsePosition);
            var exact = Between(a, b, share);

            // At a branch point itself the equations are singular, so just beside it is as near as one can come.
            var point = exact ?? Between(a, b, share + JustBeside) ?? Between(a, b, share + WellBeside);
            double value = point is null ? double.NaN : test(point);
            if (Math.Abs(value) < least) (best, least) = (point!, Math.Abs(value));
            if (exact is null || double.IsNaN(value)) break;
            bracket.Narrow(share, value, movesHigh: value > 0 != atA > 0);
        }
        return best;
    }

    /// <summary>Takes one step.</summary>
    /// <param name="longest">The most that its length may be.</param>
    /// <param name="hasStrayed">Tells a solution of the same equations that belongs to another curve.</param>
    /// <returns>False if even the shortest step fails.</returns>
    public bool Advance(double longest, Func<CurvePoint, bool>? hasStrayed = null)
    {
        var from = Current.Curve.Adapt(Current);
        for (step = Math.Min(step, longest); step >= ShortestStep; step *= Retreat)
        {
            var guess = from.Values.Plus(step, from.Tangent);
            var (next, iterations) = Solve(from.Curve, guess, from.Tangent, MostIterations);
            if (next is null) continue;
            double angle = from.Curve.Length(next.Tangent.Plus(-1, from.Tangent));
            double drift = from.Curve.Length(next.Values.Plus(-1, guess)) / step;
            if (Math.Max(angle, drift) > SharpestTurn * turn && (step > CornerStep || drift > CornerDrift)) continue;
            if (hasStrayed?.Invoke(next) == true) continue;
            (Previous, Current) = (from, next);
            double mostGrowth = iterations switch { <= EasyIterations => 2, EasyIterations + 1 => 1.2, _ => 0.7 };
            step *= Math.Clamp(turn / angle, 0.5, mostGrowth);
            return true;
        }
        return false;
    }

    /// <summary>The cubic through two near points and their tangents.</summary>
    public static double[] Interpolate(CurvePoint a, CurvePoint b, double share)
    {
        var chord = b.Values.Plus(-1, a.Values);
        double length = a.Curve.Length(chord), rest = 1 - share;
        return a.Values.Plus(share * share * (1 + 2 * rest), chord)
            .Plus(length * share * rest * rest, a.Tangent).Plus(-length * share * share * rest, b.Tangent);
    }

    private static (CurvePoint? Point, int Iterations) Solve(Manifold curve, double[] guess, double[] direction, int most)
    {
        var newton = new Newton(curve.Converged, most)
        {
            Noise = Noise,
            Divergence = iteration => most > MostIterations || iteration == 2 ? Overshoot : 1,
        };
        var (point, tangents, iterations, _) = curve.Solve(newton, guess, curve.NormalTo(direction));
        return (tangents is null ? null : new CurvePoint(curve, point, curve.Normalised(tangents[0])), iterations);
    }
}
