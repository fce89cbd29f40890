using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Reports.Figures;
using Ganglion.Reports.PhasePlanes;
using static Ganglion.Papers.Gastric.GastricCase;

namespace Ganglion.Papers.Gastric;

/// <summary>The paper's figures. What they need is computed when they are made, since they are drawn on any thread.</summary>
internal sealed class GastricFigures(GastricRuns runs)
{
    private const string VoltageLabel = "LG voltage (mV)";
    private const float Height = 230;

    private static readonly Color Red = Palette.Vermilion, DarkRed = new(0x7A, 0x24, 0x00), DarkBlue = new(0x14, 0x2B, 0x6B);

    /// <summary>Whether a row has pyloric input and, if so, at which levels its nullclines are drawn.</summary>
    private enum Pyloric { Absent, Peak, BothExtremes }

    public Figure Plane()
    {
        var options = new PlaneOptions { XRange = new(-80, 30), YRange = new(-0.1, 1.1), Duration = 0 };
        double rise = runs.Model.ValueOf("p_duration") / Math.PI;
        double[] levels = [0.25, 0.5, 1];
        var overlays = levels.Select(p => new PlaneOverlay($"p = {p}", runs.Model, rise * Math.Asin(p)));
        var plane = PhasePlane.Of(runs.Model, options with { Overlays = [.. overlays] });
        const string Caption = "Fig. 1b. The pyloric input p lowers the left branch of the cubic and leaves the right.";
        return new("fig1", Caption + " Dashed branches are unstable.", sheet =>
        {
            var panel = sheet.Panel(460, 340).Labels(VoltageLabel, "s").Limits(plane.Window).Flow(plane);
            panel.Nullcline(plane.Geometry, GastricRuns.Slow, Palette.Grey, "s-nullcline");
            foreach (var (index, layer) in plane.Overlays.Insert(0, plane.Geometry with { Label = "p = 0" }).Index())
            {
                var colour = Palette.Ramp(0.27 * index);
                panel.Nullcline(layer, GastricRuns.Voltage, colour, layer.Label).Knees(layer, colour);
            }
        });
    }

    public Figure Factors()
    {
        (GastricCase Case, Color Colour)[] cases = [(Mcn1, Palette.Vermilion), (Ccap, Palette.Green), (Both, Palette.Blue)];
        var models = Array.ConvertAll(cases, c =>
            (c.Case.Name, Model: c.Case.Apply(runs.Model, false), Plane: runs.Plane(c.Case, false), c.Colour));
        var (plain, plainPlane) = (K08.Apply(runs.Model, false), runs.Plane(K08, false));
        double[] vs = [.. Enumerable.Range(-80, 111).Select(v => (double)v)];
        const string Caption = "Fig. 2. The modulated factors of Eq. 17 and their nullcline, for each model beside K08 (black).";
        return new("fig2", Caption, sheet =>
        {
            var panels = sheet.Grid(9, 3, 220, 150);
            foreach (var (column, (name, model, plane, colour)) in models.Index())
            {
                string Side(string label) => column == 0 ? label : "";

                panels[column].Labels("", Side("CCAP current (µA/cm²)"), name).Limits(-80, 30, -35, 25)
                    .Line(vs, vs.Select(v => CcapCurrent(plain, v)), Palette.Ink)
                    .Line(vs, vs.Select(v => CcapCurrent(model, v)), colour, width: 2);
                panels[3 + column].Labels("", Side("−1/MCN1 current")).Limits(-80, 30, 0, 0.015)
                    .Line(vs, vs.Select(v => -1 / Mcn1Current(plain, v)), Palette.Ink)
                    .Line(vs, vs.Select(v => -1 / Mcn1Current(model, v)), colour, width: 2);
                panels[6 + column].Labels(VoltageLabel, Side("s")).Limits(-80, 30, -0.1, 1.1)
                    .Nullcline(plane, GastricRuns.Slow, Palette.Grey, width: 1.2)
                    .Nullcline(plainPlane, GastricRuns.Voltage, Palette.Ink, width: 1.5)
                    .Nullcline(plane, GastricRuns.Voltage, colour);
            }
        });
    }

    public Figure Mcn1Current() => Rows(
        "fig3",
        "Fig. 3. I_MI-MCN1 raises the left knee, and so prolongs LG's inactive phase.",
        Row("No pyloric input", 50, Pyloric.Absent, (K08, Palette.Ink), (Mcn1, Red)),
        Row("Pyloric input (p = 0 and 1)", 30, Pyloric.BothExtremes, (K08, Palette.Ink), (Mcn1, Red)));

    public Figure InactivePhase() => Rows(
        "fig4",
        "Fig. 4. Shifting I_MI-MCN1 acts as changing the Int1-to-LG synapse does. Nullclines are for p = 1.",
        Row("MCN1 half-activation", 24, Pyloric.Peak, (Mcn1Left, Palette.Orange), (Mcn1, Red), (Mcn1Right, DarkRed)),
        Row("Int1-to-LG synapse", 24, Pyloric.Peak, (Int1Weaker, Palette.Orange), (Mcn1, Red), (Int1Stronger, DarkRed)));

    public Figure CcapCurrent() => Rows(
        "fig5",
        "Fig. 5. I_MI-CCAP lowers both knees and prolongs the active phase. Only with pyloric input is the inactive phase kept.",
        Row("Pyloric input (p = 0 and 1)", 36, Pyloric.BothExtremes, (Mcn1, Red), (Both, Palette.Blue)),
        Row("No pyloric input", 44, Pyloric.Absent, (Mcn1, Red), (Both, Palette.Blue)));

