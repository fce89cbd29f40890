using System.Globalization;
using Ganglion.Input;
using Ganglion.Numerics;

namespace Ganglion.Sweeps;

/// <summary>The values that one parameter takes in a grid.</summary>
public sealed class GridAxis
{
    private readonly Func<int, double> valueAt;

    private GridAxis(string parameter, int count, Func<int, double> valueAt)
    {
        if (count < 1) throw new InputException($"'{parameter}' needs at least one value.");
        (Parameter, Count, this.valueAt) = (parameter, count, valueAt);
    }

    /// <summary>The parameter, or the state whose initial value is varied.</summary>
    public string Parameter { get; }

    /// <summary>The number of values.</summary>
    public int Count { get; }

    /// <summary>Whether the values are in geometric progression.</summary>
    public bool IsLogarithmic { get; private init; }

    /// <summary>One of the values.</summary>
    public double this[int index] => valueAt(index);

    /// <summary>The given values, in their order.</summary>
    public static GridAxis Of(string parameter, params IEnumerable<double> values)
    {
        double[] listed = [.. values];
        return new GridAxis(parameter, listed.Length, index => listed[index]);
    }

    /// <summary>
    /// Evenly spaced values, both ends included. They are the ones that a person would type: 0.3, not 0.30000000000000004.
    /// </summary>
    public static GridAxis Linear(string parameter, double from, double to, int count)
    {
        if (AsDecimal(from) is not { } low || AsDecimal(to) is not { } high)
        {
            return Between(parameter, from, to, count, index => double.Lerp(from, to, index / (count - 1.0)));
        }
        return Between(parameter, from, to, count,
            index => Parse((low + (high - low) * index / (count - 1)).ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>Values with a constant ratio, both ends included.</summary>
    public static GridAxis Logarithmic(string parameter, double from, double to, int count)
    {
        var spacing = new Spacing(from, to, IsLogarithmic: true);
        if (!spacing.IsValid) throw new InputException($"The logarithmic range of '{parameter}' cannot reach 0.");
        // Fourteen digits absorb the rounding of the power, so that decades are exact, and alike on every platform.
        var axis = Between(parameter, from, to, count, index => RoundNumber.ToDigits(spacing.At(index / (count - 1.0)), 14));
        return new GridAxis(parameter, count, axis.valueAt) { IsLogarithmic = from > 0 };
    }

    private static GridAxis Between(string parameter, double from, double to, int count, Func<int, double> inside) =>
        new(parameter, count, index => index == 0 ? from : index == count - 1 ? to : inside(index));

    private static decimal? AsDecimal(double value) => value == 0 || Math.Abs(value) is > 1e-12 and < 1e15
        ? decimal.Parse(value.ToString("R", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture)
        : null;

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);
}
