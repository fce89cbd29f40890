using Ganglion.Dynamics;
using Ganglion.LagMaps;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Xpp;

namespace Ganglion.Tests.Dynamics;

/// <summary>Models that seem to have settled, or to be silent, when they have not. Each answer is known in closed form.</summary>
public sealed class JudgeTests : IDisposable
{
    /// <summary>
    /// Two like oscillators that push each other apart. In anti-phase they turn at 1.5 + k, and together at 1.5.
    /// </summary>
    private const string Repelling = """
        par k=0.05
        s(x,y)=1+0.5*(x^2+y^2)
        x'=(1-x^2-y^2)*x-s(x,y)*y+k*(x-p)
        y'=(1-x^2-y^2)*y+s(x,y)*x+k*(y-q)
        p'=(1-p^2-q^2)*p-s(p,q)*q+k*(p-x)
        q'=(1-p^2-q^2)*q+s(p,q)*p+k*(q-y)
        init x=1,p=1
        done
        """;

    private readonly Scratch folder = new();

    public void Dispose() => folder.Dispose();

    private static Model Cell(string equations) => ModelLibrary.Parse($"equations = \"\"\"\n{equations}\n\"\"\"");

    [Fact]
    public void A_slow_cell_that_lingers_beside_a_fast_one_is_waited_for()
    {
        var found = Simulation.Measure(ModelLibrary.Parse("""
            [cells.fast]
            equations = "v' = v - v^3/3 - w + 0.5; w' = 0.08*(v + 0.7 - 0.8*w); v(0) = -1"
            [cells.slow]
            burst_threshold = 0
            equations = "v' = v*(1 - v^2 - y^2) - y*(1.00001 + v); y' = y*(1 - v^2 - y^2) + v*(1.00001 + v); v(0) = -1"
            """));
        Assert.Equal(Math.Tau / Math.Sqrt(1.00001 * 1.00001 - 1), found.Rhythm["slow"].Period.Mean, 0.5);
    }

    [Fact]
    public void A_slow_load_is_followed_to_its_end_in_a_run_and_in_a_sweep()
    {
        var model = Cell("""
            v' = (1 - v^2 - w^2)*v - om*w; w' = (1 - v^2 - w^2)*w + om*v
            om = 1 - 0.5*a^4/(a^4 + 0.5^4); a' = (1 - a)/tau; tau = 2000; v(0) = 1
            """);
        Assert.All(
            Simulation.MeasureEach(model, ["tau"], [new([500]), new([2000])]).Add(Simulation.Measure(model)),
            found => Assert.Equal(Math.Tau / (1 - 0.5 / 1.0625), found.Rhythm.Cells[0].Period.Mean, 2e-3));
    }

    [Fact]
    public void A_map_follows_a_slow_load_too()
    {
        var model = ModelLibrary.Parse("""
            par g=0.1
            om(a,b)=1-0.5*(a*b)^2/((a*b)^2+0.0625)
            x'=(1-x^2-y^2)*x-om(a,a)*y+g*(p-x)
            y'=(1-x^2-y^2)*y+om(a,a)*x+g*(q-y)
            p'=(1-p^2-q^2)*p-om(b,b)*q+g*(x-p)
            q'=(1-p^2-q^2)*q+om(b,b)*p+g*(y-q)
            a'=(10*g*(p^2+q^2)-a)/5000
            b'=(10*g*(x^2+y^2)-b)/5000
            init x=1,p=1
            done
            """, "loaded.ode").WithCell("one", "x").WithCell("two", "p").WithCoupling(["g"]);
        var rhythm = Assert.Single(ReturnMap.Compute(model, new() { Grid = 4 }).Rhythms);
        Assert.Equal(Math.Tau / (1 - 0.5 / 1.0625), rhythm.Period.Value, 0.02);
    }

    [Fact]
    public void A_cycle_approached_from_outside_is_unsettled_and_not_silent()
    {
        string file = folder.Write("shrinking.ode", "par m=1\nv'=(m-v^2-w^2)*v-w\nw'=(m-v^2-w^2)*w+v\ninit v=1\n@ total=40\n");
        using var run = Command.Succeed("sweep --vary m=0.01,0.04 --measures regime --no-figures", file);
        Assert.All(run.Read("results.csv").Trim().Split('\n').Skip(1), row => Assert.Matches(",unsettled,(?!silent)", row));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(100.0)]
    public void No_crossing_of_a_steadily_turning_angle_is_stepped_over(double? duration)
    {
        var model = ModelLibrary.Parse("[cells.a]\nburst_threshold = 0\nequations = \"theta' = 2*pi; v = sin(theta)\"");
        Assert.Equal(1, Simulation.Measure(model, new() { Duration = duration }).Rhythm.Cells[0].Period.Mean, 1e-6);
    }

    [Fact]
    public void An_event_on_a_delayed_state_that_resets_fires_in_every_cycle()
    {
        var model = Cell("v' = 1\nwhen v > 1: v = 0\nn' = 0\nwhen delay(v, 0.37) > 0.9: n = n + 1");
        Assert.Equal(100, Simulation.Measure(model, new() { Duration = 100.5 }).FinalState[1]);
    }

