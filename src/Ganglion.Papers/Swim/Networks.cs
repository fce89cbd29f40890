using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.PhasePlanes;
using Ganglion.Reports;
using Ganglion.Reports.Dissections;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.NetworkRun;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Figs 11 to 18 and Appendix III: half-centres and excitatory-inhibitory modules.</summary>
internal sealed class Networks(Reproduction reproduction)
{
    private const string Rescaled = "Conductances divided by α12/(α12 + β12), as in the authors' scripts";
    private const string FromScripts = "The values are those of the authors' scripts.";

    private static readonly (int Number, string Caption, string[] Presets)[] Figures =
    [
        (11, "Two resting cells, with weak and with strong mutual inhibition.", ["fig11-weak", "fig11-strong"]),
        (12, "Two spiking cells, with weak and with strong mutual inhibition.", ["fig12-weak", "fig12-strong"]),
        (13, "The winner takes all, by strong and by weak inhibition.", ["fig13-strong", "fig13-weak"]),
        (14, "A spiking and a resting cell, apart and with excitation alone.", ["fig14-uncoupled", "fig14-excitation"]),
        (15, "The same cells with inhibition added: weak, strong as printed, and strong as corrected.",
            ["fig15-weak", "fig15-strong-caption", "fig15-strong"]),
        (16, "A spiking cell and a deeply resting one.", ["fig16"]),
        (17, "Two resting cells: weak, strong as printed, and strong as corrected.",
            ["fig17-weak", "fig17-strong-caption", "fig17-strong"]),
        (18, "Two spiking cells.", ["fig18"]),
    ];

    private static readonly Color[] Colours = [Palette.Blue, Palette.Green];

    private readonly Execution execution = reproduction.Execution;
    private readonly Dictionary<string, NetworkRun> runs = [];

    public void Reproduce()
    {
        reproduction.Section("Figs 11 to 13: half-centre oscillators");
        var presets = ModelLibrary.Load("swim-hco").PresetNames.AddRange(ModelLibrary.Load("swim-ei").PresetNames);
        foreach (var run in execution.Map(presets, preset => new NetworkRun(preset, execution.Alone()))) runs[run.Preset] = run;
        var figures = execution.Map(Figures, figure =>
            Draw(figure.Number, figure.Caption, [.. figure.Presets.Select(preset => runs[preset])]));
        foreach (var figure in figures[..3]) reproduction.Report.Add(figure);
        reproduction.Add(HalfCentres());
        MovingNullclines();

        reproduction.Section("Figs 14 to 18: excitatory-inhibitory modules");
        reproduction.Report.Note($"{Rescaled}, in every run from Fig. 13 on, even those that are called as printed.");
        foreach (var figure in figures[3..]) reproduction.Report.Add(figure);
        reproduction.Add(Modules());
        reproduction.Report.Add(ResultTable.Of("networks", runs.Values,
            ("preset", r => r.Preset), ("cell1", r => StateOf(r.First)), ("cell2", r => StateOf(r.Other)),
            ("rate1_hz", r => RateOf(r.First)), ("rate2_hz", r => RateOf(r.Other)), ("v_min1", r => r.First.MinVoltage),
            ("period_s", r => r.Period), ("lag", r => r.Lag), ("calcium_lag", r => r.CalciumLag)));
    }

