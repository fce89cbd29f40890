using System.Text.Json;
using Ganglion.Circuits;
using Ganglion.Input;

namespace Ganglion.Checks.Circuits;

public sealed class TomlChecks
{
    private const string Judge = """
        import json, sys, tomllib
        for text in json.load(open(sys.argv[1])):
            try:
                tomllib.loads(text)
                print("read")
            except tomllib.TOMLDecodeError:
                print("refused")
        """;

    [Fact]
    public void Repeated_keys_and_tables_are_judged_as_Python_judges_them()
    {
        using var scratch = new Scratch();
        var random = new Random(1);
        string[] forms = ["{0} = 1", "{0} = 1", "[{0}]", "[{0}]", "[[{0}]]", "{0} = {{ a = 1 }}", "{0} = [{{ a = 1 }}]"];
        string Line(string form) => string.Format(form, string.Join('.', random.GetItems(["a", "b"], random.Next(1, 4)))) + "\n";
        string[] texts = [.. Enumerable.Range(0, 20_000).Select(_ => string.Concat(random.GetItems(forms, 4).Select(Line)))];

        string[] verdicts = Programs.Succeed(
            Programs.Python, ["-c", Judge, scratch.Write("texts.json", JsonSerializer.Serialize(texts))]).Trim().Split('\n');

        Assert.Equal(texts.Length, verdicts.Length);
        Assert.Empty(texts.Where((text, i) =>
            verdicts[i] != (Record.Exception(() => TomlReader.Read(text, "a.toml")) is InputException ? "refused" : "read")));
    }
}
