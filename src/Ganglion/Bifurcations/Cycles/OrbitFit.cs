using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Solvers;

namespace Ganglion.Bifurcations;

/// <summary>Turns a cycle that a simulation has found into a solution of the collocation equations.</summary>
internal static class OrbitFit
{
    private const int MostMeshes = 8;
    private const int MostIterations = 14;

    /// <summary>One period of the simulated cycle, on a mesh that resolves it.</summary>
    /// <param name="field">The equations, with all parameters held.</param>
    /// <param name="engine">The engine that found it.</param>
    /// <param name="cycle">The cycle.</param>
    /// <param name="tolerance">The relative error to fit the mesh to.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Orbit Sample(
        VectorField field, Engine engine, SimulatedCycle cycle, double tolerance, CancellationToken cancellation)
    {
        var mesh = Mesh.Uniform((int)Math.Clamp(cycle.Steps, 2 * Mesh.FewestIntervals, CycleFamily.MostIntervals));
        for (int attempt = 1; ; attempt++)
        {
            var sampling = new Sampling(field, mesh, cycle);
            Ensemble.RunOne(engine, sampling, cancellation);
            var orbit = new Orbit(field, mesh, [.. sampling.Profile, Math.Log(cycle.Period)]);
            if (attempt == MostMeshes || new CycleFamily(orbit, tolerance).Refit(orbit.Point) is not (CycleFamily finer, _))
            {
                return orbit;
            }
            mesh = finer.Mesh;
        }
    }

    /// <summary>Newton's method on an orbit whose parameters are held. Null if it fails, or finds a different orbit.</summary>
    public static Orbit? Polish(Orbit sampled, double tolerance)
    {
        var family = new CycleFamily(sampled, tolerance);
        double[] point = sampled.Point;
        for (int iteration = 0; iteration < MostIterations
            && family.Linearise(point, []) is { Correction: var step }; iteration++)
        {
            double size = family.Length(step);
            point = point.Plus(Math.Min(1, 0.1 / size), step);
            var orbit = family.OrbitAt(point);
            if (size < 1e-7) return orbit.Amplitude > sampled.Amplitude / 2 ? orbit : null;
        }
        return null;
    }

    private sealed class Sampling(VectorField field, Mesh mesh, SimulatedCycle cycle) : Trial
    {
        private int node;

        public double[] Profile { get; } = new double[mesh.Nodes * field.Size];

        public override double[] Parameters => cycle.Parameters;

        public override void Start(Lane lane) =>
            (lane.State, lane.Time, lane.SampleAt, lane.StopAt) = (cycle.State, 0, 0, cycle.Period);

        public override void Sampled(Lane lane)
        {
            for (int i = 0; i < field.Size; i++) Profile[node * field.Size + i] = lane[i] / field.Scales[i];
            if (++node < mesh.Nodes) lane.SampleAt = mesh.PhaseOf(node) * cycle.Period;
        }

        public override void Ended(Outcome outcome) { }
    }
}
