using Ganglion.LagMaps;
using Ganglion.Models;

namespace Ganglion.Switching;

/// <summary>Which pulses to search among.</summary>
public sealed record SwitchOptions
{
    /// <summary>How to solve the model.</summary>
    public SolverSettings Solver { get; init; } = new();

    /// <summary>The cells that may be pulsed; all by default.</summary>
    public IReadOnlyList<string>? Cells { get; init; }

    /// <summary>
    /// The current. By default it is ten times the least that silences the cell: inhibitory first, then excitatory.
    /// </summary>
    public double? Amplitude { get; init; }

    /// <summary>The longest pulse. By default it is 1.25 cycles, and then 6 if no shorter pulse works.</summary>
    public double? LongestPulse { get; init; }

    /// <summary>The starts along each lag of the map that finds the rhythms; by default as in <see cref="MapOptions"/>.</summary>
    public int? Grid { get; init; }
}

/// <summary>A rectangular current into one cell, in the model's units.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Start">When it begins, on the clock of <see cref="SwitchResult.Model"/>.</param>
/// <param name="Duration">How long it lasts.</param>
/// <param name="Amplitude">The current; a negative one inhibits.</param>
public sealed record Pulse(string Cell, double Start, double Duration, double Amplitude);

/// <summary>What a grid of pulses of one amplitude into one cell does to a rhythm.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Amplitude">The current.</param>
/// <param name="Phases">When the pulses begin, in cycles after an onset of the first cell.</param>
/// <param name="Durations">How long they last.</param>
/// <param name="Outcomes">The rhythm that follows each, or null where that was not clear. The duration varies fastest.</param>
public sealed record PulseScan(
    string Cell, double Amplitude, ImmutableArray<double> Phases, ImmutableArray<double> Durations,
    ImmutableArray<MapRhythm?> Outcomes)
{
    /// <summary>The rhythm that follows one of the pulses.</summary>
    public MapRhythm? this[int phase, int duration] => Outcomes[phase * Durations.Length + duration];
}

/// <summary>A pulse that was simulated until the wanted rhythm had taken hold.</summary>
/// <param name="Pulse">The pulse.</param>
/// <param name="Phase">When it begins, in cycles after an onset of the first cell.</param>
/// <param name="PhaseWindow">The phases around it that work as well. The ends may pass 0 or 1.</param>
/// <param name="DurationWindow">The durations around it that work as well.</param>
/// <param name="SettledAt">A time by which the new rhythm has taken hold.</param>
/// <param name="Path">The lags of each cycle after the pulse.</param>
public sealed record WorkingPulse(
    Pulse Pulse, double Phase, (double From, double To) PhaseWindow, (double From, double To) DurationWindow, double SettledAt,
    ImmutableArray<ImmutableArray<double>> Path);

/// <summary>The search for a way from one rhythm to another.</summary>
/// <param name="From">The rhythm to leave.</param>
/// <param name="To">The rhythm to reach.</param>
/// <param name="Model">The circuit, starting on the first rhythm, with the pulse if one was found.</param>
/// <param name="Period">The cycle that phases refer to.</param>
/// <param name="Found">The pulse with the most room for error; null if none of those searched works.</param>
/// <param name="Scans">All that was searched.</param>
public sealed record SwitchResult(
    MapRhythm From, MapRhythm To, Model Model, double Period, WorkingPulse? Found, ImmutableArray<PulseScan> Scans);

/// <summary>A stay on one rhythm of a tour.</summary>
public sealed class Episode
{
    internal Episode(MapRhythm rhythm, ImmutableArray<Pulse> pulses, double end) => (Rhythm, Pulses, End) = (rhythm, pulses, end);

    /// <summary>The rhythm, which would hold for good if no more pulses came.</summary>
    public MapRhythm Rhythm { get; }

    /// <summary>The pulses that lead to it, on the clock of <see cref="ReturnMap.StartingOn"/> the first rhythm.</summary>
    public ImmutableArray<Pulse> Pulses { get; }

    /// <summary>When the next pulses begin.</summary>
    public double End { get; }
}
