using Ganglion.Bifurcations;
using Ganglion.Input;
using Ganglion.Library;
using Ganglion.PhasePlanes;
using Ganglion.Rhythms;
using static Ganglion.Tests.Bifurcations.Systems;

namespace Ganglion.Tests.Dissections;

public class DissectionTests
{
    /// <summary>On the unit circle the angle obeys angle' = a + b - sin(angle): it turns where a + b is above one.</summary>
    private static readonly Lazy<Dissection> Rotor = new(() => SlowFast.Dissect(
        Parse("""
            v' = v*(1 - v^2 - w^2) - w*(a + b - w); w' = w*(1 - v^2 - w^2) + v*(a + b - w)
            a' = 0.01*(w - 0.5); b' = 0.02*(0.7 - b)
            v(0) = 1; a(0) = 1; b(0) = 0.7
            """).WithRule(new() { SpikeThreshold = 0.2 }),
        new() { XRange = new(0.013, 1.2), YRange = new(0.1, 1), Grid = 24, Duration = 50 }));

    [Fact]
    public void The_slowest_states_are_chosen() => Assert.Equal(("a", "b"), (Rotor.Value.X, Rotor.Value.Y));

    [Fact]
    public void Rates_and_averages_are_exact()
    {
        var scan = Rotor.Value.Plane.Scan;
        foreach (var (index, point) in scan.Points.Index())
        {
            double drive = scan.Xs[index / 24] + scan.Ys[index % 24], root = Math.Sqrt(Math.Max(0, drive * drive - 1));
            Assert.Equal(drive > 1 ? FastActivity.Spiking : FastActivity.Resting, point.Activity);
            Assert.Equal(root / Math.Tau, point.SpikeRate, 1e-4);
            Assert.Equal(0.01 * (drive - root - 0.5), point.RateX, 1e-5);
            Assert.Equal(Math.Sqrt(Math.Max(0, 1 - drive * drive)), point.MeanVoltage, 1e-3);
        }
    }

    [Fact]
    public void The_fold_and_the_nullclines_are_exact()
    {
        var plane = Rotor.Value.Plane;
        Assert.All(plane.Bifurcations.Only(BranchKind.Fold).Solutions, fold => Assert.Equal(1, fold.Parameters.Sum(), 1e-9));
        Assert.All(plane.Resting.Branches.Single(branch => branch.Variable == "a").Points, point =>
            Assert.Equal(0.5, point.X + point.Y, 1e-9));
        Assert.All(plane.Averaged.Single(curve => curve.Variable == "a").Points, point =>
            Assert.Equal(1.25, point.X + point.Y, 2e-3));
        var centre = Assert.Single(plane.Orbits);
        Assert.Equal((0.55, 0.7), (Math.Round(centre.X, 2), Math.Round(centre.Y, 4)));
    }

    [Fact]
    public void An_oscillation_below_threshold_is_averaged_but_has_no_spikes()
    {
        var model = Parse(
            "q = v^2 + w^2; v' = v*(a + b - q) - w; w' = w*(a + b - q) + v; a' = 0.01*(q - a); b' = -0.01*b; v(0) = 1; a(0) = 1")
            .WithRule(new() { SpikeThreshold = 5 });
        var scan = SlowFast.Dissect(
            model, new() { Slow = ["a", "b"], XRange = new(0.5, 1), YRange = new(0.1, 1), Grid = 3, Duration = 20 }).Plane.Scan;
        Assert.All(scan.Points, point => Assert.Equal((FastActivity.Subthreshold, 0), (point.Activity, point.SpikeRate)));
        Assert.Equal(0.01 * scan.Ys[1], scan[2, 1].RateX, 1e-5);
    }

    [Fact]
    public void A_held_input_moves_the_nullcline_by_its_value()
    {
        // The fast state rests at a + u, so a stands still where b = a + u.
        var model = Parse("v' = a + u - v; a' = 0.01*(b - v); b' = -0.01*b; u' = -u; v(0) = 0; a(0) = 0.5; b(0) = 0.5; u(0) = 0");
        var options = new DissectionOptions
        {
            Slow = ["a", "b"],
            Inputs = ["u"],
            XRange = new(0, 1),
            YRange = new(0, 1),
            Grid = 4,
            Duration = 10,
            Held = new Dictionary<string, double> { ["u"] = 0.25 },
        };

        var held = Assert.Single(SlowFast.Dissect(model, options).Snapshots).Plane;

        Assert.All(held.Resting.Branches.Single(branch => branch.Variable == "a").Points, point =>
            Assert.Equal(point.X + 0.25, point.Y, 1e-9));
        Assert.Throws<InputException>(() =>
            SlowFast.Dissect(model, options with { Held = new Dictionary<string, double> { ["b"] = 0 } }));
    }

