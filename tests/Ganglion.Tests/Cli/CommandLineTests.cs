using Ganglion.Cli;
using Ganglion.Input;

namespace Ganglion.Tests.Cli;

public sealed class CommandLineTests
{
    private const string Decay = "x'=-k*x\npar k=1\ninit x=1\n@ total=1\ndone\n";

    [Theory]
    [InlineData("rnu pyloric", "Did you mean 'run'?")]
    [InlineData("run", "'run' needs MODEL")]
    [InlineData("run pyloric --tolerence 1e-6", "Did you mean '--tolerance'?")]
    [InlineData("run pyloric cardiac", "'cardiac' was not expected")]
    [InlineData("run pyloric --vary g=0:1", "It belongs to: map, sweep")]
    [InlineData("run cardiac --set g_gap 10", "Write --set NAME=VALUE")]
    [InlineData("run cardiac --duration 20secs", "the units of time are")]
    [InlineData("run cardiac --tolerance 1e-15", "--tolerance 1e-15: give a tolerance between 1e-14 and 0.1")]
    [InlineData("continue cardiac", "'continue' needs --vary P=FROM:TO.")]
    [InlineData("run pyloric --out --json", "--out needs a value")]
    [InlineData("run pyloric --seed 1 --seed 2", "only once")]
    [InlineData("run pyloric --threads 0", "from 1 to")]
    [InlineData("run pyloric --tolerance 0,001", "decimal point")]
    [InlineData("run pyloric --solver rk6", "--solver rk6")]
    [InlineData("run pyloric --set g", "NAME=VALUE")]
    [InlineData("run pyloric --pulse AB:1:2", "CELL:START:DURATION:AMPLITUDE")]
    [InlineData("reproduce nothing", "no paper 'nothing'")]
    public void A_mistake_gets_one_plain_line(string line, string message)
    {
        string error = Command.Refusal(line);

        Assert.Contains(message, error);
        Assert.Single(error.TrimEnd().Split('\n'));
    }

    [Theory]
    [InlineData("30s", "ms", 30000)]
    [InlineData("500ms", "s", 0.5)]
    [InlineData("2 min", "s", 120)]
    [InlineData("1e3", "", 1000)]
    public void A_time_is_converted_to_the_models_unit(string text, string unit, double expected) =>
        Assert.Equal(expected, new Given("--duration", text).Time(unit));

    [Theory]
    [InlineData("30s", "")]
    [InlineData("-1", "s")]
    [InlineData("NaN", "s")]
    [InlineData("1e308h", "ms")]
    public void An_impossible_time_is_refused(string text, string unit) =>
        Assert.Throws<InputException>(() => new Given("--duration", text).Time(unit));

    [Fact]
    public void A_range_may_have_a_count_and_be_logarithmic()
    {
        Assert.Equal(new ParameterRange("AB.g", -1, 2e-3, null, false), new Given("--vary", "AB.g=−1:2e-3").Range());
        Assert.Equal(new ParameterRange("g", 1, 100, 3, true), new Given("--vary", "g=1:100:3:log").Range());
        Assert.Throws<InputException>(() => new Given("--vary", "g=0:100:3:log").Range());
    }

    [Fact]
    public void Every_verbs_help_lists_its_options_and_an_example() => Assert.All(VerbList.All, verb =>
    {
        using var help = Command.Succeed($"{verb.Name} --help");

        Assert.Contains($"  ganglion {verb.Name}", help.Output);
        Assert.All(verb.Symbols.Where(symbol => !symbol.Hidden), symbol => Assert.Contains(symbol.Name, help.Output));
    });

    [Fact]
    public void A_job_is_known_by_its_model_and_settings_and_not_by_its_threads()
    {
        using var scratch = new Scratch();
        string[] places = [scratch.Write("decay.ode", Decay), "--out", scratch["out"]];
        using var first = Command.Succeed("run --no-figures", places);
        using var again = Command.Succeed("run --no-figures --threads 1 --json", places);

        Assert.Equal(again.Output, again.Read("summary.json"));
        Assert.Contains("different job", Command.Refusal("run --no-figures --set k=2", places));
        scratch.Write("decay.ode", Decay.Replace("k=1", "k=3"));
        Assert.Contains("different job", Command.Refusal("run --no-figures", places));
        using var forced = Command.Succeed("run --no-figures --force", places);
        Assert.Equal(3, forced["model/parameters/k"].GetDouble());
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_refused_before_the_work()
    {
        using var scratch = new Scratch();

        Assert.Contains("is a file", Command.Refusal("run pyloric --out", Path.Combine(scratch.Write("file", ""), "out")));
    }
}
