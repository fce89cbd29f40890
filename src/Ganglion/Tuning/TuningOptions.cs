using Ganglion.Numerics;
using Ganglion.Rhythms;

namespace Ganglion.Tuning;

/// <summary>A value that tuning may choose between two bounds. Several names tie their parameters to the one value.</summary>
/// <param name="Names">The parameters.</param>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest value.</param>
public sealed record FreeParameter(IReadOnlyList<string> Names, double Low, double High)
{
    /// <summary>One parameter between two bounds.</summary>
    public FreeParameter(string name, double low, double high) : this([name], low, high) { }

    /// <summary>Whether the search spreads evenly over the logarithm.</summary>
    public bool IsLogarithmic { get; init; }

    internal Spacing Spacing => new(Low, High, IsLogarithmic);

    /// <summary>The value a share of the way from the low bound to the high one.</summary>
    internal double At(double share) => Math.Clamp(Spacing.At(share), Low, High);

    internal double ShareOf(double value) => Spacing.ShareOf(Math.Clamp(value, Low, High));
}

/// <summary>A wanted value of one measure.</summary>
/// <param name="Measure">Such as <c>AB.period</c>; any numeric column of a sweep will do.</param>
/// <param name="Value">The value, in the model's units.</param>
public sealed record Target(string Measure, double Value)
{
    /// <summary>A wanted regime of one cell.</summary>
    public Target(string cell, Regime regime) : this($"{cell}.regime", double.NaN) => Regime = regime;

    /// <summary>
    /// The greatest miss that meets the target. By default 0.5% of a time or rate, 0.01 of a cycle, half a spike,
    /// and 1% of a voltage.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The regime, for a target that is one.</summary>
    public Regime? Regime { get; }
}

/// <summary>What to tune, to what, and for how long.</summary>
public sealed record TuningOptions
{
    /// <summary>The values to choose.</summary>
    public required IReadOnlyList<FreeParameter> Free { get; init; }

    /// <summary>The rhythm wanted.</summary>
    public required IReadOnlyList<Target> Targets { get; init; }

    /// <summary>How each candidate is simulated. The solver's seed also seeds the search.</summary>
    public MeasureOptions Measuring { get; init; } = new();

    /// <summary>The most simulations for one answer.</summary>
    public int Budget { get; init; } = 6000;

    /// <summary>No further batch is begun for an answer after this long.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromMinutes(5);
}
