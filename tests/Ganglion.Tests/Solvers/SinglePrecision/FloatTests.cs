using Ganglion.Models;
using Ganglion.Solvers;
using static Ganglion.Tests.Solvers.Recorder;

namespace Ganglion.Tests.Solvers;

public class FloatTests
{
    // x = sin(t), about a centre that is not the origin.
    private const string Circle = "x' = y - 1; y' = -x; x(0) = 0; y(0) = 2";

    private static Engine InFloats(string equations, string[] probes = null) =>
        EngineOf(equations, new() { Tolerance = Tolerances.Lags }, probes, floats: true);

    [Fact]
    public void Crossings_and_samples_are_as_accurate_as_in_doubles()
    {
        double Error(Engine engine, bool inFloats)
        {
            var trial = new Recorder(200) { Levels = [0.5], Every = 0.7 }.On(engine);
            Assert.Equal(inFloats, trial.KeptFloats);
            Assert.Equal(64, trial.Crossings.Count);
            return trial.Crossings.Select(crossing => Math.Sin(crossing.Time) - 0.5)
                .Concat(trial.Samples.Select(sample => Math.Sin(sample.Time) - sample.State[0])).Max(Math.Abs);
        }

        double inDoubles = Error(EngineOf(Circle, new() { Tolerance = Tolerances.Lags }, ["x"]), inFloats: false);
        Assert.InRange(Error(InFloats(Circle, ["x"]), inFloats: true), 0, 1.2 * inDoubles);
    }

    [Fact]
    public void A_slow_state_gathers_increments_that_a_float_would_round_away()
    {
        var trial = new Recorder(5000).On(InFloats($"{Circle}; z' = 1e-8*(x^2 + (y - 1)^2); z(0) = 1"));

        Assert.True(trial.KeptFloats);
        Assert.Equal(1 + 5e-5, trial.Final[2], 2e-7);
    }

    [Fact]
    public void Resets_fire_on_time()
    {
        var trial = new Recorder(100) { Levels = [0.5] }.On(InFloats("v' = 2 - v; v(0) = 0\nwhen v > 1: v = 0", ["v"]));

        Assert.True(trial.KeptFloats);
        double[] rises = [.. trial.Crossings.Where(crossing => crossing.Rising).Select(crossing => crossing.Time)];
        Assert.Equal(144, rises.Length);
        Assert.Equal(143 * Math.Log(2) + Math.Log(4.0 / 3), rises[^1], 1e-4);
    }

    // Each is x = sin(t), written so that floats would get it wrong.
    [Theory]
    [InlineData("x' = z - 1e6; z' = -x; x(0) = 0; z(0) = 1e6 + 1")]
    [InlineData("x' = y - 1; y' = -x*1e50*z; z' = 0; x(0) = 0; y(0) = 2; z(0) = 1e-50")]
    [InlineData("x' = y - 1; y' = -x*1e50*exp(z); z' = 0; x(0) = 0; y(0) = 2; z(0) = -50*ln(10)")]
    [InlineData("x' = y - 1; y' = -x*(z*z/(z*z + 1)); z' = z + 1; x(0) = 0; y(0) = 2; z(0) = 1e5")]
    public void Equations_beyond_floats_are_solved_in_doubles(string equations)
    {
        var engine = InFloats(equations);
        var trial = new Recorder(40).On(engine);

        Assert.True(engine.UsesFloats);
        Assert.False(trial.KeptFloats);
        Assert.Equal(Math.Sin(40), trial.Final[0], 1e-4);
    }

    [Fact]
    public void A_state_that_sinks_below_all_floats_grows_back_in_time()
    {
        // ln(z) = -60(1 - cos t), and the fast circle keeps the steps short enough to follow it.
        const string Equations = "z' = -60*x*z; u' = 400*(w - 1); w' = -400*u; z(0) = 1; u(0) = 0; w(0) = 2; " + Circle;
        var trial = new Recorder(2 * Math.PI).On(InFloats(Equations));

        Assert.False(trial.KeptFloats);
        Assert.Equal(1, trial.Final[0], 1e-3);
    }

    [Fact]
    public void A_state_that_rounding_halts_on_an_equilibrium_still_leaves_it()
    {
        // z is drawn to within 1e-10 of 1 by t = 10, where that point turns unstable, and has settled on 1.1 long before 40.
        const string Equations = "z' = (s - 10)/2.5*(z - 1)*(1 - 100*(z - 1)^2); s' = 1; z(0) = 1.05; s(0) = 0\n"
            + "u' = 40*(w - 1); w' = -40*u; u(0) = 0; w(0) = 2";

        Assert.Equal(1.1, new Recorder(40).On(InFloats(Equations)).Final[0], 1e-4);
    }

    [Fact]
    public void A_blow_up_is_explained_as_in_doubles()
    {
        var outcome = new Recorder(2).On(InFloats("y' = 1 + y^2; y(0) = 0")).Outcome;

        Assert.Equal(OutcomeStatus.Failed, outcome.Status);
        Assert.Equal(Math.PI / 2, outcome.Time, 1e-4);
        Assert.Contains("blows up", outcome.Message);
    }

    [Fact]
    public void Tight_tolerances_named_methods_forcing_and_an_invariant_origin_keep_to_doubles()
    {
        Assert.False(EngineOf(Circle, new() { Tolerance = 1e-6 }, floats: true).UsesFloats);
        Assert.False(EngineOf(Circle, new() { Tolerance = 1e-5, Method = SolverMethod.Rk5 }, floats: true).UsesFloats);
        Assert.False(InFloats("x' = cos(t); x(0) = 0").UsesFloats);
        Assert.False(InFloats("x' = u*x - y; y' = u*y + x; u' = 0.01; x(0) = 1; y(0) = 0; u(0) = -1").UsesFloats);
    }
}
