namespace Ganglion.Checks.Cli;

/// <summary>A job past a stated limit is refused before it can use much memory or time.</summary>
public sealed class LimitChecks
{
    private static readonly Dictionary<string, string> Cap = new() { ["DOTNET_GCHeapHardLimit"] = "0x20000000" };

    private static readonly Dictionary<string, string> Files = new()
    {
        ["array.ode"] = "x[1..100000000]'=-x[j]\n",
        ["nested.ode"] = $"x'={new string('(', 100_000)}x{new string(')', 100_000)}\n",
        ["recursive.ode"] = "f(u)=f(u)+1\nx'=f(x)\n",
        ["itself.ode"] = "x'=-x\n#include itself.ode\n",
        ["sums.ode"] = "x'=sum(1,100000)of(sum(1,100000)of(x*i'))\n",
        ["doubling.ode"] = "f0(u)=sin(u)\n" + Doubling("f{0}(u)=f{1}(u+1)*f{1}(u+u)\n") + "x'=f45(x)\n",
        ["nested.toml"] = $"equations = \"x' = {new string('(', 100_000)}x{new string(')', 100_000)}\"\n",
        ["tables.toml"] = $"a = {new string('[', 100_000)}{new string(']', 100_000)}\n",
        ["doubling.toml"] =
            $"equations = '''\nf0(u) = sin(u)\n{Doubling("f{0}(u) = f{1}(u + 1)*f{1}(u + u)\n")}x' = f45(x)\n'''\n",
    };

    [Theory]
    [InlineData("check array.ode")]
    [InlineData("check nested.ode")]
    [InlineData("check recursive.ode")]
    [InlineData("check itself.ode")]
    [InlineData("check sums.ode")]
    [InlineData("check doubling.ode")]
    [InlineData("check nested.toml")]
    [InlineData("check tables.toml")]
    [InlineData("check doubling.toml")]
    [InlineData("run morris-lecar --duration 1e9 --every 1e-9")]
    [InlineData("map leech-motif --grid 100000")]
    [InlineData("map leech-motif --vary g=0:1:1000 --vary e=0:1:1000")]
    [InlineData("sweep cardiac --vary g_gap=0:1:1000000 --vary e_syn=0:1:1000000 --vary g_syn_a=0:1:1000")]
    [InlineData("plane morris-lecar --grid 1000000")]
    [InlineData("dissect swim-cell --grid 1000000")]
    [InlineData("prc morris-lecar --phases 2000000000")]
    public void It_is_refused_within_half_a_gigabyte(string line)
    {
        using var scratch = new Scratch();
        foreach (var (name, text) in Files.Where(file => line.EndsWith(file.Key))) scratch.Write(name, text);

        var run = Programs.Run(Paths.Tool, line.Split(' '), scratch.Path, Cap, seconds: 120);

        Assert.True(run.ExitCode == 2, $"Status {run.ExitCode}: {run.Error}");
        Assert.Contains("error: ", run.Error);
    }

    private static string Doubling(string level) =>
        string.Concat(Enumerable.Range(1, 45).Select(i => string.Format(level, i, i - 1)));
}
