using System.Globalization;

namespace Ganglion.Numerics;

/// <summary>Numbers that a person would choose.</summary>
internal static class RoundNumber
{
    /// <summary>The power of ten of a positive number's first digit.</summary>
    public static int Exponent(double value) => (int)Math.Floor(Math.Log10(value));

    /// <summary>Down to 1, 2 or 5 times a power of ten.</summary>
    public static double Below(double value) => WithDigit(value, leading => leading >= 5 ? 5 : leading >= 2 ? 2 : 1);

    /// <summary>The nearest of those, by ratio.</summary>
    public static double Nearest(double value) =>
        WithDigit(value, leading => leading switch { <= 1.4 => 1, <= 3.2 => 2, <= 7 => 5, _ => 10 });

    /// <summary>Up to a number of one digit.</summary>
    public static double Above(double value) => WithDigit(value, Math.Ceiling);

    /// <summary>The very number that is read back when it is printed to so many digits.</summary>
    public static double ToDigits(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    // Dividing gives 0.005 where multiplying by 0.001 may not.
    private static double WithDigit(double value, Func<double, double> choose)
    {
        int exponent = Exponent(value);
        double digit = choose(value / Math.Pow(10, exponent));
        return exponent < 0 ? digit / Math.Pow(10, -exponent) : digit * Math.Pow(10, exponent);
    }
}
