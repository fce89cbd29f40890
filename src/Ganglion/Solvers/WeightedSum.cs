using System.Runtime.CompilerServices;

namespace Ganglion.Solvers;

/// <summary>A fixed linear combination of blocks: the arithmetic of every solver's stages.</summary>
internal sealed unsafe class WeightedSum
{
    private readonly Term[] terms;
    private readonly int size;

    public WeightedSum(double[] weights, double*[] blocks, int blockSize)
    {
        var used = new List<Term>();
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] != 0) used.Add(new Term(weights[i], blocks[i]));
        }
        terms = [.. used];
        size = blockSize;
        Total = weights.Sum();
    }

    /// <summary>The sum of the weights, which for a stage is its fraction of the step.</summary>
    public double Total { get; }

    /// <summary>One number of the sum.</summary>
    public double At(int index)
    {
        double sum = 0;
        foreach (var term in terms) sum += term.Weight * term.Block[index];
        return sum;
    }

    /// <summary>result = origin + factor * sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo<T>(double* origin, T factor, double* result) where T : unmanaged, IWide<T>
    {
        nint w = T.Lanes, i = 0;
        // Three rows at once keep three chains of multiply-adds in flight and share the loop's overhead.
        for (; i + 3 * w <= size; i += 3 * w)
        {
            T a = 0.0, b = 0.0, c = 0.0;
            foreach (ref readonly var term in terms.AsSpan())
            {
                T weight = term.Weight;
                double* rows = term.Block + i;
                a = T.MultiplyAdd(weight, T.Load(rows), a);
                b = T.MultiplyAdd(weight, T.Load(rows + w), b);
                c = T.MultiplyAdd(weight, T.Load(rows + 2 * w), c);
            }
            T.MultiplyAdd(factor, a, T.Load(origin + i)).Store(result + i);
            T.MultiplyAdd(factor, b, T.Load(origin + i + w)).Store(result + i + w);
            T.MultiplyAdd(factor, c, T.Load(origin + i + 2 * w)).Store(result + i + 2 * w);
        }
        for (; i < size; i += w)
        {
            T a = 0.0;
            foreach (ref readonly var term in terms.AsSpan()) a = T.MultiplyAdd(term.Weight, T.Load(term.Block + i), a);
            T.MultiplyAdd(factor, a, T.Load(origin + i)).Store(result + i);
        }
    }

    private readonly struct Term(double weight, double* block)
    {
        public readonly double Weight = weight;
        public readonly double* Block = block;
    }
}
