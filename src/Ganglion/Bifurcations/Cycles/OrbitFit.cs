using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Solvers;

namespace Ganglion.Bifurcations;

/// <summary>Turns a cycle that a simulation has found into a solution of the collocation equations.</summary>
internal static class OrbitFit
{
    private const int MostMeshes = 8;

    // A weakly attracting cycle is nearly singular, so a full step could overshoot to the equilibrium within it.
    private static readonly Newton Damped = new(Tolerance: 1e-7, MostIterations: 14) { LongestStep = 0.1 };

    /// <summary>One period of a cycle of a field with all parameters held, on a mesh fitted to a relative error.</summary>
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
        var result = new CycleFamily(sampled, tolerance).Solve(Damped, sampled.Point);
        var orbit = sampled with { Point = result.Point };
        return result.HasConverged && orbit.Amplitude > sampled.Amplitude / 2 ? orbit : null;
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
