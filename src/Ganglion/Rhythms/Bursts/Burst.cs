namespace Ganglion.Rhythms;

/// <summary>One burst of one cell.</summary>
/// <param name="Onset">Its first spike, or the rise through the burst threshold.</param>
/// <param name="Offset">Its last spike, or the fall through the burst threshold.</param>
/// <param name="Spikes">The spikes in it, where spikes are counted.</param>
public readonly record struct Burst(double Onset, double Offset, int? Spikes = null)
{
    /// <summary>It may have begun before observation did, so neither its onset nor its duration counts.</summary>
    public bool CutAtStart { get; init; }

    /// <summary>It may have gone on after observation ended, so its onset counts and its duration does not.</summary>
    public bool CutAtEnd { get; init; }

    /// <summary>Whether both of its ends were seen.</summary>
    public bool IsWhole => !CutAtStart && !CutAtEnd;

    /// <summary>The time from onset to offset.</summary>
    public double Duration => Offset - Onset;
}