    private IEnumerable<Claim> HalfCentres()
    {
        yield return Ends("Fig. 11, weak inhibition", "fig11-weak", "silent; silent");
        yield return AntiPhase("Fig. 11, strong inhibition", "fig11-strong", "11.37 s, lag 0.5");
        yield return Ends("Fig. 11, strong inhibition from close starts", "fig11-strong-close-start", "silent; silent");
        yield return Ends("Fig. 12, weak inhibition", "fig12-weak", "spiking; spiking") with { Note = FromScripts };
        yield return AntiPhase("Fig. 12, strong inhibition", "fig12-strong", "15.29 s, lag 0.5") with { Note = FromScripts };
        yield return Ends("Fig. 12, strong inhibition from close starts", "fig12-strong-close-start", "spiking; spiking");
        yield return Ends("Fig. 13, strong inhibition", "fig13-strong", "silent; spiking") with { Correction = Rescaled };
        var (loser, wave) = (runs["fig13-weak"].First, runs["fig13-weak"].Period);
        string computed =
            $"{Display.Quantity(loser.MaxVoltage - loser.MinVoltage, "mV", 3)} every {Display.Quantity(wave, "s", 3)}";
        yield return new Claim(
            "Fig. 13, weak inhibition: the loser", "oscillates below threshold", computed, loser.Spikes.IsEmpty && wave > 3)
        {
            Reference = "13.6 mV every 7.5 s",
            Correction = Rescaled,
        };
    }

    private IEnumerable<Claim> Modules()
    {
        yield return Ends("Fig. 14, no chemical synapses", "fig14-uncoupled", "spiking; silent") with { Note = FromScripts };
        double? delay = runs["fig14-excitation"].Start.Rhythm["c2"].Spikes is [var first, ..] ? first / Second : null;
        yield return new Claim("Fig. 14: when excitation makes the resting cell fire (s)", "after a delay", delay, delay > 1)
        {
            Reference = 4.7347,
        };
        yield return Ends("Fig. 15, weak, as printed", "fig15-weak-caption", "spiking; silent") with
        {
            Note = "Deep bursting does collapse, but into a shallow alternation and not into the cells' own states.",
        };
        yield return Ends("Fig. 15, weak", "fig15-weak", "spiking; silent") with
        {
            Correction = "α12 = 0.0095 for 0.0142, and another start",
        };
        yield return Bursts("Fig. 15, strong, as printed", "fig15-strong-caption", null);
        yield return Bursts("Fig. 15, strong", "fig15-strong", "6.98 s, lag 0.12") with { Correction = "α12 = 0.02 for 0.016" };
        yield return Bursts("Fig. 16", "fig16", "5.9 s, lag 0.18") with { Note = FromScripts };
        yield return Quarter("Fig. 16: the lag of the calcium (cycles)", runs["fig16"].CalciumLag, 0.287);
        yield return Ends("Fig. 17, weak", "fig17-weak", "silent; silent") with { Correction = Rescaled };
        yield return Bursts("Fig. 17, strong, as printed", "fig17-strong-caption", null);
        const string Faster = "α12 = 0.045 for 0.033";
        yield return Bursts("Fig. 17, strong", "fig17-strong", "7.04 s, lag 0.1") with { Correction = Faster };
        yield return Quarter("Fig. 17: the lag of the calcium (cycles)", runs["fig17-strong"].CalciumLag, 0.316) with
        {
            Correction = Faster,
            Note = "It is nearer a third than a quarter.",
        };
        yield return Quarter("Fig. 17: the lag of the burst onsets (cycles)", runs["fig17-strong"].Lag, 0.101) with
        {
            Correction = Faster,
        };
        yield return Ends("Fig. 18", "fig18", "bursting; spiking") with { Correction = Rescaled };
    }

    private Claim Ends(string figure, string preset, string paper) =>
        Claim.Same($"{figure}: what the two cells end up doing", paper, runs[preset].Outcome);

    private Claim Bursts(string figure, string preset, string? reference) =>
        new($"{figure}: the network keeps bursting", "sustained", runs[preset].Outcome, runs[preset].Sustains)
        {
            Reference = reference,
            Criterion = "after 200 s, cell 1 still pauses below -60 mV",
        };

    private Claim AntiPhase(string figure, string preset, string reference) =>
        new($"{figure}: the network keeps bursting", "in anti-phase", runs[preset].Outcome,
            runs[preset] is { Sustains: true, Lag: > 0.48 and < 0.52 })
        {
            Reference = reference,
        };

    /// <summary>The paper says "close to", so any lag nearer a quarter than an eighth or three eighths counts.</summary>
    private static Claim Quarter(string statement, double? lag, double reference) =>
        Claim.Within(statement, 0.25, lag, 1 / 16.0) with { Reference = reference };

