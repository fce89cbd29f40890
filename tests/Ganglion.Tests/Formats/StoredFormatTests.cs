using Ganglion.Cli;
using Ganglion.Input;
using Ganglion.Reports.Writing;

namespace Ganglion.Tests.Formats;

/// <summary>
/// What users stored with each version of the formats. The samples are never edited: the code must keep up with them.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private const string Samples = "Samples/";

    private readonly Scratch scratch = new();

    public StoredFormatTests()
    {
        var assembly = GetType().Assembly;
        foreach (string name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Samples)))
        {
            string path = scratch[name[Samples.Length..].Replace('\\', '/')];
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            using var file = File.Create(path);
            assembly.GetManifestResourceStream(name).CopyTo(file);
        }
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_circuit_file_gives_its_exact_rhythm()
    {
        using var run = Command.Succeed("run --no-figures --preset fast", scratch["1/circuit.toml"]);

        Assert.Equal(Math.PI, run["cells/a/period"].GetDouble(), 1e-6);
        Assert.Equal(0.25, run["cells/b/phase"].GetDouble(), 1e-6);
        Assert.Equal(2, Column(run.Folder, "trace.csv", "store.v")[^1], 1e-9);
    }

    [Fact]
    public void A_study_draws_the_same_circuits()
    {
        using var sweep = Command.Succeed("sweep --no-figures", scratch["1/study.toml"]);

        Assert.Equal(Column(scratch["1/finished"], "results.csv", "w"), Column(sweep.Folder, "results.csv", "w"));
        Assert.All(Column(sweep.Folder, "results.csv", "turn"), turn => Assert.Equal(Math.Tau, turn, 1e-5));
        Assert.All(Column(sweep.Folder, "results.csv", "ratio"), ratio => Assert.Equal(2, ratio, 1e-5));
    }

    [Fact]
    public void A_result_folder_is_read_and_is_still_its_jobs_own()
    {
        Assert.Equal("sweep", SummaryFile.Read(scratch["1/finished"]).GetProperty("verb").GetString());
        Assert.Contains("different job", Command.Refusal("run morris-lecar --out", scratch["1/finished"]));
        Command.Succeed("sweep --no-figures", scratch["1/study.toml"], "--out", scratch["1/finished"]).Dispose();
    }

    [Fact]
    public void An_unfinished_sweep_goes_on_from_its_stored_rows()
    {
        using var sweep =
            Command.Succeed("sweep --no-figures --vary w=1:4:4", scratch["1/circuit.toml"], "--out", scratch["1/unfinished"]);

        Assert.Contains("Resuming: 2 of 4", sweep.Error);
        Assert.All(Column(sweep.Folder, "results.csv", "a.period").Index(), row =>
            Assert.Equal(Math.Tau / (row.Index + 1), row.Item, 1e-5));
    }

    [Theory]
    [InlineData("1/circuit.toml", "format = 1", "format = 2", "check")]
    [InlineData("1/study.toml", "format = 1", "format = 2", "sweep")]
    public void A_file_in_a_newer_format_is_refused(string file, string known, string newer, string verb)
    {
        scratch.Write(file, File.ReadAllText(scratch[file]).Replace(known, newer));
        Assert.Contains("newer", Command.Refusal(verb, scratch[file]));
    }

    [Fact]
    public void Every_verb_keeps_its_options()
    {
        var offered = VerbList.All.SelectMany(verb => verb.Symbols, (verb, symbol) => $"{verb.Name} {symbol.Name}");
        var promised = File.ReadLines(scratch["1/options.txt"]).Select(line => line.Split(' '))
            .SelectMany(words => words.Skip(1), (words, option) => $"{words[0]} {option}").ToList();

        Assert.NotEmpty(promised);
        Assert.Empty(promised.Except(offered));
    }

    private static double[] Column(string folder, string file, string name)
    {
        using var table = Table.Open(Path.Combine(folder, file));
        int column = table.Header.ToList().IndexOf(name);
        return [.. table.Rows().Select(row => row.Number(column).Value)];
    }
}
