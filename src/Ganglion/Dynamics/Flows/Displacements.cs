using System.Runtime.CompilerServices;
using Ganglion.Solvers;
using static System.Numerics.Vector;
using Lanes = System.Numerics.Vector<double>;

namespace Ganglion.Dynamics;

/// <summary>
/// Small displacements that travel with a trajectory, one in each lane. They take the trajectory's own Runge-Kutta steps, on the
/// sparse Jacobians of its stages. A block has a row of a few vectors for each state and then for each varied parameter.
/// </summary>
internal sealed class Displacements
{
    private const int WidestRow = 4; // Vectors. A sum over a sparse row is a chain, so several are needed to fill the processor.

    /// <summary>The rows of the method without their zeros: those of the stages, then those of the two errors.</summary>
    private static readonly (int Stage, double Weight)[][] Rows =
    [
        .. Tableaux.DormandPrince8.Stages.Concat(Tableaux.DormandPrince8.Errors)
            .Select(row => row.Select((weight, stage) => (stage, weight)).Where(term => term.weight != 0).ToArray()),
    ];

    private static readonly int Stages = Tableaux.DormandPrince8.Stages.Length;

    private readonly SparseFunction rates;
    private readonly int size, height, width, vectors;
    private readonly Lanes[] values, slopes, stage;

    /// <param name="rates">The rates and their derivatives.</param>
    /// <param name="height">The number of states and varied parameters.</param>
    /// <param name="count">The number of displacements.</param>
    public Displacements(SparseFunction rates, int height, int count)
    {
        (this.rates, this.height, size) = (rates, height, rates.RowStarts.Length - 1);
        vectors = (count + Lanes.Count - 1) / Lanes.Count;
        int blocks = (vectors + WidestRow - 1) / WidestRow;
        width = (vectors + blocks - 1) / blocks;
        (values, stage) = (new Lanes[blocks * height * width], new Lanes[height * width]);
        slopes = new Lanes[Stages * size * width];
    }

    /// <summary>The vectors in a row, as a constant that the loops are compiled for.</summary>
    private interface IWidth
    {
        static abstract int Count { get; }
    }

    public double this[int row, int column]
    {
        get => At(row, column / Lanes.Count)[column % Lanes.Count];
        set
        {
            ref var entry = ref At(row, column / Lanes.Count);
            entry = entry.WithElement(column % Lanes.Count, value);
        }
    }

    /// <summary>Takes a step, given the outputs of the rates at each of its stages.</summary>
    /// <param name="outputs">For each stage, the rates and their derivatives.</param>
    /// <param name="step">Its length.</param>
    /// <param name="wasTried">Whether <see cref="Errors"/> was last asked about this very step.</param>
    public void Advance(double[][] outputs, double step, bool wasTried = false)
    {
        for (int first = 0; first < values.Length; first += stage.Length)
        {
            if (first > 0 || !wasTried) Try(first, outputs, step);
            stage.AsSpan().CopyTo(values.AsSpan(first));
        }
    }

    /// <summary>Tries a step of the first displacement, and gives the two estimates of its error relative to its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Fine, double Coarse) Errors(double[][] outputs, double step, double[] scales)
    {
        Try(0, outputs, step);
        double fine = 0, coarse = 0, length = Length(scales);
        for (int i = 0; i < size; i++)
        {
            fine = Math.Max(fine, Math.Abs(Error(Rows[Stages], i)) / scales[i]);
            coarse = Math.Max(coarse, Math.Abs(Error(Rows[Stages + 1], i)) / scales[i]);
        }
        return (step * fine / length, step * coarse / length);
    }

    /// <summary>Scales the first displacement to a length of one, and gives the length that it had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Normalise(double[] scales)
    {
        double length = Length(scales);
        var factors = Lanes.One.WithElement(0, 1 / length);
        for (int i = 0; i < size; i++) values[i * width] *= factors;
        return length;
    }

    /// <summary>For each vector, how much later the displaced trajectories reach a guard, which changes at some speed.</summary>
    public Lanes[] Delays(SparseFunction guards, double[] outputs, int guard, double speed) =>
        [.. Enumerable.Range(0, vectors).Select(vector => Row(guards, outputs, guard, vector) / -speed)];

    /// <summary>Moves each displacement along some rates, for its delay times a sign.</summary>
    public void Shift(ReadOnlySpan<double> flow, Lanes[] delays, int sign)
    {
        for (int vector = 0; vector < vectors; vector++)
        {
            for (int i = 0; i < size; i++) At(i, vector) += sign * flow[i] * delays[vector];
        }
    }

