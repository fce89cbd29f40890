using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Tests.Rhythms;

public class MeasureTests
{
    private static CellRhythm OfSpikes(IEnumerable<double> spikes, BurstRule rule = null) =>
        RhythmMeasure.OfCell(new Activity("a") { Spikes = [.. spikes], Rule = rule ?? new() });

    private static IEnumerable<double> Bursts(int count, double period, int spikes, double interval, double first = 0) =>
        from burst in Enumerable.Range(0, count)
        from spike in Enumerable.Range(0, spikes)
        select first + burst * period + spike * interval;

    private static CellRhythm OfTrace(Func<double, double> signal, double end, BurstRule rule = null, double step = 0.05)
    {
        double[] times = [.. Enumerable.Range(0, (int)(end / step) + 1).Select(i => i * step)];
        return RhythmMeasure.OfCell(SampledSignal.Read("a", times, [.. times.Select(signal)], rule ?? new()));
    }

    private static double Bump(double t, double at, double width = 1) => Math.Exp(-Math.Pow((t - at) / width, 2));

    [Fact]
    public void An_unfinished_spike_is_not_counted()
    {
        var cell = OfTrace(t => t >= 80 ? -19 : t > 10 && t < 70 && t % 20 < 2 ? 20 : -70, 100, new() { SpikeThreshold = -20 });
        Assert.Equal(3, cell.SpikeCount);
    }

    [Fact]
    public void A_lone_spike_is_no_burst()
    {
        var cell = OfSpikes([0, 10, 20, 500, 1000, 1010, 1020], new() { BurstGap = 100, MinSpikes = 2 });
        Assert.Equal([3, 3], cell.Bursts.Select(burst => burst.Spikes));
        Assert.Equal((Regime.Bursting, 1000, 0.02), (cell.Regime, cell.Period.Mean, cell.DutyCycle.Mean));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(50.0)]
    [InlineData(500.0)]
    public void Tonic_firing_has_a_rate_and_no_period(double? gap)
    {
        var cell = OfSpikes(Bursts(1, 0, 51, 100), new() { BurstGap = gap });
        Assert.Equal((Regime.Tonic, null, null, null), (cell.Regime, cell.Period, cell.DutyCycle, cell.BurstDuration));
        Assert.Equal(0.01, cell.SpikeRate.Mean, 1e-12);
    }

    [Fact]
    public void Small_spikes_are_found_by_the_inferred_rule_and_a_threshold_out_of_reach_is_named()
    {
        static double Signal(double t) => -55 + 25 * Enumerable.Range(1, 5).Sum(i => Bump(t, 20 * i));
        Assert.Equal(5, OfTrace(Signal, 120).SpikeCount);
        var missed = OfTrace(Signal, 120, new() { SpikeThreshold = 0 });
        Assert.Equal(0, missed.SpikeCount);
        Assert.Contains("spike threshold 0 was never reached", missed.Note);
    }

    [Fact]
    public void Phases_at_the_seam_have_a_mean_of_zero()
    {
        static Activity Table(string name, params double[] onsets) =>
            new(name) { Epochs = [.. onsets.Select(t => new Burst(t, t + 0.3))] };
        var rhythm = RhythmMeasure.Of([Table("a", 0, 1, 2, 3, 4, 5), Table("b", 0.999, 2.001, 2.999, 4.001)]);
        Assert.Equal(0, rhythm["b"].Phase.Mean, 1e-12);
        Assert.Equal(0.001, rhythm.ValueOf("b.phase_sd").Value, 1e-6);
        Assert.Equal(0.3, rhythm["b"].OffsetPhase.Mean, 1e-9);
    }

    [Fact]
    public void Stray_spikes_and_doublets_do_not_spoil_a_cycle()
    {
        var cell = OfSpikes(Bursts(6, 1000, 60, 5).Concat(Bursts(6, 1000, 2, 5, first: 700)).Order(), new() { BurstGap = 50 });
        Assert.Equal((Regime.Bursting, 1000, 60), (cell.Regime, cell.Period.Mean, cell.SpikesPerBurst.Mean));
    }

