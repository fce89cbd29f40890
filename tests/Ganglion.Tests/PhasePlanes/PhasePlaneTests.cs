using Ganglion.Bifurcations;
using Ganglion.Input;
using Ganglion.Library;
using Ganglion.PhasePlanes;
using Ganglion.Tests.Circuits;

namespace Ganglion.Tests.PhasePlanes;

public class PhasePlaneTests
{
    private static readonly PlaneOptions Square = new() { XRange = new(-3, 3), YRange = new(-3, 3), Duration = 0, Grid = 60 };

    [Fact]
    public void A_cubic_has_two_knees_and_an_unstable_middle_branch_with_no_options()
    {
        var plane = PhasePlane.Of(ModelLibrary.Load("fitzhugh-nagumo"));
        Assert.Equal([(-1, -0.166666667, false), (1, 1.166666667, true)],
            plane.Geometry.Knees.Select(k => (Round(k.X), Round(k.Y), k.IsMaximum)));
        var cubic = plane.Geometry.Branches.Where(branch => branch.Variable == "cell.v").ToList();
        Assert.Equal([true, false, true], cubic.Select(branch => branch.IsStable));
        Assert.All(cubic.SelectMany(branch => branch.Points), p => Assert.Equal(p.X - p.X * p.X * p.X / 3 + 0.5, p.Y, 1e-10));

        var rest = Assert.Single(plane.Geometry.Equilibria);
        Assert.Equal(EquilibriumKind.UnstableFocus, rest.Kind);
        Assert.Equal((rest.X + 0.7) / 0.8, rest.Y, 1e-12);
        Assert.Equal((1 - rest.X * rest.X - 0.064) / 2, rest.Eigenvalues[0].Real, 1e-12);
        Assert.All(Assert.Single(plane.Trajectories).Points, point => Assert.True(plane.Window.Contains(point)));
    }

    [Fact]
    public void The_window_holds_a_cycle_around_a_start_that_never_moves_and_a_cubic_far_from_rest()
    {
        Assert.InRange(Plane("x' = y; y' = (1 - x^2)*y - x", new()).Window.X.To, 2, 4);
        Assert.Equal(2, PhasePlane.Of(ModelLibrary.Load("morris-lecar").With("i_app", 0)).Geometry.Knees.Length);
    }

    [Fact]
    public void The_manifolds_of_a_saddle_keep_its_energy()
    {
        var plane = Plane("x' = y; y' = x - x^3; x(0) = 0.5", Square with { Duration = 5 });
        Assert.Equal(
            [(-1, EquilibriumKind.NonHyperbolic), (0, EquilibriumKind.Saddle), (1, EquilibriumKind.NonHyperbolic)],
            plane.Geometry.Equilibria.Select(point => (Round(point.X), point.Kind)));
        var manifolds = plane.Trajectories.Where(path => path.Kind != TrajectoryKind.Planar).ToList();
        Assert.Equal(4, manifolds.Count(path => path.Points.Max(point => Math.Abs(point.X)) > 1.4));
        Assert.All(manifolds.SelectMany(path => path.Points.Take(200)), p =>
            Assert.Equal(0, 2 * p.Y * p.Y - 2 * p.X * p.X + Math.Pow(p.X, 4), 1e-5));
    }

    [Fact]
    public void A_trajectory_lies_on_the_exact_solution()
    {
        var path = Assert.Single(Plane("x' = -y; y' = x", Square with { Duration = 7, Starts = [new(2, 0)] }).Trajectories);
        Assert.Equal(7, path.Times[^1]);
        Assert.All(path.Times.Zip(path.Points), at => Assert.Equal(2 * Math.Sin(at.First), at.Second.Y, 1e-6));
        Assert.All(path.Points.Zip(path.Points.Skip(1)), pair => Assert.InRange(Math.Abs(pair.First.X - pair.Second.X), 0, 0.03));
    }

