using Ganglion.Models;
using Ganglion.Recordings;
using Ganglion.Rhythms;
using static Ganglion.Tests.Recordings.Signals;

namespace Ganglion.Tests.Recordings;

public sealed class DetectionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Small_spikes_on_a_slow_wave_are_found_however_it_drifts(double drift)
    {
        double[] spikes = Train(first: 0.35, period: 1, bursts: 6, spikes: 7, interval: 0.05);
        var cell = Measure(Noise(6, 0.3, t => SlowWave(0.5)(t) + drift * t).WithSomaSpikes(spikes, 6), "mV").Cells.Single();
        Assert.Equal(spikes, cell.Spikes, (put, found) => Math.Abs(put - found) < 1e-3);
        AssertBursts(cell, period: 1, duty: 0.3, phase: 0);
    }

    [Fact]
    public void Bursts_cut_by_the_edges_are_left_out_of_the_means()
    {
        double[] spikes = Train(first: -0.2, period: 1, bursts: 6, spikes: 7, interval: 0.06);
        var cell = Measure(Noise(4.95, 0.3, _ => -55).WithSomaSpikes(spikes, 50), "mV").Cells.Single();
        Assert.Equal([true, false, false, false, false, false], cell.Bursts.Select(burst => burst.CutAtStart));
        Assert.Equal((4, 4, 7.0), (cell.Period.Count, cell.BurstDuration.Count, cell.SpikesPerBurst.Mean));
        AssertBursts(cell, period: 1, duty: 0.36, phase: 0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Large_and_small_units_that_burst_together_are_parted_by_height(int sign)
    {
        var cells = Measure(Noise(8, 0.008, t => 0.05 * t)
            .WithNerveSpikes(Train(0.5, 1, 7, spikes: 9, interval: 0.025), sign * 0.6)
            .WithNerveSpikes(Train(0.48, 1, 7, spikes: 21, interval: 0.0183), sign * 0.12), "V").Cells;
        Assert.Equal(["lvn_a", "lvn_b"], cells.Select(cell => cell.Name));
        AssertBursts(cells[0], period: 1, duty: 0.2, phase: 0);
        AssertBursts(cells[1], period: 1, duty: 0.366, phase: 0.98);
    }

    [Fact]
    public void The_lobes_of_one_unit_are_no_second_unit() =>
        Assert.Equal(
            63, Measure(Noise(8, 0.008).WithNerveSpikes(Train(0.5, 1, 7, 9, 0.025), 0.6), "V").Cells.Single().SpikeCount);

    [Fact]
    public void Units_of_one_height_that_burst_in_turn_are_parted_by_their_firing()
    {
        double[] nerve = Noise(8.5, 0.01).WithNerveSpikes(Train(0.3, 1, 8, 11, 0.02), 0.3)
            .WithNerveSpikes(Train(0.8, 1, 8, 5, 0.05), 0.3);
        var cells = Measure(nerve, "V").Cells;
        AssertBursts(cells[0], period: 1, duty: 0.2, phase: 0);
        AssertBursts(cells[1], period: 1, duty: 0.2, phase: 0.5);
        AssertBursts(Measure(nerve, "V", new RecordingOptions { SeparateUnits = false }).Cells.Single(), period: 0.5, duty: 0.4,
            phase: 0);
    }

    [Fact]
    public void Stray_spikes_at_every_distance_from_the_bursts_do_not_hide_the_gap()
    {
        var strays = Enumerable.Range(0, 20).Select(i => 3 * i + 0.4 + 0.06 * Math.Pow(1.11, i));
        double[] spikes = [.. Train(0, 1, 60, 9, 0.05).Concat(strays).Order()];
        var cell = RhythmMeasure.OfCell(new Activity("a") { Spikes = spikes });
        Assert.Equal(1, cell.Period.Mean, 0.01);
    }

    [Theory]
    [InlineData(0, "V")]
    [InlineData(-60, "mV")]
    public void Noise_is_silent(double level, string unit) =>
        Assert.Equal(Regime.Silent, Measure(Noise(3, 0.5, _ => level), unit).Cells.Single().Regime);

    [Fact]
    public void A_threshold_that_is_never_reached_says_so()
    {
        var options = new RecordingOptions { Rule = new BurstRule { SpikeThreshold = 0 } };
        double[] trace = Noise(1, 0.2, _ => -55).WithSomaSpikes(Train(0.2, 1, 1, 5, 0.1), 25);
        Assert.Equal(5, Measure(trace, "mV").Cells[0].SpikeCount);
        Assert.Contains("never reached", Measure(trace, "mV", options).Cells[0].Note);
    }

    [Fact]
    public void A_train_evoked_in_each_sweep_is_no_rhythm_unless_the_sweeps_are_joined()
    {
        double[] trace = Noise(4, 0.3, _ => -60).WithSomaSpikes(Train(0.2, 1, 4, 6, 0.05), 70);
        Assert.Null(Measure(trace, "mV", sweeps: 4).Cells[0].Period);
        AssertBursts(Measure(trace, "mV", new RecordingOptions { JoinSweeps = true }, sweeps: 4).Cells[0], period: 1, duty: 0.25,
            phase: 0);
    }

    [Fact]
    public void Cycles_of_sweeps_are_pooled()
    {
        double[] trace = Noise(6, 0.3, _ => -60)
            .WithSomaSpikes([.. Train(0.3, 0.8, 3, 5, 0.05), .. Train(3.3, 1, 3, 5, 0.05)], 70);
        var period = Measure(trace, "mV", sweeps: 2).Cells[0].Period;
        Assert.Equal(4, period.Count);
        Assert.Equal(0.9, period.Mean, 1e-3);
        Assert.Equal(Math.Sqrt(0.04 / 3), period.Deviation.Value, 1e-3);
    }

    [Fact]
    public void No_spike_is_lost_or_doubled_where_blocks_of_a_long_trace_meet()
    {
        double[] spikes = [.. Enumerable.Range(-200, 401).Select(i => ((1 << 15) + 101 * i) / Rate)];
        var found = Measure(
            Noise(11, 0.01).WithNerveSpikes(spikes, 0.2), "V", new RecordingOptions { Heights = [new(0.12)] }).Cells[0];
        Assert.Equal(spikes, found.Spikes, (put, time) => Math.Abs(put - time) < 3e-4);
    }

    private static void AssertBursts(CellRhythm cell, double period, double duty, double phase)
    {
        Assert.Equal(Regime.Bursting, cell.Regime);
        Assert.Equal(period, cell.Period.Mean, 2e-3);
        Assert.Equal(duty, cell.DutyCycle.Mean, 3e-3);
        Assert.Equal(phase, cell.Phase.Mean, 2e-3);
    }

    private Rhythm Measure(double[] trace, string unit, RecordingOptions options = null, int sweeps = 1)
    {
        var writer = new AbfWriter(2, (float)(1e6 / Rate), new AbfWriter.Input("lvn", unit, trace, Gain: unit == "V" ? 1 : 0.05f))
        {
            Sweeps = (sweeps, (int)(1e6 * trace.Length / Rate / sweeps)),
        };
        return RecordingAnalysis.Run(Recording.Read([writer.Write(scratch["a.abf"])]), options).Preparations.Single().Rhythm;
    }
}
