using System.Globalization;
using System.Text;

namespace Ganglion.Xpp;

/// <summary>
/// XPPAUT's arrays, which are text substitution: a line with <c>[1..3]</c> is repeated with digits for each <c>[j]</c>.
/// </summary>
/// <param name="Template">The line, with <c>[j]</c> in place of the range.</param>
/// <param name="First">The first index.</param>
/// <param name="Last">The last index, which may be the smaller.</param>
internal sealed record ArrayRange(Line Template, long First, long Last)
{
    public IEnumerable<long> Indices =>
        Enumerable.Range(0, (int)Math.Abs(Last - First) + 1).Select(step => First + (Last < First ? -step : step));

    /// <summary>The line's range, if it has one. Of several, XPPAUT takes the last.</summary>
    public static ArrayRange? In(Line line, XppWarnings surprises)
    {
        string text = line.Text;
        int dots = text.LastIndexOf("..", StringComparison.Ordinal);
        int open = dots < 0 ? -1 : text.LastIndexOf('[', dots);
        int close = dots < 0 ? -1 : text.IndexOf(']', dots);
        if (open < 0 || close < 0) return null;

        var inside = line.Whole.Until(close).From(open + 1);
        long first = Integer(inside.Until(dots - open - 1), surprises);
        long last = Integer(inside.From(dots - open + 1), surprises);
        if (Math.Abs(last - first) >= XppLimits.ArrayLength)
        {
            throw inside.Error($"The array range [{inside}] is longer than the limit of {XppLimits.ArrayLength:N0}.");
        }
        return new ArrayRange(line with { Text = text[..(open + 1)] + "j" + text[close..] }, first, last);
    }

    /// <summary>Replaces each bracket by digits; the index is null outside an array.</summary>
    public static Line Substitute(Line line, long? index, XppWarnings surprises)
    {
        string text = line.Text;
        if (!text.Contains('[')) return line;
        var result = new StringBuilder();
        int copied = 0;
        for (int open = text.IndexOf('['); open >= 0; open = text.IndexOf('[', open + 1))
        {
            int close = text.IndexOf(']', open);
            if (close < 0) break;
            bool isVolterraKernel = text.AsSpan(0, open).EndsWith("int") && text.AsSpan(close + 1).TrimStart() is ['{', ..];
            if (isVolterraKernel) continue;
            long value = Value(new Piece(line, open + 1, text[(open + 1)..close]), index, surprises);
            result.Append(text, copied, open - copied).Append(CultureInfo.InvariantCulture, $"{value}");
            (copied, open) = (close + 1, close);
        }
        return line with { Text = result.Append(text, copied, text.Length - copied).ToString() };
    }

    private static long Value(Piece inside, long? index, XppWarnings surprises)
    {
        if (!inside.Text.StartsWith('j')) return Integer(inside, surprises);
        if (index is not { } j)
        {
            throw inside.Error("[j] needs a range such as [1..10] on its line, or a %[1..10] block around it.");
        }

        // XPPAUT gathers the digits and remembers only the operators: j*2+1 is j*21.
        string rest = inside.Text[1..].Replace(" ", "");
        string digits = string.Concat(rest.Where(c => c is not ('+' or '-' or '*')));
        int sign = rest.LastOrDefault(c => c is '+' or '-' or '*') == '-' ? -1 : 1;
        long value = rest.Contains('*') ? j * LeadingNumber.Integer(digits) : j + sign * LeadingNumber.Integer(digits);
        if (rest.Length > 0 && !(rest.Length == digits.Length + 1 && !char.IsDigit(rest[0]) && digits.All(char.IsAsciiDigit)))
        {
            surprises.Add(inside, "index", $"XPPAUT knows only [j], [j+n], [j-n] and [j*n]: at j = {j}, [{inside}] is {value}.");
        }
        return value;
    }

    private static long Integer(Piece text, XppWarnings surprises)
    {
        long value = LeadingNumber.Integer(text.Text);
        if (!long.TryParse(text.Text, CultureInfo.InvariantCulture, out _))
        {
            string why = text.Text.Contains("..", StringComparison.Ordinal)
                ? "only the last range of a line is expanded"
                : "it is not evaluated";
            surprises.Add(text, "index", $"XPPAUT reads the index '{text}' as {value}: {why}.");
        }
        return value;
    }
}
