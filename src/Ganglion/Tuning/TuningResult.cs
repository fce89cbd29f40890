using Ganglion.Models;
using Ganglion.Rhythms;

namespace Ganglion.Tuning;

/// <summary>How near one target the answer came.</summary>
/// <param name="Target">The target, with its full name and the tolerance in force.</param>
/// <param name="Achieved">The measured value; null where it is undefined, and for a regime.</param>
/// <param name="Regime">The regime of the target's cell.</param>
/// <param name="Miss">The achieved value less the wanted one; for a phase, the short way round.</param>
/// <param name="Met">Whether the cell has the right kind of activity and the miss is within the tolerance.</param>
public sealed record TargetResult(Target Target, double? Achieved, Regime Regime, double? Miss, bool Met);

/// <summary>The parameters that meet the targets, or else the closest that were found.</summary>
/// <param name="Parameters">Each free parameter and its value, in the order given.</param>
/// <param name="Targets">What a fresh simulation at a tighter tolerance achieved.</param>
/// <param name="Measurement">That simulation. It holds the targets' cells and those that act on them.</param>
/// <param name="Simulations">The number of candidates tried.</param>
public sealed record TuningResult(
    ImmutableArray<KeyValuePair<string, double>> Parameters, ImmutableArray<TargetResult> Targets,
    Measurement Measurement, int Simulations)
{
    /// <summary>Whether every target is met.</summary>
    public bool Met => Targets.All(target => target.Met);

    /// <summary>Why the search ended without meeting the targets.</summary>
    public string? Shortfall { get; internal init; }

    /// <summary>The solver settings of the confirming simulation.</summary>
    public SolverSettings Solver { get; internal init; } = new();

    /// <summary>The part of the tuned model that the confirming simulation ran.</summary>
    internal Model Confirmed { get; init; } = null!;

    /// <summary>A model with these parameters.</summary>
    public Model ApplyTo(Model model) =>
        Parameters.Aggregate(model, (tuned, parameter) => tuned.With(parameter.Key, parameter.Value));
}
