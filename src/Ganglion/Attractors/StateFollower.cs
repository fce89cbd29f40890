using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.Attractors;

/// <summary>A circuit's state, and the time on its clock.</summary>
internal sealed record TimedState(double[] State, double Time);

/// <summary>Follows many states of one model to their attractors, side by side.</summary>
/// <param name="model">The model.</param>
/// <param name="solver">How to solve it.</param>
/// <param name="spikesAreBursts">Whether spikes give the lags on an attractor where no cell bursts.</param>
/// <param name="varied">The parameters that each start sets.</param>
internal sealed class StateFollower(Model model, SolverSettings solver, bool spikesAreBursts, params string[] varied)
{
    /// <summary>Finer than attractors are told apart.</summary>
    private const double Precision = 5e-4;

    public RhythmMeter Meter { get; } = new(model, new MeasureOptions { Solver = solver, Precision = Precision }, varied);

    /// <summary>Whether an unstable cycle beside a start is solved for and reported, and not left.</summary>
    public bool KeepsUnstable { get; init; }

    /// <summary>Where each start ends; null where the solver failed.</summary>
    /// <param name="starts">The starts.</param>
    /// <param name="effort">The share of the judge's usual work that each may take.</param>
    /// <param name="execution">Threads and cancellation.</param>
    /// <param name="parameters">The varied parameters of each start, by its number.</param>
    public Signature?[] Follow(
        IReadOnlyList<TimedState> starts, double effort, Execution execution, Func<int, double[]>? parameters = null)
    {
        var ends = new Signature?[starts.Count];
        var trials = starts.Select((start, index) => new RhythmTrial(Meter, parameters?.Invoke(index) ?? [], measurement =>
            ends[index] = measurement.Attractor is null ? null : new Signature(measurement, spikesAreBursts))
        {
            InitialState = start.State,
            StartTime = start.Time,
            Options = Meter.Options with { Effort = effort },
            KeepsUnstable = KeepsUnstable,
        });
        if (starts.Count > 0) Ensemble.Run(Meter.Engine, trials, execution);
        return ends;
    }
}
