using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Dissections;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Fig. 6: three routes from spiking to rest.</summary>
internal static class Routes
{
    private const double Shown = 60;

    /// <summary>The starts of panel B2 lie along [Ca], across the range of the burst.</summary>
    private const int ChaosStarts = 201;

    /// <summary>A start that has no spike for this long, which is a dozen of its slow waves, is at rest.</summary>
    private const double Patience = 100 * Second;

    private static readonly Case[] Cases =
    [
        new("A1", -60, 0, Regime.Tonic, "0.92335 Hz"),
        new("A2", 0, 0, Regime.Bursting, "6 spikes every 8.3773 s"),
        new("A3", 120, 0, Regime.Silent, "-59.994 mV"),
        new("B1", -60, -1.4, Regime.Tonic, "1.8608 Hz"),
        new("B2", -32, -1.4, null, ""),
        new("B3", 40, -1.4, Regime.Bursting, "3 spikes every 7.6695 s"),
        new("C1", -100, -4, Regime.Tonic, "5.3596 Hz"),
        new("C2", 0, -4, Regime.Silent, "-45.965 mV"),
        new("C3", 105, -4, Regime.Subthreshold, "-52.577 mV"),
        new("C3code", 125, -4, Regime.Subthreshold, "8.7194 s"),
    ];

