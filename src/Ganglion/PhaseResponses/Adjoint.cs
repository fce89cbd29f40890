using Ganglion.Dynamics;

namespace Ganglion.PhaseResponses;

/// <summary>
/// The gradient of the asymptotic phase along a cycle: the periodic solution of z' = -Jᵀ z for which z·f = 1. It is carried
/// backwards in time, which is its stable direction.
/// </summary>
internal sealed class Adjoint
{
    private const int Degree = Mesh.Degree;

    private readonly Orbit orbit;
    private readonly double[] profile;

    /// <summary>At each node, the adjoint times the derivative of the rates by the orbit's free parameter.</summary>
    private readonly double[] sensitivity;

    /// <param name="orbit">A stable cycle of a field with one free parameter.</param>
    public Adjoint(Orbit orbit)
    {
        this.orbit = orbit;
        var (variations, size, nodes) = (new VariationalEquations(orbit), orbit.Size, orbit.Mesh.Nodes);
        double[][] steps = [.. Enumerable.Range(0, nodes - 1).Select(node => Dense.Transposed(
            variations.Across(node / Degree, (double)(node % Degree) / Degree, (node % Degree + 1.0) / Degree), size))];
        (profile, sensitivity) = (new double[nodes * size], new double[nodes]);
        var value = AtEnd(steps);
        for (int node = nodes - 1; node >= 0; node--)
        {
            if (node < nodes - 1) value = Apply(steps[node], value);
            value.CopyTo(profile, node * size);
            var (rates, jacobian) = orbit.Field.Evaluate([.. orbit.Node(node), orbit.Point[^1]]);
            sensitivity[node] = value.Select((z, i) => z * jacobian[i * (size + 1) + size]).Sum();
            Error += orbit.Mesh.Quadrature[node] * Math.Abs(Dense.Dot(value, rates) - 1);
        }
    }

    /// <summary>The mean departure of z·f from one. Nothing holds it there but the accuracy of the solution.</summary>
    public double Error { get; }

    /// <summary>The advance in time for a unit step in each state, in the model's units.</summary>
    public ImmutableArray<double> At(double phase) => [.. orbit.Field.Scaled(orbit.Mesh.Interpolate(profile, phase, orbit.Size))];

    /// <summary>The advance in time for a unit of the parameter that lasts a unit of time.</summary>
    public double Sensitivity(double phase) => orbit.Mesh.Interpolate(sensitivity, phase, size: 1)[0];

    /// <summary>The advance in cycles for a unit of the parameter that lasts from one phase to a later one.</summary>
    public double Advance(double from, double to) =>
        orbit.Mesh.Integral(sensitivity, to) - orbit.Mesh.Integral(sensitivity, from);

    private static double[] Apply(double[] matrix, double[] vector) =>
        [.. vector.Select((_, i) => Dense.Dot(vector, matrix.AsSpan(i * vector.Length)))];

    /// <summary>Solves (Mᵀ - I) z + s f = 0 and f·z = 1, where M is the monodromy matrix; s absorbs its rounding error.</summary>
    private double[] AtEnd(double[][] steps)
    {
        int size = orbit.Size;
        var matrix = steps.Aggregate((product, step) => Dense.Product(product, step, size)).Plus(-1, Dense.Identity(size));
        var flow = orbit.RatesAt(orbit.Node(0));
        double[] bordered = [.. flow.SelectMany((rate, i) => matrix[(i * size)..((i + 1) * size)].Append(rate))];
        return Linearisation.Of(new double[size], bordered, [[.. flow, 0]])?.Tangents[0][..size] ?? flow.Times(double.NaN);
    }
}
