using System.Runtime.CompilerServices;
using Ganglion.Compilation;

namespace Ganglion.Solvers;

/// <summary>
/// A fixed linear combination of a bundle's blocks: the arithmetic of every solver's stages. It is compiled to straight-line
/// code for a tile of rows, since for a small circuit a loop's overhead would cost as much as the equations.
/// </summary>
internal sealed unsafe class WeightedSum
{
    private readonly Bundle bundle;
    private readonly double[] key, weights;
    private readonly int[] offsets;

    public WeightedSum(Bundle bundle, double[] weights, double*[] blocks)
    {
        (this.bundle, key) = (bundle, weights);
        this.weights = Array.FindAll(weights, weight => weight != 0);
        offsets = new int[this.weights.Length];
        for (int i = 0, term = 0; i < weights.Length; i++)
        {
            if (weights[i] != 0) offsets[term++] = (int)(blocks[i] - bundle.State);
            Total += weights[i];
        }
    }

    /// <summary>The sum of the weights, which for a stage is its fraction of the step.</summary>
    public double Total { get; }

    /// <summary>One number of the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int index)
    {
        double sum = 0;
        for (int term = 0; term < weights.Length; term++) sum += weights[term] * bundle.Read(bundle.State + offsets[term], index);
        return sum;
    }

    /// <summary>
    /// The calls that compute result = origin + factor * sum, with a factor for each lane. The origin may be null.
    /// </summary>
    public KernelCall[] Calls(double* origin, double* factors, double* result)
    {
        var kernel = bundle.Engine.Shared((key, bundle.Width, bundle.Format), () => new Kernel(Plan(origin), bundle.RowLanes));
        int tile = bundle.TileVectors * bundle.RowLanes;
        var calls = new KernelCall[(bundle.BlockSize + tile - 1) / tile];
        for (int i = 0; i < calls.Length; i++)
        {
            calls[i] = new(kernel.Run, bundle.State + i * tile, factors, null, result + i * tile);
        }
        return calls;
    }

    /// <summary>The instructions for the first vectors of origin + factor * sum. The factor is the first input.</summary>
    public Instruction[] Instructions(double* origin, int vectors)
    {
        var factor = new Instruction(bundle.Width == 1 ? Code.SpreadInput : Code.LoadInput) { IsUniform = false };
        var scaled = Array.ConvertAll(weights, weight => new Instruction(Code.Multiply, factor, Instruction.Constant(weight)));
        var sums = new Instruction[vectors];
        for (int row = 0; row < vectors; row++)
        {
            var sum = origin is null ? null : bundle.Load(origin, row);
            for (int term = 0; term < scaled.Length; term++)
            {
                var value = bundle.Load(bundle.State + offsets[term], row);
                sum = sum is null ? new(Code.Multiply, scaled[term], value) : new(Code.MultiplyAdd, scaled[term], value, sum);
            }
            sums[row] = sum!;
        }
        return sums;
    }

    private KernelPlan Plan(double* origin) => new(
        [.. Instructions(origin, bundle.TileVectors).Select((sum, row) => new Instruction(Code.Store, sum) { Number = row })],
        bundle.Format);
}
