using System.Numerics;

namespace Ganglion.Dynamics;

/// <summary>
/// The logarithms of an orbit's Floquet multipliers, without the trivial one. That one is removed exactly, by following only
/// displacements across the flow, so that it can never be mistaken for a bifurcation.
/// </summary>
internal static class Floquet
{
    private const int Sweeps = 3; // Each separates two multipliers by their ratio; those left together are of like size.
    private const int MostOnStack = 48; // States. More could overflow a thread's stack.
    private const double Separated = 1e-9; // Groups that are coupled less than this are multiplied out apart.
    private const double Underflow = 1e-300; // Keeps a multiplier that is too small for a double from giving NaN.

    public static Complex[] Exponents(Orbit orbit)
    {
        var variations = new VariationalEquations(orbit);
        if (orbit.Size == 2) return [variations.Divergence()];
        var flows = Enumerable.Range(0, orbit.Mesh.Intervals).Select(j => orbit.RatesAt(orbit.Node(j * Mesh.Degree)));
        return Exponents([.. flows], j => variations.Across(j));
    }

    /// <param name="flows">The rates at the start of each part of the orbit.</param>
    /// <param name="across">The matrix that carries a displacement over a part.</param>
    public static Complex[] Exponents(double[][] flows, Func<int, double[]> across)
    {
        int size = flows[0].Length, intervals = flows.Length;
        if (size == 1) return [];
        double[][] frames = Array.ConvertAll(flows, Frame);
        var factors = new double[intervals][];
        for (int j = 0; j < intervals; j++)
        {
            var framed = Dense.Product(frames[(j + 1) % intervals], Dense.Product(across(j), frames[j], size), size);
            factors[j] = Dense.Block(framed, size, 1, size - 1);
        }
        return Dense.ByGrowth(intervals == 1 ? OfGroup(factors, size - 1, 0, size - 1) : OfProduct(factors, size - 1));
    }

    /// <summary>The reflection that exchanges the direction of the flow with the first axis.</summary>
    private static double[] Frame(double[] flow)
    {
        var mirror = flow.Plus(Math.CopySign(Math.Sqrt(Dense.Dot(flow, flow)), flow[0]), Dense.Unit(flow.Length, 0));
        var frame = Dense.Identity(flow.Length);
        double factor = -2 / Dense.Dot(mirror, mirror);
        for (int i = 0; i < flow.Length; i++)
        {
            Dense.AddScaled(frame.AsSpan(i * flow.Length, flow.Length), factor * mirror[i], mirror);
        }
        return frame;
    }

    /// <summary>
    /// Multiplying the factors out would lose every multiplier that is far smaller than the largest. Orthogonal iteration round
    /// the orbit first separates them into groups of like size, and each group is multiplied out alone.
    /// </summary>
    private static IEnumerable<Complex> OfProduct(double[][] factors, int size)
    {
        double[] start = [], basis = Dense.Identity(size);
        var triangles = new double[factors.Length][];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            start = basis;
            for (int j = 0; j < factors.Length; j++)
            {
                (basis, triangles[j]) = Factorise(Dense.Product(factors[j], basis, size), size);
            }
        }
        var turn = Dense.Product(Dense.Transposed(start, size), basis, size);
        for (int first = 0, end = 1; end <= size; end++)
        {
            var below = Enumerable.Range(end, size - end);
            if (below.Any(row => Dense.LargestSize(turn.AsSpan(row * size, end)) > Separated)) continue;
            foreach (var exponent in OfGroup([.. triangles, turn], size, first, end - first)) yield return exponent;
            first = end;
        }
    }

    private static IEnumerable<Complex> OfGroup(double[][] factors, int size, int first, int count)
    {
        double[] product = Dense.Identity(count);
        double logarithm = 0;
        foreach (var factor in factors)
        {
            product = Dense.Product(Dense.Block(factor, size, first, count), product, count);
            double largest = Dense.LargestSize(product) + Underflow;
            for (int i = 0; i < product.Length; i++) product[i] /= largest;
            logarithm += Math.Log(largest);
        }
        return Dense.Eigenvalues(product, count)
            .Select(value => new Complex(Math.Log(value.Magnitude + Underflow) + logarithm, value.Phase));
    }

    /// <summary>An orthogonal matrix and an upper triangular one whose product is the given one.</summary>
    private static (double[] Orthogonal, double[] Triangular) Factorise(double[] matrix, int size)
    {
        Span<double> both = size <= MostOnStack ? stackalloc double[2 * size * size] : new double[2 * size * size];
        for (int i = 0; i < size; i++)
        {
            matrix.AsSpan(i * size, size).CopyTo(both[(2 * i * size)..]);
            both[(2 * i + 1) * size + i] = 1;
        }
        Dense.Triangulate(both, size, 2 * size, size);
        for (int i = 0; i < matrix.Length; i++) matrix[i] = both[(2 * (i % size) + 1) * size + i / size];
        return (matrix, Dense.Block(both, 2 * size, 0, size));
    }
}
