using System.Numerics;
using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>Smooth periodic orbits on one mesh, which suits stiffness and canards. A point is that of an orbit.</summary>
internal sealed class CollocationFamily : CycleFamily
{
    public const int MostStates = 48, MostIntervals = 6000; // The work goes as the intervals times the cube of the states.
    private const double Coarsest = 1.35, LeastNeeded = 0.8; // A mesh is kept until it is this coarse, or needlessly fine.
    private const double Rounding = 1e-6; // A demand that is whole but for rounding error needs no further interval.
    private const double SymmetryPrice = 1.12; // A mesh of like parts is used if it needs no more intervals than this share.

    /// <summary>The numbers of like parts that are tried, those that contain others first.</summary>
    private static readonly int[] Symmetries = [6, 4, 2, 3, 5];

    private readonly double[] stateWeights;

    /// <param name="orbit">One of the orbits, around which lengths are measured.</param>
    /// <param name="tolerance">The relative error that meshes are fitted to.</param>
    public CollocationFamily(Orbit orbit, double tolerance) : this(orbit.Field, orbit.Mesh, StateWeights(orbit), tolerance) { }

    private CollocationFamily(VectorField field, Mesh mesh, double[] stateWeights, double tolerance) : base(field, tolerance)
    {
        (Mesh, this.stateWeights) = (mesh, stateWeights);
        int size = field.Size;
        Weights = [.. new double[mesh.Nodes * size], PeriodWeight, .. Enumerable.Repeat(1.0, field.Freedom)];
        for (int node = 0; node < mesh.Nodes; node++)
        {
            Dense.AddScaled(Weights.AsSpan(node * size, size), mesh.Quadrature[node], stateWeights);
        }
    }

    public Mesh Mesh { get; }

    public override double[] Weights { get; }

    public override Orbit OrbitAt(double[] point) => new(Field, Mesh, point);

    public override SolutionFamily In(VectorField other) => new CollocationFamily(other, Mesh, stateWeights, Tolerance);

    public override Linearisation? Linearise(double[] point, double[][] normals) =>
        CollocationSystem.Solve(Field, Mesh, point, normals);

    public override double[]? Response(double[] point, double[] normal, double[] kick) =>
        CollocationSystem.Solve(Field, Mesh, point, [normal], kick)?.Correction;

    public override Complex[] Exponents(double[] point) => Floquet.Exponents(OrbitAt(point));

    public override bool Shrinks(double[] point, double[] direction) => OrbitAt(point).Covariance(direction) < 0;

    /// <summary>Whether even the finest mesh would leave the error far above the tolerance.</summary>
    public override bool IsTooDetailed(double[] point) =>
        Mesh.Intervals >= MostIntervals && Mesh.Demand(point, Field.Size, Tolerance).Sum() > 2 * MostIntervals;

    public override (CycleFamily Family, double[] Point, Func<double[], double[]> Carry) Doubled(double[] point)
    {
        double[] Twice(double[] vector) => [.. vector.AsSpan(0, (Mesh.Nodes - 1) * Field.Size), .. vector];
        double[] doubled = Twice(point);
        doubled[PeriodIndex] += Math.Log(2);
        return (new CollocationFamily(Field, Mesh.Repeated(2), stateWeights, Tolerance), doubled, Twice);
    }

    public override Refitted? Refit(double[] point)
    {
        double[] demand = Mesh.Demand(point, Field.Size, Tolerance), weights = StateWeights(OrbitAt(point));
        if (!double.IsFinite(demand.Sum())) return null;

        // A mesh that lacked the orbit's symmetry in time would break a pitchfork or a doubling into false folds.
        var (parts, (part, wanted)) = Symmetries.Select(count => (count, Folded: Mesh.Folded(demand, count)))
            .FirstOrDefault(each => each.count * each.Folded.Demand.Sum() < SymmetryPrice * demand.Sum(),
                (count: 1, Folded: (Part: Mesh, Demand: demand)));
        int intervals = parts * (int)Math.Min(Math.Ceiling(wanted.Sum() - Rounding), MostIntervals / parts);
        bool suits = demand.Max() < Coarsest * Math.Max(1, demand.Sum() / intervals) && intervals > LeastNeeded * Mesh.Intervals;
        if (suits && Mesh.Repeats % parts == 0 && weights.Zip(stateWeights, AreAlike).All(alike => alike)) return null;
        var mesh = part.Equidistributed(wanted, intervals / parts).Repeated(parts);
        double[] Carry(double[] vector) => Mesh.Carry(vector, Field.Size, mesh);
        return new(new CollocationFamily(Field, mesh, weights, Tolerance), Carry(point), Carry);
    }

    private static double[] StateWeights(Orbit orbit)
    {
        var (least, greatest) = orbit.Mesh.Ranges(orbit.Point, orbit.Size);
        return [.. least.Zip(greatest, Math.MaxMagnitude).Select(WeightOf)];
    }
}
