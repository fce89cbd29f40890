using Ganglion.Input;
using Ganglion.Sweeps;

namespace Ganglion.Tests.Sweeps;

public sealed class StudyTests : IDisposable
{
    private readonly Scratch folder = new();

    public StudyTests() => folder.Write("circle.toml", SweepTests.Circle);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Draws_conditions_derived_columns_and_filters_work_together()
    {
        var rows = Run("""
            count = 200
            duration = 40
            measures = ["period", "duty_cycle", "excess"]
            sample = { a = "uniform(-2, 2)", w = "uniform(1, 2)" }
            draws.crossing = { until = "x.regime == bursting", redraw = ["a"] }
            conditions.fast.set.w = "2*w"
            conditions.level.set.a = 0
            derived = { excess = "x.duty_cycle - 0.5", speedup = "x.period / fast.x.period" }
            filters = { "too slow" = "w > 1.25", negative = "excess > 0" }
            """).Rows;

        // Half of all draws cross the threshold, so a circuit needs two on average.
        Assert.Equal(2, rows.Average(row => row["crossing.draws"]), 0.4);
        Assert.All(rows, row =>
        {
            Assert.InRange(row["a"], -1, 1);
            Assert.Equal(Math.Asin(row["a"]) / Math.PI, row["excess"], 2e-3);
            Assert.Equal(0, row["level.excess"], 1e-4);
            Assert.Equal(2, row["speedup"], 1e-3);
            Assert.Equal(row["w"] <= 1.25 ? "too slow" : row["a"] <= 0 ? "negative" : "", row.Message);
            Assert.Equal(row.Message == "" ? RowStatus.Ok : RowStatus.Dropped, row.Status);
        });
    }

    [Fact]
    public void A_study_states_its_burst_rule_and_its_solver()
    {
        const string Text = "vary.w = [1]\nduration = 40\nburst_threshold = 0.5\n";

        // A sine is above a half for a third of its cycle.
        Assert.Equal(1.0 / 3, Run(Text).Rows.Single()["x.duty_cycle"], 1e-3);
        Assert.Equal(RowStatus.Failed, Run(Text + "solver = \"rk4\"\nstep = 1e-3\nstep_limit = 9999").Rows.Single().Status);
        Assert.Equal(RowStatus.Ok, Run(Text + "solver = \"rk8\"\nstep = 1e-3\nstep_limit = 9999").Rows.Single().Status);
    }

    [Fact]
    public void A_requirement_that_no_draw_meets_drops_the_circuit()
    {
        var row = Run("count = 1\nsample.a = \"uniform(0, 1)\"\ndraws.large = { until = \"a > 2\", attempts = 5 }").Rows.Single();
        Assert.Equal((RowStatus.Dropped, "no draw met large", 5), (row.Status, row.Message, row["large.draws"]));
    }

    [Fact]
    public void Isolated_cells_have_the_published_examples_own_periods()
    {
        var study = Study.Parse("""
            model = "cardiac"
            duration = "20 s"
            transient = "10 s"
            vary = { g_gap = [6.1], A.g_ca = [73] }
            conditions.alone.isolate = true
            """);
        var row = Sweep.Run(study.Model, study.Options).Rows.Single();

        // Fig. 7B of Williams and others (2013), by RK4 at 0.1 ms.
        Assert.Equal(1007.65, row["A.period"], 0.05);
        Assert.Equal(1134.46, row["alone.A.period"], 0.05);
        Assert.Equal(1015.47, row["alone.B.period"], 0.05);
        Assert.Equal(
            [4, 2, 2], new SweepPlan(study.Model, study.Options).Experiments.Select(experiment => experiment.Engine.StateCount));
    }

    [Theory]
    [InlineData("vary.w = [1]\nsede = 1", "study.toml:3:1: Unknown key 'sede'. Did you mean 'seed'?")]
    [InlineData("vary.ww = [1]", "study.toml:2:11: circle has no parameter or state 'ww'. Did you mean 'w'?")]
    [InlineData("vary.w = { from = 0, to = 1 }", "A range needs 'count'")]
    [InlineData("vary.w = { from = 0, to = 1, count = 3, log = true }", "cannot reach 0")]
    [InlineData("sample.w = \"unifrom(0, 1)\"", "study.toml:2:12: There is no distribution 'unifrom'. Did you mean 'uniform'?")]
    [InlineData("sample.w = \"uniform(0,5, 1,5)\"", "Write it as uniform(LOW, HIGH)")]
    [InlineData("sample.w = \"uniform(0, 1)\"\nvary.w = [1]", "'w' is varied twice")]
    [InlineData("vary.w = [1]\nfilters.f = \"x.perod > 1\"", "Did you mean 'x.period'?")]
    [InlineData("vary.w = [1]\nderived = { p = \"q\", q = \"p\" }", "is defined by itself")]
    [InlineData("vary.w = [1]\nderived.a = \"w\"", "'a' already names something else")]
    [InlineData("vary.w = [1]\ndraws.d.until = \"w > 1\"", "no sampled parameter")]
    [InlineData("sample.w = \"uniform(1, 2)\"\ndraws.d.until = \"w > 1\"\ndraws.e.until = \"w < 2\"",
        "Drawing 'w' again could undo 'd'")]
    [InlineData("vary.w = { from = 1, to = 2, count = 2e9 }\nvary.a = { from = 1, to = 2, count = 2e9 }", "the limit is")]
    [InlineData("format = 2\nnovelty = 1", "Update Ganglion")]
    [InlineData("", "Nothing is varied")]
    public void Mistakes_are_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Run(text)).Message);

    private SweepResult Run(string text)
    {
        var study = Study.Load(folder.Write("study.toml", $"model = \"circle.toml\"\n{text}"));
        return Sweep.Run(study.Model, study.Options);
    }
}
