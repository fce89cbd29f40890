using Ganglion.Input;

namespace Ganglion.Rhythms;

/// <summary>What a measure's numbers mean, which decides its unit and how two values are compared.</summary>
internal enum MeasureKind { Regime, Time, Rate, Fraction, Phase, Count, Voltage }

/// <summary>A measure under the name that summaries, tables and targets give it.</summary>
/// <param name="Name">Such as <c>duty_cycle</c>.</param>
/// <param name="Kind">What its numbers mean.</param>
/// <param name="Number">Its value; null where it is undefined, and always for the regime.</param>
internal sealed record NamedMeasure(string Name, MeasureKind Kind, Func<CellRhythm, double?> Number)
{
    /// <summary>Whether it is the cycle-to-cycle spread of another measure.</summary>
    public bool IsSpread { get; private init; }

    public static ImmutableArray<NamedMeasure> All { get; } =
    [
        new("regime", MeasureKind.Regime, _ => null),
        .. WithSpread("period", MeasureKind.Time, cell => cell.Period),
        new("frequency", MeasureKind.Rate, cell => 1 / cell.Period?.Mean),
        .. WithSpread("burst_duration", MeasureKind.Time, cell => cell.BurstDuration),
        .. WithSpread("interburst_interval", MeasureKind.Time, cell => cell.InterburstInterval),
        .. WithSpread("duty_cycle", MeasureKind.Fraction, cell => cell.DutyCycle),
        .. WithSpread("phase", MeasureKind.Phase, cell => cell.Phase),
        .. WithSpread("offset_phase", MeasureKind.Phase, cell => cell.OffsetPhase),
        .. WithSpread("spikes_per_burst", MeasureKind.Count, cell => cell.SpikesPerBurst),
        .. WithSpread("spike_rate", MeasureKind.Rate, cell => cell.SpikeRate),
        .. WithSpread("intraburst_rate", MeasureKind.Rate, cell => cell.IntraburstRate),
        .. WithSpread("latency", MeasureKind.Time, cell => cell.Latency),
        new("v_min", MeasureKind.Voltage, cell => cell.MinVoltage),
        new("v_max", MeasureKind.Voltage, cell => cell.MaxVoltage),
        new("bursts", MeasureKind.Count, cell => cell.Cycles.Length),
        new("spikes", MeasureKind.Count, cell => cell.SpikeCount),
    ];

    public static string NameOf(Regime regime) => regime.ToString().ToLowerInvariant();

    /// <summary>The regime's name, a number, or null.</summary>
    public object? Value(CellRhythm cell) => Kind == MeasureKind.Regime ? NameOf(cell.Regime) : Number(cell);

    private static NamedMeasure[] WithSpread(string name, MeasureKind kind, Func<CellRhythm, Measure?> read) =>
    [
        new(name, kind, cell => read(cell)?.Mean),
        new(name + "_sd", kind == MeasureKind.Phase ? MeasureKind.Fraction : kind, cell => read(cell)?.Deviation)
        {
            IsSpread = true,
        },
    ];
}
