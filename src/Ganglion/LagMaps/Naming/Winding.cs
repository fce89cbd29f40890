namespace Ganglion.LagMaps;

/// <summary>The turns that the lags make while a closed curve is traced once.</summary>
internal static class Winding
{
    /// <summary>A curve that needs more turns than this to close is taken to fill a region.</summary>
    private const int MostTurns = 6;

    public static bool IsSimple(double[] turns) => Of(turns) is not null;

    /// <summary>The smallest whole numbers in the ratio of some drifts, or null if there are no small ones.</summary>
    public static int[]? Of(double[] drift)
    {
        double fastest = drift.Max(Math.Abs);
        for (int turns = 1; turns <= MostTurns && fastest > 0; turns++)
        {
            double[] scaled = Array.ConvertAll(drift, rate => turns * rate / fastest);
            if (scaled.All(each => Math.Abs(each - Math.Round(each)) < 1e-6))
            {
                return Array.ConvertAll(scaled, each => (int)Math.Round(each));
            }
        }
        return null;
    }
}
