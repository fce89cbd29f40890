using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Reports.LagMaps;
using Ganglion.Rhythms;
using Ganglion.Statistics;
using Ganglion.Switching;
using Ganglion.Tests.LagMaps;

namespace Ganglion.Tests.Switching;

public class SwitchTests
{
    // Coupled through the sine of twice their difference, two rotors are stable both in phase and in anti-phase.
    private static readonly Model Bistable =
        Rotors.Load(Rotors.Text(2, i => $"k*2*(y{3 - i}*x{i}-x{3 - i}*y{i})*(x1*x2+y1*y2)"), 2);

    [Fact]
    public void A_run_with_the_pulse_ends_in_the_other_rhythm_and_one_outside_the_window_does_not()
    {
        var search = new SwitchSearch(Bistable);
        var result = search.Find("synchrony", "anti-phase");
        var (cell, start, duration, amplitude) = result.Found.Pulse;
        var (shortest, _) = result.Found.DurationWindow;
        double LagAfter(double length) => Simulation.Measure(
            (result.Model with { Stimuli = [] }).WithPulse(cell, start, length, amplitude),
            new() { Duration = 600, Transient = 550 }).Rhythm["c2"].Phase.Mean;

        Assert.True(amplitude < 0);
        Assert.Equal(0.5, LagAfter(duration), 1e-3);
        Assert.Equal(0.5, LagAfter(shortest), 0.01);
        Assert.InRange(Circular.Distance(0, LagAfter(0.01)), 0, 1e-3);
        Assert.Throws<InputException>(() => search.Find("synchrony", "synchrony"));
    }

    [Fact]
    public void A_plain_run_with_a_tours_pulses_has_each_rhythm_in_turn()
    {
        var search = new SwitchSearch(Bistable);
        var episodes = search.Tour(["synchrony", "anti-phase", "synchrony"]);
        double LagAfter(int legs) => Simulation.Measure(
            SwitchReport.Touring(search.Map, episodes[..legs]), new() { Duration = 700, Transient = 650 })
                .Rhythm["c2"].Phase.Mean;

        Assert.Equal(3, episodes.Length);
        Assert.Equal(0.5, LagAfter(2), 1e-3);
        Assert.InRange(Circular.Distance(0, LagAfter(3)), 0, 1e-3);
        Assert.Throws<InputException>(() => search.Tour(["synchrony"]));
    }

    [Fact]
    public void A_tour_stops_before_a_rhythm_that_its_current_cannot_reach() => Assert.Single(
        new SwitchSearch(Bistable, new() { Amplitude = -1e-3 }).Tour(["synchrony", "anti-phase", "synchrony"]));

    [Fact]
    public void With_no_rhythm_named_both_directions_are_searched()
    {
        var search = new SwitchSearch(Bistable, new() { Amplitude = -1e-3, LongestPulse = 1, Cells = ["c2"] });

        Assert.Equal([("anti-phase", "synchrony"), ("synchrony", "anti-phase")],
            search.FindAll().Select(result => (result.From.Name, result.To.Name)).Order());
        Assert.Throws<InputException>(() => search.FindAll("synchrony", "synchrony"));
    }

    [Fact]
    public void A_current_too_weak_to_switch_is_reported_as_that()
    {
        var result = new SwitchSearch(Bistable, new() { Amplitude = -1e-3, LongestPulse = 1, Cells = ["c2"] })
            .Find("synchrony", "anti-phase");

        Assert.Null(result.Found);
        Assert.All(Assert.Single(result.Scans).Outcomes, outcome => Assert.Equal("synchrony", outcome.Name));
    }
}
