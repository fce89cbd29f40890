using System.Text.RegularExpressions;

namespace Ganglion.Input;

/// <summary>Recognises the separator and the decimal mark of a text table from its first lines.</summary>
internal static partial class TableDialect
{
    private const int LongestSample = 2000;

    // In order of preference: the earlier ones seldom occur by accident.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static (char Separator, TableNumbers Numbers) Recognise(
        string path, List<(int Line, string Text)> head, TableOptions options)
    {
        List<TableRow> SplitBy(char separator) =>
            [.. head.Select(line => Sample(path, line, separator)).Where(row => !row.IsComment)];

        char separator = options.Separator ?? Declared(head) ?? BestSeparator(SplitBy, options.DecimalMark);
        return (separator, new TableNumbers(options.DecimalMark ?? DecimalMark(SplitBy(separator), separator)));
    }

    private static TableRow Sample(string path, (int Line, string Text) line, char separator)
    {
        string text = line.Text[..Math.Min(line.Text.Length, LongestSample)];
        var cells = new List<TableCell>();
        TableText.Split(text, separator, cells);
        return new TableRow(path, line.Line, text, [.. cells], new TableNumbers(null));
    }

    /// <summary>Excel's "sep=;" line.</summary>
    private static char? Declared(List<(int Line, string Text)> head) =>
        head is [var (_, text), ..] && text.Trim('"') is ['s', 'e', 'p', '=', var separator] ? separator : null;

    /// <summary>The separator under which the most digits belong to numbers.</summary>
    private static char BestSeparator(Func<char, List<TableRow>> splitBy, char? decimalMark)
    {
        var best = Separators.Select(separator => (Separator: separator, Rows: splitBy(separator)))
            .Where(candidate => Splits(Body(candidate.Rows), candidate.Separator))
            .OrderByDescending(candidate => DigitsInNumbers(Body(candidate.Rows)))
            .FirstOrDefault();
        var spaced = Body(splitBy(TableText.Whitespace));
        var withNumbers = spaced.Where(row => Columns(row).Any(row.IsNumber)).ToList();
        bool spacesSplit = 2 * withNumbers.Count(row => row.Count > 1) > withNumbers.Count;
        if (best.Rows is null) return spacesSplit ? TableText.Whitespace : TableText.NoSeparator;

        // Labels may contain spaces, so white space wins only where it leaves nothing but numbers, or nothing else finds any.
        int digits = DigitsInNumbers(Body(best.Rows));
        bool onlyNumbers = withNumbers.All(row => !Columns(row).Any(row.IsText));
        if (spacesSplit && DigitsInNumbers(spaced) > digits && (onlyNumbers || digits == 0)) return TableText.Whitespace;
        return best.Separator == ',' && IsOneColumnOfDecimals(best.Rows, decimalMark) ? TableText.NoSeparator : best.Separator;
    }

    /// <summary>The later rows, which are unlikely to be titles.</summary>
    private static List<TableRow> Body(List<TableRow> rows) => rows[(rows.Count / 2)..];

    private static IEnumerable<int> Columns(TableRow row) => Enumerable.Range(0, row.Count);

    // Rows of a ragged table may have lost their trailing separators.
    private static bool Splits(List<TableRow> rows, char separator) =>
        rows.Count > 0 && 4 * rows.Count(row => row.Count > 1 || row.RawText.TrimEnd(' ').EndsWith(separator)) >= rows.Count;

    private static int DigitsInNumbers(List<TableRow> rows) =>
        rows.Sum(row => Columns(row).Where(row.LooksNumeric).Sum(column => row.Text(column).Count(char.IsAsciiDigit)));

    /// <summary>"12,5" on each line is either one column of decimals or two of whole numbers.</summary>
    private static bool IsOneColumnOfDecimals(List<TableRow> rows, char? decimalMark)
    {
        if (decimalMark == '.' || !Body(rows).All(row => DecimalCommaLine().IsMatch(row.RawText))) return false;
        if (decimalMark == ',') return true;
        int first = rows.FindIndex(row => DecimalCommaLine().IsMatch(row.RawText));
        if (first > 0) return rows[first - 1].Count == 1;
        if (rows.Any(row => OnlyDecimal().IsMatch(row.RawText))) return true;
        throw rows[0].Error(1, "These lines could be one column with decimal commas or two columns of whole numbers. " +
            "Add a first line that names the columns.");
    }

    private static char? DecimalMark(List<TableRow> rows, char separator)
    {
        var marks = Body(rows).SelectMany(row => Columns(row).Select(column => TableNumbers.MarkShownBy(row.Span(column))))
            .ToList();
        int points = marks.Count(mark => mark == '.'), commas = marks.Count(mark => mark == ',');
        if (points + commas > 0) return commas > points ? ',' : '.';

        // Spreadsheets choose semicolons because the comma is their decimal mark.
        bool hasCommas = rows.Any(row => Columns(row).Any(column => TableNumbers.MayBeThousands(row.Span(column))));
        return hasCommas && separator == ';' ? ',' : null;
    }

    [GeneratedRegex(@"^\s*[-+\u2212]?\d+(,\d+)?([eE][-+]?\d+)?\s*$")]
    private static partial Regex DecimalCommaLine();

    // No whole number is written with a leading zero or as minus zero, and no table of two columns has a row of one.
    [GeneratedRegex(@",0\d|-0,|\d[eE]|^[^,]*$")]
    private static partial Regex OnlyDecimal();
}
