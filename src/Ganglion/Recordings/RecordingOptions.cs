using Ganglion.Models;

namespace Ganglion.Recordings;

/// <summary>Where the electrode was.</summary>
public enum SignalKind
{
    /// <summary>In a cell: spikes point up, and may ride on a slow wave.</summary>
    Intracellular,

    /// <summary>On a nerve or muscle: spikes of either sign, perhaps of several units, leave a level baseline.</summary>
    Extracellular,
}

/// <summary>How a recording is measured. Times are in its unit. Whatever is null is inferred from the signals.</summary>
public sealed record RecordingOptions
{
    /// <summary>The burst rule, as for a model. Its gap also joins the marked bursts of a table.</summary>
    public BurstRule Rule { get; init; } = new();

    /// <summary>The channels to measure; by default all but currents.</summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>Names for the cells that are found in each preparation, in order.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>The cell in whose cycle phases are measured: its name, or a label of its row in a table.</summary>
    public string? Reference { get; init; }

    /// <summary>The start of the part to measure.</summary>
    public double From { get; init; } = double.NegativeInfinity;

    /// <summary>The end of the part to measure.</summary>
    public double To { get; init; } = double.PositiveInfinity;

    /// <summary>What kind of signal the traces are.</summary>
    public SignalKind? Signal { get; init; }

    /// <summary>The least heights of spikes. Several for one channel divide its spikes into units.</summary>
    public IReadOnlyList<SpikeHeight> Heights { get; init; } = [];

    /// <summary>Of two peaks closer than this, only the taller is a spike.</summary>
    public double? Refractory { get; init; }

    /// <summary>
    /// Whether to look for several units among the spikes of one channel; by default only on extracellular traces.
    /// </summary>
    public bool? SeparateUnits { get; init; }

    /// <summary>Takes sweeps as one continuous recording. Otherwise no cycle spans two of them.</summary>
    public bool JoinSweeps { get; init; }

    /// <summary>Takes a table's bursts exactly as marked. Otherwise the fragments of one burst are joined.</summary>
    public bool KeepFragments { get; init; }

    /// <summary>The seed of the bootstrap.</summary>
    public long Seed { get; init; } = 1;
}

/// <summary>How far a peak must stand out to be a spike: from the baseline on a nerve, from the slow wave in a cell.</summary>
/// <param name="Height">In the unit of the trace.</param>
/// <param name="Channel">The channel that it applies to, or null for all.</param>
public sealed record SpikeHeight(double Height, string? Channel = null);