    [Fact]
    public void Solver_noise_at_rest_is_no_oscillation()
    {
        var options = new DissectionOptions { XRange = new(1, 1.6), YRange = new(0, 0.7), Grid = 30, Duration = 5000 };
        var plane = SlowFast.Dissect(ModelLibrary.Load("swim-cell").WithPreset("quiescent"), options).Plane;
        Assert.All(plane.Scan.Points, point => Assert.Equal(FastActivity.Resting, point.Activity));
    }

    [Theory]
    [InlineData("ca", "ca", "different")]
    [InlineData("ca", "z", "no state 'z'")]
    public void Wrong_slow_states_are_refused(
        string x, string y, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() =>
        SlowFast.Dissect(ModelLibrary.Load("swim-cell"), new() { Slow = [x, y], Duration = 10 })).Message);

    [Fact]
    public void Along_one_slow_state_the_fast_one_folds_where_its_cubic_turns()
    {
        var model = Parse("v' = v - v^3/3 - a; a' = 0.05*v; v(0) = 2; a(0) = 0");
        var found = SlowFast.DissectAlong(model, new() { Slow = ["a"], Duration = 100 });

        Assert.Equal([-0.66667, 0.66667], found.Diagram[BifurcationKind.Fold].Select(f => Math.Round(f.Parameter, 5)).Order());
        Assert.InRange(found.Run.Trace["a"].Max(), 2.0 / 3, 1);
        Assert.Throws<InputException>(() => SlowFast.DissectAlong(model, new()));
    }

    [Fact]
    public void The_run_outlasts_the_time_that_a_file_states()
    {
        var model = Parse("v' = v - v^3/3 - a; a' = 0.05*v; v(0) = 2; a(0) = 0") with { Schedule = new() { Duration = 1 } };
        Assert.InRange(SlowFast.DissectAlong(model, new() { Slow = ["a"] }).Run.Trace["a"].Min(), -1, -2.0 / 3);
    }

    [Theory]
    [InlineData(15, false)]
    [InlineData(16, true)]
    public void A_cell_of_a_population_is_dissected_with_the_others_if_their_gates_can_be_merged(int cells, bool areUnequal)
    {
        // Each gate rests at the voltage before it, and all but the first cell rest at 1.
        string[] names = [.. Enumerable.Range(1, cells).Select(i => $"c{i}")];
        var pairs = names.SelectMany(_ => names, (from, to) => (from, to)).Where(pair => pair.from != pair.to);
        var synapses = pairs.Select((pair, i) =>
            $"{{ from = '{pair.from}', to = '{pair.to}', type = 'lag', g = {(pair.to == "c1" ? "0.1" : "0")}, "
            + $"k = {(areUnequal ? 100 + i : 100)} }}");
        var model = ModelLibrary.Parse($$"""
            synapses = [{{string.Join(", ", synapses)}}]
            [cells]
            {{string.Join("\n", names.Select(name => $"{name} = {{ type = 'unit' }}"))}}
            [cell_types.unit]
            equations = "v' = h - v - i_syn; h' = (1 - h)/100; v(0) = 0; h(0) = 0.5"
            [synapse_types.lag]
            equations = "i_syn = -g*s; s' = k*(v_pre - s)/100; g = 0; k = 1"
            """);
        var diagram = SlowFast.DissectAlong(model, new() { Slow = ["c1.h"], Duration = 5 }).Diagram;
        Assert.Equal(areUnequal, diagram.Notes.Any(note => note.Contains("c1 alone", StringComparison.Ordinal)));
        Assert.All(diagram.Only(BranchKind.Equilibria).Solutions, rest =>
            Assert.Equal(rest.Parameter + (areUnequal ? 0 : 0.1 * (cells - 1)), rest.State[0], 1e-9));
    }
}
