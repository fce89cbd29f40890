using Ganglion.Numerics;

namespace Ganglion.Tests.Numerics;

public class RootTests
{
    [Fact]
    public void Damping_finds_a_root_that_full_steps_leap_over()
    {
        var full = new Newton(Tolerance: 1e-12, MostIterations: 40);
        NewtonResult Solve(Newton newton) => newton.Solve(
            [3], x => Linearisation.Of([Math.Atan(x[0])], [1 / (1 + x[0] * x[0])], []), (_, step) => Math.Abs(step[0]));

        Assert.False(Solve(full).HasConverged);
        Assert.False(Solve(full with { LongestStep = 6 }).HasConverged);
        var damped = Solve(full with { LongestStep = 12, ShortensOnReversal = true });
        Assert.True(damped.HasConverged);
        Assert.Equal(0, damped.Point[0], 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void False_position_moves_both_ends_of_a_convex_function(bool isIllinois)
    {
        var bracket = new Bracket<double>(0, -2, 2, 2, isIllinois);
        for (int i = 0; i < 12 && bracket.High.Point - bracket.Low.Point > 1e-6; i++)
        {
            double x = double.Lerp(bracket.Low.Point, bracket.High.Point, bracket.FalsePosition);
            bracket.Narrow(x, x * x - 2, movesHigh: x * x > 2);
        }
        Assert.Equal(Math.Sqrt(2), bracket.Low.Point, 1e-6);
        Assert.Equal(Math.Sqrt(2), bracket.High.Point, 1e-6);
    }
}
