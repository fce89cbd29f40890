using System.Buffers;
using System.Runtime.CompilerServices;

namespace Ganglion.Dynamics;

/// <summary>
/// The linearised collocation equations of a periodic orbit, solved in time proportional to the mesh. Each interval's inner nodes
/// are written in terms of its first; a sweep of rotations then eliminates those first nodes one after another, which stays
/// accurate however strongly the orbit attracts or repels. What remains is a small system in the starting state and the globals:
/// the logarithm of the period, and the parameters.
/// </summary>
internal sealed class CollocationSystem
{
    private const int Degree = Mesh.Degree;

    private readonly VectorField field;
    private readonly Mesh mesh;
    private readonly double[] point;
    private readonly int size, globals, firstGlobal;

    /// <summary>The dense rows: the phase condition, and then the normals.</summary>
    private readonly double[][] borders;

    /// <summary>For each interval, minus its later nodes in terms of [first node, globals, 1].</summary>
    private readonly double[] inner;
    private readonly int innerWidth;

    /// <summary>
    /// Equations in [this node, next node, starting node, globals, 1]: those that tie this node to the start, those of the
    /// interval, and the borders.
    /// </summary>
    private readonly double[] front;
    private readonly int frontWidth;

    /// <summary>For each interval, the triangular rows of the front that give its first node.</summary>
    private readonly double[] pivots;

    private CollocationSystem(VectorField field, Mesh mesh, double[] point, double[][] normals)
    {
        (this.field, this.mesh, this.point) = (field, mesh, point);
        (size, globals, firstGlobal) = (field.Size, 1 + field.Freedom, mesh.Nodes * field.Size);
        (innerWidth, frontWidth) = (size + globals + 1, 3 * size + globals + 1);
        borders = [PhaseCondition(), .. normals];
        front = new double[(2 * size + globals) * frontWidth];
        inner = ArrayPool<double>.Shared.Rent(mesh.Intervals * Degree * size * innerWidth);
        pivots = ArrayPool<double>.Shared.Rent(mesh.Intervals * size * frontWidth);
    }

    /// <summary>A jump that the orbit takes at its end.</summary>
    private double[]? Kick { get; init; }

    public static Linearisation? Solve(VectorField field, Mesh mesh, double[] point, double[][] normals, double[]? kick = null)
    {
        var system = new CollocationSystem(field, mesh, point, normals) { Kick = kick };
        double[][]? solutions = system.Condense() ? system.Sweep()?.Select(system.Expand).ToArray() : null;
        ArrayPool<double>.Shared.Return(system.inner);
        ArrayPool<double>.Shared.Return(system.pivots);
        return solutions is null ? null : new Linearisation(solutions[0], solutions[1..]);
    }

