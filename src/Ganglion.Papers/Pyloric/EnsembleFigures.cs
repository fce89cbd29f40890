using Ganglion.Reports.Figures;
using Ganglion.Tuning;

namespace Ganglion.Papers.Pyloric;

/// <summary>
/// A follower's two durations near a bifurcation, with the curves a/√distance + b that the paper prints for them.
/// </summary>
/// <param name="Cell">The follower.</param>
/// <param name="Parameter">Its half-activation, as the circuit names it.</param>
/// <param name="Symbol">The same as the paper writes it.</param>
/// <param name="Critical">The paper's value at the bifurcation.</param>
/// <param name="Burst">The constants for the burst duration.</param>
/// <param name="Pause">Those for the interburst interval.</param>
internal sealed record PrintedLaw(
    string Cell, string Parameter, string Symbol, double Critical, (double A, double B) Burst, (double A, double B) Pause)
{
    public static readonly PrintedLaw Silent =
        new("LP", "LP.theta_k2", "θK2", -0.010505, (0.03237, 0.2705199), (0.06474007, 0.54103987));

    public static readonly PrintedLaw Spiking =
        new("PY", "PY.theta_h", "θh", 0.041358046586, (2.304307e-4, 0), (4.608614e-4, 0));

    public (double A, double B) Of(string measure) => measure == EnsembleFigures.Burst ? Burst : Pause;

    /// <summary>The same law, fitted to the computed durations.</summary>
    public ImmutableArray<Divergence> Fit(IEnumerable<Simulated> rows)
    {
        var own = rows.Select(row => new SweptRhythm(
            [KeyValuePair.Create(Parameter, row.Row.Values[Parameter])], [.. row.Swept.Cells.Where(cell => cell.Name == Cell)]));
        return PhaseMaintenance.Of([.. own], new Dictionary<string, double> { [Parameter] = Critical }).Divergences;
    }
}

/// <summary>Figs 3 to 7, with the paper's panels and symbols.</summary>
internal static class EnsembleFigures
{
    public const string Burst = "burst_duration", Pause = "interburst_interval", Spikes = "spikes_per_burst";

    /// <param name="name">The file's name.</param>
    /// <param name="caption">The first words of its caption.</param>
    /// <param name="rows">The family of circuits.</param>
    /// <param name="cells">The cells to show.</param>
    /// <param name="laws">With none, the durations are drawn against the period.</param>
    public static Figure Of(string name, string caption, Simulated[] rows, string[] cells, params PrintedLaw[] laws)
    {
        var found = PhaseMaintenance.Of([.. rows.Select(row => row.Swept)]);
        string fits = laws.Length == 0 ? ""
            : " Black curves are the fits that the paper prints: solid for the burst, and dotted for the interburst."
            + (laws.Any(law => law.Burst.B != 0) ? " Grey ones are the same with b negative." : "");
        return new Figure(name, $"{caption} Dashed levels are thirds of the cycle.{fits}", sheet =>
        {
            bool hasPhase = cells.Length > 1;
            var panels = new Queue<Panel>(sheet.Grid(Math.Max(1, laws.Length) + (hasPhase ? 3 : 2), 2, 290, 210));
            sheet.IsLettered = true;
            foreach (var law in laws) DrawLaw(panels.Dequeue(), rows, laws.Length == 1 ? cells : [law.Cell], law);
            if (laws.Length == 0) Trends(panels.Dequeue(), "Duration (s)", Burst, Pause);
            Trends(panels.Dequeue(), "Spikes per burst", Spikes);
            Trends(panels.Dequeue(), "Duty cycle", "duty_cycle").HorizontalLine(1 / 3.0).Y.Limits = (0.2, 0.45);
            if (!hasPhase) return;
            Trends(panels.Dequeue(), "Phase", "phase").HorizontalLine(1 / 3.0).HorizontalLine(2 / 3.0).Y.Limits = (0, 1);
        });

        Panel Trends(Panel panel, string label, params string[] measures)
        {
            (panel.X.IsLogarithmic, panel.Y.IsLogarithmic) = (true, measures[0] is Burst or Spikes);
            foreach (var (cell, measure) in cells.SelectMany(_ => measures, (cell, measure) => (cell, measure)))
            {
                Mark(panel, cell, measure, found[$"{cell}.{measure}"]?.Points ?? []);
            }
            return panel.Labels("Period (s)", label);
        }
    }

    private static void DrawLaw(Panel panel, Simulated[] rows, string[] cells, PrintedLaw law)
    {
        (panel.X.IsLogarithmic, panel.Y.IsLogarithmic, panel.Y.Limits) = (true, true, (0.02, 40));
        panel.Labels($"Distance of {law.Cell}'s {law.Symbol} from the fold (V)", "Duration (s)");
        double[] distances = [.. rows.Select(row => Math.Abs(row.Row.Values[law.Parameter] - law.Critical))];
        double[] along =
            [.. Enumerable.Range(0, 101).Select(i => distances.Min() * Math.Pow(distances.Max() / distances.Min(), i / 100.0))];
        foreach (var (measure, dash) in new[] { (Burst, Dash.Solid), (Pause, Dash.Dotted) })
        {
            var (a, b) = law.Of(measure);
            if (b != 0) panel.Line(along, along.Select(x => a / Math.Sqrt(x) - b), Palette.Grey, width: 1, dash: dash);
            panel.Line(along, along.Select(x => a / Math.Sqrt(x) + b), Palette.Ink, width: 1.2, dash: dash);
            foreach (string cell in cells)
            {
                Mark(panel, cell, measure,
                    distances.Zip(rows.Select(row => row.Rhythm.ValueOf($"{cell}.{measure}") ?? double.NaN)));
            }
        }
    }

    private static void Mark(Panel panel, string cell, string measure, IEnumerable<(double X, double Y)> points)
    {
        var marker = (cell, measure is Burst) switch
        {
            ("LP", true) => Marker.Plus,
            ("LP", false) => Marker.Cross,
            (_, true) => Marker.Ring,
            _ => Marker.OpenSquare,
        };
        string label = measure switch { Burst => $"{cell} burst", Pause => $"{cell} interburst", _ => cell };
        panel.Points(points.Select(point => point.X), points.Select(point => point.Y),
            Palette.Series(Array.IndexOf(PrintedRow.Cells, cell)), label, 6, marker).LegendPlace = LegendPlace.Above;
    }
}
