namespace Ganglion.Statistics;

/// <summary>Statistics of phases, which are measured in cycles and wrap at 1.</summary>
public static class Circular
{
    /// <summary>The mean direction and spread of phases, or null when there are none. NaN values are left out.</summary>
    public static CircularSummary? Summarise(IEnumerable<double> phases)
    {
        ArgumentNullException.ThrowIfNull(phases);
        var values = phases.Where(double.IsFinite).ToArray();
        if (values.Length == 0) return null;

        double sine = 0, cosine = 0;
        foreach (double phase in values)
        {
            var (s, c) = double.SinCosPi(2 * phase);
            (sine, cosine) = (sine + s, cosine + c);
        }
        double mean = Math.Atan2(sine, cosine) / Math.Tau;
        // 2 (1 - r) is the mean squared chord to the mean direction, which keeps its digits when r is nearly 1.
        double squaredChord = values.Average(phase => Math.Pow(2 * double.SinPi(phase - mean), 2));
        double strength = Math.Max(0, 1 - squaredChord / 2);
        return new CircularSummary(values.Length, Wrap(mean), strength, Math.Sqrt(squaredChord) / Math.Tau);
    }

    /// <summary>The same phase in [0, 1).</summary>
    public static double Wrap(double phase)
    {
        // Rounding error just below a whole cycle would otherwise turn 0 into 0.9999999999999999.
        const double RoundingError = 1e-14;
        double wrapped = phase - Math.Floor(phase);
        return wrapped > 1 - RoundingError ? 0 : wrapped;
    }

    /// <summary>
    /// How far <paramref name="phase"/> is ahead of <paramref name="origin"/>, the short way round: [-0.5, 0.5).
    /// </summary>
    public static double Difference(double phase, double origin) => phase - origin - Math.Floor(phase - origin + 0.5);

    /// <summary>The angular distance between two phases, in [0, 0.5].</summary>
    public static double Distance(double a, double b) => Math.Abs(Difference(a, b));
}

/// <summary>The centre and spread of a set of phases.</summary>
/// <param name="Count">The number of phases.</param>
/// <param name="Mean">The circular mean, in [0, 1). It means little when the vector strength is near 0.</param>
/// <param name="VectorStrength">The length r of the mean vector: 1 when all phases agree, 0 when they balance.</param>
/// <param name="AngularDeviation">The square root of 2 (1 - r), converted from radians to cycles.</param>
public sealed record CircularSummary(int Count, double Mean, double VectorStrength, double AngularDeviation);
