namespace Ganglion.Bifurcations;

/// <summary>A parameter and the values between which it is followed.</summary>
/// <param name="Parameter">Its name. A state's name freezes that state and uses it as the parameter.</param>
/// <param name="From">One end.</param>
/// <param name="To">The other end.</param>
public sealed record ContinuationRange(string Parameter, double From, double To)
{
    private const double Rounding = 1e-15; // A few units in the last place of a share.

    /// <summary>Whether equal steps multiply the parameter, as suits a range of several decades.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>The ends are exact, whatever rounding a solution there has met with.</summary>
    internal double ValueAt(double share) =>
        Math.Abs(share) < Rounding ? From : Math.Abs(share - 1) < Rounding ? To : Spacing.At(share);

    internal Spacing Spacing => new(From, To, IsLogarithmic);

    internal double SlopeAt(double value) => Spacing.SlopeAt(value);

    internal double ShareOf(double value) => Spacing.ShareOf(value);
}
