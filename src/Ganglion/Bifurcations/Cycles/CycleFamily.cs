using System.Numerics;
using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>Periodic orbits on one mesh. A point is that of an <see cref="Orbit"/>.</summary>
internal sealed class CycleFamily : SolutionFamily
{
    public const int MostStates = 48, MostIntervals = 6000; // The work goes as the intervals times the cube of the states.
    private const double PeriodWeight = 0.1; // A step may change the period by a larger share than it changes a state.
    private const double Coarsest = 1.35, LeastNeeded = 0.8; // A mesh is kept until it is this coarse, or needlessly fine.
    private const double Rounding = 1e-6; // A demand that is whole but for rounding error needs no further interval.
    private const double LargestExponent = 700; // Its exponential is nearly the largest double.

    private readonly double[] stateWeights;
    private readonly double tolerance;

    /// <param name="orbit">One of the orbits, around which lengths are measured.</param>
    /// <param name="tolerance">The relative error that meshes are fitted to.</param>
    public CycleFamily(Orbit orbit, double tolerance) : this(orbit.Field, orbit.Mesh, StateWeights(orbit), tolerance) { }

    private CycleFamily(VectorField field, Mesh mesh, double[] stateWeights, double tolerance) : base(field)
    {
        (Mesh, this.stateWeights, this.tolerance) = (mesh, stateWeights, tolerance);
        int size = field.Size;
        Weights = [.. new double[mesh.Nodes * size], PeriodWeight, .. Enumerable.Repeat(1.0, field.Freedom)];
        for (int node = 0; node < mesh.Nodes; node++)
        {
            Dense.AddScaled(Weights.AsSpan(node * size, size), mesh.Quadrature[node], stateWeights);
        }
    }

    public Mesh Mesh { get; }

    public override double[] Weights { get; }

    /// <summary>The orbit at a point of a branch of cycles, or of a curve of their bifurcations.</summary>
    public static Orbit OrbitOf(CurvePoint point) => ((CycleFamily)Of(point)).OrbitAt(point.Values);

    public Orbit OrbitAt(double[] point) => new(Field, Mesh, point);

    public override SolutionFamily In(VectorField other) => new CycleFamily(other, Mesh, stateWeights, tolerance);

    public override Linearisation? Linearise(double[] point, double[][] normals) =>
        CollocationSystem.Solve(Field, Mesh, point, normals);

    public override Complex[] Exponents(double[] point) => Floquet.Exponents(OrbitAt(point));

    /// <summary>Whether even the finest mesh would leave the error far above the tolerance.</summary>
    public bool IsTooDetailed(double[] point) =>
        Mesh.Intervals == MostIntervals && Mesh.Demand(point, Field.Size, tolerance).Sum() > 2 * MostIntervals;

    public override (SolutionFamily Family, Func<double[], double[]> Carry)? Refit(double[] point)
    {
        double[] demand = Mesh.Demand(point, Field.Size, tolerance), weights = StateWeights(OrbitAt(point));
        int intervals = (int)Math.Min(Math.Ceiling(demand.Sum() - Rounding), MostIntervals);
        bool suits = demand.Max() < Coarsest * Math.Max(1, demand.Sum() / intervals) && intervals > LeastNeeded * Mesh.Intervals;
        if (!double.IsFinite(demand.Sum()) || (suits && weights.Zip(stateWeights, AreAlike).All(alike => alike))) return null;
        var mesh = Mesh.Equidistributed(demand, intervals);
        return (new CycleFamily(Field, mesh, weights, tolerance), vector => Mesh.Carry(vector, Field.Size, mesh));
    }

    public override double[] Signature(double[] point)
    {
        var orbit = OrbitAt(point);
        var shape = orbit.Mean().Prepend(orbit.Amplitude).Select(Math.Asinh);
        return [.. Field.Position(point), point[orbit.PeriodIndex], .. shape];
    }

    public override Solution Describe(double[] point, Complex[] exponents, int unstableDirections)
    {
        var orbit = OrbitAt(point);
        var multipliers = Dense.ByGrowth([.. exponents, 0]).Select(Multiplier);
        return new Solution([.. Field.Parameters(point)], Field.Unscaled(point), [.. multipliers], unstableDirections)
        {
            IsCycle = true,
            Period = orbit.Period,
            Minima = Field.Unscaled(Enumerable.Range(0, Field.Size).Select(state => orbit.Extreme(state, -1))),
            Maxima = Field.Unscaled(Enumerable.Range(0, Field.Size).Select(state => orbit.Extreme(state, 1))),
        };
    }

    private static Complex Multiplier(Complex exponent)
    {
        double size = Math.Exp(Math.Min(exponent.Real, LargestExponent));
        return Math.Abs(exponent.Imaginary) == Math.PI ? -size : Complex.FromPolarCoordinates(size, exponent.Imaginary);
    }

    private static double[] StateWeights(Orbit orbit)
    {
        var (least, greatest) = orbit.Mesh.Ranges(orbit.Point, orbit.Size);
        return [.. least.Zip(greatest, Math.MaxMagnitude).Select(WeightOf)];
    }
}
