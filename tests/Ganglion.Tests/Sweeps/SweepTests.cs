using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Statistics;
using Ganglion.Sweeps;

namespace Ganglion.Tests.Sweeps;

public sealed class SweepTests
{
    /// <summary>x.v = a + cos(w t), which is above 0 for a share 1/2 + asin(a)/pi of its period.</summary>
    internal const string Circle = """
        parameters = { w = 1, a = 0 }
        cells.x.type = "circle"
        cell_types.circle = { burst_threshold = 0, equations = "v' = -w*y; y' = w*(v - a); v(0) = a + 1; y(0) = 0" }
        """;

    private static readonly SweepOptions Brief = new() { Duration = 1 };

    [Fact]
    public void A_grid_gives_exact_rhythms_in_order_with_the_last_axis_fastest()
    {
        var result = Sweep.Run(ModelLibrary.Parse(Circle),
            new() { Grid = [GridAxis.Logarithmic("w", 0.1, 10, 3), GridAxis.Linear("a", -0.3, 0.3, 7)] });

        Assert.Equal([0.1, 1, 10], result["w"].Where((_, row) => row % 7 == 0));
        Assert.Equal([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3], result["a"].Take(7));
        Assert.All(result.Rows, row =>
        {
            Assert.Equal((RowStatus.Ok, "bursting"), (row.Status, row.Text("x.regime")));
            Assert.Equal(2 * Math.PI, row["x.period"] * row["w"], 1e-4);
            Assert.Equal(0.5 + Math.Asin(row["a"]) / Math.PI, row["x.duty_cycle"], 1e-4);
        });
    }

    [Fact]
    public void One_bad_member_costs_only_its_own_row()
    {
        var result = Sweep.Run(Equations("y' = p*y^2; p = 1; y(0) = 1"),
            new() { Grid = [GridAxis.Of("p", -1, 0, 1)], Duration = 2, Finals = ["y"], Means = ["y"] });

        Assert.Equal([RowStatus.Ok, RowStatus.Ok, RowStatus.Failed], result.Rows.Select(row => row.Status));
        Assert.Equal([0.33333, 1, double.NaN], result["y.final"].Select(y => Math.Round(y, 5)));
        Assert.Equal(Math.Log(3) / 2, result["y.mean"][0], 1e-6);
        Assert.Matches(@"t = (1\.000|0\.999|1\b)", result.Rows[2].Message);
    }

    [Fact]
    public void An_endless_member_costs_only_its_own_row()
    {
        var options = new SweepOptions
        {
            Grid = [GridAxis.Of("w", 1, 1e9, 2)],
            Duration = 60,
            Solver = new() { StepLimit = 5000 },
        };
        var result = Sweep.Run(ModelLibrary.Parse(Circle), options);
        Assert.Equal([RowStatus.Ok, RowStatus.Failed, RowStatus.Ok], result.Rows.Select(row => row.Status));
        Assert.Equal(Math.PI, result["x.period"][2], 1e-4);
    }

    [Fact]
    public void A_mean_is_taken_over_whole_cycles()
    {
        var options = new SweepOptions
        {
            Grid = [GridAxis.Linear("a", 0.1, 0.5, 3)],
            Duration = 30,
            Transient = 1,
            Means = ["x.v"],
        };
        Assert.All(Sweep.Run(ModelLibrary.Parse(Circle), options).Rows, row => Assert.Equal(row["a"], row["x.v.mean"], 1e-5));
    }

    [Fact]
    public void A_model_with_no_cell_gives_the_final_values_of_its_states_and_outputs()
    {
        var model = Equations("x' = -k*x; k = 1; x(0) = 1") with { Cells = [] };
        var result = Sweep.Run(model, Brief with { Grid = [GridAxis.Of("k", 1, 2), GridAxis.Of("x", 3)] });
        Assert.Equal<string>(["k", "x", "x.final"], result.Columns);
        Assert.All(result.Rows, row => Assert.Equal(3 * Math.Exp(-row["k"]), row["x.final"], 1e-5));
    }

    [Fact]
    public void Samples_and_noise_depend_on_the_seed_and_the_row_alone()
    {
        var model = Equations("x' = a - b*x + noise(); a = 1; b = 1; x(0) = 0");
        var options = Brief with
        {
            Samples = [new("a", "normal(0, 1)"), new("b", "uniform(1, 2)")],
            Count = 100,
            Finals = ["x"],
            Solver = new() { Seed = 1 },
        };
        double[] Numbers(SweepOptions chosen, int threads = 1) =>
            [.. Sweep.Run(model, chosen, new Execution { Threads = threads })
                .Rows.SelectMany(row => new[] { row["a"], row["b"], row["x.final"] })];

        double[] all = Numbers(options);
        Assert.Equal(300, all.Distinct().Count());
        Assert.Equal(all, Numbers(options, threads: 2));
        Assert.Equal(all, Numbers(options, threads: 7));
        Assert.Equal(all[108..111], Numbers(options with { Rows = (37, 37) }));
        Assert.Empty(all.Intersect(Numbers(options with { Solver = new() { Seed = 2 } })));
    }

