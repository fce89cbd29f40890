using System.Runtime.CompilerServices;

namespace Ganglion.Solvers;

internal static unsafe class ErrorNorm
{
    /// <summary>
    /// For each lane, the largest error relative to its state's size; NaN if any error or new state is not finite.
    /// A mean would let one spiking cell hide among two hundred quiet ones, and would depend on the order of summing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Of<TLanes, TRows>(Bundle bundle, double* errors, double* next)
        where TLanes : unmanaged, IWide<TLanes> where TRows : unmanaged, IWide<TRows>
    {
        TRows largest = 0.0, poison = 0.0;
        double* scale = bundle.Scale, largestScale = bundle.LargestScale;
        for (nint i = 0, end = bundle.BlockSize; i < end; i += TRows.Lanes)
        {
            TRows error = TRows.Abs(TRows.Load(errors + i)), after = TRows.Abs(TRows.Load(next + i));
            var size = TRows.Max(after, TRows.Load(scale + i));
            if (largestScale is not null) size = TRows.Min(size, TRows.Load(largestScale + i));
            largest = TRows.Max(largest, error / size);
            poison += error + after;
        }
        largest = TRows.MultiplyAdd(poison, 0.0, largest);
        if (TLanes.Lanes == TRows.Lanes) return Unsafe.BitCast<TRows, TLanes>(largest);
        var parts = largest;
        double overall = 0;
        for (int i = 0; i < TRows.Lanes; i++) overall = Math.Max(overall, ((double*)&parts)[i]);
        return overall;
    }

    /// <summary>A row of the lanes, spread over a vector of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TRows Spread<TLanes, TRows>(double* row)
        where TLanes : unmanaged, IWide<TLanes> where TRows : unmanaged, IWide<TRows> =>
        TLanes.Lanes == 1 ? *row : TRows.Load(row);
}
