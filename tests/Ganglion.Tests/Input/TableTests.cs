using System.Text;
using Ganglion.Input;

namespace Ganglion.Tests.Input;

public sealed class TableTests : IDisposable
{
    private const string Clean = "t|v: 0.5|-60.25 1|1234.5 1.5|-0.002";
    private readonly UserFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("t,v\n0.5,-60.25\n1,1234.5\n1.5,-2e-3")]
    [InlineData("t;v\r\n0,5;-60,25\r\n1;1234,5\r\n1,5;-0,002\r\n;\r\n;\r\n")]
    [InlineData("t\tv\r0,5\t-60,25\r1\t1.234,5\r1,5\t-0,002")]
    [InlineData("  t   v\n 0.5  -60.25\n\n  1 1234.5 \n1.5\t-0.002\n\u001A")]
    [InlineData("t v\n0,5 -60,25\n1 1234,5\n1,5 -0,002")]
    [InlineData("\"t\",\"v\"\n\"0,5\",\"-60,25\"\n\"1\",\"1234,5\"\n\"1,5\",\"-0,002\"")]
    [InlineData("t, v,\n0.5, \u221260.25,\n1,\"1,234.5\",\n1.5, -0.002,")]
    [InlineData("Cell 3, May 2024\n\nt,v\n0.5,-60.25\n1,1234.5\n1.5,-0.002\nTotal,3")]
    [InlineData("Exported:,today\nRate,1000\n\nt,v\ns,mV\n0.5,-60.25\n1,1234.5\n1.5,-0.002")]
    [InlineData("sep=;\nt;v\n0.5;-60.25\n1;1234.5\n1.5;-0.002")]
    [InlineData("# made by a script\n# t v\n0.5 -60.25\n1 1234.5\n# a pause\n1.5 -0.002")]
    [InlineData("t (s)  v (mV)\n------ ------\n0.5 -60.25\n1 1234.5\n1.5 -0.002")]
    [InlineData("```csv\nt,v\n0.5,-60.25\n1,1234.5\n1.5,-0.002\n```")]
    public void Every_dialect_reads_as_the_clean_table(string text) => Assert.Equal(Clean, Read(files.Text("a.csv", text)));

    [Fact]
    public void Unicode_text_from_a_spreadsheet_reads_as_the_clean_table() =>
        Assert.Equal(Clean, Read(files.Text("a.txt", "t\tv\r\n0.5\t-60.25\r\n1\t1234.5\r\n1.5\t-0.002", Encoding.Unicode)));

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_holds_the_data()
    {
        string path =
            files.Workbook("a.xlsx", ("Notes", "Animal,3"), ("Data", "A title\n\nt,v\n0.5,-60.25\n1,1234.5\n1.5,-0.002"));
        Assert.Equal(Clean, Read(path));
        Assert.Contains("'Data'", Assert.Throws<InputException>(() => Table.Open(path, new TableOptions(Sheet: "Date"))).Message);
    }

    [Theory]
    [InlineData("1.5\n2.5", ": 1.5 2.5")]
    [InlineData("12,5\n13,05", ": 12.5 13.05")]
    [InlineData("spike times\n12,5\n13,7", "spike times: 12.5 13.7")]
    [InlineData("a,b\n12,5\n13,7", "a|b: 12|5 13|7")]
    [InlineData("A title\n1.5,2\n2.5,NaN", ": 1.5|2 2.5|")]
    [InlineData("t,1,2\n0.5,3,4\n1.5,5,6", "t|1|2: 0.5|3|4 1.5|5|6")]
    [InlineData(",0,1\n0,3.5,4\n1,5.5,6", "|0|1: 0|3.5|4 1|5.5|6")]
    [InlineData("PD,,LP,\non,off,on,off\n1,2,3,4", "PD on|PD off|LP on|LP off: 1|2|3|4")]
    [InlineData("HN(4),g_ms\n1,2", "HN(4)|g: 1|2")]
    public void Headers_are_told_from_titles_and_data(string text, string expected) =>
        Assert.Equal(expected, Read(files.Text("a.csv", text)));

    [Fact]
    public void Labels_keep_their_spaces_quotes_and_separators()
    {
        using var table =
            Table.Open(files.Text("a.csv", "Rate,1000\n\nunit,time\nunit 1,0.5\n\"a, \"\"b\"\"\nc\",0.7\nunit 2,0.9"));
        Assert.Equal(["unit 1", "a, \"b\" c", "unit 2"], table.Rows().Select(row => row.Text(0)));
        Assert.Equal([4, 5, 7], table.Rows().Select(row => row.Line));
    }

    [Theory]
    [InlineData("12,5\n13,7", "a.csv:1:4: These lines could be one column")]
    [InlineData("t\tv\n1\t1,234\n2\t2,345", "a.csv:2:3: The comma in '1,234' could mark decimals or thousands")]
    [InlineData("t;v\n0,5;1.5\n1,5;2,5\n2,5;3,5", "a.csv:2:5: '1.5' has a point")]
    [InlineData("t,v\n0,5,-60,2\n1,5,-61,3", "a.csv:2:5: This row has 4 cells")]
    [InlineData("t,v\nabout 0.5,1\n1,2\n2,3", "a.csv:2:1: 'about 0.5' is not a finite number")]
    [InlineData("t\n#DIV/0!\n1\n2", "a.csv:2:1: '#DIV/0!' is not a finite number")]
    [InlineData("t,v\n1,2\n2,Infinity\n3,4\n4,5", "a.csv:3:3: 'Infinity' is not a finite number")]
    [InlineData("t,v\n1,\"2\n3,4", "a.csv:2:3: This quote is never closed")]
    [InlineData("t,v\n0.5 s,1\n1.5 s,2", "a.csv:2:1: '0.5 s' is not a plain number")]
    [InlineData(" \n", "is empty")]
    [InlineData("PK\u0003\u0004 cut short", "cannot be read as an Excel workbook")]
    public void What_is_ambiguous_or_faulty_is_refused_at_its_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(files.Text("a.csv", text))).Message);

    private static string Read(string path)
    {
        using var table = Table.Open(path);
        var columns = Enumerable.Range(0, table.Width).ToList();
        var rows = table.Rows().Select(row => string.Join('|', columns.Select(row.Number)));
        return $"{(table.Header is null ? "" : string.Join('|', columns.Select(table.NameOf)))}: {string.Join(' ', rows)}";
    }
}
