using System.Numerics;
using Ganglion.Bifurcations;
using Ganglion.Dynamics;

namespace Ganglion.PhaseResponses;

/// <summary>
/// The gradient of the asymptotic phase along a cycle: the periodic solution of z' = -Jᵀ z for which z·f = 1. It is carried
/// backwards in time, which is its stable direction, and across each jump by the transposed saltation matrix.
/// </summary>
internal sealed class Adjoint
{
    private const int Degree = Mesh.Degree;
    private const int MostStatesOfCell = 8; // Radau's method costs as the cube of the states.
    private const double Tolerance = 1e-6; // Of the orbit. Shooting takes steps that are far more exact.
    private const double MostError = 0.01; // Beyond this, the adjoint would visibly disagree with the pulses.
    private const double Neutral = 1e-7; // An exponent so near zero belongs to a part that the rest does not hold in step.

    private readonly double[] profile;

    /// <summary>At each node, the adjoint times the derivative of the rates by the orbit's free parameter.</summary>
    private readonly double[] sensitivity;

    /// <param name="orbit">A stable cycle of a field with one free parameter.</param>
    /// <param name="monodromy">The matrix that carries a displacement once round.</param>
    /// <param name="exponents">The logarithms of its multipliers.</param>
    /// <param name="across">The matrix that carries a displacement from a node to the next.</param>
    /// <param name="rates">The rates at a node, and their derivatives by the parameter.</param>
    private Adjoint(
        Orbit orbit, double[] monodromy, Complex[] exponents, Func<int, double[]> across,
        Func<int, (double[] Flow, double[] Forcing)> rates)
    {
        var (size, nodes) = (orbit.Size, orbit.Mesh.Nodes);
        (Orbit, profile, sensitivity) = (orbit, new double[nodes * size], new double[nodes]);
        Decay = Math.Exp(exponents.Select(value => value.Real).Where(real => real < -Neutral).Append(double.MinValue).Max());
        var value = AtEnd(monodromy, rates(0).Flow);
        for (int node = nodes - 1; node >= 0; node--)
        {
            if (node < nodes - 1) value = Back(across(node), value);
            value.CopyTo(profile, node * size);
            var (flow, forcing) = rates(node);
            sensitivity[node] = Dense.Dot(value, forcing);
            Error += orbit.Mesh.Quadrature[node] * Math.Abs(Dense.Dot(value, flow) - 1);
        }
    }

    public Orbit Orbit { get; }

    /// <summary>The mean departure of z·f from one. Nothing holds it there but the accuracy of the solution.</summary>
    public double Error { get; }

    /// <summary>The factor by which the slowest displacement that dies away shrinks in a period.</summary>
    public double Decay { get; }

    /// <summary>The adjoint of a cycle of a field with one free parameter; null if it fails its check.</summary>
    /// <param name="sampled">The cycle. Its mesh need not resolve any jump.</param>
    public static Adjoint? Of(Orbit sampled)
    {
        bool suitsRadau = sampled.Field.IsSmooth && sampled.Size is > 1 and <= CollocationFamily.MostStates;
        Func<Orbit, Adjoint?>[] methods =
            !suitsRadau ? [ByFlow] : sampled.Size <= MostStatesOfCell ? [ByRadau, ByFlow] : [ByFlow, ByRadau];
        return methods.Select(method => method(sampled)).FirstOrDefault(adjoint => adjoint?.Error < MostError);
    }

    /// <summary>The advance in time for a unit step in each state, in the model's units.</summary>
    public ImmutableArray<double> At(double phase) => [.. Orbit.Field.Scaled(Orbit.Mesh.Interpolate(profile, phase, Orbit.Size))];

    /// <summary>The advance in time for a unit of the parameter that lasts a unit of time.</summary>
    public double Sensitivity(double phase) => Orbit.Mesh.Interpolate(sensitivity, phase, size: 1)[0];

    /// <summary>The advance in cycles for a unit of the parameter that lasts from one phase to a later one.</summary>
    public double Advance(double from, double to) =>
        Orbit.Mesh.Integral(sensitivity, to) - Orbit.Mesh.Integral(sensitivity, from);

