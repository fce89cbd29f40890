using Ganglion.Statistics;
using static Ganglion.Tests.Recordings.Signals;

namespace Ganglion.Tests.Recordings;

public sealed class MeasureVerbTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, 1e-4)]
    [InlineData(0.001, 5e-3)]
    public void The_trace_of_a_run_gives_the_rhythm_of_the_run(double noise, double tolerance)
    {
        using var run = Command.Succeed("run leech-motif --duration 70 --transient 10 --every 0.01 --no-figures");
        var random = new RandomStream(seed: 1);
        string[] lines = run.Read("trace.csv").TrimEnd().Split('\n');
        string Noisy(string line) =>
            string.Join(',', line.Split(',').Select((x, i) => double.Parse(x) + (i > 0 ? noise * random.Normal() : 0)));
        string trace = scratch.Write("trace.csv", string.Join('\n', [lines[0], .. lines.Skip(1).Select(Noisy)]));

        using var measured =
            Command.Succeed("measure --from 10 --burst-threshold -0.04 --spike-threshold -0.02 --no-figures", trace);
        foreach (string key in from cell in "123"
                               from name in new[] { "period", "duty_cycle", "phase", "spikes" }
                               select $"cells/c{cell}/{name}")
        {
            Assert.Equal(run[key].GetDouble(), measured[key].GetDouble(), tolerance * Math.Max(1, run[key].GetDouble()));
        }
    }

    [Fact]
    public void The_summary_lists_the_results_apart_from_the_recordings()
    {
        using var measured =
            Command.Succeed("measure --no-figures", scratch.Write("a.txt", string.Join('\n', Train(1, 3, 6, 5, 0.1))));

        Assert.Contains("cycles.csv", measured["files"].EnumerateArray().Select(file => file.GetString()));
        Assert.Equal(scratch["a.txt"], measured["recordings/0/path"].GetString());
    }

    [Fact]
    public void An_accent_typed_in_two_ways_names_one_cell()
    {
        var rows = Enumerable.Range(0, 8).Select(i => $"{2 * i},{2 * i + 1},{(i % 2 == 0 ? "m\u00E9dian" : "me\u0301dian")}");
        using var measured = Command.Succeed(
            "measure --no-figures", scratch.Write("bursts.csv", "start,end,cell\n" + string.Join('\n', rows)));

        Assert.Equal(2, measured["cells/m\u00E9dian/period"].GetDouble(), 1e-12);
    }

    [Fact]
    public void A_file_for_each_cell_is_one_preparation_whose_lags_name_its_rhythm()
    {
        string[] files =
            [.. "abc".Select((name, i) => scratch.Write($"{name}.txt", string.Join('\n', Train(1 + i, 3, 6, 5, 0.1))))];
        using var together = Command.Succeed("measure", files);
        Assert.Equal("travelling-wave-a-b-c", together["preparations/0/lags/rhythm"].GetString());
        Assert.Equal(2.0 / 3, together["preparations/0/lags/final/1"].GetDouble(), 1e-12);
        Assert.Equal(1.0 / 3, together["cells/b/phase"].GetDouble(), 1e-12);
        Assert.Equal(1 + 18, together.Read("cycles.csv").TrimEnd().Split('\n').Length);
        Assert.All(["traces", "lags", "phases-by-cycle", "variability"],
            name => Assert.Contains("<svg", together.Read($"{name}.svg")));

        using var again = Command.Succeed("measure --no-figures", Path.Combine(together.Folder, "cycles.csv"));
        Assert.Equal(0.4 / 3, again["cells/c/duty_cycle"].GetDouble(), 1e-12);
        using var apart = Command.Succeed("measure --separate --no-figures", files);
        Assert.Equal(3, apart["across/cells/cell1/period/n"].GetInt32());
    }

    [Fact]
    public void Preparations_are_pooled_across_the_seam_of_the_cycle()
    {
        // Bursts last 0.4 of the period less 0.1, and LC starts just before or just after SC.
        var rows = from animal in new (int Period, double Phase)[] { (1, -0.02), (2, 0.01), (3, 0.02), (4, -0.01) }
                   from cycle in Enumerable.Range(1, 5)
                   from cell in new[] { "SC", "LC" }
                   let start = animal.Period * (cycle + (cell == "LC" ? animal.Phase : 0))
                   select $"{animal.Period},{cell},{start},{start + 0.4 * animal.Period - 0.1}";
        using var run =
            Command.Succeed("measure --no-figures", scratch.Write("a.csv", $"animal,cell,start,end\n{string.Join('\n', rows)}"));
        Assert.Equal(0, Circular.Distance(0, run["across/phases/LC onset/mean"].GetDouble()), 1e-9);
        Assert.Equal(Math.Sqrt(2.5e-4), run["across/phases/LC onset/angular_deviation"].GetDouble(), 1e-4);
        Assert.Equal(-0.1, run["across/cells/SC/duration_on_period/intercept"].GetDouble(), 1e-9);
        Assert.Equal(0.98, run["cells"].GetProperty("1/LC").GetProperty("phase").GetDouble(), 1e-9);
    }

    [Fact]
    public void Fragments_of_a_marked_burst_are_joined_unless_asked_not_to()
    {
        string table = scratch.Write("a.csv", "start,end\n0,1\n5,5.2\n5.21,6\n10,11\n15,16\n20,21");
        using var joined = Command.Succeed("measure --no-figures", table);
        using var marked = Command.Succeed("measure --as-marked --no-figures", table);
        Assert.Equal((5, 4), (joined["cells/a/period"].GetDouble(), Math.Round(marked["cells/a/period"].GetDouble(), 9)));
    }

    [Fact]
    public void Channel_names_stay_text_in_the_page_and_the_tables()
    {
        var rows = Train(1, 3, 4, 5, 0.1).Select(time => $"{time},{time + 1}");
        using var run =
            Command.Succeed("measure --no-figures", scratch.Write("a.csv", $"<script>x,@SUM(A1)\n{string.Join('\n', rows)}"));
        Assert.Contains("&lt;script&gt;x", run.Read("report.html"));
        Assert.DoesNotContain("<script>x", run.Read("report.html"));
        Assert.All(["cycles.csv", "cells.csv", "spikes.csv"], table => Assert.DoesNotMatch("(^|[\n,])\"?@", run.Read(table)));
    }

    [Theory]
    [InlineData("--channel PY", "There is no channel 'PY'")]
    [InlineData("--reference lq", "Did you mean 'LP'?")]
    [InlineData("--names a,b,c", "3 names for 2 cells")]
    [InlineData("--from 3 --to 2", "must end after it starts")]
    [InlineData("--time-unit days", "not a unit of time")]
    public void A_mistaken_option_is_named(string option, string cause) =>
        Assert.Contains(
            cause, Command.Refusal($"measure {option}", scratch.Write("a.csv", "PD on,PD off,LP on,LP off\n1,2,3,4")));

    [Fact]
    public void A_model_in_milliseconds_is_tuned_to_a_recording_in_seconds()
    {
        string recording = scratch.Write("heart.csv", "start (s),end (s)\n0,0.27\n0.9,1.17\n1.8,2.07\n2.7,2.97");
        using var tuned = Command.Succeed("tune cardiac --free A.g_ca,B.g_ca=10:100 --free A.g_k,B.g_k=10:100 --like", recording);
        using var run = Command.Succeed("run --no-figures", Path.Combine(tuned.Folder, "tuned.toml"));
        Assert.Equal(900, run["cells/A/period"].GetDouble(), 4.5);
        Assert.Equal(0.3, run["cells/A/duty_cycle"].GetDouble(), 0.01);
        Assert.Contains("Recording", tuned.Read("side-by-side.svg"));
    }
}
