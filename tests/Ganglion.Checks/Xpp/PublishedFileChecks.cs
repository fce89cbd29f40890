using System.Text.RegularExpressions;
using Ganglion.Input;
using Ganglion.Library;

namespace Ganglion.Checks.Xpp;

public class PublishedFileChecks
{
    private static readonly Dictionary<string, string> RefusedConstructs = new()
    {
        ["volterra"] = "Volterra",
        ["bdry"] = "boundary-value",
        ["dae"] = "differential-algebraic",
        ["markov"] = "Markov",
    };

    [Fact]
    public void Every_file_matches_its_reference_or_runs_or_is_refused_by_construct()
    {
        var files = File.ReadLines(Paths.Shared("xpp", "SOURCES.tsv")).Skip(1).Select(line => line.Split('\t')).ToList();
        List<string> outcomes = [], failures = [];
        foreach (string[] fields in files)
        {
            var error = Record.Exception(() => outcomes.Add(Check(Paths.Shared("xpp", fields[0]), fields[^1].Split(' '))));
            if (error is not null) failures.Add($"{fields[0]}: {error.Message}");
        }
        string counts = string.Join(", ", outcomes.CountBy(outcome => outcome).Select(count => $"{count.Value} {count.Key}"));
        Tally.Print($"XPPAUT files: {outcomes.Count} of {files.Count} pass ({counts}).");
        Assert.True(files.Count > 0 && failures.Count == 0, string.Join('\n', failures));
    }

    /// <summary>
    /// Maps, delays and random networks have no stored reference, so XPPAUT runs them here, by the file's own steps.
    /// </summary>
    /// <remarks>XPPAUT's delays are accurate only to first order, hence their small steps.</remarks>
    [Theory]
    [InlineData("Ermentrout-xppaut/cobweb2.ode", 40, "")]
    [InlineData("Ermentrout-xppaut/del_log.ode", 98, "")]
    [InlineData("Ermentrout-xppaut/dde.ode", 20, "dt=.0002,nout=2500")]
    [InlineData("Ermentrout-xppaut/delay.ode", 20, "dt=.0002,nout=2500")]
    [InlineData("modeldb-247704/TC_RT_CT_twodelaymodel.ode", 12, "dt=.0002,nout=2500")]
    [InlineData("modeldb-83319/hh200x50.ode", 10, "nout=50")]
    [InlineData("modeldb-116123/3d-ML.ode", 200, "nout=10")]
    [InlineData("Ermentrout-xppaut/lorenz.ode", 10, "")]
    public void The_files_own_method_gives_XPPAUTs_rows(string file, double duration, string options)
    {
        using var scratch = new Scratch();
        string text = Regex.Replace(TextFile.Read(Paths.Shared("xpp", file)), @"^d(one)?\s*$[\s\S]*", "", RegexOptions.Multiline);
        text += $"\n@ total={duration},trans=0,bound=1e9,{options}\ndone\n";
        using var run = Command.Succeed("run --solver file --no-figures", scratch.Write("model.ode", text));
        AssertClose(Xppaut.WorstDifference(Xppaut.Run(text), Xppaut.Trace(run)));
    }

    private static string Check(string path, string[] constructs)
    {
        if (constructs.FirstOrDefault(RefusedConstructs.ContainsKey) is { } construct)
        {
            Assert.Contains(RefusedConstructs[construct], Command.Refusal("run", path));
            return "are refused by construct";
        }
        if (!File.Exists(path + ".ref.csv"))
        {
            var model = ModelLibrary.Load(path);
            double duration = Math.Min(model.Schedule.Duration.Value, 2000 * model.Solver.Step.Value);
            using var start = Command.Succeed($"run --no-figures --duration {duration} --every {duration / 20}", path);
            Assert.All(Xppaut.Trace(start), row => Assert.True(row.All(double.IsFinite)));
            return "have no reference and run";
        }
        var reference = Xppaut.Rows(File.ReadLines(path + ".ref.csv").Skip(1));
        double horizon = reference[^1][0] - reference[0][0];
        using var run =
            Command.Succeed($"run --no-figures --duration {horizon} --every {horizon / (reference.Length - 1)}", path);
        AssertClose(Xppaut.WorstDifference(reference, Xppaut.Trace(run)));
        return "match their reference";
    }

    private static void AssertClose((double Error, int Row, int Column) worst) =>
        Assert.True(worst.Error <= 1e-3, $"off by {worst.Error:G3} of the range in row {worst.Row}, column {worst.Column}");
}
