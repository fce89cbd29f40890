using Ganglion.Rhythms;
using Ganglion.Sweeps;
using Ganglion.Tuning;
using static Ganglion.Tests.Rhythms.SimulationTests;

namespace Ganglion.Tests.Tuning;

public class PhaseMaintenanceTests
{
    [Fact]
    public void A_sweep_gives_its_slopes_and_the_fold_that_it_approaches()
    {
        using var scratch = new Scratch();
        var rows = Enumerable.Range(1, 8).Select(i => (P: 2 - Math.Pow(10, -i / 2.0), Phase: i % 2 == 0 ? 0.99 : 0.03))
            .Select(row => (row.P, row.Phase, Burst: 0.3 / Math.Sqrt(2 - row.P) - 0.1))
            .Select(row => $"{row.P:R},ok,bursting,{4 * row.Burst:R},{row.Burst:R},0.25,{row.Phase}\n");
        scratch.Write("results.csv",
            "p,status,a.regime,a.period,a.burst_duration,a.duty_cycle,a.phase\n" + string.Concat(rows) + "3,ok,silent,,,,\n");
        var found = PhaseMaintenance.Of(SweptRhythm.Read(scratch["results.csv"]));

        Assert.Equal(0.25, found["a.burst_duration"].Line.Slope.Value, 1e-12);
        Assert.Equal(0.04, found["a.phase"].Max - found["a.phase"].Min, 1e-12);
        var law = Assert.Single(found.Divergences).Law;
        Assert.Equal(2, law.Critical, 1e-6);
        Assert.Equal(0.3, law.A, 1e-3);
        using var run = Command.Succeed("phases --no-figures --critical p=2", scratch.Path);
        Assert.Equal(-0.1, run["divergences/0/b"].GetDouble(), 1e-9);
    }

    [Fact]
    public void A_straight_line_is_no_divergence() =>
        Assert.Null(InverseSquareRoot.Fit([.. Enumerable.Range(1, 10).Select(i => ((double)i, 2.0 * i))]));

    [Fact]
    public void Means_over_windows_of_a_cosine_are_exact()
    {
        var model = Ode(Circle, level: 0);
        Variant[] rows = [new([1]), new([4]), new([-1])];
        var means = CycleMeans.Of(model, ["m"], [.. rows.Zip(Simulation.MeasureEach(model, ["m"], rows))],
            [new("x", "a", CyclePart.Burst), new("x", "a", CyclePart.Interburst, 1.0 / 3, 2.0 / 3)]);
        Assert.Equal(2 / Math.PI, means[0][0].Value, 1e-4);
        Assert.Equal(-6 / Math.PI, means[1][1].Value, 1e-4);
        Assert.Null(means[2][0]);
    }

    [Fact]
    public void A_sweep_in_memory_gives_the_exact_trend_and_means_of_a_cosine()
    {
        var model = Ode(Circle, level: 0);
        var rows = SweptRhythm.AllOf(Sweep.Run(model, new() { Grid = [GridAxis.Of("m", [-1, 4]), GridAxis.Of("w", [2, 3, 4])] }));

        Assert.Equal([0, 0, 0, 1, 1, 1], rows.Select(row => row.Cells.Count));
        Assert.Equal(0.5, PhaseMaintenance.Of(rows)["a.burst_duration"].Line.Slope.Value, 1e-4);
        var means = Assert.Single(CycleMeans.Across(model, rows, [new("x", "a", CyclePart.Burst)])).Points;
        Assert.Equal([2, 3, 4], means.Select(point => Math.Round(Math.Tau / point.Period, 3)));
        Assert.All(means, point => Assert.Equal(4 / Math.PI, point.Mean, 1e-4));
    }
}
