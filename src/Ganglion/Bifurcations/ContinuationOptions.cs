namespace Ganglion.Bifurcations;

/// <summary>A parameter and the values between which it is followed.</summary>
/// <param name="Parameter">Its name. A state's name freezes that state and uses it as the parameter.</param>
/// <param name="From">One end.</param>
/// <param name="To">The other end.</param>
public sealed record ContinuationRange(string Parameter, double From, double To)
{
    /// <summary>Whether equal steps multiply the parameter, as suits a range of several decades.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>The ends are exact, whatever rounding a solution there has met with.</summary>
    internal double ValueAt(double share) =>
        Math.Abs(share) < 1e-15 ? From
        : Math.Abs(share - 1) < 1e-15 ? To
        : IsLogarithmic ? From * Math.Pow(To / From, share) : From + share * (To - From);

    internal double SlopeAt(double value) => IsLogarithmic ? value * Math.Log(To / From) : To - From;

    internal double ShareOf(double value) =>
        IsLogarithmic ? Math.Log(value / From) / Math.Log(To / From) : (value - From) / (To - From);
}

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

    /// <summary>
    /// Values of the first parameter at which every branch gets a solution. Each is searched for new branches too.
    /// </summary>
    public IReadOnlyList<double> At { get; init; } = [];

    /// <summary>The time at which forcing and stimuli are held. By default it is the start, and stimuli are left out.</summary>
    public double? Time { get; init; }

    /// <summary>
    /// The error allowed anywhere on a periodic orbit, relative to its size. Periods and parameters are far more exact.
    /// </summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>Multiplies the steps and the arithmetic that a branch may take before it is given up.</summary>
    public double Effort { get; init; } = 1;
}
