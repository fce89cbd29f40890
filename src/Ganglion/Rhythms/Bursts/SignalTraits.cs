using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>What is known of a signal beforehand, which helps to tell spikes, plateaus and ripples apart.</summary>
/// <param name="Units">Its units, as far as they are stated.</param>
internal sealed record SignalTraits(Units Units)
{
    /// <summary>It may cross a level several times in one passage.</summary>
    public bool Noisy { get; init; }

    /// <summary>The noise from peak to peak, where it is known.</summary>
    public double? NoiseSpan { get; init; }

    /// <summary>An event resets it, as in an integrate-and-fire cell, so each of its cycles is a spike.</summary>
    public bool Resets { get; init; }

    public double? InSeconds(double time) => Unit.Named(Units.Time)?.Convert(time, "s");

    /// <summary>A range in millivolts. One with no stated unit is taken to be in them if it starts where cells rest.</summary>
    public Swing? InMillivolts(Swing swing) => Units.Voltage switch
    {
        "V" => new Swing(1000 * swing.Min, 1000 * swing.Max),
        "mV" => swing,
        _ => swing.Min is > -150 and < -25 ? swing : null,
    };
}
