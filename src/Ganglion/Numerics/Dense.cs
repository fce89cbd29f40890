using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;

namespace Ganglion.Numerics;

/// <summary>Small matrices, stored by rows. An orbit takes millions of tiny eliminations, so these work in place.</summary>
internal static class Dense
{
    public const double Tiny = 1e-100; // Keeps a size from being zero, and can still be squared.

    /// <summary>Turns [A B] into [? X], where A is square and A X = B.</summary>
    /// <returns>False if A is singular or not finite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Solve(Span<double> matrix, int rows, int columns)
    {
        for (int k = 0; k < rows; k++)
        {
            int best = k;
            for (int i = k + 1; i < rows; i++)
            {
                if (Math.Abs(matrix[i * columns + k]) > Math.Abs(matrix[best * columns + k])) best = i;
            }
            double reciprocal = 1 / matrix[best * columns + k];
            if (!double.IsFinite(reciprocal) || reciprocal == 0) return false;
            var pivot = matrix.Slice(k * columns + k, columns - k);
            var other = matrix.Slice(best * columns + k, columns - k);
            for (int j = 0; j < pivot.Length; j++) (other[j], pivot[j]) = (pivot[j], other[j] * reciprocal);
            for (int i = k + 1; i < rows; i++)
            {
                AddScaled(matrix.Slice(i * columns + k, columns - k), -matrix[i * columns + k], pivot);
            }
        }
        for (int k = rows - 1, width = columns - rows; k > 0; k--)
        {
            var solved = matrix.Slice(k * columns + rows, width);
            for (int i = 0; i < k; i++) AddScaled(matrix.Slice(i * columns + rows, width), -matrix[i * columns + k], solved);
        }
        return true;
    }

    /// <summary>The columns of X, given [A B]. Rows are scaled first, since pivots must be chosen among equals.</summary>
    public static double[][]? SolveScaled(double[] matrix, int rows, int columns)
    {
        for (int first = 0; first < matrix.Length; first += columns)
        {
            double largest = LargestSize(matrix.AsSpan(first, rows));
            foreach (ref double entry in matrix.AsSpan(first, columns)) entry /= largest;
        }
        if (!Solve(matrix, rows, columns)) return null;
        var solutions = new double[columns - rows][];
        for (int k = 0; k < solutions.Length; k++)
        {
            solutions[k] = new double[rows];
            for (int i = 0; i < rows; i++) solutions[k][i] = matrix[i * columns + rows + k];
        }
        return solutions;
    }

    /// <summary>The least-squares solution of A X = B, holding back directions that A scales by less than the ridge.</summary>
    public static Matrix<double> LeastSquares(Matrix<double> a, Matrix<double> b, double ridge) =>
        a.Stack(CreateMatrix.DenseIdentity<double>(a.ColumnCount) * ridge).QR()
            .Solve(b.Stack(CreateMatrix.Dense<double>(a.ColumnCount, b.ColumnCount)));

    /// <summary>The same by the normal equations, which need a ridge well above the square root of rounding error.</summary>
    public static Matrix<double> SolveNormal(Matrix<double> a, Matrix<double> b, double ridge) =>
        (a.TransposeThisAndMultiply(a) + ridge * ridge * CreateMatrix.DenseIdentity<double>(a.ColumnCount))
        .Solve(a.TransposeThisAndMultiply(b));

    /// <summary>Eliminates the first unknowns from the upper triangle of normal equations, with a ridge on each pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void EliminateSymmetric(Span<double> matrix, int size, int unknowns, double ridge)
    {
        for (int k = 0; k < unknowns; k++)
        {
            double pivot = matrix[k * size + k] += ridge;
            for (int i = k + 1; i < size; i++)
            {
                AddScaled(matrix.Slice(i * size + i, size - i), -matrix[k * size + i] / pivot, matrix[(k * size + i)..]);
            }
        }
    }

