using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>What one cell was seen to do, in a simulation or a recording. Every list is in time order.</summary>
internal sealed record Activity(string Name)
{
    /// <summary>The thresholds that found the spikes and epochs. The gap and the fewest spikes may be left open.</summary>
    public BurstRule Rule { get; init; } = new();

    /// <summary>When observation began. Left unbounded, no burst is taken to be cut there.</summary>
    public double Start { get; init; } = double.NegativeInfinity;

    /// <summary>When observation ended. Left unbounded, no burst is taken to be cut there.</summary>
    public double End { get; init; } = double.PositiveInfinity;

    /// <summary>Spike times; null when spikes were not looked for.</summary>
    public IReadOnlyList<double>? Spikes { get; init; }

    /// <summary>Spans above the burst threshold, or a table's bursts; null when bursts are to be made of spikes.</summary>
    public IReadOnlyList<Burst>? Epochs { get; init; }

    /// <summary>Rises through a level within the range, which time an oscillation that reaches no threshold.</summary>
    public IReadOnlyList<double> Waves { get; init; } = [];

    /// <summary>The range of the signal in successive parts of the observation; empty when there is no signal.</summary>
    public IReadOnlyList<Swing> Swings { get; init; } = [];

    /// <summary>How far the signal has ever moved, also before the observation. Far smaller movements are rest.</summary>
    public double Scale { get; init; }

    /// <summary>
    /// The cell's response to each pulse: the time to its next spike, or to its next burst where none are counted.
    /// </summary>
    public IReadOnlyList<double> Latencies { get; init; } = [];

    /// <summary>The time after which everything repeats, where that is known.</summary>
    public double? Repeat { get; init; }

    /// <summary>
    /// -1 if each of the last three ranges lies inside the one before, as a shrinking oscillation's do; 1 if around it.
    /// </summary>
    public int Growth => Swings is not [.., var first, var second, var third] || third.IsFlat(Scale) ? 0
        : first.Surrounds(second) && second.Surrounds(third) ? -1
        : third.Surrounds(second) && second.Surrounds(first) ? 1
        : 0;
}

/// <summary>The least and greatest value of a signal over some time.</summary>
internal readonly record struct Swing(double Min, double Max)
{
    public static Swing Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public double Size => Max - Min;

    public double Magnitude => Math.Max(Math.Abs(Min), Math.Abs(Max));

    public static Swing Over(IEnumerable<Swing> parts) => parts.Aggregate(Empty, (whole, part) => whole.With(part));

    /// <summary>Whether a signal of this scale is at rest, however often it may cross a level.</summary>
    public bool IsFlat(double scale = 0) => Size <= 1e-4 * Math.Max(Magnitude, scale);

    /// <summary>Whether another range lies inside this one, by more than the error of sampling a crest.</summary>
    public bool Surrounds(Swing other) => Min < other.Min && other.Max < Max && other.Size < 0.98 * Size;

    public double At(double fraction) => Min + fraction * Size;

    public Swing With(Swing other) => new(Math.Min(Min, other.Min), Math.Max(Max, other.Max));

    public Swing With(double value) => With(new Swing(value, value));
}
