using Ganglion.Statistics;

namespace Ganglion.Tests.Statistics;

/// <summary>The expected values are SciPy's and NumPy's, or exact.</summary>
public class StatisticsTests
{
    private static readonly double[] A = [1.83, 0.50, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.30];
    private static readonly double[] B = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.061, 3.14, 1.291, 0.2];

    [Fact]
    public void Phases_across_the_seam_have_mean_zero()
    {
        var summary = Circular.Summarise([0.999, 0.001]);
        Assert.Equal(0, summary.Mean, 1e-12);
        Assert.Equal(0.001, summary.AngularDeviation, 1e-8);
    }

    [Fact]
    public void Circular_mean_and_deviation_match_SciPy()
    {
        var summary = Circular.Summarise([0.95, 0.02, 0.1, 0.88, 0.05]);
        Assert.Equal(0.0010259464055789886, summary.Mean, 1e-14);
        Assert.Equal(0.0758416009197561, summary.AngularDeviation, 1e-14);
    }

    [Fact]
    public void Summary_matches_NumPy()
    {
        var summary = Distribution.Of([.. A, double.NaN]);
        Assert.Equal((9, 1.55, 1.68, 1.88), (summary.Count, summary.LowerQuartile, summary.Median, summary.UpperQuartile));
        Assert.Equal(0.7155941587240634, summary.StandardDeviation.Value, 1e-14);
    }

    [Fact]
    public void A_stream_keeps_a_bounded_fair_sample()
    {
        var running = new RunningDistribution(mostKept: 2000);
        for (int i = 0; i <= 100_000; i++) running.Add(i);
        Assert.Equal(2000, running.Sample.Count);
        Assert.Equal(50_000, running.Summarise().Mean, 1e-6);
        Assert.Equal(50_000, running.Summarise().Median, 4000.0);
    }

    [Fact]
    public void Wilson_interval_matches_SciPy()
    {
        Assert.Equal(0.06950833427016292, Interval.OfShare(7, 50).Low, 1e-12);
        Assert.Equal(0.26186193710585537, Interval.OfShare(7, 50).High, 1e-12);
    }

    [Fact]
    public void Line_matches_SciPy()
    {
        var line = Regression.Fit(A.Zip(B));
        Assert.Equal(0.9504833276375532, line.Slope.Value, 1e-13);
        Assert.Equal(0.003891354942889722, line.Slope.PValue.Value, 1e-12);
        Assert.Equal(-1.3491531229389626, line.Intercept.Interval.Value.Low, 1e-7);
        Assert.Equal(Math.Pow(0.847780226137259, 2), line.RSquared.Value, 1e-13);
    }

    [Fact]
    public void Cubic_matches_NumPy()
    {
        double[] values = [0.3181371108267362, 1.0983624248888049, -0.8138791869954033, 0.24936357205946727];
        double[] errors = [1.0171236409746576, 2.3671343414744954, 1.5522620212172173, 0.2940633163081295];
        Assert.All(Regression.Fit(A.Zip(B), degree: 3).Coefficients, (term, i) =>
        {
            Assert.Equal(values[i], term.Value, 1e-10);
            Assert.Equal(errors[i], term.StandardError.Value, 1e-10);
        });
    }

    [Fact]
    public void A_long_stream_far_from_the_origin_keeps_its_digits()
    {
        var line = Regression.Fit(Enumerable.Range(0, 300_000).Select(i => (1e9 + i / 2, 3.0 * (i / 2) + (i % 2 == 0 ? 1 : -1))));
        Assert.Equal(3, line.Slope.Value, 1e-10);
        Assert.Equal(1, line.ResidualDeviation.Value, 1e-4);
        Assert.Equal(1.96, (line.Slope.Interval.Value.High - 3) / line.Slope.StandardError.Value, 1e-2);
    }

    [Fact]
    public void Too_few_distinct_points_give_no_fit() => Assert.Null(Regression.Fit([(1, 2), (1, 3), (1, 4)]));

    [Fact]
    public void Significance_tests_match_SciPy()
    {
        static void Check(double statistic, double p, TestResult result)
        {
            Assert.Equal(statistic, result.Statistic, 1e-11);
            Assert.Equal(p, result.PValue, 1e-11);
        }
        Check(67, 0.0791793495755705, Significance.MannWhitney(A, B));
        Check(34, 0.3096903096903097, Significance.MannWhitney(A[..5], B));
        Check(6, 0.11390314458853068, Significance.MannWhitney([1, 2, 2, 3, 5], [2, 3, 3, 7, 8, 9]));
        Check(0.730529612669155, 0.6687953283433347, Significance.VarianceRatio(A, B));
        Check(0.18906510875642485, 0.6636958609557164, Significance.FlignerKilleen(A, B));
        Check(10.096862963660024, 0.006419394490627073, Significance.FlignerKilleen(A, B, [1, 1, 4, 9]));
    }

    [Fact]
    public void Bootstrap_intervals_have_the_width_of_normal_theory_across_the_seam()
    {
        var random = new RandomStream(seed: 3);
        double[] offsets = [.. Enumerable.Range(0, 100).Select(_ => 0.02 * random.Normal())];
        double width = 2 * 1.96 * Distribution.Of(offsets).StandardDeviation.Value / 10;
        var linear = Bootstrap.OfMean(offsets, seed: 1).Value;
        var circular = Bootstrap.OfPhases([.. offsets.Select(Circular.Wrap)], seed: 1);
        Assert.Equal(width, linear.High - linear.Low, 0.05 * width);
        Assert.Equal(width, circular.Mean.High - circular.Mean.Low, 0.05 * width);
        Assert.Equal(linear, Bootstrap.OfMean(offsets, seed: 1));
    }

    [Fact]
    public void Random_streams_are_pinned_and_normal()
    {
        // From a separate implementation of SplitMix64 and xoshiro256++.
        Assert.Equal(5845221065709429833UL, new RandomStream(seed: 1, index: 37).NextBits());

        var random = new RandomStream(seed: 1);
        double[] draws = [.. Enumerable.Range(0, 100_000).Select(_ => random.Normal())];
        Assert.Equal(0, draws.Average(), 0.01);
        Assert.Equal(1, draws.Average(x => x * x), 0.015);
        Assert.Equal(1.96, Distribution.Quantile(draws, 0.975), 0.03);

        var neighbours = Enumerable.Range(0, 10_000)
            .Select(i => (new RandomStream(1, i).Uniform(), new RandomStream(1, i + 1).Uniform()));
        Assert.InRange(Regression.Fit(neighbours).RSquared.Value, 0, 1e-3);
    }
}
