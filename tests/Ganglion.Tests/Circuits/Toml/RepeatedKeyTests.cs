using Ganglion.Circuits;
using Ganglion.Input;

namespace Ganglion.Tests.Circuits;

public sealed class RepeatedKeyTests
{
    /// <summary>Among this many keys, some ten pairs share a hash of 32 bits.</summary>
    [Fact]
    public void Many_different_keys_are_never_taken_for_a_repeat()
    {
        const int Keys = 300_000;
        string text = "[cells]\n" + string.Concat(Enumerable.Range(0, Keys).Select(i => $"c{i}=1\n"));

        Assert.Equal(Keys, TomlReader.Read(text, "large.toml")["cells"].Entries.Count);
    }

    [Theory]
    [InlineData("a = 1\n'a' = 2")]
    [InlineData("[a]\n[a]")]
    [InlineData("a.b = 1\n[a]")]
    [InlineData("a = { b = 1 }\na.c = 2")]
    [InlineData("a = []\n[[a]]")]
    [InlineData("[[a]]\n[a]")]
    [InlineData("[a]\n[[a]]")]
    [InlineData("a = 1\n[a.b]")]
    public void A_repeat_is_refused_at_its_line(string text)
    {
        var error = Assert.Throws<InputException>(() => TomlReader.Read(text, "circuit.toml"));

        Assert.Equal(2, error.Location?.Line);
        Assert.Contains("'a' is already defined", error.Message);
    }
}
