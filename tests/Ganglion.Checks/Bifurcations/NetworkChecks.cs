using Ganglion.Bifurcations;
using Ganglion.Library;

namespace Ganglion.Checks.Bifurcations;

/// <summary>Cascades, symmetry and networks, against exact solutions and the values of independent programs.</summary>
public class NetworkChecks
{
    [Theory]
    [InlineData(4.2)]
    [InlineData(4.19)]
    public void The_rossler_cascade_has_only_doublings_and_each_cycle_once(double end)
    {
        var diagram = Follow("faults/rossler.ode", "c", 2, end, 3.5);
        Assert.All(diagram.Points, point => Assert.Equal(BifurcationKind.PeriodDoubling, point.Kind));
        Assert.Equal([2.8324, 3.8374, 4.1242, 4.1870], diagram.Points.Select(point => Math.Round(point.Parameter, 4)));
        Assert.Equal(2, CyclesAt(diagram, 3.5).Count);
    }

    [Fact]
    public void Corners_leave_one_cycle_with_the_period_that_scipy_gives() =>
        Assert.Equal(83.67801, Assert.Single(CyclesAt(Follow("faults/matsuoka.ode", "a", 0, 5, 3.4), 3.4)).Period.Value, 1e-5);

    [Fact]
    public void Three_like_cells_have_both_waves_and_three_standing_waves()
    {
        // Where the three sum to zero, each that moves has a squared radius of m - 3k.
        var cycles = CyclesAt(Follow("faults/three-alike.ode", "m", -1, -0.1, -0.2), -0.2);
        int Moving(Solution cycle) => cycle.Maxima.Count(value => Math.Abs(value - Math.Sqrt(0.1)) < 1e-5) / 2;
        Assert.Equal((2, 3), (cycles.Count(cycle => Moving(cycle) == 3), cycles.Count(cycle => Moving(cycle) == 2)));
    }

    private static BifurcationDiagram Follow(string file, string parameter, double from, double to, params double[] at) =>
        Continuation.Run(ModelLibrary.Load(Paths.Shared(file)), new ContinuationOptions(new(parameter, from, to)) { At = at });

    private static List<Solution> CyclesAt(BifurcationDiagram diagram, double value) =>
        [.. diagram.Branches.SelectMany(branch => diagram.On(branch, value)).Where(solution => solution.IsCycle)];
}
