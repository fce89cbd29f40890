using System.Runtime.CompilerServices;

namespace Ganglion.Compilation;

/// <summary>Memory that does not move, and lasts as long as this object.</summary>
internal sealed unsafe class PinnedMemory
{
    private const int CacheLine = 64, Chunk = 512;

    private readonly List<double[]> chunks = [];
    private double* next;
    private int left;

    /// <summary>Zeroed numbers that start on a cache line and fill whole lines.</summary>
    public double* Allocate(int count)
    {
        const int perLine = CacheLine / sizeof(double);
        count = (count + perLine - 1) / perLine * perLine;
        if (count > left)
        {
            left = Math.Max(count, Chunk);
            chunks.Add(GC.AllocateArray<double>(left + perLine, pinned: true));
            next = (double*)(((nuint)Unsafe.AsPointer(ref chunks[^1][0]) + CacheLine - 1) / CacheLine * CacheLine);
        }
        left -= count;
        next += count;
        return next - count;
    }
}
