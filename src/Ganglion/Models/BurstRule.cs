namespace Ganglion.Models;

/// <summary>
/// How bursts are recognised: by a level, or by spikes and a gap. With a level, a spike threshold only counts spikes.
/// </summary>
public sealed record BurstRule
{
    /// <summary>A burst is the time spent above this level.</summary>
    public double? BurstThreshold { get; init; }

    /// <summary>A spike is a rise through this level and the fall that follows.</summary>
    public double? SpikeThreshold { get; init; }

    /// <summary>A longer pause between spikes ends a burst.</summary>
    public double? BurstGap { get; init; }

    /// <summary>The fewest spikes that make a burst.</summary>
    public int? MinSpikes { get; init; }
}
