using System.Text;
using Ganglion.Input;
using Ganglion.Library;
using Ganglion.Testing;

namespace Ganglion.Tests.Input;

public class TextFileTests
{
    private const string Text = "# 5 µS – “fast”\nequations = \"x' = 1\"\n";

    [Theory]
    [InlineData(65001, false, "\r")]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\n")]
    [InlineData(1201, true, "\n")]
    [InlineData(1201, false, "\n")]
    [InlineData(12000, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    public void Each_encoding_and_line_end_gives_the_same_text(int codePage, bool mark, string lineEnd)
    {
        using var scratch = new Scratch();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(
            scratch["a.toml"], [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text.Replace("\n", lineEnd))]);
        using var reader = TextFile.Open(scratch["a.toml"]);
        Assert.Equal(Text, ModelLibrary.Load(scratch["a.toml"]).Text);
        Assert.Equal(Text.Split('\n')[0], reader.ReadLine());
    }

    [Fact]
    public void A_circuit_from_a_word_processor_reads_as_the_plain_one() =>
        Assert.Equal(-2, ModelLibrary.Parse("equations\u00A0= “x’ = a”\n[parameters]\na = −2").ValueOf("a"));

    [Fact]
    public void What_is_not_a_text_file_is_refused_by_name()
    {
        using var scratch = new Scratch();
        string Refusal(string path, int limit = 1000) => Assert.Throws<InputException>(() => TextFile.Read(path, limit)).Message;

        File.WriteAllBytes(scratch["image.png"], [0x89, 0x50, 0x4E, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 73, 72, 68, 82]);
        Assert.Contains("not a text file", Refusal(scratch["image.png"]));
        Assert.Contains("larger", Refusal(scratch["image.png"], limit: 10));
        Assert.Contains("is a folder", Refusal(scratch.Path));
        Assert.Contains("image.png'?", Refusal(scratch["imgae.png"]));
    }
}
