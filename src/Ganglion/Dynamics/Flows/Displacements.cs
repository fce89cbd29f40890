using System.Numerics;
using System.Runtime.CompilerServices;
using Ganglion.Solvers;
using Lanes = System.Numerics.Vector<double>;

namespace Ganglion.Dynamics;

/// <summary>
/// Small displacements that travel with a trajectory, one in each lane. They take the trajectory's own Runge-Kutta steps, on the
/// sparse Jacobians of its stages. A block of lanes has a row for each state and then for each varied parameter.
/// </summary>
internal sealed class Displacements
{
    /// <summary>The rows of the method without their zeros: those of the stages, then those of the two errors.</summary>
    private static readonly (int Stage, double Weight)[][] Rows =
    [
        .. Tableaux.DormandPrince8.Stages.Concat(Tableaux.DormandPrince8.Errors)
            .Select(row => row.Select((weight, stage) => (stage, weight)).Where(term => term.weight != 0).ToArray()),
    ];

    private static readonly int Stages = Tableaux.DormandPrince8.Stages.Length;

    private readonly SparseFunction rates;
    private readonly int size, height;
    private readonly Lanes[] values, slopes, stage;

    /// <param name="rates">The rates and their derivatives.</param>
    /// <param name="height">The number of states and varied parameters.</param>
    /// <param name="count">The number of displacements.</param>
    public Displacements(SparseFunction rates, int height, int count)
    {
        (this.rates, this.height, size) = (rates, height, rates.RowStarts.Length - 1);
        values = new Lanes[(count + Lanes.Count - 1) / Lanes.Count * height];
        (slopes, stage) = (new Lanes[Stages * size], new Lanes[height]);
    }

    public double this[int row, int column]
    {
        get => values[column / Lanes.Count * height + row][column % Lanes.Count];
        set
        {
            ref var entry = ref values[column / Lanes.Count * height + row];
            entry = entry.WithElement(column % Lanes.Count, value);
        }
    }

    /// <summary>Takes a step, given the outputs of the rates at each of its stages.</summary>
    public void Advance(double[][] outputs, double step)
    {
        for (int first = 0; first < values.Length; first += height)
        {
            Try(first, outputs, step);
            stage.CopyTo(values, first);
        }
    }

    /// <summary>Tries a step of the first displacement, and gives the two estimates of its error relative to its size.</summary>
    public (double Fine, double Coarse) Errors(double[][] outputs, double step, double[] scales)
    {
        Try(0, outputs, step);
        double fine = 0, coarse = 0, length = Dense.Tiny;
        for (int i = 0; i < size; i++)
        {
            length = Math.Max(length, Math.Abs(values[i][0]) / scales[i]);
            fine = Math.Max(fine, Math.Abs(Error(Rows[Stages], i)) / scales[i]);
            coarse = Math.Max(coarse, Math.Abs(Error(Rows[Stages + 1], i)) / scales[i]);
        }
        return (step * fine / length, step * coarse / length);
    }

    /// <summary>Keeps the step that was last tried.</summary>
    public void Accept() => stage.CopyTo(values, 0);

    /// <summary>Scales the first displacement to a length of one, and gives the logarithm of the length that it had.</summary>
    public double Normalise(double[] scales)
    {
        double length = Dense.Tiny;
        for (int i = 0; i < size; i++) length = Math.Max(length, Math.Abs(values[i][0]) / scales[i]);
        for (int i = 0; i < size; i++) values[i] /= length;
        return Math.Log(length);
    }

    /// <summary>For each block, how much later the displaced trajectories reach a guard, which changes at some speed.</summary>
    public Lanes[] Delays(SparseFunction guards, double[] outputs, int guard, double speed) =>
        [.. Enumerable.Range(0, values.Length / height).Select(block => Row(guards, outputs, guard, block * height) / -speed)];

    /// <summary>Moves each displacement along some rates, for its delay times a sign.</summary>
    public void Shift(ReadOnlySpan<double> flow, Lanes[] delays, int sign)
    {
        for (int block = 0; block < delays.Length; block++)
        {
            for (int i = 0; i < size; i++) values[block * height + i] += sign * flow[i] * delays[block];
        }
    }

    /// <summary>Passes the displacements through a reset, given its outputs.</summary>
    public void Map(SparseFunction reset, double[] outputs)
    {
        for (int first = 0; first < values.Length; first += height)
        {
            for (int i = 0; i < size; i++) stage[i] = Row(reset, outputs, i, first);
            Array.Copy(stage, 0, values, first, size);
        }
    }

    private double Error((int Stage, double Weight)[] row, int state)
    {
        double sum = 0;
        foreach (var (earlier, weight) in row) sum += weight * slopes[earlier * size + state][0];
        return sum;
    }

    private Lanes Row(SparseFunction function, double[] outputs, int row, int first)
    {
        var sum = Lanes.Zero;
        for (int k = function.RowStarts[row]; k < function.RowStarts[row + 1]; k++)
        {
            sum += outputs[function.RowStarts.Length - 1 + k] * values[first + function.Columns[k]];
        }
        return sum;
    }

    /// <summary>Leaves the end of one block's step in <see cref="stage"/>. A block's slopes fit the fastest cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Try(int first, double[][] outputs, double step)
    {
        Array.Copy(values, first, stage, 0, height);
        int count = size;
        fixed (Lanes* start = &values[first], at = stage, slope = slopes)
        fixed (int* starts = rates.RowStarts, columns = rates.Columns)
        {
            for (int s = 0; s < Stages; s++)
            {
                fixed (double* all = outputs[s])
                {
                    double* entries = all + count;
                    for (int i = 0, k = 0; i < count; i++)
                    {
                        var sum = Lanes.Zero;
                        for (int end = starts[i + 1]; k < end; k++) sum += new Lanes(entries[k]) * at[columns[k]];
                        slope[s * count + i] = sum;
                    }
                }
                var row = Rows[s];
                for (int term = 0; term < row.Length; term += 2)
                {
                    var (one, other) = (row[term], term + 1 < row.Length ? row[term + 1] : (Stage: 0, Weight: 0));
                    Lanes* from = term == 0 ? start : at, a = slope + one.Stage * count, b = slope + other.Stage * count;
                    Lanes x = new(step * one.Weight), y = new(step * other.Weight);
                    for (int i = 0; i < count; i++) at[i] = from[i] + (x * a[i] + y * b[i]);
                }
            }
        }
    }
}
