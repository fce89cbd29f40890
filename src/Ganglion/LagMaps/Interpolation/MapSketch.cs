using System.Numerics;
using Ganglion.Ensembles;
using Ganglion.Models;

namespace Ganglion.LagMaps;

/// <summary>
/// A first look at the flow of two lags, for a small part of a map's work. It finds no rhythm and confirms nothing.
/// </summary>
internal static class MapSketch
{
    private const int Sites = 144, Cycles = 3, MostSteps = 400;

    /// <summary>
    /// From each of some starts, its first cycles by simulation, then on along the interpolated map where that is known.
    /// </summary>
    public static List<double[][]> Paths(Model model, SolverSettings solver, LagWindow window, Execution execution)
    {
        var network = new Network(model, solver, execution);
        var sites = StartLayout.Spiral(window, Sites);
        BurstTrial[] trials =
            [.. network.Protocol.At(sites, execution).Select(origin => new BurstTrial(network, origin, Cycles))];
        Ensemble.Run(network.Engine, trials, execution);

        var lags = new double[network.Dimension];
        var samples = new List<LagSample>();
        foreach (var log in trials.Select(trial => trial.Log))
        {
            if (log.TryLags(0, 1, lags) && log.Step(1, lags) is var (from, to))
            {
                samples.Add(new LagSample(LagField.Point(from), LagField.Point(to) - LagField.Point(from)));
            }
        }
        if (samples.Count == 0) return [];
        var field = new LagField(samples, window, Sites);
        return samples.ConvertAll(sample => Carry(field, sample));
    }

    private static double[][] Carry(LagField field, LagSample first)
    {
        List<double[]> path = [field.Lags(first.At)];
        var (point, change) = first;
        for (int step = 0; step < MostSteps && change.LengthSquared() > 1e-10f; step++)
        {
            point += change;
            path.Add(field.Lags(point));
            change = field.At(point).AsVector2();
        }
        return LagSeries.Outline([.. path.Select(lags => Torus.Wrap(lags))]);
    }
}
