using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>The kind of activity that a cell shows.</summary>
public enum Regime
{
    /// <summary>At rest, or on the way there.</summary>
    Silent,

    /// <summary>Oscillating without reaching a threshold.</summary>
    Subthreshold,

    /// <summary>Spiking steadily.</summary>
    Tonic,

    /// <summary>Bursting with a steady period.</summary>
    Bursting,

    /// <summary>Active, with no steady period.</summary>
    Irregular,
}

/// <summary>A measure over several cycles.</summary>
/// <param name="Mean">The mean; for a phase, the circular mean in [0, 1).</param>
/// <param name="Deviation">The standard deviation, or a phase's angular deviation; null with only one value.</param>
/// <param name="Count">The number of values.</param>
public sealed record Measure(double Mean, double? Deviation, int Count);

/// <summary>One burst and the time until the cell's next. What was not seen whole is null.</summary>
/// <param name="Onset">When the burst began.</param>
/// <param name="Duration">How long it lasted.</param>
/// <param name="Period">The time to the next onset.</param>
/// <param name="Spikes">The spikes in the burst.</param>
/// <param name="Phase">Where its onset fell in the reference cell's cycle.</param>
/// <param name="OffsetPhase">Where its end fell, in units of that same cycle, wrapped to [0, 1).</param>
public sealed record Cycle(double Onset, double? Duration, double? Period, int? Spikes, double? Phase, double? OffsetPhase)
{
    /// <summary>The time from the end of the burst to the next onset.</summary>
    public double? InterburstInterval => Period - Duration;

    /// <summary>The burst's share of the period.</summary>
    public double? DutyCycle => Period > 0 ? Duration / Period : null;
}

/// <summary>The rhythm of one cell. Times are in the unit of the model or recording, and an undefined measure is null.</summary>
public sealed record CellRhythm
{
    internal CellRhythm(string name) => Name = name;

    /// <summary>The cell's name.</summary>
    public string Name { get; internal init; }

    /// <summary>The kind of activity.</summary>
    public Regime Regime { get; internal init; }

    /// <summary>The rule that was used, with whatever had to be inferred.</summary>
    public BurstRule Rule { get; internal init; } = new();

    /// <summary>
    /// Why measures are missing, where that may surprise: a threshold never reached, an oscillation dying away.
    /// </summary>
    public string? Note { get; internal init; }

    /// <summary>The time from onset to onset, or the period of a subthreshold oscillation.</summary>
    public Measure? Period { get; internal init; }

    /// <summary>The time from onset to offset.</summary>
    public Measure? BurstDuration { get; internal init; }

    /// <summary>The time from offset to the next onset.</summary>
    public Measure? InterburstInterval { get; internal init; }

    /// <summary>A burst's duration over the period that it begins.</summary>
    public Measure? DutyCycle { get; internal init; }

    /// <summary>The spikes in a burst.</summary>
    public Measure? SpikesPerBurst { get; internal init; }

    /// <summary>Spikes per unit time: over whole cycles when bursting, and from first spike to last when tonic.</summary>
    public Measure? SpikeRate { get; internal init; }

    /// <summary>Spikes per unit time within a burst.</summary>
    public Measure? IntraburstRate { get; internal init; }

    /// <summary>Where bursts begin in the reference cell's cycle.</summary>
    public Measure? Phase { get; internal init; }

    /// <summary>Where bursts end in the reference cell's cycle.</summary>
    public Measure? OffsetPhase { get; internal init; }

    /// <summary>The time to the next spike from the start of a depolarising pulse, or the end of a hyperpolarising one.</summary>
    public Measure? Latency { get; internal init; }

    /// <summary>The lowest voltage.</summary>
    public double? MinVoltage { get; internal init; }

    /// <summary>The highest voltage.</summary>
    public double? MaxVoltage { get; internal init; }

    /// <summary>The number of spikes, where spikes are counted.</summary>
    public int? SpikeCount { get; internal init; }

    /// <summary>The time of every spike.</summary>
    public ImmutableArray<double> Spikes { get; internal init; } = [];

    /// <summary>Every burst, including those cut by the edges of the observation.</summary>
    public ImmutableArray<Burst> Bursts { get; internal init; } = [];

    /// <summary>A row for each burst whose onset was seen.</summary>
    public ImmutableArray<Cycle> Cycles { get; internal init; } = [];
}

/// <summary>The rhythms of the cells of one circuit or preparation.</summary>
/// <param name="Cells">Each cell's rhythm, in order.</param>
/// <param name="Reference">The cell in whose cycle phases are measured; null when no cell has a cycle.</param>
public sealed record Rhythm(ImmutableArray<CellRhythm> Cells, string? Reference)
{
    /// <summary>The rhythm of the cell with this name.</summary>
    public CellRhythm this[string cell] =>
        Cells.FirstOrDefault(c => c.Name == cell)
        ?? throw new InputException($"There is no cell '{cell}'.{Spelling.Hint(cell, Cells.Select(c => c.Name))}");

    /// <summary>A numeric measure by its name in a results table, such as <c>AB.period</c> or <c>LP.phase_sd</c>.</summary>
    public double? ValueOf(string measure) => MeasureColumn.Parse(measure, [.. Cells.Select(cell => cell.Name)]).Number(this);
}
