using System.Text;
using System.Text.Json;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Writing;

namespace Ganglion.Tests.Reports;

public sealed class FormatTests
{
    [Fact]
    public void Json_keeps_every_digit_and_has_null_for_what_is_undefined()
    {
        Fields fields = new()
        {
            ["x"] = 0.1 + 0.2,
            ["lags"] = new[] { double.NaN, double.PositiveInfinity },
            ["method"] = SolverMethod.ExponentialEuler,
        };

        Assert.Equal("""{"x":0.30000000000000004,"lags":[null,null],"method":"exponential-euler"}""",
            Encoding.UTF8.GetString(Json.Bytes(fields).Span));
    }

    [Theory]
    [InlineData(0.30000000000000004, "0.30000000000000004")]
    [InlineData(double.NaN, "")]
    [InlineData(null, "")]
    [InlineData(-3, "-3")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-x", "'-x")]
    [InlineData("-0.5", "-0.5")]
    public void A_csv_cell_is_exact_and_text_stays_text(object? cell, string expected)
    {
        using var stream = new MemoryStream();
        CsvWriter.Write(new ResultTable("t", ["=a", "b"], [[1.0, cell]]), stream);

        Assert.Equal($"'=a,b\n1,{expected}\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Theory]
    [InlineData(1234567.8, "1234568")]
    [InlineData(0.000512345678, "0.00051235")]
    [InlineData(-2.5e-7, "-2.5e-7")]
    [InlineData(9.99999999, "10")]
    [InlineData(double.NaN, "-")]
    public void Readers_get_five_digits(double number, string expected) => Assert.Equal(expected, Display.Number(number));

    [Fact]
    public void Users_text_stays_text_on_the_page()
    {
        const string Markup = "\"><script>alert(1)</script>";
        var report = new Report(Markup) { Failure = Markup, Settings = new() { [Markup] = Markup } }
            .Say(Markup).Section(Markup).Add(new Figure("f", Markup, _ => { }))
            .Add(
                new ResultTable(null, [Markup], [[Markup], [new Link(Markup, Markup)], [new Tag(Markup, Tone.Bad)]])
                {
                    Caption = Markup,
                });
        var origin = new Provenance("run", Markup, new Model(Markup) { Text = Markup });

        string page =
            HtmlPage.Of(report, origin, new Dictionary<string, FigureImage> { ["f"] = new([], "", 1) }, [Markup + ".csv"]);

        Assert.DoesNotContain("<script", page);
        Assert.Contains("&lt;script&gt;", page);
    }

    [Fact]
    public void A_table_in_the_terminal_has_text_on_the_left_and_numbers_on_the_right()
    {
        using var output = new StringWriter { NewLine = "\n" };
        PlainText.Write(new ResultTable(null, ["cell", "period"], [["AB", 1.5], ["LP\u001b", null]]), output);

        Assert.Equal("cell  period\nAB       1.5\nLP         -\n", output.ToString());
    }

    [Fact]
    public void A_summary_holds_what_it_takes_to_repeat_the_job()
    {
        var model = Ganglion.Library.ModelLibrary.Load("leech-motif").With("g", 2e-4);
        var origin = new Provenance("run", Provenance.CommandLine(["run", "it's a.toml"]), model);

        var summary = JsonElement.Parse(Json.Text(SummaryFile.Of(new Report(""), origin, [])));

        Assert.Equal(1, summary.GetProperty("format").GetInt32());
        Assert.Equal(@"ganglion run 'it'\''s a.toml'", summary.GetProperty("command").GetString());
        Assert.Equal(model.Text, summary.GetProperty("model").GetProperty("text").GetString());
        Assert.Equal(2e-4, summary.GetProperty("model").GetProperty("parameters").GetProperty("g12").GetDouble());
    }
}
