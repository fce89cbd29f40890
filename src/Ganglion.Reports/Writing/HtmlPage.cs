using System.Net;
using System.Text;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.Writing;

/// <summary>report.html: one file with its figures and style inside, and no script.</summary>
internal sealed class HtmlPage
{
    public const string Name = "report.html";
    private const int MostRows = 200;
    private readonly StringBuilder html = new();

    public static string Of(
        Report report, Provenance origin, IReadOnlyDictionary<string, FigureImage> images, IEnumerable<string> files)
    {
        var page = new HtmlPage();
        page.AddHead(report, origin);
        foreach (var block in report.In(Places.Page))
        {
            switch (block)
            {
                case Paragraph paragraph: page.Add($"<p>{Escape(paragraph.Text)}</p>"); break;
                case Heading heading: page.Add($"<h2>{Escape(heading.Text)}</h2>"); break;
                case ResultTable table: page.AddTable(table); break;
                case Figure figure when images.TryGetValue(figure.Name, out var image): page.AddFigure(figure, image); break;
            }
        }
        page.AddFoot(report, origin, files);
        return page.html.ToString();
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Anchor(string text, string target) =>
        $"<a href=\"{string.Join('/', target.Split('/').Select(Uri.EscapeDataString))}\">{Escape(text)}</a>";

    private static string Cell(object? value) => value switch
    {
        Link link => Anchor(link.Text, link.Target),
        Tag tag => $"<span class=\"tag {Display.Name(tag.Tone)}\">{Escape(tag.Text)}</span>",
        _ => Escape(Display.Value(value)),
    };

    private void Add(string line) => html.Append(line).Append('\n');

    private void AddHead(Report report, Provenance origin)
    {
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        Add($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{Escape(report.Title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header><p class="brand">Ganglion {Escape(origin.Verb)}</p><h1>{Escape(report.Title)}</h1></header>
            <main>
            """);
        if (report.Failure is { } failure) Add($"<p class=\"failure\">{Escape(failure)}</p>");
    }

    private void AddTable(ResultTable table)
    {
        var rows = table.Rows.Take(MostRows + 1).ToList();
        var align = table.Columns.Select((_, c) => rows.All(row => Display.IsNumeric(row[c])) ? " class=\"number\"" : "")
            .ToArray();
        if (table.Caption.Length > 0) Add($"<p class=\"caption\">{Escape(table.Caption)}</p>");
        Add($"<div class=\"table{(table.Columns.Count > 8 ? " wide" : "")}{(table.IsText ? " text" : "")}\"><table>");
        var titles = table.Columns.Select((name, c) => $"<th{align[c]}>{Escape(name)}</th>");
        Add($"<thead><tr>{string.Concat(titles)}</tr></thead><tbody>");
        foreach (object?[] row in rows.Take(MostRows))
        {
            Add($"<tr>{string.Concat(row.Select((cell, c) => $"<td{align[c]}>{Cell(cell)}</td>"))}</tr>");
        }
        Add("</tbody></table></div>");
        string cut = rows.Count > MostRows ? $"The first {MostRows} rows. " : "";
        Add($"<p class=\"source\">{cut}{(table.Name is { } file ? Anchor(file + ".csv", file + ".csv") : "")}</p>");
    }

    private void AddFigure(Figure figure, FigureImage image)
    {
        html.Append("<figure><img src=\"data:image/png;base64,").Append(Convert.ToBase64String(image.Png));
        Add($"\" width=\"{image.Width}\" alt=\"{Escape(figure.Caption)}\">");
        Add($"<figcaption>{Escape(figure.Caption)} <span class=\"source\">"
            + $"{Anchor("PNG", figure.Name + ".png")} {Anchor("SVG", figure.Name + ".svg")}</span></figcaption></figure>");
    }

    private void AddFoot(Report report, Provenance origin, IEnumerable<string> files)
    {
        Add($"</main>\n<footer>\n<h2>To repeat this</h2>\n<pre>{Escape(origin.Command)}</pre>");
        if (report.Settings.Count > 0)
        {
            Add("<details><summary>Settings</summary>");
            AddTable(ResultTable.Of(null, report.Settings, ("setting", field => field.Key), ("value", field => field.Value)));
            Add("</details>");
        }
        if (origin.Model is { } model)
        {
            Add($"<details><summary>The model's text</summary><pre>{Escape(model.Text)}</pre></details>");
        }
        var data = files.Where(file => Path.GetExtension(file) is not (".png" or ".svg" or "")).Prepend(SummaryFile.Name);
        Add($"<p class=\"source\">{string.Join(" ", data.Select(file => Anchor(file, file)))}</p>");
        Add($"<p class=\"source\">Ganglion {Provenance.Version}</p>\n</footer>\n</body>\n</html>");
    }
}
