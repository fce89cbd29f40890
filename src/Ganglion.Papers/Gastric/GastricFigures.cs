using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Reports.Figures;
using Ganglion.Reports.PhasePlanes;
using static Ganglion.Papers.Gastric.GastricCase;
using static Ganglion.Papers.Gastric.GastricRuns;

namespace Ganglion.Papers.Gastric;

/// <summary>The paper's figures. What they need is computed when they are made, since they are drawn on any thread.</summary>
internal sealed class GastricFigures(GastricRuns runs)
{
    private const string VoltageLabel = "LG voltage (mV)";
    private const float Height = 210;

    private static readonly Color Red = Palette.Vermilion, LightRed = Palette.Orange, DarkRed = new(0x7A, 0x24, 0x00);
    private static readonly Color Blue = Palette.Blue, LightBlue = Palette.Sky, DarkBlue = new(0x14, 0x2B, 0x6B);
    private static readonly double[] Voltages = [.. Enumerable.Range(-80, 111).Select(v => (double)v)];

    /// <summary>Whether a row has pyloric input and, if so, at which levels its nullclines are drawn.</summary>
    private enum Pyloric { Absent, Peak, BothExtremes }

    public Figure Plane(Model wiring)
    {
        var options = new PlaneOptions { XRange = new(-80, 30), YRange = new(-0.1, 1.1), Duration = 0 };
        double rise = runs.Model.ValueOf("p_duration") / Math.PI;
        double[] levels = [0.25, 0.5, 1];
        var overlays = levels.Select(p => new PlaneOverlay($"p = {p}", runs.Model, rise * Math.Asin(p)));
        var plane = PhasePlane.Of(runs.Model, options with { Overlays = [.. overlays] });
        const string Caption = "Fig. 1. (a) The circuit: dots inhibit and the triangle excites. LG inhibits MCN1's terminals. "
            + "(b) The pyloric input p lowers the left branch of the cubic and leaves the right. Dashed branches are unstable.";
        return new("fig1", Caption, sheet =>
        {
            var circuit = sheet.Panel(260, 340);
            CircuitDiagram.Of(wiring).DrawOn(circuit, [Palette.Grey, Palette.Grey, Blue, Red]);
            var panel = sheet.Panel(460, 340).Labels(VoltageLabel, "s").Limits(plane.Window).Flow(plane);
            (circuit.Letter, panel.Letter) = ("a", "b");
            panel.Nullcline(plane.Geometry, Slow, Palette.Grey, "s-nullcline");
            foreach (var (index, layer) in plane.Overlays.Insert(0, plane.Geometry with { Label = "p = 0" }).Index())
            {
                var colour = ColourMap.Ramp(0.27 * index);
                panel.Nullcline(layer, Voltage, colour, layer.Label).Knees(layer, colour);
            }
        });
    }

    public Figure Factors()
    {
        (GastricCase Case, Color Colour)[] cases = [(Mcn1, Red), (Ccap, Palette.Green), (Both, Blue)];
        var models = Array.ConvertAll(cases, c =>
            (c.Case.Name, Model: c.Case.Apply(runs.Model, false), Plane: runs.Plane(c.Case, false), c.Colour));
        var (plain, plainPlane) = (K08.Apply(runs.Model, false), runs.Plane(K08, false));
        const string Caption = "Fig. 2. The factors of Eq. 17, with currents in µA/cm². The top two are common to all models. "
            + "Under them are the two modulated factors and the nullclines of each model, beside those of K08 (black).";
        return new("fig2", Caption, sheet =>
        {
            var common = sheet.Grid(2, 2, 220, 120);
            Curve(common[0].Labels(VoltageLabel, "Current", "Leak"), Palette.Ink, v =>
                plain.ValueOf("LG.g_leak") * (v - plain.ValueOf("LG.e_leak")));
            Curve(common[1].Labels(VoltageLabel, "", "Inhibition by Int1, at p = 0"), Palette.Ink, v => Inhibition(plain, v));
            var panels = sheet.Grid(9, 3, 220, 130);
            foreach (var (column, (name, model, plane, colour)) in models.Index())
            {
                string Side(string label) => column == 0 ? label : "";

                var (ccap, mcn1) = (panels[column].Labels("", Side("CCAP current"), name), panels[3 + column]);
                foreach (var (each, ink, width) in new[] { (model, colour, 3.0), (plain, Palette.Ink, 1.2) })
                {
                    Curve(ccap.Limits(-80, 30, -35, 30), ink, v => CcapCurrent(each, v), width);
                    Curve(mcn1.Labels("", Side("−1/MCN1 current")).Limits(-80, 30, 0, 0.015), ink,
                        v => -1 / (each.ValueOf("g_s") * Mcn1Gate(each, v) * (v - each.ValueOf("e_s"))), width);
                }
                panels[6 + column].Labels(VoltageLabel, Side("s")).Limits(-80, 30, -0.1, 1.1)
                    .Nullcline(plane, Slow, Palette.Grey, width: 1.2).Nullcline(plainPlane, Voltage, Palette.Ink, width: 1.2)
                    .Nullcline(plane, Voltage, colour);
                for (int row = 0; row < 3; row++) panels[3 * row + column].Letter = $"{(char)('a' + column)}.{row + 1}";
            }
        });
    }

