using Ganglion.Rhythms;

namespace Ganglion.LagMaps;

/// <summary>Phase lags from burst onsets alone, whether those were simulated or recorded.</summary>
internal static class PhaseLags
{
    /// <summary>The lags in each cycle of the first cell, for as long as every other has an onset to come.</summary>
    public static IEnumerable<double[]> Of(IEnumerable<IEnumerable<double>> onsetsOfCells)
    {
        List<double>[] onsets = [.. onsetsOfCells.Select(each => each.ToList())];
        var lags = new double[onsets.Length - 1];
        for (int cycle = 0; TryRead(onsets, 0, cycle, lags); cycle++) yield return [.. lags];
    }

    /// <summary>
    /// The lags in one cycle of a reference cell: the time to each cell's next onset over the cycle's length, wrapped.
    /// False if that is not known yet. A cell that is not bursting gets 0.
    /// </summary>
    public static bool TryRead(List<double>[] onsets, int reference, int cycle, Span<double> lags, Regime[]? regimes = null)
    {
        if (cycle + 1 >= onsets[reference].Count) return false;
        double from = onsets[reference][cycle], length = onsets[reference][cycle + 1] - from;
        for (int cell = 1; cell < onsets.Length; cell++)
        {
            lags[cell - 1] = 0;
            if (regimes is not null && regimes[cell] != Regime.Bursting) continue;
            int next = FirstFrom(onsets[cell], from);
            if (next == onsets[cell].Count) return false;
            lags[cell - 1] = (onsets[cell][next] - from) / length % 1;
        }
        return true;
    }

    /// <summary>The number of the first onset at or after a time.</summary>
    public static int FirstFrom(List<double> onsets, double time) =>
        onsets.BinarySearch(time) is var found && found >= 0 ? found : ~found;
}
