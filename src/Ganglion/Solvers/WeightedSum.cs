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
        for (int term = 0; term < weights.Length; term++) sum += weights[term] * bundle.State[offsets[term] + index];
        return sum;
    }

    /// <summary>
    /// The calls that compute result = origin + factor * sum, with a factor for each lane. The origin may be null.
    /// </summary>
    public KernelCall[] Calls(double* origin, double* factors, double* result)
    {
        int? start = origin is null ? null : (int)(origin - bundle.State);
        var method = bundle.Engine.Shared((key, bundle.Width), () => new Kernel(Plan(start), bundle.RowLanes)).Run;
        int tile = bundle.TileVectors * bundle.RowLanes;
        var calls = new KernelCall[(bundle.BlockSize + tile - 1) / tile];
        for (int i = 0; i < calls.Length; i++) calls[i] = new(method, bundle.State + i * tile, factors, null, result + i * tile);
        return calls;
    }

    private KernelPlan Plan(int? origin)
    {
        var factor = new Instruction(bundle.Width == 1 ? Code.SpreadInput : Code.LoadInput) { IsUniform = false };
        var scaled = Array.ConvertAll(weights, weight => new Instruction(Code.Multiply, factor, Instruction.Constant(weight)));
        var stores = new Instruction[bundle.TileVectors];
        for (int row = 0; row < stores.Length; row++)
        {
            var sum = origin is null ? null : Load(origin.Value, row);
            for (int term = 0; term < scaled.Length; term++)
            {
                var value = Load(offsets[term], row);
                sum = sum is null ? new(Code.Multiply, scaled[term], value) : new(Code.MultiplyAdd, scaled[term], value, sum);
            }
            stores[row] = new(Code.Store, sum!) { Number = row };
        }
        return new KernelPlan(stores);
    }

    private Instruction Load(int offset, int row) =>
        new(Code.LoadState) { Number = offset / bundle.RowLanes + row, IsUniform = false };
}
