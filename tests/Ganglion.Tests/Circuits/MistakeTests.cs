using System.Text.RegularExpressions;
using Ganglion.Circuits;
using Ganglion.Input;
using static Ganglion.Tests.Circuits.Texts;

namespace Ganglion.Tests.Circuits;

public class MistakeTests
{
    private const string Leech = "[cells]\na = { type = 'leech-heart' }\n";

    [Fact]
    public void A_message_has_the_file_the_place_the_line_and_the_likely_name() => Assert.Equal(
        "circuit.toml:3:9: Unknown name 'tua'. Did you mean 'tau'?\n    x' = -x/tua\n            ^",
        Mistake(Block("tau = 2\nx' = -x/tua")).Message);

    /// <summary>The mark § stands where the error must point.</summary>
    [Theory]
    [InlineData("x' = §(1 + x\ny' = 2", "never closed")]
    [InlineData("x' = 2 §x", "operator is missing")]
    [InlineData("x' = 2 *§", "missing here")]
    [InlineData("x' = §g(x - 1); g = 2", "not a function")]
    [InlineData("x' = §epx(x)", "Did you mean 'exp'")]
    [InlineData("x' = §mod(x)", "takes 2 arguments")]
    [InlineData("x' = 0§,5", "with a point")]
    [InlineData("x' = a; a = b + x; b = c; c = §a", "a -> b -> c -> a")]
    [InlineData("x' = f(x); f(y) = §f(y)", "f -> f")]
    [InlineData("x' = 1; §x = 2", "already defined")]
    [InlineData("x' = 1; §y(0) = 2", "not a state")]
    [InlineData("x' = 1; §t = 2", "is time")]
    [InlineData("x' = 1; unused(y) = §z", "Unknown name 'z'")]
    [InlineData("x' = a; a = §1/0", "finite")]
    [InlineData("x' = §5 ms", "no unit of time")]
    [InlineData("s' = §2 s", "both a name and a unit")]
    [InlineData("x' = §delay(x, -1)", "negative")]
    [InlineData("x' = 1; a = 1\nwhen x > 1: §a = 0", "only a state")]
    public void A_mistake_in_an_equation_is_located(string equations, string cause) => AssertLocated(Block(equations), cause);

    [Theory]
    [InlineData("format = §2\nnovelty = 1", "newer Ganglion")]
    [InlineData("[§paramters]", "Did you mean 'parameters'")]
    [InlineData("[cells]\na = { type = §'leech-hart' }", "Did you mean 'leech-heart'")]
    [InlineData("[cells]\na = { type = 'leech-heart', §v_shift = 1 }", "Did you mean 'vshift'")]
    [InlineData("[cells]\n§a-1 = { type = 'leech-heart' }", "cannot be a name")]
    [InlineData(Leech + "b = §{ type = 'hodgkin-huxley' }", "Mixed units: time is in ms")]
    [InlineData(Leech + "b = §{ type = 'fitzhugh-nagumo' }", "dimensionless")]
    [InlineData(Leech + "b = §{ equations = \"v' = 1\" }", "states no unit")]
    [InlineData(Leech + "[parameters]\np = 'q'\nq = '2*§p'", "p -> q -> p")]
    [InlineData(Leech + "[parameters]\np = '§a.v'", "changes during a run")]
    [InlineData(Leech + "[presets.p]\n§a.vshfit = 1", "Did you mean 'a.vshift'")]
    [InlineData(Leech + "[§presets.p]\na.c = 'a.g_na'\na.g_na = 'a.c'", "defined by itself")]
    [InlineData(Leech + "[solver]\nmethod = §'rk45'", "Did you mean")]
    [InlineData(Leech + "[[synapses]]\ntype = 'graded'\nfrom = 'a'\nto = §'A'", "Did you mean 'a'")]
    [InlineData(Leech + "[[§stimuli]]\ncell = 'a'", "needs 'amplitude'")]
    [InlineData("[cells]\n§a.equations = \"v' = 1\"\n[[synapses]]\nfrom = 'a'\nto = 'a'\ntype = 'gap-junction'",
        "never read 'i_syn'")]
    [InlineData("cells.a.type = 'fitzhugh-nagumo'\n[[§synapses]]\nfrom = 'a'\nto = 'a'\ntype = 'graded'",
        "default of 'a_a.e' is in mV")]
    [InlineData("cells.a.type = 'p'\n[cell_types]\np.base = 'q'\nq.base = §'p'", "p -> q -> p")]
    public void A_mistake_in_a_table_is_located(string text, string cause) => AssertLocated(text, cause);

