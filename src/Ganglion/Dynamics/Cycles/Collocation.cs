using System.Runtime.CompilerServices;
using static Ganglion.Dynamics.Mesh;

namespace Ganglion.Dynamics;

/// <summary>The places in an interval at which a polynomial must obey the differential equations.</summary>
internal sealed class Collocation
{
    private Collocation(double[] places, double[] weights)
    {
        (Places, Weights) = (places, weights);
        Values = Array.ConvertAll(places, Basis);

        // This difference formula is exact for polynomials of degree four.
        Slopes = Array.ConvertAll(places, x =>
            Basis(x + 0.25).Plus(-1, Basis(x - 0.25)).Times(8).Plus(-1, Basis(x + 0.5)).Plus(1, Basis(x - 0.5)).Times(1 / 3.0));
    }

    /// <summary>Of order eight and symmetric in time, so that it treats repelling and attracting stretches alike.</summary>
    public static Collocation Gauss { get; } = new(
        [0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262],
        [0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692]);

    /// <summary>Of order seven. Unlike Gauss's it damps a stiff direction over any interval, as multipliers need.</summary>
    public static Collocation Radau { get; } = new(
        [0.08858795951270394, 0.4094668644407347, 0.787659461760847, 1],
        [0.2204622111767684, 0.3881934688431719, 0.3288443199800597, 0.0625]);

    public double[] Places { get; }

    /// <summary>The weight of each place in an integral over the interval.</summary>
    public double[] Weights { get; }

    /// <summary>For each place, the weight of each node in the value there.</summary>
    public double[][] Values { get; }

    /// <summary>Likewise in the slope.</summary>
    public double[][] Slopes { get; }

    /// <summary>
    /// Writes the derivatives of one place's equations, slope - duration rates = 0, by the nodes of the interval. The first node
    /// comes last, since the others are solved for in terms of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteRows(int place, double duration, ReadOnlySpan<double> jacobian, int size, Span<double> rows)
    {
        int columns = rows.Length / size, stride = jacobian.Length / size;
        for (int node = 0; node <= Degree; node++)
        {
            double factor = -duration * Values[place][node], slope = Slopes[place][node];
            for (int i = 0, first = (node + Degree) % (Degree + 1) * size; i < size; i++)
            {
                var block = rows.Slice(i * columns + first, size);
                for (int k = 0; k < block.Length; k++) block[k] = factor * jacobian[i * stride + k];
                block[i] += slope;
            }
        }
    }
}
