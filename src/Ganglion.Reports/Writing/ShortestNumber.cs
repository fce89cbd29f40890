using System.Globalization;
using System.Runtime.CompilerServices;

namespace Ganglion.Reports.Writing;

/// <summary>
/// Writes the shortest digits that read back as a number, as the runtime does but several times faster: a long trace spends
/// most of its time here. The method is Giulietti's Schubfach, for the sizes whose power of ten is exact in 128 bits.
/// </summary>
internal static class ShortestNumber
{
    /// <summary>Room enough for any number.</summary>
    public const int Longest = 32;

    private const int FractionBits = 52, ExponentBias = 1075;
    private const int LeastPlainPoint = -3, GreatestPlainPoint = 15;

    private static readonly (ulong High, ulong Low)[] PowersOfTen = Powers(count: 56);

    /// <summary>Writes a number and returns its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double number, Span<char> text)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(Math.Abs(number)), fraction = bits & ((1UL << FractionBits) - 1);
        int binary = (int)(bits >> FractionBits) - ExponentBias;
        int tens = -(binary * 1262611 >> 22);
        // A power of two has a closer neighbour below, a rare case that is left to the runtime with the very large and small.
        if (fraction == 0 || tens < 2 || tens >= PowersOfTen.Length)
        {
            number.TryFormat(text, out int written, default, CultureInfo.InvariantCulture);
            return written;
        }
        ulong digits = Digits(fraction | (1UL << FractionBits), binary, tens);
        for (; digits % 10_000 == 0; digits /= 10_000) tens -= 4;
        for (; digits % 10 == 0; digits /= 10) tens--;

        int sign = number < 0 ? 1 : 0;
        text[0] = '-';
        return sign + Place(digits, tens, text[sign..]);
    }

    /// <summary>
    /// The number times 10^tens, rounded to a multiple of ten if one reads back the same, and else to the nearest that does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digits(ulong significand, int binary, int tens)
    {
        // Everything is in quarters, so that the midpoints to the neighbouring doubles are whole.
        var power = PowersOfTen[tens];
        int shift = binary + (tens * 1741647 >> 19) + 1;
        ulong odd = significand & 1, value = Scale(power, (4 * significand) << shift);
        ulong lower = Scale(power, (4 * significand - 2) << shift) + odd;
        ulong upper = Scale(power, (4 * significand + 2) << shift) - odd;

        ulong below = value / 4, shorter = below / 10 * 10;
        bool downFits = lower <= 4 * shorter, upFits = 4 * (shorter + 10) <= upper;
        if (downFits != upFits) return upFits ? shorter + 10 : shorter;
        (downFits, upFits) = (lower <= 4 * below, 4 * (below + 1) <= upper);
        bool up = downFits != upFits ? upFits : value + (below & 1) > 4 * below + 2;
        return up ? below + 1 : below;
    }

    /// <summary>The top 64 bits of the product, made odd if any below them is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scale((ulong High, ulong Low) power, ulong factor)
    {
        ulong carried = Math.BigMul(power.Low, factor, out ulong lowest), top = Math.BigMul(power.High, factor, out ulong middle);
        middle += carried;
        return (top + (middle < carried ? 1UL : 0)) | ((middle | lowest) != 0 ? 1UL : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Place(ulong digits, int decimals, Span<char> text)
    {
        digits.TryFormat(text[1..], out int count, default, CultureInfo.InvariantCulture);
        int point = count - decimals;
        if (point is <= 0 and >= LeastPlainPoint)
        {
            text.Slice(1, count).CopyTo(text[(2 - point)..]);
            "0.000".AsSpan(0, 2 - point).CopyTo(text);
            return 2 - point + count;
        }
        bool isPlain = point is > 0 and <= GreatestPlainPoint;
        int whole = isPlain ? point : 1;
        for (int i = 0; i < whole; i++) text[i] = i < count ? text[i + 1] : '0';
        text[whole] = '.';
        int length = count > whole ? count + 1 : whole;
        if (isPlain) return length;

        int exponent = Math.Abs(point - 1);
        ReadOnlySpan<char> suffix = ['E', point > 0 ? '+' : '-', (char)('0' + exponent / 10), (char)('0' + exponent % 10)];
        suffix.CopyTo(text[length..]);
        return length + suffix.Length;
    }

    /// <summary>Each power's significant bits, which are those of the power of five, with the first at the top.</summary>
    private static (ulong, ulong)[] Powers(int count)
    {
        var powers = new (ulong, ulong)[count];
        UInt128 power = 1;
        for (int i = 0; i < count; i++, power *= 5)
        {
            var aligned = power << (int)UInt128.LeadingZeroCount(power);
            powers[i] = ((ulong)(aligned >> 64), (ulong)aligned);
        }
        return powers;
    }
}
