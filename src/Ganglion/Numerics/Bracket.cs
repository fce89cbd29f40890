namespace Ganglion.Numerics;

/// <summary>
/// Two points between which a function changes sign. The caller narrows it at the middle or at the false position, and says when
/// to stop. An end that stays twice running loses weight, by Anderson and Björck's rule or else by half (the Illinois rule).
/// </summary>
internal struct Bracket<T>(T low, double atLow, T high, double atHigh, bool isIllinois = false)
{
    private double lowWeight = atLow, highWeight = atHigh;
    private int moves; // Of one end in a row: positive for the high end.

    public (T Point, double Value) Low { get; private set; } = (low, atLow);

    public (T Point, double Value) High { get; private set; } = (high, atHigh);

    /// <summary>Where the chord meets zero, as a share of the way from the low end.</summary>
    public readonly double FalsePosition => lowWeight / (lowWeight - highWeight);

    /// <summary>How many times running the same end has moved.</summary>
    public readonly int Streak => Math.Abs(moves);

    public void Narrow(T point, double value, bool movesHigh)
    {
        if (movesHigh)
        {
            if (moves > 0) lowWeight *= Discount(value / highWeight);
            (High, highWeight, moves) = ((point, value), value, Math.Max(moves, 0) + 1);
        }
        else
        {
            if (moves < 0) highWeight *= Discount(value / lowWeight);
            (Low, lowWeight, moves) = ((point, value), value, Math.Min(moves, 0) - 1);
        }
    }

    private readonly double Discount(double ratio) => ratio < 1 && !isIllinois ? 1 - ratio : 0.5;
}
