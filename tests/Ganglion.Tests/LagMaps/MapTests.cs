using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Library;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Tests.LagMaps;

public class MapTests
{
    private static readonly Lazy<LagMap> Repelling = new(() => ReturnMap.Compute(Rotors.Of(3, -0.01), new() { Grid = 20 }));

    [Fact]
    public void Two_unequal_cells_lock_where_Adlers_equation_says()
    {
        // The difference of the angles obeys d' = 0.01 - 0.02 sin d, and both turn at the mean rate.
        var map = ReturnMap.Compute(Rotors.Of(2, 0.01).With("w2", 0.99), new() { Grid = 10 });
        double period = Math.Tau / 0.995, exponent = 0.02 * Math.Cos(Math.PI / 6) * period;
        var (rhythm, repeller) = (Assert.Single(map.Rhythms), Assert.Single(map.Unstable));
        Assert.Equal(1.0 / 12, rhythm.Lags[0].Value, 1e-4);
        Assert.Equal(period, rhythm.Period.Value, 1e-4);
        Assert.Equal(period / 2, rhythm.BurstDurations[1].Value, 1e-3);
        Assert.Equal(Math.Exp(-exponent), rhythm.FixedPoint.Multipliers[0].Real, 1e-3);
        Assert.Equal(1, rhythm.BasinShare);
        Assert.Equal(5.0 / 12, repeller.Lags[0], 1e-4);
        Assert.Equal(Math.Exp(exponent), repeller.Multipliers[0].Real, 1e-3);
    }

    [Theory]
    [InlineData(0.9799, 1)] // Just past the saddle-node: the lag creeps through its ghost for hundreds of cycles.
    [InlineData(1.05, -1)]
    public void Cells_too_unequal_to_lock_slip_at_Adlers_rate(double rate, int winding)
    {
        var map = ReturnMap.Compute(Rotors.Of(2, 0.01).With("w2", rate), new() { Grid = 4, Exhaustive = winding > 0 });
        double beat = Math.Sqrt(Math.Pow(1 - rate, 2) - 0.02 * 0.02), firstCell = (1 + rate + winding * beat) / 2;
        var rhythm = Assert.Single(map.Rhythms);
        Assert.Equal((RhythmKind.Slipping, "slipping-c2", 1.0), (rhythm.Kind, rhythm.Name, rhythm.BasinShare));
        Assert.Equal(winding, Assert.Single(rhythm.Winding));
        Assert.Equal(1, rhythm.CyclesPerTurn.Value / (firstCell / beat), 0.01);
        Assert.Null(rhythm.Lags[0]);
    }

    [Theory]
    [InlineData(2.004, "k*(2*x1*y1*x2-(x1^2-y1^2)*y2)", "locked-1:2")]
    [InlineData(0.502, "k*(y1*(x2^2-y2^2)-x1*2*x2*y2)", "locked-2:1")]
    public void Locking_at_another_ratio_is_named(double rate, string push, string name)
    {
        var model = Rotors.Load(Rotors.Text(2, i => i == 2 ? push : "0"), 2).With("k", 0.02).With("w2", rate);
        var map = ReturnMap.Compute(model, new() { Grid = 6 });
        Assert.Equal((name, RhythmKind.Locked, 1.0), Assert.Single(map.Rhythms.Select(r => (r.Name, r.Kind, r.BasinShare))));
    }

    [Fact]
    public void Three_repelling_cells_keep_their_order_and_become_a_wave()
    {
        var map = Repelling.Value;
        Assert.All(map.Starts, start => Assert.Equal(
            start.InitialLags[0] < start.InitialLags[1] ? "travelling-wave-c1-c2-c3" : "travelling-wave-c1-c3-c2",
            start.Rhythm.Name));
        Assert.Contains(map.Starts, start => start.Status == StartStatus.Forecast);
        var wave = map["wave-c1-c2"];
        Assert.Equal(0, Torus.Distance([1.0 / 3, 2.0 / 3], wave.FixedPoint.Lags.AsSpan()), 1e-4);
        Assert.Equal(Math.Exp(-0.015 * Math.Tau), wave.FixedPoint.Multipliers[1].Magnitude, 1e-3);
    }

    [Fact]
    public void Their_saddles_and_separatrices_lie_where_two_cells_are_in_phase()
    {
        var map = Repelling.Value;
        Assert.Equal(["0.00 0.50 Saddle", "0.50 0.00 Saddle", "0.50 0.50 Saddle", "0.00 0.00 Repeller"],
            map.Unstable.Select(point => $"{point.Lags[0]:F2} {point.Lags[1]:F2} {point.Kind}"));
        Assert.Equal(Math.Exp(0.01 * Math.Tau), map.Unstable[0].Multipliers[0].Real, 1e-3);
        Assert.Equal(Math.Exp(-0.03 * Math.Tau), map.Unstable[0].Multipliers[1].Real, 1e-3);
        Assert.Equal(6, map.Separatrices.Count(curve => Torus.Distance(curve[^1].AsSpan(), [0, 0]) < 0.05));
        Assert.All(map.Separatrices.SelectMany(curve => curve), point => Assert.InRange(
            Math.Min(Circular.Distance(point[0], point[1]), point.Min(lag => Circular.Distance(lag, 0))), 0, 0.015));
    }

