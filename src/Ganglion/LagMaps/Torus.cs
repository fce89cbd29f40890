using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>Geometry of phase lags, each of which wraps at 1.</summary>
internal static class Torus
{
    /// <summary>The largest difference in any one lag.</summary>
    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double distance = 0;
        for (int i = 0; i < a.Length; i++) distance = Math.Max(distance, Circular.Distance(a[i], b[i]));
        return distance;
    }

    /// <summary>The lags of a locked rhythm once its cells have changed places.</summary>
    public static double[] Image(double[] lags, Models.Symmetry symmetry)
    {
        var phases = new double[lags.Length + 1];
        for (int cell = 1; cell < phases.Length; cell++) phases[symmetry.Cells[cell]] = lags[cell - 1];
        return [.. phases.Skip(1).Select(phase => Circular.Wrap(phase - phases[0]))];
    }

    public static double[] Wrap(ReadOnlySpan<double> lags)
    {
        var wrapped = new double[lags.Length];
        for (int i = 0; i < wrapped.Length; i++) wrapped[i] = Circular.Wrap(lags[i]);
        return wrapped;
    }

    /// <summary>
    /// How far a point is from a short, unwrapped segment, where along it (0 to 1) it is nearest, and its length.
    /// </summary>
    public static (double Distance, double Along, double Length) ToSegment(
        ReadOnlySpan<double> point, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double offsets = 0, steps = 0, product = 0;
        for (int i = 0; i < point.Length; i++)
        {
            double offset = Circular.Difference(point[i], from[i]), step = to[i] - from[i];
            (offsets, steps, product) = (offsets + offset * offset, steps + step * step, product + offset * step);
        }
        double along = steps > 0 ? Math.Clamp(product / steps, 0, 1) : 0;
        return (Math.Sqrt(Math.Max(0, offsets - 2 * along * product + along * along * steps)), along, Math.Sqrt(steps));
    }
}
