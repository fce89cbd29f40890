using Ganglion.Ensembles;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using Ganglion.Statistics;
using Ganglion.Switching;
using static Ganglion.Papers.Polyrhythms.Notation;

namespace Ganglion.Papers.Polyrhythms;

/// <summary>The paper's voltage traces, with cell 1 blue, cell 2 green and cell 3 red.</summary>
internal sealed class MotifTraces(Execution execution)
{
    private const double Millivolts = 1000, OnsetThreshold = -40;

    /// <summary>In mV: the floor of a panel, the level of its bars and names, and its top.</summary>
    private const double Floor = -62, Marks = 54, Top = 76;

    /// <summary>A run, with a bar for each pulse and the names of its rhythms at some times.</summary>
    public Figure Of(string name, string caption, Model model, double duration, Pulse[] pulses,
        params (string Text, double Time)[] names)
    {
        var trace = Run(model, duration).Trace;
        return new Figure(name, caption, sheet =>
        {
            var panels = Draw(sheet.Stack(Cells.Length, duration > 250 ? 980 : 720, 80), trace);
            foreach (var pulse in pulses)
            {
                panels[pulse.Cell[1] - '1'].Rectangle(pulse.Start, pulse.Start + pulse.Duration, Marks - 12,
                    Marks - 6, Palette.Ink);
            }
            foreach (var (text, time) in names) panels[0].Text(text, time, Marks + 8, bold: true);
        });
    }

    public Figure Delays(LagMap map)
    {
        var run = Run(ReturnMap.StartingOn(map, map.Find(W123)!), 35);
        double first = run.Rhythm["c1"].Bursts.First(burst => burst.Onset > 1).Onset;
        return new Figure("fig4", $"Fig. 4. The wave {W123}. A burst begins as the voltage rises through −40 mV (dotted). "
            + "Each delay τ from cell 1's onset, as a share of its period, is a phase lag.", sheet =>
        {
            foreach (var (cell, panel) in Draw(sheet.Stack(Cells.Length, 720, 80), run.Trace).Index())
            {
                double onset = run.Rhythm[$"c{cell + 1}"].Bursts.First(burst => burst.Onset > first).Onset;
                panel.HorizontalLine(OnsetThreshold, dash: Dash.Dotted).VerticalLine(first)
                    .Arrow(first, Marks - 10, onset, Marks - 10)
                    .Text(cell == 0 ? "period" : $"τ{Below(10 * cell + 11)}", (first + onset) / 2, Marks + 8);
            }
        });
    }

    /// <summary>A slip is too slow to draw whole, so each episode is drawn from the curve's nearest point to it.</summary>
    public Figure Episodes(LagMap map)
    {
        (string Name, double Lag)[] episodes = [(P2, 0), (W123, 2 / 3.0), (P1, 0.5), (W132, 1 / 3.0)];
        var (slip, lags) = (map.Find(Slip)!, new ReturnMap(map.Model, execution: execution));
        var turn = slip.Orbit.Take((int)slip.CyclesPerTurn!.Value + 1).ToList();
        int Nearest(double lag) => turn.Index().MinBy(point => Circular.Distance(point.Item[1], lag)).Index;
        var shown = Array.ConvertAll(episodes, episode => (
            episode.Name, Cycle: (Nearest(episode.Lag) - Nearest(0) + turn.Count) % turn.Count,
            Run(lags.StartingAt(turn[Nearest(episode.Lag)]), 26).Trace));
        return new Figure("fig19b",
            $"Fig. 19B. The four episodes of one slip, which takes {slip.CyclesPerTurn:F0} cycles.", sheet =>
        {
            var panels = sheet.Grid(Cells.Length * shown.Length, shown.Length, 190, 70);
            foreach (var (column, (name, cycle, trace)) in shown.Index())
            {
                var own = Draw([.. panels.Where((_, index) => index % shown.Length == column)], trace);
                own[0].Title = $"Cycle {cycle}: {name}";
                foreach (var panel in own) (panel.LabelsX, panel.Y.Label) = (panel == own[^1], column == 0 ? panel.Y.Label : "");
            }
        });
    }

    /// <summary>Fig. 26, and its claim.</summary>
    public void Converging(Reproduction reproduction)
    {
        var model = Motif.Strong.With("e31", -0.02);
        var map = new ReturnMap(model, execution: execution);
        double[] start = [0.2, 0.5];
        reproduction.Report.Add(Of("fig26", "Fig. 26. With E₃₁ = −0.02 V and g = 0.005 nS, from the lags (0.2, 0.5).",
            map.StartingAt(start), 80, []));
        var lags = map.Follow(start, maxCycles: 30)[^1];
        reproduction.Check(reproduction.Paper.Printed.In("fig26"), [model], new Claim(
            "Fig. 26", $"the mixed motif soon settles on {P2} (its lags)", (double[])[0.5, 0], lags,
            Circular.Distance(lags[0], 0.5) < Together && Circular.Distance(lags[1], 0) < Together)
        { Criterion = $"within {Together} on the circle, after 30 cycles at most" });
    }

    private static Panel[] Draw(Panel[] panels, Trace trace)
    {
        foreach (var (cell, panel) in panels.Index())
        {
            panel.Line(trace.Times, trace.VoltageOf($"c{cell + 1}").Select(v => Millivolts * v), Cells[cell], width: 0.7)
                .Labels("Time (s)", $"V{Below(cell + 1)} (mV)").Limits(0, trace.Times[^1], Floor, Top);
        }
        return panels;
    }

    private RunResult Run(Model model, double duration) =>
        Simulation.Run(model, new RunOptions { Duration = duration, Transient = 0, Every = 0.005 }, execution);
}
