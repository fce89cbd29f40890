using Ganglion.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace Ganglion.Dynamics;

/// <summary>An equilibrium beside a trajectory.</summary>
/// <param name="State">The part's states there.</param>
/// <param name="Distance">How far the trajectory is from it, in sizes of the states.</param>
/// <param name="Growth">The largest real part of an eigenvalue, or zero where that is within rounding of it.</param>
internal sealed record NearEquilibrium(double[] State, double Distance, double Growth);

/// <summary>Judges a part that hardly moves by where its rates would take it.</summary>
internal static class RestTest
{
    /// <summary>With more states, a Jacobian by differences and its eigenvalues cost more than a push.</summary>
    public const int MostStates = 250;

    private const double Nudge = 1e-5; // Central differences then err by about 1e-10, by rounding and by curvature alike.
    private const double Ridge = 1e-8, NeutralShare = 1e-9; // Just above that error.
    private const double Balanced = 1e-11; // A rate this small beside its own slopes is zero but for rounding.

    /// <summary>Corrections must halve, which shows that the equations are nearly linear between here and the root.</summary>
    private static readonly Newton Method = new(Tolerance: 1e-10, MostIterations: 12) { Divergence = _ => 0.45 };

    /// <summary>The equilibrium within a distance of the present state, if Newton's method finds one.</summary>
    public static NearEquilibrium? Find(Lane lane, Subsystem part, StateScale scale, double reach)
    {
        double[] whole = lane.State, here = Array.ConvertAll(part.Members, state => whole[state]), jacobian = [];
        int[] free = [.. Enumerable.Range(0, scale.Count).Where(i => !part.IsStepped[i])];
        int n = free.Length;
        if (n == 0) return new(here, 0, 0);

        // A conserved sum, or a line of equilibria, makes the Jacobian singular.
        var found = Solve(isSingular: false);
        if (!found.HasConverged) found = Solve(isSingular: true);
        if (!found.HasConverged || lane.JumpsAt(Whole(found.Point))) return null;
        var eigenvalues = Dense.Eigenvalues(jacobian, n);
        double growth = eigenvalues[0].Real, fastest = eigenvalues.Max(value => value.Magnitude);
        if (double.IsNaN(growth)) return null;
        double[] root = Whole(found.Point);
        return new(
            Array.ConvertAll(part.Members, state => root[state]), Dense.LargestSize(found.Point),
            Math.Abs(growth) <= NeutralShare * fastest ? 0 : growth);

        NewtonResult Solve(bool isSingular) =>
            Method.Solve(new double[n], shift => Linearise(shift, isSingular), (_, step) => Dense.LargestSize(step));

        double[] Whole(double[] shift)
        {
            double[] state = [.. whole];
            for (int k = 0; k < n; k++) state[part.Members[free[k]]] += shift[k] * scale.Sizes[free[k]];
            return state;
        }

        double[] Rates(double[] shift)
        {
            double[] rates = lane.RatesAt(Whole(shift));
            return Array.ConvertAll(free, i => rates[part.Members[i]] / scale.Sizes[i]);
        }

        Linearisation? Linearise(double[] shift, bool isSingular)
        {
            if (Dense.LargestSize(shift) > reach) return null;
            jacobian = new double[n * n];
            double[] rates = Rates(shift);
            for (int k = 0; k < n; k++)
            {
                double[] up = Rates(shift.Plus(Nudge, Dense.Unit(n, k))), down = Rates(shift.Plus(-Nudge, Dense.Unit(n, k)));

                // At the edge of a function's domain only one side can be read.
                for (int i = 0; i < n; i++)
                {
                    jacobian[i * n + k] = double.IsFinite(up[i] - down[i]) ? (up[i] - down[i]) / (2 * Nudge)
                        : (double.IsFinite(up[i]) ? up[i] - rates[i] : rates[i] - down[i]) / Nudge;
                }
            }

            return (isSingular ? LeastCorrection(jacobian, rates) : Correction(jacobian, rates)) is { } step
                ? new(step, [])
                : null;
        }
    }

    private static double[]? Correction(double[] jacobian, double[] rates)
    {
        int n = rates.Length;
        var system = new double[n * (n + 1)];
        for (int i = 0; i < n; i++)
        {
            jacobian.AsSpan(i * n, n).CopyTo(system.AsSpan(i * (n + 1)));
            system[i * (n + 1) + n] = -rates[i];
        }

        return Dense.SolveScaled(system, n, n + 1)?[0];
    }

    /// <summary>The shortest correction, or null if some rate is left that no correction removes.</summary>
    private static double[]? LeastCorrection(double[] jacobian, double[] rates)
    {
        int n = rates.Length;
        double[] sizes = [.. Enumerable.Range(0, n).Select(i => Dense.LargestSize(jacobian.AsSpan(i * n, n)) + Dense.Tiny)];
        var slopes = CreateMatrix.Dense(n, n, (i, k) => jacobian[i * n + k] / sizes[i]);
        var wanted = CreateMatrix.Dense(n, 1, (i, _) => -rates[i] / sizes[i]);
        if (!double.IsFinite(slopes.InfinityNorm() + wanted.InfinityNorm())) return null;
        var step = Dense.LeastSquares(slopes, wanted, Ridge);
        return (slopes * step - wanted).InfinityNorm() < Balanced + 1e-3 * wanted.InfinityNorm()
            ? step.Column(0).ToArray()
            : null;
    }
}