    public static void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Fig. 6: routes from spiking to rest");
        var (report, execution, printed) = (reproduction.Report, reproduction.Execution, reproduction.Paper.Printed.In("fig6"));
        string[] parameters = ["delta_ca", "delta_x", "SiN.v_h", "SiN.v_r"];
        var rows = (from cell in new[] { Burster, Builtin }
                    from each in Cases
                    select (Case: each,
                        Values: new[] { each.DeltaCa, each.DeltaX, cell.ValueOf("v_h"), cell.ValueOf("v_r") })).ToList();
        var runs = Simulation.MeasureEach(Burster, parameters, rows.ConvertAll(row => new Variant(row.Values)),
            LongRun, execution);
        var (chaos, longest) = TransientChaos(Cases.Single(each => each.Paper is null).Model, execution);
        report.Add(Draw([.. Cases.Select(each => (each, each.Paper is null ? longest : each.Model))], execution));
        foreach (var (each, run) in Cases.Zip(runs))
        {
            reproduction.Check(printed, [each.Model], each.Paper is null ? chaos : ClaimOf(each, run.Rhythm[Name]));
        }
        var lost = Cases.Zip(runs.Skip(Cases.Length))
            .Where(pair => pair.First.Paper == Regime.Bursting && RegimeOf(pair.Second.Rhythm[Name]) != Regime.Bursting);
        report.Note("The text means the h-current to open below -50 mV, which needs other signs than Appendix I prints. "
            + "With those signs and the printed conductance, the bursting is lost in: "
            + string.Join(", ", lost.Select(pair => pair.First.Panel).DefaultIfEmpty("no panel"))
            + ". That change is ours, so it does not count against the paper.");
        report.Attach(new ResultTable("fig6-cases", ["panel", "delta_ca", "delta_x", "v_h", "v_r", "g_h", .. Columns],
            rows.Zip(runs, object?[] (row, run) =>
                [row.Case.Panel, .. row.Values.Cast<object>(), Burster.ValueOf("g_h"), .. Row(run)])));
    }

    /// <summary>The claim, and the cell at the start whose transient is longest.</summary>
    private static (Claim, Model) TransientChaos(Model cell, Execution execution)
    {
        double[] starts = [.. Enumerable.Range(0, ChaosStarts).Select(i => double.Lerp(0.6, 1, i / (ChaosStarts - 1.0)))];
        var runs = Simulation.MeasureEach(
            cell, [Calcium], [.. starts.Select(start => new Variant([start]))],
            LongRun with { Duration = 2 * Patience, Transient = 0 }, execution);
        var spikes = runs.Select(run => run.Rhythm[Name].Spikes).ToList();
        double gap = runs[0].Rhythm[Name].Rule.BurstGap!.Value;
        int[] bursts = [.. spikes.Select(
            times => times.Index().Count(spike => spike.Index == 0 || spike.Item - times[spike.Index - 1] > gap))];
        int resting = spikes.Count(times => times.LastOrDefault() < Patience);
        int jump = bursts.Zip(bursts.Skip(1)).Max(pair => Math.Abs(pair.First - pair.Second));
        var claim = new Claim("Fig. 6 B2", "at ΔCa = -32 and Δx = -1.4 the cell bursts chaotically for a while, and then rests",
            "transient chaos", $"{resting} of {ChaosStarts} starts rest, after {bursts.Min()} to {bursts.Max()} bursts; "
            + $"neighbours differ by up to {jump}", resting == ChaosStarts && jump >= 2)
        {
            Criterion = "every start ends at rest, and two starts 0.002 apart in [Ca] differ by two bursts or more",
            Note = "A lone spike counts as a burst. This shows sensitivity to the start, which suggests chaos but is no proof.",
        };
        return (claim, cell.With(Calcium, starts.Zip(spikes).MaxBy(start => start.Second.LastOrDefault()).First));
    }

    private static Figure Draw((Case Case, Model Model)[] cases, Execution execution)
    {
        var drawn = cases.Where(each => each.Case.Panel != "C3code").ToList();
        var planes = execution.Map(drawn, each => Dissect(each.Model, grid: 60, seconds: Shown, execution.Alone()));
        var code = Simulation.Run(cases[^1].Model, new RunOptions { Duration = Shown * Second }, execution).Trace;
        return new Figure("fig6-routes",
            "Fig. 6. The slow plane and the voltage, at three values of ΔCa for each of three of Δx. "
            + "B2 has the longest transient of its starts. In C3, orange is the ΔCa = 125 of the authors' script.", sheet =>
        {
            foreach (var row in drawn.Select(each => each.Case).Zip(planes).Chunk(3))
            {
                var (above, below) = (sheet.Grid(3, 3, 230, 180), sheet.Grid(3, 3, 230, 50));
                foreach (var (panel, voltage, (each, plane)) in above.Zip(below, row))
                {
                    var trace = plane.Run.Trace;
                    panel.SlowAxes($"ΔCa = {each.DeltaCa}, Δx = {each.DeltaX}".Replace('-', '−')).Activity(plane.Plane.Scan)
                        .Curves(plane.Plane).Line(trace[Calcium], trace[X], Palette.Ink, "trajectory", 0.8);
                    (panel.Letter, panel.LegendPlace) = (each.Panel, each.Panel == "A3" ? LegendPlace.Right : LegendPlace.None);
                    if (each.Panel == "C3")
                    {
                        panel.Line(code[Calcium], code[X], Palette.Orange, width: 0.8);
                        voltage.Signal(code, code.VoltageOf(Name), (0, Shown), Palette.Orange);
                    }
                    voltage.Signal(trace, trace.VoltageOf(Name), (0, Shown), Palette.Ink).Labels("Time (s)", "V (mV)");
                    voltage.Y.Limits = trace.VoltageOf(Name).Max() > 0 ? (-72, 35) : (-72, -40);
                }
            }
        });
    }

    private static Claim ClaimOf(Case each, CellRhythm cell)
    {
        string measure = RegimeOf(cell) switch
        {
            Regime.Tonic => Display.Quantity(cell.SpikeRate?.Mean * Second, "Hz"),
            Regime.Silent => Display.Quantity(cell.MaxVoltage, "mV"),
            Regime.Subthreshold => Display.Quantity(cell.Period?.Mean / Second, "s"),
            _ => $"{Display.Number(cell.SpikesPerBurst?.Mean)} spikes every {Display.Quantity(cell.Period?.Mean / Second, "s")}",
        };
        return new Claim($"Fig. 6 {each.Panel[..2]}",
            $"the cell's regime at ΔCa = {each.DeltaCa} and Δx = {each.DeltaX}", each.Paper,
            $"{Display.Name(RegimeOf(cell))}, {measure}", RegimeOf(cell) == each.Paper)
        { Reference = each.Reference };
    }

    /// <summary>A panel, with the regime that its caption names. B2's names a transient, and so has none.</summary>
    private sealed record Case(string Panel, double DeltaCa, double DeltaX, Regime? Paper, string Reference)
    {
        public Model Model => At(DeltaCa, DeltaX);
    }
}
