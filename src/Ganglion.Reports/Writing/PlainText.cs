namespace Ganglion.Reports.Writing;

/// <summary>A report for the terminal: paragraphs and aligned tables.</summary>
internal static class PlainText
{
    private const int MostRows = 200;
    private const int WidestCell = 64;

    public static void Write(Report report, TextWriter output)
    {
        Block? previous = null;
        foreach (var block in report.In(Places.Terminal))
        {
            if (previous is not null && (previous is not Paragraph || block is not Paragraph)) output.WriteLine();
            switch (block)
            {
                case Paragraph paragraph: output.WriteLine(Printable(paragraph.Text)); break;
                case Heading heading: output.WriteLine(Printable(heading.Text)); break;
                case ResultTable table: Write(table, output); break;
            }
            previous = block;
        }
    }

    public static void Write(ResultTable table, TextWriter output)
    {
        var rows = table.Rows.Take(table.Name is null ? int.MaxValue : MostRows + 1).ToList();
        bool isCut = table.Name is not null && rows.Count > MostRows;
        if (isCut) rows.RemoveAt(MostRows);
        var isNumeric = table.Columns.Select((_, column) => rows.All(row => Display.IsNumeric(row[column]))).ToArray();
        var lines = rows.Prepend([.. table.Columns]).SelectMany(Wrap).ToList();
        var widths = table.Columns.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
        if (table.Caption.Length > 0) output.WriteLine(Printable(table.Caption));
        foreach (string[] line in lines)
        {
            var cells =
                line.Select((cell, column) => isNumeric[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
        if (isCut) output.WriteLine($"The other rows are in {table.Name}.csv.");
    }

    /// <summary>Text with no control character that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));

    /// <summary>Breaks text between words.</summary>
    public static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        while (text.Length > width && text.LastIndexOf(' ', width) is > 0 and var space)
        {
            lines.Add(text[..space]);
            text = text[(space + 1)..];
        }
        lines.Add(text);
        return lines;
    }

    private static IEnumerable<string[]> Wrap(object?[] row)
    {
        var cells = Array.ConvertAll(row, cell => Wrap(Printable(Display.Value(cell)).Replace('\n', ' '), WidestCell));
        for (int line = 0; line < cells.Max(cell => cell.Count); line++)
        {
            yield return Array.ConvertAll(cells, cell => line < cell.Count ? cell[line] : "");
        }
    }
}