    [Theory]
    [InlineData("[parameters]\na = 2*b", "in quotes")]
    [InlineData("[cells]\na = { type = leech-heart }", "in quotes")]
    [InlineData("[parameters]\na = .5", "digit on each side")]
    [InlineData("[cells.a]\nv' = -v", "Equations go inside")]
    [InlineData("a = 1\na = 2", "already defined")]
    public void A_mistake_in_the_TOML_gets_advice(string text, string advice)
    {
        var error = Mistake(text);
        Assert.Contains(advice, error.Cause);
        Assert.Equal(2, error.Location.Line);
    }

    [Fact]
    public void Depth_and_size_are_limited_but_length_is_not()
    {
        static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line));

        Assert.Contains("nested", Mistake(Block($"x' = {new string('(', 50_000)}")).Cause);
        Assert.Contains("nested", Mistake(Block($"x' = {new string('-', 50_000)}1")).Cause);
        Assert.Contains("TOML", Mistake($"a = {new string('[', 50_000)}").Cause);
        Assert.Contains("parts", Mistake($"{string.Concat(Enumerable.Repeat("a.", 20_000))}a = 1").Cause);
        Assert.Contains("nested", Mistake(Block($"x' = a0\n{Lines(2000, i => $"a{i} = a{i + 1} + x")}\na2000 = 1")).Cause);
        Assert.Contains(
            "terms", Mistake(Block($"x' = f0(x)\n{Lines(60, i => $"f{i}(x) = f{i + 1}(x) + f{i + 1}(x)")}\nf60(x) = 0")).Cause);
        Assert.Equal(20_000, Read(Block($"x(0) = 1; x' = {Lines(20_000, _ => "+ x")}")).Rate("x"));
    }

    [Fact]
    public void Any_text_gives_a_model_or_a_located_error()
    {
        string[] seeds =
        [
            CircuitTemplate.Of("morris-lecar", withTypes: true),
            BuiltIn.Circuits.Text("gastric-mill"),
            CircuitTests.Pair + BuiltIn.Synapses.Text("alpha")
                + "[[synapses]]\nname = 'n'\nbetween = ['a', 'b']\ntype = 'alpha'\norder = 2\ndelay = 1",
            CircuitTests.Pair
                + "[[stimuli]]\nname = 'p'\ncell = ['a']\nstart = 1\nduration = '2ms'\nperiod = 5\ncount = 2\namplitude = 1",
            Block("v' = delay(u, a) + noise(); u' = f(v); f(x) = x^2; a = 1\nwhen v > 1: v = 0, u = a")
                + "[solver]\nmethod = 'euler'\nstep = 0.1\n[run]\nduration = 5\n[outputs]\no = 'v*u'\n"
                + "[presets.p]\na = 2\n[initial]\nv = 'a'",
        ];
        string[] odd = ["\"", "\"\"\"", "'", "\\", "\0", "\n", "[", "]]", "{}", "[]", "''", "nan", "inf", "-1", "0", "true",
            "1979-05-27", "t", "for", "🦞", "\ud800"];
        var pieces = seeds.Select(seed =>
            Regex.Matches(Regex.Replace(seed, "#.*", ""), @"[\w-]+|\s+|.").Select(m => m.Value).ToArray()).ToArray();
        var random = new Random(2);
        int models = 0, rounds = int.Parse(Environment.GetEnvironmentVariable("GANGLION_FUZZ_ROUNDS") ?? "1500");
        for (int round = 0; round < rounds; round++)
        {
            var words = pieces[round % pieces.Length].ToArray();
            for (int edits = random.Next(1, 3); edits > 0; edits--)
            {
                words[random.Next(words.Length)] =
                    random.Next(4) switch { 0 => "", 1 => odd[random.Next(odd.Length)], _ => words[random.Next(words.Length)] };
            }
            string text = string.Concat(words);
            var error = Record.Exception(() => Read(text));
            Assert.True(error is null or InputException { Location: not null }, $"{error}\n{text}");
            models += error is null ? 1 : 0;
        }
        Assert.InRange(models, rounds / 50, rounds / 2);
    }

    private static void AssertLocated(string marked, string cause)
    {
        var error = Mistake(marked.Replace("§", ""));
        string[] before = marked[..marked.IndexOf('§')].Split('\n');
        Assert.Contains(cause, error.Cause);
        Assert.Equal((before.Length, before[^1].Length + 1), (error.Location.Line, error.Location.Column));
    }
}