    /// <summary>A change must be at right angles to a shift of the orbit along itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] PhaseCondition()
    {
        double[] row = new double[point.Length], slope = new double[size];
        var gauss = Collocation.Gauss;
        for (int j = 0; j < mesh.Intervals; j++)
        {
            for (int place = 0; place < Degree; place++)
            {
                Mesh.Combine(point, j, gauss.Slopes[place], slope);
                for (int node = 0; node <= Degree; node++)
                {
                    Dense.AddScaled(
                        row.AsSpan((j * Degree + node) * size, size), gauss.Weights[place] * gauss.Values[place][node], slope);
                }
            }
        }
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Condense()
    {
        int rows = Degree * size, columns = rows + innerWidth;
        double[] matrix = new double[rows * columns], jacobian = new double[size * field.Columns];
        double[] state = new double[size], slope = new double[size], rates = new double[size];
        double period = Math.Exp(point[firstGlobal]);
        for (int j = 0; j < mesh.Intervals; j++)
        {
            double duration = period * mesh.Width(j);
            for (int place = 0; place < Degree; place++)
            {
                Mesh.Combine(point, j, Collocation.Gauss.Values[place], state);
                Mesh.Combine(point, j, Collocation.Gauss.Slopes[place], slope);
                field.Evaluate(state, point, rates, jacobian);
                Collocation.Gauss.WriteRows(
                    place, duration, jacobian, size, matrix.AsSpan(place * size * columns, size * columns));
                for (int i = 0; i < size; i++)
                {
                    var tail = matrix.AsSpan((place * size + i) * columns + rows + size, globals + 1);
                    (tail[0], tail[globals]) = (-duration * rates[i], slope[i] - duration * rates[i]);
                    for (int k = 1; k < globals; k++) tail[k] = -duration * jacobian[i * field.Columns + size + k - 1];
                }
            }
            if (!Dense.Solve(matrix, rows, columns)) return false;
            for (int i = 0; i < rows; i++) matrix.AsSpan(i * columns + rows, innerWidth).CopyTo(Inner(j, i));
        }
        return true;
    }

    /// <summary>For the correction and then each tangent, [starting node, globals].</summary>
    private double[][]? Sweep()
    {
        for (int i = 0; i < size; i++) (Front(i)[i], Front(i)[2 * size + i]) = (1, -1);
        for (int b = 0; b < globals; b++)
        {
            borders[b].AsSpan(0, size).CopyTo(Front(2 * size + b));
            borders[b].AsSpan(firstGlobal).CopyTo(Front(2 * size + b)[(3 * size)..]);
        }
        var reduced = new double[innerWidth];
        for (int j = 0; j < mesh.Intervals; j++)
        {
            Enter(j, reduced);
            Eliminate(j);
        }
        return Close();
    }

    /// <summary>Puts an interval's equations, and its share of the borders, into the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int interval, double[] reduced)
    {
        for (int i = 0; i < size; i++)
        {
            var row = Front(size + i);
            row.Clear();
            Spread(Inner(interval, (Degree - 1) * size + i), row);
            row[size + i] = 1;
        }
        for (int b = 0; b < globals; b++)
        {
            Array.Clear(reduced);
            for (int i = 0; i < Degree * size; i++)
            {
                Dense.AddScaled(reduced, -borders[b][(interval * Degree + 1) * size + i], Inner(interval, i));
            }
            Spread(reduced, Front(2 * size + b));
        }
    }

    private void Spread(ReadOnlySpan<double> terms, Span<double> row)
    {
        Dense.AddScaled(row[..size], 1, terms[..size]);
        Dense.AddScaled(row[(3 * size)..], 1, terms[size..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int interval)
    {
        Dense.Triangulate(front, 2 * size, frontWidth, size);
        for (int b = 2 * size; b < 2 * size + globals; b++)
        {
            for (int k = 0; k < size; k++) Dense.AddScaled(Front(b), -Front(b)[k] / Front(k)[k], Front(k));
        }
        front.AsSpan(0, size * frontWidth).CopyTo(pivots.AsSpan(interval * size * frontWidth));
        front.AsSpan(size * frontWidth, size * frontWidth).CopyTo(front);
        for (int i = 0; i < 2 * size + globals; i++)
        {
            Front(i).Slice(size, size).CopyTo(Front(i));
            Front(i).Slice(size, size).Clear();
        }
    }

    /// <summary>Makes the last node equal to the first, and solves what is left.</summary>
    private double[][]? Close()
    {
        int rows = size + globals, columns = rows + globals;
        double[] matrix = new double[rows * columns], gap = Gap();
        for (int i = 0; i < rows; i++)
        {
            Span<double> from = Front(i < size ? i : size + i), row = matrix.AsSpan(i * columns, columns);
            from.Slice(2 * size, rows).CopyTo(row);
            Dense.AddScaled(row[..size], 1, from[..size]);
            row[rows] = -from[^1] - Dense.Dot(gap, from);
            if (i > size) row[rows + i - size] = 1;
        }
        return Dense.SolveScaled(matrix, rows, columns);
    }

    /// <summary>Substitutes back for all the nodes. Only the first solution, the correction, has constant terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Expand(double[] core, int index)
    {
        double constant = index == 0 ? 1 : 0;
        double[] whole = [.. new double[firstGlobal - size], .. core[..size].Plus(constant, Gap()), .. core[size..]];
        double[] known = [.. new double[2 * size], .. core, constant], local = [.. core, constant];
        for (int j = mesh.Intervals - 1; j >= 0; j--)
        {
            whole.AsSpan((j + 1) * Degree * size, size).CopyTo(known.AsSpan(size));
            for (int i = size - 1; i >= 0; i--)
            {
                var row = pivots.AsSpan((j * size + i) * frontWidth, frontWidth);
                whole[j * Degree * size + i] = local[i] = known[i] = -Dense.Dot(row[(i + 1)..], known.AsSpan(i + 1)) / row[i];
            }
            for (int i = 0; i < (Degree - 1) * size; i++) whole[(j * Degree + 1) * size + i] = -Dense.Dot(Inner(j, i), local);
        }
        return whole;
    }

    private double[] Gap() => point[..size].Plus(-1, point[(firstGlobal - size)..firstGlobal]).Plus(-1, Kick ?? new double[size]);

    private Span<double> Front(int row) => front.AsSpan(row * frontWidth, frontWidth);

    private Span<double> Inner(int interval, int row) => inner.AsSpan((interval * Degree * size + row) * innerWidth, innerWidth);
}