    [Fact]
    public void A_step_is_traced_with_its_corners_and_a_crossing_on_it_is_classified()
    {
        var geometry = Plane("x' = y - x; y' = heav(0.37 - x) - y", Square).Geometry;
        var step = Assert.Single(geometry.Branches, branch => branch.Variable == "y");
        Assert.Contains(step.Points, p => Math.Abs(p.X - 0.37) + Math.Abs(p.Y - 1) < 2e-3);
        var rest = Assert.Single(geometry.Equilibria);
        Assert.Equal((0.37, 0.37, true, true), (Round(rest.X), Round(rest.Y), rest.IsOnSwitch, rest.IsStable));
    }

    [Theory]
    [InlineData("x' = abs(x + 1) - abs(x - 1) - x - y; y' = x - y/10", 2, 1)]
    [InlineData("x' = 1 - x^2 - y^2; y' = 0.3 - y", 2, 2)]
    [InlineData("x' = 1/(x - 0.123) - y; y' = 1 - y", 0, 1)]
    [InlineData("x' = x*(1 - y); y' = y*(x - 1)", 0, 2)]
    [InlineData("x' = ln(x) - y; y' = -y", 0, 1)]
    [InlineData("x' = y - x^3; y' = x^3 - y", 0, 0)]
    public void Corners_circles_poles_crosses_and_holes_give_the_right_points(string equations, int knees, int equilibria)
    {
        var geometry = Plane(equations, Square).Geometry;
        Assert.Equal((knees, equilibria), (geometry.Knees.Length, geometry.Equilibria.Length));
    }

    [Fact]
    public void Other_states_are_frozen_or_steady()
    {
        const string Equations = "x' = a + b - x; y' = -y; a' = 0.5 - 2*a; b' = 8 - b^3; a(0) = -1; b(0) = 1";
        double Rest(PlaneOptions options) => Round(Assert.Single(Plane(Equations, options).Geometry.Equilibria).X);

        Assert.Equal((1.25, 0, 2.25), (Rest(Square), Rest(Square with { Frozen = ["a"] }), Rest(Square with { Steady = ["b"] })));
        Assert.Contains("axis", Assert.Throws<InputException>(() => Rest(Square with { Frozen = ["y"] })).Message);
    }

    [Fact]
    public void The_verb_overlays_a_forcing_and_finds_the_knees_of_the_gastric_mill()
    {
        // The extrema of Eq. 17 of Kintos, Nusbaum and Nadim, without the pyloric input and at its peak.
        using var plane =
            Command.Succeed("plane gastric-mill --vary t=250:250:1 --duration 0 --x-range -80:30 --y-range 0:1 --no-figures");
        Assert.Equal(-39.290, plane["knees/0/x"].GetDouble(), 1e-3);
        Assert.Equal(0.16326, plane["knees/1/y"].GetDouble(), 1e-5);
        Assert.Equal(0.45424, plane["overlays/0/knees/0/y"].GetDouble(), 1e-5);
        Assert.False(plane["equilibria/0/stable"].GetBoolean());
        Assert.Contains("Say which: LG.v, Int1.v", Command.Refusal("plane gastric-mill-3d --x v"));
    }

    [Fact]
    public void A_contour_of_grid_values_closes_unless_it_meets_a_hole()
    {
        double[] lines = new AxisRange(-2, 2).Lines(40);
        double Bowl(int i, int j) => lines[i] * lines[i] + lines[j] * lines[j] - 1.1;

        var circle = Assert.Single(Contour.OfGrid(lines, lines, Bowl));
        var arc = Assert.Single(Contour.OfGrid(lines, lines, (i, j) => i < 20 ? double.NaN : Bowl(i, j)));
        Assert.Equal(circle[0], circle[^1]);
        Assert.NotEqual(arc[0], arc[^1]);
        Assert.All(circle, point => Assert.Equal(Math.Sqrt(1.1), double.Hypot(point.X, point.Y), 2e-3));
    }

    private static PlaneResult Plane(string equations, PlaneOptions options) =>
        PhasePlane.Of(Texts.Read(Texts.Block(equations)), options);

    private static double Round(double value) => Math.Round(value, 9) + 0.0;
}
