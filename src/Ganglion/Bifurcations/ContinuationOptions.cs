namespace Ganglion.Bifurcations;

/// <summary>What to follow.</summary>
/// <param name="Range">The parameter along which equilibria and cycles are followed.</param>
public sealed record ContinuationOptions(ContinuationRange Range)
{
    /// <summary>A second parameter. With it, the bifurcations themselves are followed as curves.</summary>
    public ContinuationRange? SecondRange { get; init; }

    /// <summary>States to hold at their initial values, which leaves a fast subsystem.</summary>
    public IReadOnlyList<string> Frozen { get; init; } = [];

    /// <summary>Whether periodic orbits are followed too. Equilibria alone take far less time.</summary>
    public bool FollowsCycles { get; init; } = true;

    /// <summary>Values of the first parameter at which every branch gets a solution, and new ones are sought.</summary>
    public IReadOnlyList<double> At { get; init; } = [];

    /// <summary>The time at which forcing and stimuli are held. By default it is the start, and stimuli are left out.</summary>
    public double? Time { get; init; }

    /// <summary>The error allowed on a periodic orbit, relative to its size. Periods and parameters are far more exact.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>Multiplies the steps and the arithmetic that a branch may take before it is given up.</summary>
    public double Effort { get; init; } = 1;
}
