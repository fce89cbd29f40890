using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Solvers;
using Ganglion.Tests.Solvers;
using static Ganglion.Tests.Solvers.Recorder;

namespace Ganglion.Tests.Ensembles;

public class EnsembleTests
{
    // Between them these have stiff and easy members, pulses at different times, sliding, resets, delays and noise.
    [Theory]
    [InlineData("x' = y; y' = exp(p)*(1 - x^2)*y - x + heav(t - p); p = 1; x(0) = 2; y(0) = 0", 1e-6)]
    [InlineData("x' = y; y' = exp(p)*(1 - x^2)*y - x + tanh(x); p = 1; x(0) = 2; y(0) = 0", 1e-9)]
    [InlineData("x' = sin(t) - p*sign(x)/5; y' = 2 - y; p = 1; x(0) = 1; y(0) = 0\nwhen y > 1: y = x/10", 1e-6)]
    [InlineData("x' = -2*delay(x, p/4)/(1 + x^2); p = 1; x(0) = 1", 1e-6)]
    [InlineData("x' = -x + p*noise(); p = 1; x(0) = 0", 1e-6)]
    public void A_trial_gives_the_same_bits_whatever_its_company(string equations, double tolerance) =>
        CheckCompany(EngineOf(equations, new() { Tolerance = tolerance }, probes: ["x"], varied: ["p"]));

    // Some members leave floats: for stiffness, for cancellation, for sliding, or as a state dies away.
    [Theory]
    [InlineData("x' = y; y' = exp(p)*(1 - x^2)*y - x + heav(t - p); p = 1; x(0) = 2; y(0) = 0")]
    [InlineData("x' = y; y' = -sin(x) + (z - exp(2*p)); z' = x + exp(2*p) - z; p = 1; x(0) = 1; y(0) = 0; z(0) = exp(2*p)")]
    [InlineData("x' = u - p*sign(x)/5; u' = w - 1; w' = -u; y' = 2 - y; p = 1; x(0) = 1; y(0) = 0; u(0) = 0; w(0) = 2\n"
        + "when y > 1: y = x/10")]
    [InlineData("x' = 40*y + 1; y' = -40*x; z' = 1e-35 - p*z; p = 1; x(0) = 1; y(0) = 0; z(0) = 1")]
    public void A_trial_in_floats_gives_the_same_bits_whatever_its_company(string equations)
    {
        var trials = CheckCompany(EngineOf(equations, new() { Tolerance = 1e-5 }, probes: ["x"], varied: ["p"], floats: true));

        Assert.Contains(trials, trial => trial.KeptFloats);
        Assert.Contains(trials, trial => !trial.KeptFloats);
    }

    private static Recorder[] CheckCompany(Engine engine)
    {
        Recorder[] Trials() =>
            [.. Enumerable.Range(0, 37).Select(i => new Recorder(30, 0.2 * i) { Levels = [0.3], NoiseStream = i })];
        var alone = Trials().Select(trial => trial.On(engine)).ToArray();
        void Check(Action<Recorder[]> run)
        {
            var trials = Trials();
            run(trials);
            Assert.Equal(alone.Select(trial => trial.Final), trials.Select(trial => trial.Final));
            Assert.Equal(alone.SelectMany(trial => trial.Crossings), trials.SelectMany(trial => trial.Crossings));
        }

        foreach (int threads in (int[])[1, 2, 7]) Check(trials => Ensemble.Run(engine, trials, new() { Threads = threads }));
        foreach (int lanes in (int[])[2, 4, 8])
        {
            Check(trials =>
            {
                var waiting = new Stack<Recorder>(trials);
                engine.Run(() => waiting.TryPop(out var trial) ? trial : null, lanes, vectors: 2, default);
            });
        }
        return alone;
    }

    [Fact]
    public void A_member_that_blows_up_costs_only_itself()
    {
        Recorder[] trials = [new(2, -1), new(2, 0), new(2, 1)];
        Ensemble.Run(EngineOf("y' = p*y^2; p = 0; y(0) = 1", varied: ["p"]), trials, new() { Threads = 1 });

        Assert.Equal(1.0 / 3, trials[0].Final[0], 1e-6);
        Assert.Equal(1, trials[1].Final[0]);
        Assert.Equal(OutcomeStatus.Failed, trials[2].Outcome.Status);
        Assert.Equal(1, trials[2].Outcome.Time, 1e-4);
        Assert.Contains("blows up", trials[2].Outcome.Message);
    }

    [Fact]
    public void Noise_gives_an_Ornstein_Uhlenbeck_process_its_variance()
    {
        var trials = Enumerable.Range(0, 4000).Select(i => new Recorder(5) { NoiseStream = i }).ToArray();
        Ensemble.Run(EngineOf("x' = -x + 2*noise(); x(0) = 0"), trials);

        // The variance is 2, and its estimate has a standard error of 0.045.
        Assert.Equal(2, trials.Average(trial => trial.Final[0] * trial.Final[0]), 0.15);
    }

    [Fact]
    public void An_initial_state_can_be_varied() =>
        Assert.Equal(3 / Math.E, new Recorder(1, 3).On(EngineOf("x' = -x; x(0) = 1", varied: ["x"])).Final[0], 1e-6);

    [Fact]
    public void Cancelling_stops_endless_work()
    {
        var engine = new Engine(ModelLibrary.Load("leech-motif"), new() { Solver = new SolverSettings() });
        using var stop = new CancellationTokenSource(50);
        var endless = Enumerable.Range(0, int.MaxValue).Select(_ => new Recorder(1e12));
        Assert.Throws<OperationCanceledException>(() => Ensemble.Run(engine, endless, new() { Cancellation = stop.Token }));
    }
}
