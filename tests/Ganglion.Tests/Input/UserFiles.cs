using System.IO.Compression;
using System.Text;

namespace Ganglion.Tests.Input;

/// <summary>A scratch folder of files such as users bring.</summary>
internal sealed class UserFiles : IDisposable
{
    private readonly Scratch folder = new();

    public string PathOf(string name) => folder[name];

    public string Text(string name, string text, Encoding encoding = null) =>
        Bytes(name, [.. encoding?.GetPreamble() ?? [], .. (encoding ?? Encoding.UTF8).GetBytes(text)]);

    public string Bytes(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>A workbook whose sheets are given as comma-separated lines.</summary>
    public string Workbook(string name, params (string Name, string Lines)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var zip = ZipFile.Open(PathOf(name), ZipArchiveMode.Create);
        void Add(string entry, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(entry).Open());
            writer.Write(xml);
        }
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));

        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>" +
            Each(i => $"<sheet name='{sheets[i - 1].Name}' sheetId='{i}' r:id='rId{i}'/>") + "</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>" +
            Each(i => $"<Relationship Id='rId{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")
                + "</Relationships>");
        foreach (var (index, sheet) in sheets.Index())
        {
            var rows = sheet.Lines.Split('\n').Select(line => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>");
            Add($"xl/worksheets/sheet{index + 1}.xml",
                $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
        }
        return PathOf(name);
    }

    public void Dispose() => folder.Dispose();

    private static string Cell(string text) =>
        double.TryParse(text, out _) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
}
