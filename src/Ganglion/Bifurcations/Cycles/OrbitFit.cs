using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Solvers;

namespace Ganglion.Bifurcations;

/// <summary>Turns a cycle that a simulation has found into a first guess for the collocation equations.</summary>
internal static class OrbitFit
{
    private const int MostMeshes = 8;

    /// <summary>One period of a cycle of a field with all parameters held, on a mesh fitted to a relative error.</summary>
    public static Orbit Sample(
        VectorField field, Engine engine, SimulatedCycle cycle, double tolerance, CancellationToken cancellation)
    {
        var mesh = Mesh.Uniform((int)Math.Clamp(cycle.Steps, 2 * Mesh.FewestIntervals, CollocationFamily.MostIntervals));
        for (int attempt = 1; ; attempt++)
        {
            var sampling = new Sampling(field, mesh, cycle);
            Ensemble.RunOne(engine, sampling, cancellation);
            var orbit = new Orbit(field, mesh, [.. sampling.Profile, Math.Log(cycle.Period)]);
            if (attempt == MostMeshes
                || new CollocationFamily(orbit, tolerance).Refit(orbit.Point) is not (CollocationFamily finer, _, _))
            {
                return orbit;
            }
            mesh = finer.Mesh;
        }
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