    public Figure Mcn1Current()
    {
        (GastricCase, Color, string)[] cases = [(K08, Palette.Ink, "K08"), (Mcn1, Red, "MI-MCN1")];
        var unforced = Row("No pyloric input", 44, Pyloric.Absent, cases);
        double jump = runs.LeftKnee(K08, false)!.Y;
        return Rows("fig3", "Fig. 3. I_MI-MCN1 raises the left knee, and so prolongs LG's inactive phase. "
            + "Below: its activation m, and the input s·m without pyloric input, which reaches the same level at each jump.",
            sheet =>
            {
                unforced.DrawActivation(sheet, "MCN1", Mcn1Gate);
                unforced.DrawInput(sheet, jump);
            },
            unforced, Row("Pyloric input (p = 0 and 1)", 30, Pyloric.BothExtremes, cases));
    }

    public Figure InactivePhase()
    {
        var shifts = Row("MCN1 half-activation", 24, Pyloric.Peak,
            (Mcn1Left, LightRed, "−10 mV"), (Mcn1, Red, "MI-MCN1"), (Mcn1Right, DarkRed, "+10 mV"));
        return Rows("fig4", "Fig. 4. Shifting I_MI-MCN1 acts as changing the Int1-to-LG synapse does. Nullclines are for p = 1.",
            sheet => shifts.DrawActivation(sheet, "MCN1", Mcn1Gate), shifts, Row("Int1-to-LG synapse", 24, Pyloric.Peak,
                (Int1Weaker, LightRed, "−30%"), (Mcn1, Red, "MI-MCN1"), (Int1Stronger, DarkRed, "+30%")));
    }

    public Figure CcapCurrent()
    {
        (GastricCase, Color, string)[] cases = [(Mcn1, Red, "MI-MCN1"), (Both, Blue, "MI-BOTH")];
        return Rows("fig5", "Fig. 5. I_MI-CCAP lowers both knees and prolongs the active phase. "
            + "Only with pyloric input is the inactive phase kept. The paper shows no traces without that input; "
            + "its a.2 and b are b.1 and b.2 here.", _ => { },
            Row("No pyloric input", 44, Pyloric.Absent, cases),
            Row("Pyloric input (p = 0 and 1)", 36, Pyloric.BothExtremes, cases));
    }

    public Figure ActivePhase()
    {
        var shifts = Row("CCAP half-activation", 26, Pyloric.Peak,
            (CcapRight, LightBlue, "+10 mV"), (Both, Blue, "MI-BOTH"), (CcapLeft, DarkBlue, "−10 mV"));
        return Rows("fig6", "Fig. 6. Shifting I_MI-CCAP acts as changing the LG-to-Int1 synapse does. Nullclines are for p = 1.",
            sheet => shifts.DrawActivation(sheet, "CCAP", CcapGate), shifts, Row("LG-to-Int1 synapse", 26, Pyloric.Peak,
                (LgWeaker, LightBlue, "−30%"), (Both, Blue, "MI-BOTH"), (LgStronger, DarkBlue, "+30%")));
    }

    public Figure WithoutInt1Synapse()
    {
        var row = Row("No Int1-to-LG synapse", 30, Pyloric.Peak,
            (K08NoInt1, Palette.Ink, "K08"), (Mcn1NoInt1, Red, "MI-MCN1"), (Mcn1Rescue, DarkRed, "shifted")) with
        { Second = Int1, Letters = ("a", "b") };
        return Rows("fig7", "Fig. 7. With no Int1-to-LG synapse the circuit rests (dots), "
            + "until I_MI-MCN1 is shifted and made steeper.", sheet => row.DrawActivation(sheet, "MCN1", Mcn1Gate), row);
    }

    public Figure WithoutLgSynapse()
    {
        var rescued = (CcapRescue, DarkBlue, "shifted");
        var row = Row("No LG-to-Int1 synapse", 40, Pyloric.Absent, (BothNoLg, LightBlue, "MI-BOTH"), rescued) with
        { Second = Int1 };
        return Rows("fig8", "Fig. 8. With no LG-to-Int1 synapse the circuit rests (dot), "
            + "until I_MI-CCAP is made stronger and steeper, and shifted.", sheet => row.DrawActivation(sheet, "CCAP", CcapGate),
            row, Row("Pyloric input (p = 0 and 1)", 25, Pyloric.BothExtremes, rescued) with { Second = Int1 });
    }

    private static double Mcn1Gate(Model model, double v) => model.ValueOf("mcn1_gated") == 0 ? 1 : Activation(model, "mcn1", v);

    private static double CcapGate(Model model, double v) => Activation(model, "ccap", v);

    private static double CcapCurrent(Model model, double v) =>
        model.ValueOf("g_ccap") * CcapGate(model, v) * (v - model.ValueOf("e_ccap"));