    /// <summary>For a smooth cycle, however stiff.</summary>
    private static Adjoint ByRadau(Orbit orbit)
    {
        var (variations, size) = (new VariationalEquations(orbit), orbit.Size);
        double[][] steps = [.. Enumerable.Range(0, orbit.Mesh.Nodes - 1).Select(node =>
            variations.Across(node / Degree, (double)(node % Degree) / Degree, (node % Degree + 1.0) / Degree))];
        var monodromy = steps.Aggregate((product, step) => Dense.Product(step, product, size));
        return new(orbit, monodromy, Floquet.Exponents([orbit.RatesAt(orbit.Node(0))], _ => monodromy), node =>
            steps[node], node =>
        {
            var (rates, jacobian) = orbit.Field.Evaluate([.. orbit.Node(node), orbit.Point[^1]]);
            return (rates, [.. rates.Select((_, i) => jacobian[i * (size + 1) + size])]);
        });
    }

    /// <summary>For a network, or a cycle with corners and jumps. Its own period starts clear of any jump.</summary>
    private static Adjoint? ByFlow(Orbit sampled)
    {
        var (field, size, globals) = (sampled.Field, sampled.Size, sampled.Point[sampled.PeriodIndex..]);
        var flow = ShootingFamily.FlowOf(field, globals, Tolerance, hasTransfer: true);
        List<Leg> first = [], rest = [], around = [];
        if (!flow.From(sampled.Node(0)).Run(sampled.Period, first)) return null;
        var trial = new Passage(field, first, globals);
        double lead = trial.PhaseOf(trial.Cuts()[0]) * sampled.Period;

        // From the onset to a clear place, and from there once round, with a stop at the onset's time.
        if (!flow.From(sampled.Node(0)).Run(lead)) return null;
        if (!flow.From(flow.State).Run(sampled.Period - lead, rest) || !flow.Run(lead, around)) return null;
        double[] monodromy = Dense.Block(flow.Transfer, size + 1, 0, size), start = flow.From(rest[0].Nodes[0]).Rates;
        List<Leg> legs = [.. rest, .. around];
        var shifted = new Adjoint(
            new Passage(field, legs, globals).Orbit, monodromy, Floquet.Exponents([start], _ => monodromy),
            node => Dense.Block(flow.Across(legs[node / Degree], node % Degree), size + 1, 0, size), node =>
            {
                var leg = legs[Math.Min(node / Degree, legs.Count - 1)];
                flow.From(node / Degree < legs.Count ? leg.Nodes[node % Degree] : leg.Nodes[^1], leg.Modes);
                return (flow.Rates, flow.Forcing());
            });
        return new Adjoint(shifted, new Passage(field, [.. around, .. rest], globals).Orbit, rest.Count * Degree);
    }

    /// <summary>The same adjoint on the same intervals, beginning at another node.</summary>
    private Adjoint(Adjoint other, Orbit orbit, int node)
    {
        (Orbit, Error, Decay) = (orbit, other.Error, other.Decay);
        double[] Rotated(double[] values, int size) => [.. values[(node * size)..], .. values[size..((node + 1) * size)]];
        (profile, sensitivity) = (Rotated(other.profile, orbit.Size), Rotated(other.sensitivity, 1));
    }

    private static double[] Back(double[] matrix, double[] vector)
    {
        var earlier = new double[vector.Length];
        for (int i = 0; i < vector.Length; i++) Dense.AddScaled(earlier, vector[i], matrix.AsSpan(i * vector.Length));
        return earlier;
    }

    /// <summary>Solves (Mᵀ - I) z + s f = 0 and f·z = 1, where M is the monodromy matrix; s absorbs its rounding error.</summary>
    private static double[] AtEnd(double[] monodromy, double[] flow)
    {
        int size = flow.Length;
        var matrix = Dense.Transposed(monodromy, size).Plus(-1, Dense.Identity(size));
        double[] bordered = [.. flow.SelectMany((rate, i) => matrix[(i * size)..((i + 1) * size)].Append(rate))];
        return Linearisation.Of(new double[size], bordered, [[.. flow, 0]])?.Tangents[0][..size] ?? flow.Times(double.NaN);
    }
}