    [Theory]
    [InlineData("uniform(k, 3*k)", 4, 1.154701)]
    [InlineData("loguniform(1, exp(1))", 1.718282, 0.491971)]
    [InlineData("normal(-3, 2)", -3, 2)]
    [InlineData("lognormal(1, 0.5)", 1.133148, 0.603901)]
    [InlineData("choice(1, 2, max(5, 6))", 3, 2.160247)]
    public void Distributions_have_their_moments(string distribution, double mean, double deviation)
    {
        const int Count = 20_000;
        var parameter = new RandomParameter(new("k", distribution), Equations("x' = k; k = 2"), seed: 5);
        var sample = Distribution.Of(Enumerable.Range(0, Count).Select(index => parameter.Draw(index, 0)));
        Assert.Equal(mean, sample.Mean, 4 * deviation / Math.Sqrt(Count));
        Assert.Equal(deviation, sample.StandardDeviation.Value, 0.04 * deviation);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(1000)]
    public void A_Latin_hypercube_has_one_sample_in_each_slice_and_uncorrelated_columns(int count)
    {
        var options = new SweepOptions
        {
            Samples = [new("w", "uniform(0, 1)"), new("a", "uniform(0, 1)")],
            Count = count,
            LatinHypercube = true,
        };
        var points = new Design(ModelLibrary.Parse(Circle), options).Points(Enumerable.Range(0, count).Select(i => (long)i))
            .Select(p => p.Values).ToList();
        Assert.All([0, 1],
            column => Assert.Equal(Enumerable.Range(0, count), points.Select(values => (int)(values[column] * count)).Order()));
        Assert.True(Regression.Fit(points.Select(values => (values[0], values[1]))).RSquared < 9.0 / count);
    }

    [Fact]
    public void Hysteresis_keeps_each_branch_up_to_its_fold()
    {
        // The folds are at p = -0.385 and 0.385.
        var options = new SweepOptions
        {
            Grid = [GridAxis.Linear("p", -0.6, 0.6, 13)],
            Hysteresis = true,
            Duration = 60,
            Finals = ["x"],
        };
        var rows = Sweep.Run(Equations("x' = p + x - x^3; p = 0; x(0) = 1"), options).Rows;

        Assert.Equal(rows[..13].Select(row => row["p"]), rows[13..].Reverse().Select(row => row["p"]));
        Assert.All(
            rows, row => Assert.Equal(row["p"] > (row.Text("direction") == "forward" ? 0.385 : -0.385), row["x.final"] > 0));
    }

    [Fact]
    public void A_coarser_grid_stands_for_a_large_one_in_figures()
    {
        var plan = new SweepPlan(
            ModelLibrary.Parse(Circle), new() { Grid = [GridAxis.Linear("w", 1, 2, 400), GridAxis.Linear("a", 0, 1, 300)] });
        var digest = new SweepDigest(plan, plan.Design.Count);
        foreach (var point in plan.Design.Points(Enumerable.Range(0, 120_000).Select(i => (long)i)))
        {
            digest.Add(new SweepRow(plan, point.Values, [], RowStatus.Dropped, "test"));
        }
        Assert.InRange(digest.Sample.Count, 10_000, 60_000);
        Assert.Equal(digest.Sample.Count,
            digest.Sample.DistinctBy(row => row["w"]).Count() * digest.Sample.DistinctBy(row => row["a"]).Count());
    }

    private static Model Equations(string text) => ModelLibrary.Parse($"equations = \"{text}\"");

    [Fact]
    public void A_summary_has_the_exact_fit_and_statistics_of_the_kept_rows()
    {
        var digest = Sweep.Run(ModelLibrary.Parse(Circle), new()
        {
            Grid = [GridAxis.Linear("w", 1, 6, 6)],
            Filters = [new("fast", "w < 5.5")],
            Fits = [new(new("w", "w"), new("frequency", "1/x.period"))],
        }).Summarise();

        Assert.Equal((6, 5, 1), (digest.Count, digest.CountOf(RowStatus.Ok), digest.CountOf(RowStatus.Dropped)));
        Assert.Equal(1 / Math.Tau, Assert.Single(digest.Fits).Slope.Value, 1e-5);
        Assert.Equal(Math.Tau / 3, digest.DistributionOf("x.period").Median, 1e-4);
        Assert.Null(digest.DistributionOf("x.regime"));
        Assert.Throws<Ganglion.Input.InputException>(() => digest.DistributionOf("x.perod"));
    }
}