    [Fact]
    public void With_noise_each_reset_is_one_spike()
    {
        var model = Cell("10*v' = -(v + 65) + 12 + 10*noise()\nn' = 0\nwhen v > -50: v = -65, n = n + 1\nv(0) = -65");
        var found = Simulation.Measure(model, new() { Duration = 5000, Transient = 0, Solver = new() { Step = 0.01 } });
        Assert.Equal((int)found.FinalState[1], found.Rhythm.Cells[0].SpikeCount);
    }

    [Fact]
    public void A_symmetric_start_is_pushed_off_an_unstable_rhythm()
    {
        var model = ModelLibrary.Parse(Repelling, "pair.ode").WithCell("a", "x");
        var found = Simulation.Measure(model);
        Assert.Equal(Math.Tau / 1.55, found.Attractor.Period.Value, 1e-4);
        Assert.Contains("pushed off", found.Message);

        var brief = Simulation.Measure(model, new() { Duration = 60 });
        Assert.Equal(AttractorKind.Undecided, brief.Attractor.Kind);
        Assert.Contains("unstable", brief.Message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(400.0)]
    public void A_hysteresis_sweep_leaves_a_rhythm_that_has_lost_its_stability(double? duration)
    {
        using var run = Command.Succeed(
            "sweep --cell a=x --vary k=-0.1,0.05,0.1 --hysteresis --measures period --no-figures "
            + (duration is null ? "--settle" : $"--duration {duration} --transient 300"), folder.Write("pair.ode", Repelling));
        string[][] rows = [.. run.Read("results.csv").Split('\n').Select(row => row.Split(','))];
        Assert.Equal(duration is null ? "ok" : "unsettled", rows[2][2]);
        Assert.Equal(Math.Tau / 1.6, double.Parse(rows[3][3]), 1e-3);
    }

    [Theory]
    [InlineData("v' = -1.5*delay(v, 1); v(0) = 1", AttractorKind.Rest)] // The gain is below pi/2.
    [InlineData("v' = 1.7*v*(1 - delay(v, 1)); v(0) = 0.5", AttractorKind.Periodic)]
    [InlineData("v' = 0.2*delay(v, 17)/(1 + delay(v, 17)^10) - 0.1*v; v(0) = 1.2", AttractorKind.Chaotic)] // Mackey and Glass.
    public void With_delays_the_past_is_part_of_the_state(string equations, AttractorKind kind) =>
        Assert.Equal(kind, Simulation.Measure(Cell(equations)).Attractor.Kind);

    [Theory]
    [InlineData("(1e5 + 1 - z)", 1e5, 2)]
    [InlineData("(-64 - z)*(1 - 2*exp(-((z + 64.175)/0.03)^2))", -65, 1.8)]
    public void An_offset_hides_neither_a_drift_nor_what_lies_on_its_way(string rate, double offset, double speed)
    {
        var found = Simulation.Measure(Cell($"""
            v' = (1 - v^2 - w^2)*v - om*w; w' = (1 - v^2 - w^2)*w + om*v; v(0) = 1
            om = 1 + z - ({offset}); z' = 1e-3*{rate}; z(0) = {offset}
            """));
        Assert.Equal(Math.Tau / speed, found.Rhythm.Cells[0].Period.Mean, 3e-3);
    }

    [Fact]
    public void A_heteroclinic_cycle_is_undecided_and_is_not_pushed_through_zero()
    {
        var found = Simulation.Measure(Cell("""
            v' = v*(1 - v - 0.8*y - 1.3*z); y' = y*(1 - y - 0.8*z - 1.3*v); z' = z*(1 - z - 0.8*v - 1.3*y)
            v(0) = 0.5; y(0) = 0.3; z(0) = 0.1
            """));
        Assert.Equal((MeasurementStatus.Unsettled, AttractorKind.Undecided), (found.Status, found.Attractor.Kind));
        Assert.All(found.FinalState, value => Assert.InRange(value, -1e-9, 1.01));
    }

    [Fact]
    public void A_fast_subsystem_with_two_spikes_in_its_cycle_is_spiking()
    {
        string file = folder.Write("doublet.toml", """"
            equations = """
            x' = x*(1 - x^2 - y^2) - y; y' = y*(1 - x^2 - y^2) + x; x(0) = 1
            v' = 20*(x^2 - y^2 + 0.2*x + 0.1*a + 0.1*b - v); a' = 0.01*(v - a); b' = 0.01*(v - 2*b)
            """
            """");
        using var run =
            Command.Succeed("dissect --grid 4 --x-range -1:1 --y-range -1:1 --spike-threshold 0.3 --no-figures", file);
        Assert.Contains("Slow: a and b", run.Output);
        Assert.Contains("100.0% spiking", run.Output);
    }

    [Fact]
    public void A_burster_with_one_slow_state_is_dissected_along_it()
    {
        string file = folder.Write("burster.ode", """
            v'=y-v^3+3*v^2-z+2
            y'=1-5*v^2-y
            z'=0.002*(4*(v+1.6)-z)
            init v=-1.5,y=-10,z=2
            @ total=3000
            """);
        using var run = Command.Succeed("dissect --no-figures", file);
        Assert.Contains("Slow: z. Fast: v, y.", run.Output);
    }
}