    /// <summary>Clears the first columns below the diagonal by plane rotations, which never amplify an error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Triangulate(Span<double> matrix, int rows, int columns, int cleared)
    {
        for (int k = 0; k < cleared; k++)
        {
            var upper = matrix.Slice(k * columns + k, columns - k);
            for (int i = k + 1; i < rows; i++)
            {
                var lower = matrix.Slice(i * columns + k, columns - k);
                Rotate(upper, lower, Math.Sqrt(upper[0] * upper[0] + lower[0] * lower[0]));
            }
        }
    }

    /// <summary>Turns two rows so that the lower begins with zero, given the hypotenuse of their first entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(Span<double> upper, Span<double> lower, double length)
    {
        if (lower[0] == 0 || length == 0) return;
        double cos = upper[0] / length, sin = lower[0] / length;
        for (int j = 0; j < upper.Length; j++)
        {
            (upper[j], lower[j]) = (cos * upper[j] + sin * lower[j], cos * lower[j] - sin * upper[j]);
        }
        lower[0] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        if (factor == 0) return;
        int i = 0;
        for (int lanes = Lanes.Count; i + lanes <= target.Length; i += lanes)
        {
            (new Lanes(target[i..]) + factor * new Lanes(source[i..])).CopyTo(target[i..]);
        }
        for (; i < target.Length; i++) target[i] += factor * source[i];
    }

    /// <summary>A new vector, a + factor b.</summary>
    public static double[] Plus(this double[] a, double factor, double[] b)
    {
        double[] sum = [.. a];
        AddScaled(sum, factor, b);
        return sum;
    }

    public static double[] Times(this double[] a, double factor) => new double[a.Length].Plus(factor, a);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    public static double LargestSize(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values) largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    /// <summary>The largest difference between two vectors, in units of each entry's scale.</summary>
    public static double Distance(double[] a, double[] b, double[] scales)
    {
        double largest = 0;
        for (int i = 0; i < scales.Length; i++) largest = Math.Max(largest, Math.Abs(a[i] - b[i]) / scales[i]);
        return largest;
    }

    public static double[] Unit(int length, int index)
    {
        var unit = new double[length];
        unit[index] = 1;
        return unit;
    }

    public static double[] Identity(int size)
    {
        var identity = new double[size * size];
        for (int i = 0; i < size; i++) identity[i * size + i] = 1;
        return identity;
    }

    /// <summary>The product of two square matrices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Product(double[] left, double[] right, int size)
    {
        var product = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k < size; k++)
            {
                AddScaled(product.AsSpan(i * size, size), left[i * size + k], right.AsSpan(k * size, size));
            }
        }
        return product;
    }

    public static double[] Transposed(double[] matrix, int size)
    {
        var transposed = new double[size * size];
        for (int i = 0; i < transposed.Length; i++) transposed[i] = matrix[i % size * size + i / size];
        return transposed;
    }

    /// <summary>A square part of a matrix, from a place on its diagonal.</summary>
    public static double[] Block(ReadOnlySpan<double> matrix, int columns, int first, int size)
    {
        var block = new double[size * size];
        for (int i = 0; i < size; i++) matrix.Slice((first + i) * columns + first, size).CopyTo(block.AsSpan(i * size));
        return block;
    }

    /// <summary>The eigenvalues by falling real part, or NaN if the matrix is not finite.</summary>
    public static Complex[] Eigenvalues(double[] matrix, int size)
    {
        Complex[] undefined = [.. Enumerable.Repeat(Complex.NaN, size)];
        if (!double.IsFinite(LargestSize(matrix))) return undefined;
        if (size == 1) return [matrix[0]];
        try
        {
            return ByGrowth(CreateMatrix.Dense(size, size, matrix).Evd(Symmetricity.Asymmetric).EigenValues);
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return undefined;
        }
    }

    public static Complex[] ByGrowth(IEnumerable<Complex> values)
    {
        Complex[] sorted = [.. values];
        Array.Sort(sorted, (a, b) => a.Real == b.Real ? b.Imaginary.CompareTo(a.Imaginary) : b.Real.CompareTo(a.Real));
        return sorted;
    }
}
