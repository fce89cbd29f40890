namespace Ganglion.Tests.Sweeps;

public sealed class SweepVerbTests : IDisposable
{
    private const string Grid = "sweep --vary w=1:2:30 --duration 40 --measures period --no-figures";
    private readonly Scratch folder = new();
    private readonly string model;

    public SweepVerbTests() => model = folder.Write("circle.toml", SweepTests.Circle);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_summary_has_statistics_and_regressions()
    {
        using var run = Command.Succeed($"{Grid} --derive rate=2*pi/x.period --keep w<1.9 --fit rate~w --fit rate^2~w:2", model);

        Assert.StartsWith("w,status,x.period,rate,message\n1,ok,6.283", run.Read("results.csv"));
        Assert.EndsWith(",not (w<1.9)\n", run.Read("results.csv"));
        Assert.Equal((27, 3), (run["status/ok"].GetInt32(), run["status/dropped"].GetInt32()));
        Assert.Equal(1 + 13 / 29.0, run["statistics/rate/median"].GetDouble(), 1e-5);
        Assert.Equal(1, run["fits/0/coefficients/1/value"].GetDouble(), 1e-5);
        Assert.Equal(1, run["fits/1/coefficients/2/value"].GetDouble(), 1e-3);
    }

    [Fact]
    public void Shards_from_any_folder_merge_into_the_same_table_and_are_not_computed_again()
    {
        using var whole = Command.Succeed(Grid, model);
        Command.Succeed($"{Grid} --shard 3/3", model, "--out", folder["here"]).Dispose();
        Command.Succeed($"{Grid} --shard 1/3", model, "--out", folder["there"]).Dispose();
        using var early = Command.Run(Grid, model, "--out", folder["here"], "--merge-from", folder["there"]);
        Assert.Equal(1, early.ExitCode);
        Assert.Contains("No result yet for 10 of 30 rows (11 to 20)", early.Error);

        Command.Succeed($"{Grid} --shard 2/3", model, "--out", folder["here"]).Dispose();
        using var merged = Command.Succeed(Grid, model, "--out", folder["here"], "--merge-from", folder["there"]);
        using var resumed = Command.Succeed(Grid, model, "--out", folder["there"]);
        Assert.Contains("10 of 30 rows are already done", resumed.Error);
        Assert.Equal(whole.Read("results.csv"), merged.Read("results.csv"));
        Assert.Equal(whole.Read("results.csv"), resumed.Read("results.csv"));
    }

    [Fact]
    public void Resuming_with_a_changed_model_is_refused_even_if_only_an_included_file_changed()
    {
        string main = folder.Write("main.ode", "#include part.inc\npar w=1\ndone\n");
        folder.Write("part.inc", "x'=w\n");
        Command.Succeed($"{Grid} --shard 1/2", main, "--out", folder["out"]).Dispose();
        folder.Write("part.inc", "x'=2*w\n");
        Assert.Contains("different job", Command.Refusal(Grid, main, "--out", folder["out"]));
        Assert.Contains("different job", Command.Refusal(Grid, model, "--out", folder["out"]));
    }

    [Fact]
    public void A_table_from_a_spreadsheet_reads_as_the_clean_one_and_results_can_be_swept_again()
    {
        string Swept(string table)
        {
            using var run = Command.Succeed(
                "sweep --measures period --no-figures", model, "--table", folder.Write("table.csv", table));
            return run.Read("results.csv");
        }
        string clean = Swept("name,w,a,duration\n=first,1.5,0.25,40\nsecond,2,0,2\n");

        Assert.Matches(
            "^name,w,a,status,x.period,message\n'=first,1.5,0.25,ok,4.188[0-9]+,\nsecond,2,0,ok,,.*ended before.*\n$", clean);
        Assert.Equal(
            clean, Swept("\uFEFFMy circuits;;;\r\n;;;\r\nname;w;a;duration\r\n=first;1,5;0,25;40\r\n;;;\r\nsecond;2;0;2\r\n"));
        Assert.Contains("second,2,0,ok,3.141", Swept(clean));
    }

    [Theory]
    [InlineData("g_gap,g_syn_c\n1,2\n", "table.csv:1:7: cardiac has no parameter 'g_syn_c'. Did you mean 'g_syn_a'?")]
    [InlineData("g_gap,e_syn\n1,2\n3,\n", "table.csv:3:3: 'e_syn' has no value")]
    [InlineData("g_gap,g_gap\n1,2\n", "two columns for 'g_gap'")]
    [InlineData("g_gap (nS),e_syn\n1,2\n", "nS cannot be converted")]
    [InlineData("1.5,2.5\n3.5,4.5\n", "a first row that names the parameter")]
    public void A_tables_mistakes_are_placed(string table, string message) =>
        Assert.Contains(message, Command.Refusal("sweep cardiac --table", folder.Write("table.csv", table)));

    [Theory]
    [InlineData("--shard 0/4", "from 1 to 4")]
    [InlineData("--shard 1/4 --slurm", "exclude each other")]
    [InlineData("--tasks 4", "needs --slurm")]
    [InlineData("--slurm --sbatch --array=1-3", "arranges the array itself")]
    [InlineData("--set w=3", "the sweep varies this parameter")]
    [InlineData("--rows 31", "1 to 30")]
    [InlineData("--count 5", "has no noise")]
    public void Options_that_cannot_be_meant_are_refused(string options, string message) =>
        Assert.Contains(message, Command.Refusal($"{Grid} {options}", model));

    [Theory]
    [InlineData("--vary a=-2:2:5 --hysteresis", "curves")]
    [InlineData("--vary a=-2:2:5 --vary w=1:4:2:log", "regimes measures curves")]
    [InlineData("--sample a=uniform(-2,2) --sample w=loguniform(1,2) --count 9 --fit x.period~w", "boxes scatter plane fits")]
    public void Each_kind_of_sweep_gets_its_figures(string options, string figures)
    {
        using var run = Command.Succeed($"sweep --duration 30 --measures regime,period {options}", model);
        Assert.Equal(
            figures.Split(' ').Order(), Directory.GetFiles(run.Folder, "*.svg").Select(Path.GetFileNameWithoutExtension).Order());
    }
}