    public Figure ActivePhase() => Rows(
        "fig6",
        "Fig. 6. Shifting I_MI-CCAP acts as changing the LG-to-Int1 synapse does. Nullclines are for p = 1.",
        Row("CCAP half-activation", 26, Pyloric.Peak, (CcapRight, Palette.Sky), (Both, Palette.Blue), (CcapLeft, DarkBlue)),
        Row("LG-to-Int1 synapse", 26, Pyloric.Peak, (LgWeaker, Palette.Sky), (Both, Palette.Blue), (LgStronger, DarkBlue)));

    public Figure WithoutInt1Synapse() => Rows(
        "fig7",
        "Fig. 7. With no Int1-to-LG synapse the circuit rests (dots), until I_MI-MCN1 is shifted and made steeper.",
        Row("No Int1-to-LG synapse", 30, Pyloric.Peak, (K08NoInt1, Palette.Ink), (Mcn1NoInt1, Red), (Mcn1Rescue, DarkRed)) with
        { Second = "v_int1", Labels = ["K08", "MI-MCN1", "rescued"] });

    public Figure WithoutLgSynapse() => Rows(
        "fig8",
        "Fig. 8. With no LG-to-Int1 synapse the circuit rests (dot), until I_MI-CCAP is made stronger and steeper, and shifted.",
        Row("No LG-to-Int1 synapse", 40, Pyloric.Absent, (BothNoLg, Palette.Sky), (CcapRescue, DarkBlue)) with
        { Second = "v_int1", Labels = ["MI-BOTH", "rescued"] },
        Row("With pyloric input (p = 0 and 1)", 25, Pyloric.BothExtremes, (CcapRescue, DarkBlue)) with
        { Second = "v_int1", Labels = ["rescued"] });

    private static double Sigmoid(Model model, string current, double v) =>
        1 / (1 + Math.Exp((model.ValueOf("v_" + current) - v) / model.ValueOf("k_" + current)));

    private static double CcapCurrent(Model model, double v) =>
        model.ValueOf("g_ccap") * Sigmoid(model, "ccap", v) * (v - model.ValueOf("e_ccap"));

    private static double Mcn1Current(Model model, double v) =>
        model.ValueOf("g_s") * (model.ValueOf("mcn1_gated") == 0 ? 1 : Sigmoid(model, "mcn1", v)) * (v - model.ValueOf("e_s"));

    private static Figure Rows(string name, string caption, params FigureRow[] rows) =>
        new(name, caption + " Each trace begins with a burst.", sheet =>
        {
            sheet.IsLettered = true;
            foreach (var row in rows) row.Draw(row == rows[0] ? sheet : sheet.NewRow());
        });

    private FigureRow Row(string title, double seconds, Pyloric input, params (GastricCase Case, Color Colour)[] cases)
    {
        bool forced = input != Pyloric.Absent;
        bool[] atPeak = input == Pyloric.BothExtremes ? [false, true] : [forced];
        var members = Array.ConvertAll(cases, c => new Member(
            c.Colour,
            Array.ConvertAll(atPeak, peak => runs.Plane(c.Case, peak)),
            runs[c.Case, forced].IsGastric ? runs.Trace(c.Case, forced) : null));
        return new(title, seconds, members, Array.ConvertAll(cases, c => c.Case.Change));
    }

    private sealed record Member(Color Colour, PlaneGeometry[] Planes, Rhythms.Trace? Trace);

    /// <summary>A phase plane, the voltage and one more trace, for a few cases.</summary>
    private sealed record FigureRow(string Title, double Seconds, Member[] Members, string[] Labels)
    {
        private const double Threshold = -33, LeadIn = 1;

        public string Second { get; init; } = GastricRuns.Slow;

        public void Draw(Sheet sheet)
        {
            var plane = sheet.Panel(280, Height).Labels(VoltageLabel, "s", Title).Limits(-80, 30, -0.1, 1.1);
            var voltage = sheet.Panel(300, Height).Labels("Time (s)", VoltageLabel).Limits(-LeadIn, Seconds, -80, 30);
            var second = sheet.Panel(220, Height).Labels("Time (s)", Second == GastricRuns.Slow ? "s" : "Int1 voltage (mV)");
            (second.X.Limits, second.Y.Limits) = ((-LeadIn, Seconds), Second == GastricRuns.Slow ? (-0.1, 1.1) : (-80, 30));
            plane.Nullcline(Members[0].Planes[0], GastricRuns.Slow, Palette.Grey, width: 1.2);
            foreach (var ((colour, planes, trace), label) in Members.Zip(Labels))
            {
                foreach (var geometry in planes)
                {
                    plane.Nullcline(geometry, GastricRuns.Voltage, colour.Tint(trace is null ? 1 : 0.45), width: 2.4);
                }
                second.Key(label, colour, Dash.Solid);
                if (trace is null)
                {
                    plane.Equilibria(planes[0], colour, labelled: false);
                    continue;
                }
                var v = trace[GastricRuns.Voltage];
                int onset = Enumerable.Range(1, v.Count - 1)
                    .First(i => trace.Times[i] > 1000 * LeadIn && v[i - 1] < Threshold && v[i] >= Threshold);
                double[] times = [.. trace.Times.Select(time => (time - trace.Times[onset]) / 1000)];
                int shown = times.Count(time => time <= Seconds);
                plane.Line(v.Take(shown), trace[GastricRuns.Slow].Take(shown), colour, width: 0.7);
                voltage.Line(times, v, colour, width: 1.1);
                second.Line(times, trace[Second], colour, width: 1.3);
            }
        }
    }
}
