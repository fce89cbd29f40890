using Ganglion.LagMaps;

namespace Ganglion.Tests.LagMaps;

public class StopRuleTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(0.995)]
    public void A_locked_series_is_stopped_near_its_limit_however_slowly_it_converges(double multiplier)
    {
        var (limit, lags) = Follow(n => [0.3 + 0.1 * Math.Pow(multiplier, n), 1 - 0.2 * Math.Pow(multiplier, 2 * n)]);
        Assert.Equal(RhythmKind.Locked, limit.Kind);
        Assert.InRange(Torus.Distance(lags.Last, [0.3, 0]), 0, 2.1e-4);
    }

    [Fact]
    public void Steady_drift_is_not_locking()
    {
        // Five cycles move the lags by a tenth of the 0.001 that a simple rule allows.
        Assert.Null(Follow(n => [0.3 + 2e-5 * n, 0.5]).Limit);
    }

    [Fact]
    public void A_slow_spiral_is_followed_to_its_centre_and_a_circle_is_jitter()
    {
        var (spiral, lags) = Follow(n => Around(0.02 * Math.Pow(0.998, n), n / 14.3));
        Assert.Equal(RhythmKind.Locked, spiral.Kind);
        Assert.InRange(Torus.Distance(lags.Last, [0.5, 0]), 0, StopRule.Resolution / 2);
        Assert.Equal(RhythmKind.Jitter, Follow(n => Around(0.02 + 0.02 * Math.Pow(0.99, n), n / 14.3)).Limit.Kind);

        static double[] Around(double radius, double turns) =>
            [0.5 + radius * double.CosPi(2 * turns), radius * double.SinPi(2 * turns)];
    }

    [Fact]
    public void Two_lags_that_slip_apart_are_slipping_with_no_winding()
    {
        var (limit, _) = Follow(n => [n * Math.Sqrt(0.005), -n * 0.04]);
        Assert.Equal((RhythmKind.Slipping, false), (limit.Kind, limit.IsClosed));
        Assert.Equal(-0.04, limit.Drift[1], 1e-3);
    }

    [Theory]
    [InlineData(0.1, RhythmKind.Jitter)]
    [InlineData(0.003, RhythmKind.Locked)]
    public void Chaos_is_jitter_unless_it_is_too_small_to_matter(double size, RhythmKind kind)
    {
        double x = 0.3;
        Assert.Equal(kind, Follow(_ => [0.4 + size * (x = 3.99 * x * (1 - x))]).Limit.Kind);
    }

    [Fact]
    public void A_pattern_of_two_cycles_differs_from_alternating_convergence()
    {
        Assert.Equal(2, Follow(n => [0.4 + 0.05 * (n % 2)]).Limit.Length);
        Assert.Equal(1, Follow(n => [0.4 + 0.05 * Math.Pow(-0.9, n)]).Limit.Length);
    }

    [Theory]
    [InlineData("anti-phase", 0.5)]
    [InlineData("b-leads-a", 0.8)]
    [InlineData("synchrony", 0.999, 0.001)]
    [InlineData("pacemaker-a", 0.458, 0.458)]
    [InlineData("pacemaker-c", 0.99, 0.54)]
    [InlineData("travelling-wave-a-c-b", 0.667, 0.333)]
    [InlineData("anti-phase-a+d-b+c", 0.5, 0.52, 0.98)]
    [InlineData("clusters-a-b+d-c", 0.33, 0.66, 0.34)]
    public void Rhythms_are_named_by_the_order_of_their_groups(string name, params double[] lags) =>
        Assert.Equal(name, RhythmNames.ByOrder([0, .. lags], ((string[])["a", "b", "c", "d"])[..(lags.Length + 1)]).Name);

    private static (Limit Limit, LagSeries Lags) Follow(Func<int, double[]> lagsAt)
    {
        var lags = new LagSeries(lagsAt(0).Length);
        for (int checkpoint = 2; checkpoint < 4000; checkpoint = StopRule.NextCheckpoint(checkpoint))
        {
            while (lags.Count < checkpoint) lags.Add(Torus.Wrap(lagsAt(lags.Count)));
            if (StopRule.Judge(lags, mayJitter: false) is { } limit) return (limit, lags);
        }
        return (null, lags);
    }
}
