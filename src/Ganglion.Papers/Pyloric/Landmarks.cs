using Ganglion.Bifurcations;
using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.Papers.Pyloric;

/// <summary>The two bifurcation curves of the single cell, found by continuation.</summary>
/// <param name="Fold">Points of the fold of equilibria, by rising theta_k2.</param>
/// <param name="OrbitFold">Points of the fold of spiking orbits, by rising theta_h.</param>
/// <param name="Cornerstone">Where the two cross.</param>
/// <param name="FollowerFold">The theta_h of the fold of equilibria for the spiking follower.</param>
internal sealed record Landmarks(
    ImmutableArray<(double K2, double H)> Fold, ImmutableArray<(double K2, double H)> OrbitFold,
    (double K2, double H) Cornerstone,
    double FollowerFold)
{
    public const double FollowerK2 = -0.0106999;

    /// <summary>The part of the plane that holds the paper's three paths.</summary>
    public const double LeastK2 = -0.012, MostK2 = -0.004, LeastH = 0.0412, MostH = 0.04152;

    /// <summary>The cornerstone's theta_h, roughly. The fold of orbits moves by 1e-10 V over the error of that.</summary>
    private const double NearCornerstone = 0.041356;

    public static readonly Model Cell = ModelLibrary.Load("cornerstone");

    public static Landmarks Find(Execution execution)
    {
        // Continuation starts best from the spiking orbit itself.
        var spiking = Cell.WithPreset("spiking").With("theta_h", NearCornerstone);
        spiking = spiking.StartingFrom(Simulation.Measure(spiking, new MeasureOptions { Duration = 2 }, execution));
        var orbits = Continuation.Run(
            spiking, new(new ContinuationRange("theta_k2", -0.0107, -0.0104)) { SecondRange = new("theta_h", LeastH, MostH) },
            execution);
        double crossing = First(BifurcationKind.CycleFold, orbits);
        var curve = orbits.Branches.Where(branch => branch.Kind == BranchKind.CycleFold).SelectMany(branch => branch.Solutions)
            .Select(solution => (K2: solution.Parameter, H: solution.Parameters[1])).OrderBy(point => point.H);
        var fold = Enumerable.Range(0, 17).Select(i => double.Lerp(LeastK2, MostK2, i / 16.0)).Select(k2 => (k2, FoldAt(k2)));
        return new Landmarks([.. fold], [.. curve], (crossing, FoldAt(crossing)), FoldAt(FollowerK2));

        double FoldAt(double k2) => First(BifurcationKind.Fold, Continuation.Run(
            Cell.With("theta_k2", k2),
            new(new ContinuationRange("theta_h", 0.0411, 0.0415)) { FollowsCycles = false }, execution));
    }

    /// <summary>The region of Fig. 1A in which a point lies, from 0 for I to 3 for IV.</summary>
    public int RegionOf(double k2, double h) =>
        (h < Between(Fold, k2), k2 < Between([.. OrbitFold.Select(point => (point.H, point.K2))], h)) switch
        {
            (true, true) => 0,
            (true, false) => 1,
            (false, false) => 2,
            (false, true) => 3,
        };

    private static double Between(ImmutableArray<(double X, double Y)> curve, double x)
    {
        int next = Math.Clamp(curve.Count(point => point.X < x), 1, curve.Length - 1);
        var (before, after) = (curve[next - 1], curve[next]);
        return double.Lerp(before.Y, after.Y, (x - before.X) / (after.X - before.X));
    }

    private static double First(BifurcationKind kind, BifurcationDiagram diagram) => diagram[kind].FirstOrDefault()?.Parameter
        ?? throw new ComputationException($"No {kind} of the cornerstone neuron was found along {diagram.Ranges[0].Parameter}.");
}
