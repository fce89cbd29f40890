using Ganglion.Ensembles;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>
/// Shows whether floats keep a circuit's timing. Good slopes do not prove that: a slow passage through a Hopf point, as in an
/// elliptic burster, ends early if the spiral shrinks to the rounding of its centre.
/// </summary>
internal static class SinglePrecisionCheck
{
    private const int Starts = 4, Cycles = 3;

    // In periods. The solver's own error over those cycles is usually below twenty tolerances.
    private const double AllowedTolerances = 100;

    /// <summary>Whether a few starts burst at the same times on an engine as on the fine one. One may lie on a border.</summary>
    public static bool Agrees(Network network, Engine engine, Execution execution)
    {
        var origins = network.Protocol.At(StartLayout.Random(LagWindow.Whole(network.Dimension), Starts, seed: 0), execution);
        double allowed = AllowedTolerances * engine.Tolerance * network.Period;
        return Run(engine).Zip(Run(network.FineEngine), KeepTime).Count(agrees => agrees) >= Starts - 1;

        BurstTrial[] Run(Engine on)
        {
            var trials = Array.ConvertAll(origins, origin => new BurstTrial(network, origin, Cycles));
            Ensemble.Run(on, trials, execution with { Threads = 1 });
            return trials;
        }

        bool KeepTime(BurstTrial a, BurstTrial b) => Enumerable.Range(0, network.Cells).All(cell =>
            Times(a, cell).Zip(Times(b, cell)).All(pair => Math.Abs(pair.First - pair.Second) <= allowed));
    }

    /// <summary>With the end after the onsets, a burst that one run lacks shows as a difference in time.</summary>
    private static IEnumerable<double> Times(BurstTrial trial, int cell) => trial.Log.OnsetsOf(cell).Append(trial.End.Time);
}
