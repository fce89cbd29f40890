using System.Runtime.CompilerServices;
using Ganglion.Compilation;

namespace Ganglion.Solvers;

/// <summary>Runs the steps of two vectors by turns, so that each fills the time that the other waits.</summary>
internal sealed class InterleavedCalls(Func<KernelCall[]> first, Func<KernelCall[]> second)
{
    private KernelCall[]? both;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KernelCall[] Calls(bool withFirst, bool withSecond) =>
        withFirst && withSecond ? both ??= Interleave(first(), second())
        : withFirst ? first()
        : withSecond ? second()
        : [];

    private static KernelCall[] Interleave(KernelCall[] first, KernelCall[] second)
    {
        var calls = new KernelCall[2 * first.Length];
        for (int i = 0; i < first.Length; i++) (calls[2 * i], calls[2 * i + 1]) = (first[i], second[i]);
        return calls;
    }
}
