using System.Globalization;

namespace Ganglion.Xpp;

/// <summary>Reads numbers as XPPAUT does outside formulas: as much of the text as is a number, and 0 if none is.</summary>
internal static class LeadingNumber
{
    public static double Of(ReadOnlySpan<char> text) => Of(text, out _);

    public static double Of(ReadOnlySpan<char> text, out int length)
    {
        int start = text.Length - text.TrimStart().Length;
        int sign = text[start..] is ['+' or '-', ..] ? start + 1 : start;
        int whole = SkipDigits(text, sign);
        int end = text[whole..] is ['.', ..] ? SkipDigits(text, whole + 1) : whole;
        length = 0;
        if (whole == sign && end <= whole + 1) return 0;
        if (text[end..] is ['e' or 'E', ..])
        {
            int digits = text[(end + 1)..] is ['+' or '-', ..] ? end + 2 : end + 1;
            if (SkipDigits(text, digits) > digits) end = SkipDigits(text, digits);
        }
        length = end;
        return double.Parse(text[start..end], NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>The leading whole number, held to a size whose products cannot overflow.</summary>
    public static long Integer(ReadOnlySpan<char> text)
    {
        text = text.TrimStart();
        return (long)Math.Clamp(Of(text[..SkipDigits(text, text is ['+' or '-', ..] ? 1 : 0)]), -int.MaxValue, int.MaxValue);
    }

    /// <summary>The value of an item in a list, with a warning if any of its text is lost.</summary>
    public static double Of(Piece name, Piece value, XppWarnings surprises)
    {
        double number = Of(value.Text, out int length);
        if (!double.IsFinite(number)) throw value.Error($"The number {value} is too large.");
        if (length < value.Text.Length || length == 0)
        {
            surprises.Add(name, "value " + name.Text,
                $"XPPAUT keeps only the leading number of '{value}', so {name} is {Show(number)}.");
        }
        return number;
    }

    /// <summary>The number that starts a line of a table or .set file.</summary>
    public static double Required(Piece line)
    {
        double number = Of(line.Text, out int length);
        if (length == 0 || !double.IsFinite(number)) throw line.Error("Expected a number at the start of this line.");
        bool hasDecimalComma = line.Text.AsSpan(length) is [',', >= '0' and <= '9', ..] && !line.Text.Contains('.');
        return hasDecimalComma ? throw line.Error("Write this number with a decimal point, not a comma.") : number;
    }

    public static string Show(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static int SkipDigits(ReadOnlySpan<char> text, int at)
    {
        while (at < text.Length && char.IsAsciiDigit(text[at])) at++;
        return at;
    }
}
