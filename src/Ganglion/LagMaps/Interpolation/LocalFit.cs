using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ganglion.LagMaps;

/// <summary>Moving least squares on the unit square or line: a weighted quadratic through the samples around a point.</summary>
internal sealed class LocalFit
{
    private const int Terms = 6;

    /// <summary>How many sites a fit reaches, for about three times as many as it has terms.</summary>
    private const double SitesOnLine = 9, SitesInSquare = 18;

    private readonly List<LagSample>[] bins;
    private readonly int side, freeTerms;
    private readonly float radius;
    private readonly bool isLine, wraps;

    public LocalFit(LagSample[] samples, int sites, bool isLine, bool wraps)
    {
        (this.isLine, this.wraps, freeTerms) = (isLine, wraps, isLine ? 3 : Terms);
        radius = (float)(isLine ? SitesOnLine / (2 * sites) : Math.Sqrt(SitesInSquare / (Math.PI * sites)));
        side = (int)(1 / radius);
        bins = new List<LagSample>[isLine ? side : side * side];
        foreach (ref var bin in bins.AsSpan()) bin = [];
        foreach (var sample in samples) bins[(isLine ? 0 : Bin(sample.At.Y) * side) + Bin(sample.At.X)].Add(sample);
    }

    /// <summary>
    /// The fitted change at a point, and the samples' standard deviation about the fit. NaN where too few are near.
    /// </summary>
    /// <remarks>Around a repeller the samples have spread out, so a fit that fails is tried again with twice the area.</remarks>
    public (Vector2 Change, Vector2 Deviation) At(Vector2 point) =>
        Fit(point, radius) is var near && !float.IsNaN(near.Change.X) ? near : Fit(point, 1.42f * radius);

    private int Bin(float coordinate) => Math.Clamp((int)(coordinate * side), 0, side - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vector2 Change, Vector2 Deviation) Fit(Vector2 point, float reach)
    {
        // The normal equations, with the two changes as further columns: eliminating the terms leaves the residual sums.
        const int Size = Terms + 2;
        Span<double> sums = stackalloc double[Size * Size];
        double weights = 0, squaredWeights = 0;
        int around = reach > radius ? 2 : 1, width = 2 * around + 1;
        for (int neighbour = 0; neighbour < (isLine ? width : width * width); neighbour++)
        {
            int column = (Bin(point.X) + neighbour % width - around + side) % side;
            int row = isLine ? 0 : (Bin(point.Y) + neighbour / width - around + side) % side;
            foreach (var sample in bins[row * side + column])
            {
                var offset = sample.At - point;
                offset = (wraps ? offset - Vector2.Round(offset) : offset) / reach;
                double x = offset.X, y = isLine ? 0 : offset.Y, weight = 1 - x * x - y * y;
                if (weight <= 0) continue;
                (weights, squaredWeights) = (weights + weight, squaredWeights + weight * weight);
                ReadOnlySpan<double> terms = [x, y, x * x, x * y, y * y, 1, sample.Change.X, sample.Change.Y];
                for (int i = 0; i < Size; i++)
                {
                    for (int j = i; j < Size; j++) sums[i * Size + j] += weight * terms[i] * terms[j];
                }
            }
        }
        double count = weights * weights / squaredWeights;
        if (!(count > freeTerms + 1)) return (Vector2.NaN, Vector2.NaN);

        Dense.EliminateSymmetric(sums, Size, Terms, ridge: 1e-6);
        const int Constant = (Terms - 1) * Size + Terms - 1;
        var change = new Vector2((float)(sums[Constant + 1] / sums[Constant]), (float)(sums[Constant + 2] / sums[Constant]));
        var residual = new Vector2((float)Math.Max(0, sums[Terms * Size + Terms]), (float)Math.Max(0, sums[^1]));
        // What is left of the constant's weight is small where the point lies beside the samples and not among them.
        double spread = count / (count - freeTerms) / weights * Math.Max(1, 0.5 / sums[Constant]);
        return (change, Vector2.SquareRoot(residual * (float)spread));
    }
}