    /// <summary>Passes the displacements through a reset, given its outputs.</summary>
    public void Map(SparseFunction reset, double[] outputs)
    {
        for (int vector = 0; vector < vectors; vector++)
        {
            for (int i = 0; i < size; i++) stage[i] = Row(reset, outputs, i, vector);
            for (int i = 0; i < size; i++) At(i, vector) = stage[i];
        }
    }

    private ref Lanes At(int row, int vector) => ref values[(vector / width * height + row) * width + vector % width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Length(double[] scales)
    {
        double length = Dense.Tiny;
        for (int i = 0; i < size; i++) length = Math.Max(length, Math.Abs(values[i * width][0]) / scales[i]);
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Error((int Stage, double Weight)[] row, int state)
    {
        double sum = 0;
        foreach (var (earlier, weight) in row) sum += weight * slopes[(state * Stages + earlier) * width][0];
        return sum;
    }

    private Lanes Row(SparseFunction function, double[] outputs, int row, int vector)
    {
        var sum = Lanes.Zero;
        for (int k = function.RowStarts[row]; k < function.RowStarts[row + 1]; k++)
        {
            sum += outputs[function.RowStarts.Length - 1 + k] * At(function.Columns[k], vector);
        }
        return sum;
    }

    /// <summary>Leaves the end of one block's step in <see cref="stage"/>.</summary>
    private void Try(int first, double[][] outputs, double step)
    {
        values.AsSpan(first, stage.Length).CopyTo(stage);
        if (width == 1) Try<One>(first, outputs, step);
        else if (width == 2) Try<Two>(first, outputs, step);
        else if (width == 3) Try<Three>(first, outputs, step);
        else Try<Four>(first, outputs, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Try<TWidth>(int first, double[][] outputs, double step) where TWidth : struct, IWidth
    {
        int stride = Stages * TWidth.Count;
        double* weights = stackalloc double[Stages];
        int* places = stackalloc int[Stages];
        fixed (Lanes* start = &values[first], at = stage, slope = slopes)
        fixed (int* starts = rates.RowStarts, columns = rates.Columns)
        {
            for (int s = 0; s < Stages; s++)
            {
                fixed (double* all = outputs[s])
                {
                    Multiply<TWidth>(all + size, starts, columns, at, slope + s * TWidth.Count, stride, size);
                }
                var row = Rows[s];
                for (int k = 0; k < row.Length; k++) (places[k], weights[k]) = (row[k].Stage, step * row[k].Weight);
                Combine<TWidth>(weights, places, row.Length, start, slope, stride, at, size);
            }
        }
    }

    /// <summary>A sparse matrix times a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void Multiply<TWidth>(
        double* entries, int* starts, int* columns, Lanes* block, Lanes* product, nint stride, nint rows)
        where TWidth : struct, IWidth
    {
        for (nint i = 0, k = 0; i < rows; i++, product += stride)
        {
            var sum = default(Sum<TWidth>);
            for (nint end = starts[i + 1]; k < end; k++) sum.Add(entries[k], block + (nint)columns[k] * TWidth.Count);
            sum.Store(product);
        }
    }

    /// <summary>A block plus some of the slopes, each with its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void Combine<TWidth>(
        double* weights, int* places, nint terms, Lanes* block, Lanes* slope, nint stride, Lanes* result, nint rows)
        where TWidth : struct, IWidth
    {
        for (nint i = 0; i < rows; i++, slope += stride, block += TWidth.Count, result += TWidth.Count)
        {
            var sum = default(Sum<TWidth>);
            for (nint k = 0; k < terms; k++) sum.Add(weights[k], slope + (nint)places[k] * TWidth.Count);
            sum.Add(1, block);
            sum.Store(result);
        }
    }

    /// <summary>One row of a block, held in registers.</summary>
    private unsafe struct Sum<TWidth> where TWidth : struct, IWidth
    {
        private Lanes a, b, c, d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double weight, Lanes* row)
        {
            var factor = new Lanes(weight);
            a = MultiplyAddEstimate(factor, row[0], a);
            if (TWidth.Count > 1) b = MultiplyAddEstimate(factor, row[1], b);
            if (TWidth.Count > 2) c = MultiplyAddEstimate(factor, row[2], c);
            if (TWidth.Count > 3) d = MultiplyAddEstimate(factor, row[3], d);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(Lanes* row)
        {
            row[0] = a;
            if (TWidth.Count > 1) row[1] = b;
            if (TWidth.Count > 2) row[2] = c;
            if (TWidth.Count > 3) row[3] = d;
        }
    }

    private struct One : IWidth { public static int Count => 1; }

    private struct Two : IWidth { public static int Count => 2; }

    private struct Three : IWidth { public static int Count => 3; }

    private struct Four : IWidth { public static int Count => 4; }
}
