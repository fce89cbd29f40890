using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Dissections;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Fig. 7: the rebound from five seconds of inhibition.</summary>
internal sealed record Rebound(Model Inhibited, Trace Before, Trace During, RunResult After, CellRhythm Native)
{
    private const double Lead = 3, Pulse = 5, Watched = 40;

    /// <summary>A spiking cell is inhibited this long after a spike.</summary>
    private const double AfterSpike = 0.4;

    /// <summary>The edges of the two ranges of ΔCa that the text gives.</summary>
    private const double Resting = -20, Spiking = -35;

    private static readonly double[] Shifts = [Resting, -30, Spiking, -40], FromCode = [0.01, 0.02], FromText = [0.5, 1];

    private double DeltaCa => Inhibited.ValueOf("delta_ca");

    private double Conductance => Inhibited.ValueOf("input.g");

    private ImmutableArray<double> Spikes => After.Rhythm[Name].Spikes;

    private double[] Rates => [.. Spikes.Zip(Spikes.Skip(1), (a, b) => Second / (b - a))];

    public static void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Fig. 7: post-inhibitory rebound");
        var (execution, printed) = (reproduction.Execution, reproduction.Paper.Printed.In("fig7"));
        var all = execution.Map(Shifts, shift => Measure(shift, execution.Alone())).SelectMany(each => each).ToList();
        Rebound[] Of(double shift, double[] conductances) =>
            [.. all.Where(each => each.DeltaCa == shift && conductances.Contains(each.Conductance))];
        reproduction.Report.Add(Draw([Of(Resting, FromText), Of(Spiking, FromText), Of(Resting, FromCode)], execution));
        reproduction.Report.Attach(ResultTable.Of("fig7-rebound", all,
            ("delta_ca", r => r.DeltaCa), ("g", r => r.Conductance), ("v_release", r => r.During.VoltageOf(Name)[^1]),
            ("latency_s", r => r.Spikes[0] / Second), ("peak_rate_hz", r => r.Rates.Max()),
            ("spikes_in_10_s", r => r.Spikes.Count(time => time < 10 * Second)), ("spikes_in_40_s", r => r.Spikes.Length)));

        var (resting, spiking) = (Of(Resting, FromText)[^1], Of(Spiking, FromText)[^1]);
        double?[] rates = [spiking.Native.SpikeRate?.Mean * Second, spiking.Rates.Max(), spiking.Rates[^1]];
        reproduction.Check(printed, [resting.Inhibited, spiking.Inhibited],
            new Claim("Fig. 7A", "a resting cell rebounds with a burst, and then rests again (spikes)", "a burst",
                resting.Spikes.Length,
                resting is { Native.Regime: Regime.Silent, Spikes: [_, _, .., < Watched / 2 * Second] }),
            new Claim("Fig. 7B", "a spiking cell rebounds fast, and then adapts (its own, its peak and its last rate; Hz)",
                "faster, then as before", rates, rates[1] > 2 * rates[0] && rates[2] < 1.1 * rates[0])
            { Criterion = "the rate more than doubles, and comes back to within 10%" });
        Stronger(FromText, [6.3237, 6.3299], "Both hold the cell at the reversal potential, so the difference is slight.");
        Stronger(FromCode, [5.7296, 6.0214], null);

        void Stronger(double[] conductances, double[] reference, string? note)
        {
            double[] peaks = [.. Of(Resting, conductances).Select(each => each.Rates.Max())];
            reproduction.Check(printed, Of(Resting, conductances).Select(each => each.Inhibited), new Claim(
                "Sec. 2.5", $"stronger inhibition gives a faster rebound (peak after g = {conductances[0]} "
                    + $"and {conductances[1]}; Hz)",
                "rises", peaks, peaks[1] > 1.01 * peaks[0])
            { Reference = reference, Note = note, Criterion = "by 1% or more, since less could not be seen in a trace" });
        }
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
        return [.. FromCode.Concat(FromText).Select(conductance =>
        {
            var inhibited = cell.WithConductance(conductance, -80);
            var during = Run(inhibited.StartingFrom(before.Measurement), Pulse);
            return new Rebound(inhibited, before.Trace, during.Trace, Run(cell.StartingFrom(during.Measurement), Watched),
                settled.Rhythm[Name]);
        })];
    }

    /// <summary>Each row has the nullclines of two conductances, and the path of the second.</summary>
    private static Figure Draw(Rebound[][] rows, Execution execution)
    {
        var planes = execution.Map(rows, row => row.Select(each => each.Inhibited).Prepend(At(row[0].DeltaCa, -4))
            .Select(model => Dissect(model, grid: 40, seconds: 3, execution.Alone()).Plane).ToList());
        return new Figure("fig7-rebound",
            "Fig. 7. Five seconds of inhibition (red), and the rebound (blue) of a resting (A) and a "
            + "spiking cell (B). The text's conductances flatten the inhibited nullclines onto the floor of the plane, "
            + "so C repeats A with those in the names of the authors' data files. The red arch is the SNIC curve.",
            sheet =>
        {
            foreach (var (index, (row, plane)) in rows.Zip(planes).Index())
            {
                string title = $"ΔCa = {row[1].DeltaCa}, g = {row[1].Conductance}".Replace('-', '−');
                var voltage = sheet.NewRow().Panel(400, 190).Labels("Time from release (s)", "V (mV)", title);
                var slow = sheet.Panel(250, 190).SlowAxes().Curves(plane[0]);
                (voltage.X.Limits, voltage.Letter, slow.Y.Limits) = ((-Pulse - Lead, 16), $"{(char)('A' + index)}", (-0.05, 1));
                slow.SlowNullcline(plane[1], X, Palette.Orange, $"x′ = 0 at g = {row[0].Conductance}", 2.6)
                    .SlowNullcline(plane[2], X, Palette.Purple, $"x′ = 0 at g = {row[1].Conductance}");
                row[1].DrawOn(voltage, slow);
            }
        });
    }

    private void DrawOn(Panel voltage, Panel plane)
    {
        (Trace Trace, double Start)[] parts = [(Before, -Pulse - Before.Times[^1] / Second), (During, -Pulse), (After.Trace, 0)];
        foreach (var (trace, start) in parts)
        {
            var colour = trace == During ? Palette.Vermilion : Palette.Blue;
            voltage.Line(trace.Times.Select(time => start + time / Second), trace.VoltageOf(Name), colour, width: 1);
            plane.Line(trace[Calcium], trace[X], colour, width: 1);
        }
    }
}