    /// <summary>Int1's current into LG, with Int1 at the voltage of Eq. 12.</summary>
    private static double Inhibition(Model model, double v)
    {
        double leak = model.ValueOf("g_leak_i"), back = model.ValueOf("g_li") * Activation(model, "li", v);
        double int1 = (leak * model.ValueOf("e_leak_i") + back * model.ValueOf("e_li")) / (leak + back);
        return model.ValueOf("g_il") * Activation(model, "il", int1) * (v - model.ValueOf("e_il"));
    }

    private static void Curve(Panel panel, Color colour, Func<double, double> of, double width = 1.6) =>
        panel.Line(Voltages, Voltages.Select(of), colour, width: width).X.Limits = (Voltages[0], Voltages[^1]);

    private static Figure Rows(string name, string caption, Action<Sheet> insets, params FigureRow[] rows) =>
        new(name, caption + " Each trace begins with a burst.", sheet =>
        {
            foreach (var (index, row) in rows.Index()) row.Draw(sheet.NewRow(), (char)('a' + index));
            insets(sheet.NewRow());
        });

    private FigureRow Row(string title, double seconds, Pyloric input,
        params (GastricCase Case, Color Colour, string Label)[] cases)
    {
        bool forced = input != Pyloric.Absent;
        bool[] atPeak = input == Pyloric.BothExtremes ? [false, true] : [forced];
        return new(title, seconds, Array.ConvertAll(cases, c => new Member(
            c.Label, c.Colour, c.Case.Apply(runs.Model, forced), Array.ConvertAll(atPeak, peak => runs.Plane(c.Case, peak)),
            runs[c.Case, forced].IsGastric ? runs.Trace(c.Case, forced) : null)));
    }

    private sealed record Member(string Label, Color Colour, Model Model, PlaneGeometry[] Planes, Rhythms.Trace? Trace);

    /// <summary>A phase plane, the voltage and one more trace, for a few cases.</summary>
    private sealed record FigureRow(string Title, double Seconds, Member[] Members)
    {
        private const double Threshold = -33, LeadIn = 1;

        public string Second { get; init; } = Slow;

        /// <summary>Those of the plane and the traces, where the paper does not number them within the row.</summary>
        public (string, string)? Letters { get; init; }

        public void Draw(Sheet sheet, char letter)
        {
            var plane = sheet.Panel(260, Height).Labels(VoltageLabel, "s", Title).Limits(-80, 30, Window.Y.From, 1.1);
            var voltage = sheet.Panel(290, Height).Labels("Time (s)", VoltageLabel).Limits(-LeadIn, Seconds, -80, 30);
            var second = sheet.Panel(210, Height).Labels("Time (s)", Second == Slow ? "s" : "Int1 voltage (mV)");
            (second.X.Limits, second.Y.Limits) = ((-LeadIn, Seconds), Second == Slow ? (-0.1, 1.1) : (-80, 30));
            (plane.Letter, voltage.Letter) = Letters ?? ($"{letter}.1", $"{letter}.2");
            plane.Nullcline(Members[0].Planes[0], Slow, Palette.Grey, width: 1.2);
            foreach (var (label, colour, _, planes, trace) in Members)
            {
                var pale = colour.Tint(trace is null ? 1 : 0.45);
                foreach (var geometry in planes) plane.Nullcline(geometry, Voltage, pale, width: 2.4);
                second.Key(label, colour, Dash.Solid);
                if (trace is null)
                {
                    plane.Equilibria(planes[0], colour, labelled: false);
                    continue;
                }
                double[] times = FromOnset(trace);
                int shown = times.Count(time => time <= Seconds);
                plane.Line(trace[Voltage].Take(shown), trace[Slow].Take(shown), colour, width: 0.7);
                voltage.Line(times, trace[Voltage], colour, width: 1.1);
                second.Line(times, trace[Second], colour, width: 1.3);
            }
        }

        public void DrawActivation(Sheet sheet, string current, Func<Model, double, double> gate)
        {
            var panel = sheet.Panel(260, 110).Labels(VoltageLabel, "m", $"Activation of {current}'s current")
                .Limits(-80, 30, 0, 1.05);
            foreach (var member in Members) Curve(panel, member.Colour, v => gate(member.Model, v));
        }

        public void DrawInput(Sheet sheet, double level)
        {
            var panel = sheet.Panel(290, 110).Labels("Time (s)", "s·m", "MCN1's input").Limits(-LeadIn, Seconds, 0, 1.05);
            foreach (var (_, colour, model, _, trace) in Members)
            {
                var input = trace![Slow].Zip(trace[Voltage], (s, v) => s * Mcn1Gate(model, v));
                panel.HorizontalLine(level).Line(FromOnset(trace), input, colour, width: 1.3);
            }
        }

        /// <summary>A trace's times, in seconds from the onset of a burst.</summary>
        private static double[] FromOnset(Rhythms.Trace trace)
        {
            var v = trace[Voltage];
            int onset = Enumerable.Range(1, v.Count - 1)
                .First(i => trace.Times[i] > 1000 * LeadIn && v[i - 1] < Threshold && v[i] >= Threshold);
            return [.. trace.Times.Select(time => (time - trace.Times[onset]) / 1000)];
        }
    }
}
