using Ganglion.Models;
using static Ganglion.Tests.Solvers.Recorder;

namespace Ganglion.Tests.Solvers;

public class AccuracyTests
{
    // Nonlinear, coupled and forced, with the solution x = sin t, y = 2 + cos t.
    private const string Forced = "x' = (y - 2) - x^3 + sin(t)^3; y' = -x + (2 + cos(t))/y - 1; x(0) = 0; y(0) = 3";
    private const string Circle = "x' = y; y' = -x; x(0) = 0; y(0) = 1";
    private const string Robertson =
        "a' = -0.04*a + 1e4*b*c; b' = 0.04*a - 1e4*b*c - 3e7*b^2; c' = 3e7*b^2; a(0) = 1; b(0) = 0; c(0) = 0";

    public static TheoryData<SolverMethod> Methods =>
    [
        SolverMethod.Auto, SolverMethod.Rk5, SolverMethod.Rk8, SolverMethod.Stiff,
        SolverMethod.Rk4, SolverMethod.Heun, SolverMethod.Euler, SolverMethod.ExponentialEuler,
    ];

    [Theory]
    [InlineData(SolverMethod.Euler, 0.002, 1)]
    [InlineData(SolverMethod.ExponentialEuler, 0.002, 1)]
    [InlineData(SolverMethod.Heun, 0.01, 2)]
    [InlineData(SolverMethod.Rk4, 0.02, 4)]
    [InlineData(SolverMethod.Stiff, 0.02, 4)]
    [InlineData(SolverMethod.Rk5, 0.025, 5)]
    [InlineData(SolverMethod.Rk8, 0.125, 8)]
    public void Each_method_converges_at_its_order(SolverMethod method, double step, int order)
    {
        double Error(double h)
        {
            // A loose tolerance and a longest step make an adaptive method take fixed steps.
            var engine = EngineOf(Forced, new() { Method = method, Step = h, MaxStep = h, Tolerance = 0.1 });
            return new Recorder(12) { Every = 1, StopsToSample = true }.On(engine).Samples
                .Max(sample =>
                    double.Hypot(sample.State[0] - Math.Sin(sample.Time), sample.State[1] - 2 - Math.Cos(sample.Time)));
        }
        Assert.InRange(Math.Log2(Error(step) / Error(step / 2)), order - 0.3, order + 0.7);
    }

    [Theory]
    [InlineData(SolverMethod.Rk5)]
    [InlineData(SolverMethod.Rk8)]
    [InlineData(SolverMethod.Stiff)]
    [InlineData(SolverMethod.Rk4)]
    public void Samples_crossings_and_ranges_come_from_inside_the_steps(SolverMethod method)
    {
        var engine = EngineOf(Circle, Using(method, 0.002) with { Tolerance = 1e-10 }, probes: ["x"]);
        var run = new Recorder(10) { Every = 0.1, Levels = [0.5] }.On(engine);

        Assert.Equal(100, run.Samples.Count);
        Assert.All(run.Samples, sample => Assert.Equal(Math.Sin(sample.Time), sample.State[0], 2e-9));
        Assert.Equal([true, false, true, false], run.Crossings.Select(crossing => crossing.Rising));
        Assert.All(run.Crossings.Zip([1, 5, 13, 17]), pair => Assert.Equal(pair.Second * Math.PI / 6, pair.First.Time, 2e-9));
        Assert.Equal(-1, run.Ranges[0].Min, 1e-4);
        Assert.Equal(1, run.Ranges[0].Max, 1e-4);
        Assert.Equal(new Recorder(10).On(engine).Final, run.Final);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_membrane_with_no_conductance_charges_steadily(SolverMethod method)
    {
        var engine = EngineOf("v' = 1 - g*(v + 70); g = 0; v(0) = -60", Using(method), varied: ["g"]);
        Assert.Equal(-50, new Recorder(10, 0).On(engine).Final[0], 1e-9);
    }

    [Fact]
    public void Exponential_Euler_is_exact_for_a_linear_decay_at_any_step() =>
        Assert.Equal(1 - Math.Exp(-3),
            new Recorder(1).On(EngineOf("x' = 3*(1 - x); x(0) = 0", Using(SolverMethod.ExponentialEuler, 0.5))).Final[0], 1e-14);

    [Fact]
    public void A_stiff_run_changes_to_the_stiff_method()
    {
        var run = new Recorder(1e5).On(EngineOf(Robertson));

        // SciPy's Radau at a tolerance of 1e-12. An explicit method needs some 1e8 steps.
        Assert.Equal(0.01786592114, run.Final[0], 1e-6);
        Assert.InRange(run.Outcome.Steps, 1, 20_000);
    }

    [Fact]
    public void A_relaxation_oscillator_keeps_its_period_through_changes_of_method()
    {
        var run = new Recorder(5000) { Levels = [0] }
            .On(EngineOf("x' = y; y' = 1000*(1 - x^2)*y - x; x(0) = 2; y(0) = 0", probes: ["x"]));

        // Dorodnitsyn's series for the period of Van der Pol's oscillator.
        double period = (3 - 2 * Math.Log(2)) * 1000 + 7.014 / 10 - 2.0 / 3 * Math.Log(1000) / 1000 - 1.325 / 1000;
        Assert.Equal(period, run.Crossings[4].Time - run.Crossings[2].Time, 0.01);
        Assert.InRange(run.Outcome.Steps, 1, 60_000);
    }

    [Fact]
    public void A_decay_into_a_logarithm_stays_in_its_domain() =>
        Assert.Equal(-0.2, new Recorder(0.02).On(EngineOf("c' = -1000*c; y' = ln(c); c(0) = 1; y(0) = 0")).Final[1], 1e-5);

    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.Stiff)]
    [InlineData(SolverMethod.Rk4)]
    public void Leaving_the_domain_names_the_expression_and_the_time(SolverMethod method)
    {
        var outcome = new Recorder(3).On(EngineOf("c' = -1; y' = sqrt(c); c(0) = 2; y(0) = 0", Using(method))).Outcome;

        Assert.Contains("sqrt(c) is undefined", outcome.Message);
        Assert.Equal(2, outcome.Time, 0.011);
    }

    [Fact]
    public void A_run_past_its_limit_of_steps_says_so() =>
        Assert.Contains("Gave up", new Recorder(1e9).On(EngineOf(Circle, new() { StepLimit = 1000 })).Outcome.Message);

    [Theory]
    [InlineData(SolverMethod.Auto, 1e-5)]
    [InlineData(SolverMethod.Rk4, 1e-5)]
    public void A_delay_equation_follows_its_piecewise_polynomial_solution(SolverMethod method, double error)
    {
        var engine = EngineOf("x' = -delay(x, 1); x(0) = 1", Using(method) with { Tolerance = 1e-8 });
        Assert.Equal(1 - 4 + 9 / 2.0 - 8 / 6.0 + 1 / 24.0, new Recorder(4).On(engine).Final[0], error);
    }

    [Fact]
    public void A_delay_keeps_enough_of_its_past_through_a_long_run()
    {
        var engine = EngineOf("x' = y; y' = -x; z' = delay(x, 2); x(0) = 0; y(0) = 1; z(0) = 0", new() { Tolerance = 1e-10 });
        Assert.Equal(1 - Math.Cos(198), new Recorder(200).On(engine).Final[2], 1e-7);
    }
}
