using Ganglion.Bifurcations;
using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.Papers.Pyloric;

/// <summary>The two bifurcation curves of the single cell, found by continuation.</summary>
/// <param name="Fold">Points of the fold of equilibria, by rising theta_k2.</param>
/// <param name="SpikingFold">The theta_k2 of the fold of spiking orbits, which hardly depends on theta_h.</param>
/// <param name="Cornerstone">The theta_h at which the two cross.</param>
/// <param name="FollowerFold">The theta_h of the fold of equilibria for the spiking follower.</param>
internal sealed record Landmarks(
    ImmutableArray<(double K2, double H)> Fold, double SpikingFold, double Cornerstone, double FollowerFold)
{
    public const double FollowerK2 = -0.0106999;

    public static readonly Model Cell = ModelLibrary.Load("cornerstone");

    public static Landmarks Find(Execution execution)
    {
        // Continuation starts best from the spiking orbit itself.
        var spiking = Cell.WithPreset("spiking").With("theta_h", 0.041356);
        spiking = spiking.StartingFrom(Simulation.Measure(spiking, new MeasureOptions { Duration = 2 }, execution));
        double spikingFold = First(BifurcationKind.CycleFold, spiking,
            new(new ContinuationRange("theta_k2", -0.0107, -0.0104)), execution);
        var fold = Enumerable.Range(0, 9).Select(i => -0.012 + 0.001 * i).Select(k2 => (k2, FoldAt(k2)));
        return new Landmarks([.. fold], spikingFold, FoldAt(spikingFold), FoldAt(FollowerK2));

        double FoldAt(double k2) => First(
            BifurcationKind.Fold, Cell.With("theta_k2", k2),
            new(new ContinuationRange("theta_h", 0.0411, 0.0415)) { FollowsCycles = false }, execution);
    }

    /// <summary>The theta_h of the fold of equilibria, between the computed points.</summary>
    public double FoldAt(double k2)
    {
        int next = Math.Clamp(Fold.Count(point => point.K2 < k2), 1, Fold.Length - 1);
        var (before, after) = (Fold[next - 1], Fold[next]);
        return before.H + (after.H - before.H) * (k2 - before.K2) / (after.K2 - before.K2);
    }

    private static double First(BifurcationKind kind, Model model, ContinuationOptions options, Execution execution) =>
        Continuation.Run(model, options, execution)[kind].FirstOrDefault()?.Parameter
        ?? throw new ComputationException($"No {kind} of the cornerstone neuron was found along {options.Range.Parameter}.");
}