    [Fact]
    public void A_burst_cut_by_the_start_is_left_out_and_one_cut_by_the_end_keeps_its_onset()
    {
        var cell = RhythmMeasure.OfCell(
            new Activity("a") { Spikes = [.. Bursts(4, 100, 10, 3).Where(t => t is > 10 and < 310)], Start = 10, End = 310 });
        Assert.Equal([100, 200, 300], cell.Cycles.Select(cycle => cycle.Onset));
        Assert.Equal((2, 27, 2), (cell.Period.Count, cell.BurstDuration.Mean, cell.BurstDuration.Count));
    }

    [Fact]
    public void The_inferred_gap_survives_jitter_and_a_skipped_cycle()
    {
        var random = new RandomStream(1, 0);
        var spikes = new List<double>();
        foreach (double spike in Bursts(30, 100, 8, 4).Where(t => t is < 1000 or > 1090))
        {
            spikes.Add(spike + random.Uniform(-1.5, 1.5));
        }
        var cell = OfSpikes(spikes);
        Assert.Equal((29, 8), (cell.Bursts.Length, cell.SpikesPerBurst.Mean));
    }

    [Fact]
    public void A_Poisson_train_is_irregular()
    {
        var random = new RandomStream(2, 0);
        var spikes = new List<double> { 0 };
        while (spikes.Count < 500) spikes.Add(spikes[^1] - Math.Log(random.Uniform()));
        Assert.Equal((Regime.Irregular, null), (OfSpikes(spikes).Regime, OfSpikes(spikes).Period));
    }

    [Fact]
    public void Small_spikes_on_a_plateau_are_counted_within_bursts_found_by_level()
    {
        static double Signal(double t) =>
            t % 100 is > 30 and < 70 and var s ? -30 + 12 * Math.Pow(Math.Sin(Math.PI * (s - 30) / 8), 8) : -65;
        var cell = OfTrace(Signal, 600);
        Assert.Equal((Regime.Bursting, 5), (cell.Regime, cell.SpikesPerBurst.Mean));
        Assert.Equal(0.4, cell.DutyCycle.Mean, 0.002);
    }

    [Fact]
    public void Noise_does_not_multiply_the_crossings()
    {
        var random = new RandomStream(3, 0);
        var cell = OfTrace(t => Math.Tanh(3 * Math.Sin(Math.Tau * t / 50)) + 0.06 * random.Normal(), 1000);
        Assert.Equal(Regime.Bursting, cell.Regime);
        Assert.Equal(50, cell.Period.Mean, 0.1);
        Assert.Equal(0.5, cell.DutyCycle.Mean, 0.02);
    }

    [Fact]
    public void A_shrinking_oscillation_is_marked_and_a_sustained_one_below_threshold_has_a_period()
    {
        var damped = OfTrace(t => Math.Exp(-t / 100) * Math.Sin(t), 200, new() { BurstThreshold = 0 });
        Assert.Equal(Math.Tau, damped.Period.Mean, 1e-4);
        Assert.Contains("still shrinking", damped.Note);
        var sustained = OfTrace(t => -55 + 3 * Math.Sin(t), 200, new() { SpikeThreshold = -20 });
        Assert.Equal(Regime.Subthreshold, sustained.Regime);
        Assert.Equal(Math.Tau, sustained.Period.Mean, 1e-4);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(-0.5)]
    public void Less_than_a_cycle_is_not_called_silence(double shift)
    {
        var cell = OfTrace(t => Math.Sin(t + shift), 5, new() { BurstThreshold = 0 });
        Assert.Equal(Regime.Irregular, cell.Regime);
        Assert.Contains("no whole cycle", cell.Note);
    }

    [Fact]
    public void The_detector_reports_an_onset_once_enough_spikes_have_come()
    {
        var detector = new BurstDetector(new() { BurstGap = 10, MinSpikes = 3 });
        Assert.Equal([false, false, false, false, true, false],
            new double[] { 0, 5, 50, 52, 54, 56 }.Select(detector.Spike).ToArray());
        Assert.Equal(50, detector.Onset);
    }

    [Fact]
    public void A_misspelled_measure_gets_the_likely_name() =>
        Assert.Contains("'duty_cycle'", Assert.Throws<InputException>(() => MeasureColumn.Parse("AB.dutycycle", ["AB"])).Message);
}
