using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Fig. 7: the rebound from five seconds of inhibition.</summary>
internal sealed record Rebound(double DeltaCa, double Conductance, Trace Before, Trace During, RunResult After, CellRhythm Native)
{
    private const double Lead = 3, Pulse = 5, Watched = 40;

    /// <summary>A spiking cell is inhibited this long after a spike.</summary>
    private const double AfterSpike = 0.4;

    private static readonly double[] Shifts = [-20, -30, -35, -40], Conductances = [0.01, 0.02, 0.5, 1];

    private ImmutableArray<double> Spikes => After.Rhythm[Name].Spikes;

    private double PeakRate => Second / Spikes.Zip(Spikes.Skip(1), (a, b) => b - a).Min();

    public static void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Fig. 7: post-inhibitory rebound");
        var execution = reproduction.Execution;
        var all = execution.Map(Shifts, shift => Measure(shift, execution.Alone())).SelectMany(each => each).ToList();
        reproduction.Report.Add(new Figure("fig7-rebound", "Fig. 7. Five seconds of inhibition (red) at g = 0.02, "
            + "and the rebound of a resting and "
            + "of a spiking cell.", sheet =>
        {
            foreach (var rebound in all.Where(each => each is { Conductance: 0.02, DeltaCa: -20 or -40 }))
            {
                rebound.Draw(sheet.NewRow());
            }
        }));
        reproduction.Report.Add(ResultTable.Of("fig7-rebound", all,
            ("delta_ca", r => r.DeltaCa), ("g", r => r.Conductance), ("v_release", r => r.During.VoltageOf(Name)[^1]),
            ("latency_s", r => r.Spikes[0] / Second), ("peak_rate_hz", r => r.PeakRate),
            ("spikes_in_10_s", r => r.Spikes.Count(time => time < 10 * Second)), ("spikes_in_40_s", r => r.Spikes.Length)));

        var resting = all.Find(each => each is { Conductance: 0.02, DeltaCa: -20 })!;
        var spiking = all.Find(each => each is { Conductance: 0.02, DeltaCa: -40 })!;
        bool restsAgain = resting.Native.Regime == Regime.Silent && resting.Spikes.Length > 5
            && resting.Spikes[^1] < Watched / 2 * Second;
        double[] peaks = [.. all.Where(each => each.DeltaCa == -20).Select(each => each.PeakRate)];
        double native = spiking.Native.SpikeRate!.Mean * Second;
        reproduction.Add(
            new Claim("Fig. 7A: spikes of a resting cell's rebound, before it rests again", "a burst", resting.Spikes.Length,
                restsAgain)
            { Reference = 25 },
            new Claim("Fig. 7B: a spiking cell's own rate, and its peak in the rebound (Hz)", "much faster", new[]
            {
                native,
                spiking.PeakRate,
            },
                spiking.PeakRate > 2 * native)
            {
                Reference = ImmutableArray.Create(1.5568, 6.4103),
                Criterion = "more than doubled",
            },
            new Claim("Fig. 7: the peak rate after inhibition of 0.01, 0.02, 0.5 and 1 (Hz)", "rises", peaks,
                peaks.SequenceEqual(peaks.Order()))
            {
                Reference = ImmutableArray.Create(5.7296, 6.0214, 6.3237, 6.3299),
                Note = "The printed 0.5 and 1 both clamp the cell at the reversal potential; they are probably 0.01 and 0.02.",
            });
    }

    private static List<Rebound> Measure(double shift, Execution execution)
    {
        var cell = At(shift, -4);
        RunResult Run(Model model, double seconds) =>
            Simulation.Run(model, new RunOptions { Duration = seconds * Second, Transient = 0, Every = 2 }, execution);

        var settled = Simulation.Measure(cell, LongRun, execution);
        double sinceSpike = settled.Rhythm[Name].Spikes is [.., var last] ? settled.End - last : 0;
        double period = 1 / settled.Rhythm[Name].SpikeRate?.Mean is double interval and < double.PositiveInfinity
            ? interval
            : Second;
        double lead = (Math.Ceiling(Lead * Second / period + 1) * period - sinceSpike) / Second + AfterSpike;
        var before = Run(cell.StartingFrom(settled), lead);
        return [.. Conductances.Select(conductance =>
        {
            var during = Run(cell.WithConductance(conductance, -80).StartingFrom(before.Measurement), Pulse);
            return new Rebound(shift, conductance, before.Trace, during.Trace,
                Run(cell.StartingFrom(during.Measurement), Watched), settled.Rhythm[Name]);
        })];
    }

    private void Draw(Sheet sheet)
    {
        var voltage = sheet.Panel(440, 170).Labels("Time from release (s)", "V (mV)", $"ΔCa = {DeltaCa}");
        var plane = sheet.Panel(210, 170).SlowAxes();
        voltage.X.Limits = (-Pulse - Lead, 16);
        (Trace Trace, double Start)[] parts = [(Before, -Pulse - Before.Times[^1] / Second), (During, -Pulse), (After.Trace, 0)];
        foreach (var (trace, start) in parts)
        {
            var colour = trace == During ? Palette.Vermilion : Palette.Blue;
            voltage.Line(trace.Times.Select(time => start + time / Second), trace.VoltageOf(Name), colour, width: 1);
            plane.Line(trace[Calcium], trace[X], colour, width: 1);
        }
    }
}