    [Fact]
    public void A_rhythm_can_be_started_on_and_followed_to_other_parameters()
    {
        var wave = Repelling.Value["wave-c1-c3"];
        var run = Simulation.Measure(ReturnMap.StartingOn(Repelling.Value, wave), new() { Duration = 30 }).Rhythm;
        Assert.Equal(2.0 / 3, run["c2"].Phase.Mean, 1e-3);
        var followed = new ReturnMap(Rotors.Of(3, 0.02)).Continue(wave.FixedPoint)[0];
        Assert.Equal(FixedPointKind.Repeller, followed.Kind);
        Assert.Equal(Math.Exp(0.03 * Math.Tau), followed.Multipliers[0].Magnitude, 2e-3);
    }

    [Fact]
    public void A_start_has_the_lags_that_it_was_given_and_follows_the_exact_solution()
    {
        // The angle d between the cells obeys d' = -0.002 sin d, so tan(d/2) decays exponentially.
        var path = new ReturnMap(Rotors.Of(2, 0.001)).Follow([0.3], maxCycles: 50);
        double exact = 2 * Math.Atan(Math.Tan(0.3 * Math.PI) * Math.Exp(-0.002 * 50.2 * Math.Tau)) / Math.Tau;
        Assert.Equal(50, path.Length);
        Assert.Equal(exact, path[^1][0], 3e-4);
    }

    [Fact]
    public void Fixed_cycles_leave_the_starts_that_are_still_on_their_way_unresolved()
    {
        var map = ReturnMap.Compute(Rotors.Of(2, 0.002), new() { Grid = 20, Cycles = 10 });
        Assert.All(map.Starts, start => Assert.Equal(10, start.Cycles));
        Assert.All(map.Starts, start =>
            Assert.Equal(Circular.Distance(start.FinalLags[0].Value, 0) < 0.01, start.Rhythm is not null));
        Assert.InRange(map.UnresolvedShare, 0.9, 0.99);
    }

    [Theory]
    [InlineData(1, "silent-c1")]
    [InlineData(3, "silent-c3")]
    public void A_cell_that_the_others_quench_is_reported_silent(int victim, string name)
    {
        var text = Rotors.Text(3, i => i == 2 ? $"k*(y{4 - victim}*x2-x{4 - victim}*y2)" : "0", i =>
            i == victim ? "40*k*(x2^2+y2^2)" : "0");
        var rhythm =
            Assert.Single(ReturnMap.Compute(Rotors.Load(text, 3, threshold: 0.2).With("k", 0.05), new() { Grid = 3 }).Rhythms);
        Assert.Equal((name, RhythmKind.CellSilent, 1.0), (rhythm.Name, rhythm.Kind, rhythm.BasinShare));
        Assert.Equal(Math.Tau, rhythm.Period.Value, 1e-3);
    }

    [Fact]
    public void Eight_attracting_cells_synchronise_from_random_starts()
    {
        var rhythm = Assert.Single(ReturnMap.Compute(Rotors.Of(8, 0.01), new() { Samples = 12 }).Rhythms);
        Assert.Equal(("synchrony", 1.0), (rhythm.Name, rhythm.BasinShare));
        Assert.Equal(12 / (12 + 1.96 * 1.96), rhythm.BasinInterval.Value.Low, 1e-3);
        Assert.All(rhythm.FixedPoint.Multipliers, multiplier =>
            Assert.Equal(Math.Exp(-0.08 * Math.Tau), multiplier.Magnitude, 5e-3));
    }

    [Fact]
    public void A_delay_shifts_the_lag_by_its_length()
    {
        var model = Rotors.Load(Rotors.Text(2, i => i == 2 ? "k*(delay(y1,1)*x2-delay(x1,1)*y2)" : "0") + "@ delay=2", 2)
            .With("k", 0.1);
        var rhythm = Assert.Single(ReturnMap.Compute(model, new() { Grid = 3 }).Rhythms);
        Assert.Equal(1 / Math.Tau, rhythm.Lags[0].Value, 5e-4);
    }

    [Fact]
    public void Circuits_that_cannot_be_started_by_lag_are_refused_by_cause_if_states_are_ruled_out()
    {
        var leaky = Rotors.Load(Rotors.Text(2, i => $"k+0.01*y{3 - i}"), 2);
        Assert.Contains("c2 still drives c1", Refusal(leaky));
        Assert.Contains("Nothing couples c2 to c1", Refusal(Rotors.Of(2, 0)));
        Assert.Contains("2 to 64 cells", Refusal(ModelLibrary.Load("fitzhugh-nagumo")));
        Assert.Contains("c1 is silent", Refusal(Rotors.Load(Rotors.Text(2, i => $"k*y{3 - i}", _ => "2"), 2, threshold: 0.2)));

        static string Refusal(Ganglion.Models.Model model) =>
            Assert.Throws<InputException>(() => ReturnMap.Compute(model, new() { States = 0 })).Message;
    }
}
