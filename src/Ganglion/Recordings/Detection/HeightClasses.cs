namespace Ganglion.Recordings;

/// <summary>
/// Divides the spikes on a nerve into units of clearly different size, at the valleys in the histogram of heights.
/// </summary>
internal static class HeightClasses
{
    /// <summary>Units closer in height than this overlap too often: one unit's spikes vary, and two may add up.</summary>
    private const double LeastRatio = 1.6;

    private const double DeepValley = 0.5;

    // Of the natural logarithm of the height.
    private const double BinWidth = 0.02, Blur = 0.07;

    private const int FewestSpikes = 6;
    private const double LeastShare = 0.01;

    /// <summary>The heights that part the classes, from the lowest; empty when the spikes are of one size.</summary>
    public static List<double> Boundaries(IReadOnlyList<double> heights)
    {
        if (heights.Count < 2 * FewestSpikes) return [];
        double floor = Math.Log(heights.Min());
        int[] counts = new int[(int)((Math.Log(heights.Max()) - floor) / BinWidth) + 1];
        foreach (double height in heights) counts[(int)((Math.Log(height) - floor) / BinWidth)]++;
        double[] density = Blurred(counts);

        double At(int bin) => density.ElementAtOrDefault(bin);
        var modes = Enumerable.Range(0, counts.Length).Where(bin => At(bin) > At(bin - 1) && At(bin) >= At(bin + 1)).ToList();
        while (Spurious(modes, counts, density) is { } mode) modes.Remove(mode);
        return [.. Valleys(modes, density).Select(bin => Math.Exp(floor + (bin + 0.5) * BinWidth))];
    }

    private static double[] Blurred(int[] counts) =>
    [
        .. counts.Select((_, bin) =>
            counts.Select((count, other) => count * Math.Exp(-Math.Pow((bin - other) * BinWidth / Blur, 2) / 2)).Sum()),
    ];

    private static List<int> Valleys(List<int> modes, double[] density) =>
        [.. modes.Zip(modes.Skip(1), (low, high) => Enumerable.Range(low, high - low).MinBy(bin => density[bin]))];

    /// <summary>The lowest mode that has too few spikes or does not stand apart from a higher neighbour.</summary>
    private static int? Spurious(List<int> modes, int[] counts, double[] density)
    {
        if (modes.Count < 2) return null;
        var valleys = Valleys(modes, density);
        List<int> edges = [0, .. valleys, counts.Length];
        // A few peaks far above the rest are spikes that coincide; a few far below are noise, and stay apart.
        bool IsSmall(int i) => i > 0 && counts[edges[i]..edges[i + 1]].Sum() < Math.Max(FewestSpikes, LeastShare * counts.Sum());
        bool Blends(int i, int other) =>
            other >= 0 && other < modes.Count && density[modes[other]] >= density[modes[i]]
            && (Math.Abs(modes[other] - modes[i]) * BinWidth < Math.Log(LeastRatio)
                || density[valleys[Math.Min(i, other)]] > DeepValley * density[modes[i]]);
        return Enumerable.Range(0, modes.Count).Where(i => IsSmall(i) || Blends(i, i - 1) || Blends(i, i + 1))
            .Select(i => (int?)modes[i]).MinBy(mode => density[mode!.Value]);
    }
}
