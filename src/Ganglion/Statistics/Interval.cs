using MathNet.Numerics.Distributions;

namespace Ganglion.Statistics;

/// <summary>A confidence interval.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>The confidence of every interval that Ganglion reports.</summary>
    public const double Confidence = 0.95;

    /// <summary>Whether a value lies between the ends.</summary>
    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>Wilson's interval for a share. It stays inside [0, 1] and holds for shares near 0 and 1.</summary>
    public static Interval OfShare(long successes, long trials)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(successes);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(successes, trials);
        if (trials == 0) return new Interval(0, 1);
        double z = Normal.InvCDF(0, 1, (1 + Confidence) / 2);
        double centre = (successes + z * z / 2) / (trials + z * z);
        double half = z * Math.Sqrt((double)successes * (trials - successes) / trials + z * z / 4) / (trials + z * z);
        return new Interval(successes == 0 ? 0 : centre - half, successes == trials ? 1 : centre + half);
    }
}