    private void MovingNullclines()
    {
        var model = runs["fig11-strong"].Model;
        var options = new DissectionOptions
        {
            Slow = ["c1.ca", "c1.x"],
            XRange = Window.X,
            YRange = Window.Y,
            Grid = 60,
            Duration = Shown * Second,
        };
        var dissection = SlowFast.Dissect(model, options, execution);
        reproduction.Report.Add(DissectionReport.SnapshotsFigure("appendix3-nullclines", model, dissection, "Appendix III. "));
        double Reach(Snapshot part, string variable) => part.Plane.Resting.Branches.Where(branch => branch.Variable == variable)
            .SelectMany(branch => branch.Points).Where(point => point.Y is > 0.2 and < 0.6).Select(point => point.X)
            .DefaultIfEmpty(Window.X.From).Max();
        double Travel(string variable) =>
            dissection.Snapshots.Max(part => Reach(part, variable)) - dissection.Snapshots.Min(part => Reach(part, variable));
        double[] travels = [Travel("c1.x"), Travel("c1.ca")];
        reproduction.Add(new Claim("Appendix III: how far in [Ca] the x and the calcium nullclines "
            + "move in a cycle", "far; little", travels,
            travels[0] > 3 * travels[1])
        { Criterion = "the first over three times the second" });
    }

    private Figure Draw(int number, string caption, NetworkRun[] rows)
    {
        string[] cells = ["c1", "c2"];
        var alone = cells.DistinctBy(cell => rows[0].Model.ValueOf($"{cell}.delta_ca"))
            .Select(cell => Dissect(rows[0].Model, grid: 50, seconds: 3, execution.Alone(), cell)).ToList();
        const string Key = "Cell 1 is blue and cell 2 green. The grey curves are the nullclines of the cells alone, "
            + "and the red one is their fold.";
        return new Figure($"fig{number}-network", $"Fig. {number}. {caption} {Key}", sheet =>
        {
            foreach (var run in rows)
            {
                var trace = run.Start.Trace;
                var plane = sheet.NewRow().Panel(200, 180).SlowAxes(run.Preset)
                    .Boundaries(alone[0].Plane, Palette.Vermilion, labelled: false, width: 1);
                foreach (var each in alone)
                {
                    plane.SlowNullcline(each.Plane, each.X, Palette.Grey, width: 0.8)
                        .SlowNullcline(each.Plane, each.Y, Palette.Grey, width: 0.8);
                }
                foreach (var (i, cell) in cells.Index())
                {
                    var (calcium, x) = (trace[$"{cell}.ca"], trace[$"{cell}.x"]);
                    plane.Line(calcium, x, Colours[i], width: 0.8).Point(calcium[0], x[0], Colours[i], size: 6);
                }
                DrawTraces(sheet.Panel(560, 180), trace);
            }
        });
    }

    /// <summary>The two voltages and the synapses share one panel, one above another.</summary>
    private static void DrawTraces(Panel panel, Trace trace)
    {
        const double Spacing = 125, Floor = -175, Height = 70;
        IReadOnlyList<double>[] synapses = [trace["c1_c2.s"], trace["c2_c1.s"]];
        double top = Math.Ceiling(10 * synapses.Max(values => values.Max())) / 10;
        for (int i = 0; i < 2; i++)
        {
            panel.Signal(trace, [.. trace.VoltageOf($"c{i + 1}").Select(v => v + Spacing * (1 - i))], (0, Shown), Colours[i]);
            panel.Signal(trace, [.. synapses[i].Select(s => Floor + Height * s / top)], (0, Shown), Colours[i]);
        }
        panel.Y.Ticks =
            [(Spacing, "0"), (Spacing - 50, "−50"), (0, "0"), (-50, "−50"), (Floor + Height, Display.Number(top)), (Floor, "0")];
        (panel.Y.Label, panel.Y.Limits) = ("S        V₂ (mV)    V₁ (mV)", (Floor - 5, Spacing + 40));
    }
}
