using System.Numerics;
using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Statistics;
using MathNet.Numerics.LinearAlgebra;
using Numbers = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Ganglion.LagMaps;

/// <summary>
/// Newton's method on the return map, by true simulation. Its unknowns are shifts in time of each cell but the first, along the
/// network's own trajectory. Once it converges it starts again from where that simulation ended, until the answer stays the
/// same, so that whatever else the state remembers has died away.
/// </summary>
internal sealed class FixedPointSearch
{
    private const double LongestStep = 0.02, FarthestShift = 0.15, Precision = 1e-4;
    private const int MostIterations = 16;

    /// <summary>One cycle to forget the shift, and two whose lags are compared.</summary>
    private const int Cycles = 3;

    private readonly Network network;
    private TimedState origin;
    private Numbers shift;
    private double[]? lastRoot;
    private FixedPoint? result;

    private FixedPointSearch(Network network, TimedState origin) =>
        (this.network, this.origin, shift) = (network, origin, Numbers.Build.Dense(network.Dimension));

    private int Dimension => network.Dimension;

    /// <summary>
    /// The shift for central differences, in periods: well above the solver's error, and well below a spike's width.
    /// </summary>
    private double Nudge =>
        network.FineEngine.IsAdaptive ? Math.Clamp(0.25 * Math.Sqrt(network.FineEngine.Tolerance), 1e-4, 2e-3) : 1e-3;

    /// <summary>
    /// The fixed point near each of some states, or null where none was found. All are searched for side by side.
    /// </summary>
    public static FixedPoint?[] Near(Network network, IEnumerable<TimedState> seeds, Execution execution)
    {
        FixedPointSearch[] searches = [.. seeds.Select(seed => new FixedPointSearch(network, seed))];
        var active = searches;
        for (int iteration = 0; iteration < MostIterations && active.Length > 0; iteration++)
        {
            var snapshots = Array.ConvertAll(active, search => search.Shifted());
            Ensemble.Run(network.FineEngine, snapshots, execution);
            BurstTrial[][] trials = [.. active.Zip(snapshots, (search, shifted) => search.Trials(shifted))];
            Ensemble.Run(network.FineEngine, trials.SelectMany(each => each), execution);
            active = [.. active.Where((search, index) => search.Advance(trials[index]))];
        }
        return Array.ConvertAll(searches, search => search.result);
    }

    /// <summary>A lag that is zero by symmetry would otherwise read 0 or 1 by the solver's rounding.</summary>
    public static double Tidy(double lag) => Circular.Distance(lag, 0) < Precision ? 0 : lag;

    /// <summary>Each cell's state for the present shifts, and then for each shift nudged up and down.</summary>
    private Snapshots Shifted()
    {
        double lead = Math.Max(0, shift.Maximum()) + 2 * Nudge;
        var delays = new double[(2 * Dimension + 1) * network.Cells];
        for (int index = 0; index < delays.Length; index++)
        {
            var (variant, cell) = Math.DivRem(index, network.Cells);
            double nudge = variant == 2 * cell - 1 ? Nudge : variant == 2 * cell ? -Nudge : 0;
            delays[index] = network.Period * (cell == 0 ? lead : lead - shift[cell - 1] - nudge);
        }
        return new Snapshots(origin, delays, 1.01 * delays.Max());
    }

    private BurstTrial[] Trials(Snapshots shifted) =>
        [.. shifted.States.Chunk(network.Cells)
            .Select(states => new BurstTrial(network, origin with { State = network.Parts.Compose(states) }, Cycles))];

    /// <summary>Takes one step. False when the search is over.</summary>
    private bool Advance(BurstTrial[] trials)
    {
        var expected = new double[Dimension];
        if (!trials[0].Log.TryLags(0, 1, expected)) return false;
        // A burst just before the first cell's is taken as early and not as late, so that the run is long enough to see two.
        expected = Array.ConvertAll(expected, lag => Circular.Wrap(lag + 0.2) - 0.2);
        var steps = Array.ConvertAll(trials, trial => trial.Log.Step(1, expected));
        if (steps.Any(step => step is null)) return false;

        var (lags, before, after) =
            (Numbers.Build.Dense(steps[0]!.Value.From), Slopes(step => step.From), Slopes(step => step.To));
        var residual = Numbers.Build.Dense(steps[0]!.Value.To) - lags;
        var correction = Dense.SolveNormal(before - after, residual.ToColumnMatrix(), ridge: 2e-4).Column(0);
        var remaining = before * correction;
        bool isAtNoise = residual.InfinityNorm() < 2 * network.FineEngine.Tolerance && remaining.InfinityNorm() < 10 * Precision;
        if (!isAtNoise && (remaining.InfinityNorm() > Precision || residual.InfinityNorm() > Precision))
        {
            shift += correction * Newton.Damping(correction.InfinityNorm(), LongestStep);
            return shift.InfinityNorm() < FarthestShift;
        }

        double[] root = Torus.Wrap((lags + remaining).ToArray());
        if (lastRoot is not null && Torus.Distance(root, lastRoot) < 5 * Precision)
        {
            var jacobian = Dense.SolveNormal(before.Transpose(), after.Transpose(), ridge: 2e-3).Transpose();
            result = Describe(root, jacobian, trials[0]);
            return false;
        }
        (lastRoot, origin, shift) = (root, trials[0].End, 0 * shift);
        return true;

        Matrix<double> Slopes(Func<(double[] From, double[] To), double[]> part) => Matrix<double>.Build.Dense(
            Dimension, Dimension, (lag, by) =>
                (part(steps[2 * by + 1]!.Value)[lag] - part(steps[2 * by + 2]!.Value)[lag]) / (2 * Nudge));
    }

    private static FixedPoint Describe(double[] root, Matrix<double> jacobian, BurstTrial trial)
    {
        var multipliers = jacobian.Evd(Symmetricity.Asymmetric).EigenValues.OrderByDescending(Complex.Abs);
        return new FixedPoint([.. root.Select(Tidy)], [.. multipliers], trial.Log.MeanPeriod(0, 1))
        {
            Jacobian = jacobian.ToArray(),
            At = trial.End,
            Durations = trial.Log.Durations,
        };
    }
}
