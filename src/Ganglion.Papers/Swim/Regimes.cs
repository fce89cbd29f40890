using Ganglion.Bifurcations;
using Ganglion.Reports;
using Ganglion.Reports.Bifurcations;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Figs 2 and 3: the cell's time scales, and its regimes and bifurcations in the plane of the two shifts.</summary>
internal static class Regimes
{
    private static readonly double[] Levels = [0, -1.4, -2.7, -4];
    private static readonly ContinuationRange AlongCalcium = new("delta_ca", -85, 305);

    public static void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Figs 2 and 3: time scales and regimes");
        var (report, execution) = (reproduction.Report, reproduction.Execution);
        report.Add(TimeScales(Simulation.Run(Builtin, new RunOptions { Duration = 60 * Second }, execution).Trace));

        var points = Enumerable.Range(0, 39)
            .SelectMany(_ => Enumerable.Range(0, 29), (i, j) => (Ca: -80.0 + 10 * i, X: -5 + 0.25 * j)).ToList();
        var runs = Simulation.MeasureEach(
            Burster, ["delta_ca", "delta_x"], [.. points.Select(p => new Variant([p.Ca, p.X]))], LongRun, execution);

        // A small oscillation that is still shrinking may end at rest or on a cycle, so those points run until that is known.
        var ends = points.Zip(runs).ToDictionary();
        var open =
            points.FindAll(point => ends[point] is { Message: not null } run && run.Rhythm[Name].Regime == Regime.Subthreshold);
        var settled = Simulation.MeasureEach(
            Burster, ["delta_ca", "delta_x"], [.. open.Select(p => new Variant([p.Ca, p.X]))],
            LongRun with { Duration = null, Transient = null }, execution);
        foreach (var (point, run) in open.Zip(settled)) ends[point] = run;
        var map = new RegimeMap(Name, ends.ToDictionary(end => end.Key, end => RegimeOf(end.Value.Rhythm[Name])));
        var options = new ContinuationOptions(AlongCalcium) { FollowsCycles = false };
        var diagram = Continuation.Run(Burster, options with { SecondRange = new("delta_x", -5.125, 2.125) }, execution);
        var slices = Array.ConvertAll(Levels, level => Continuation.Run(At(0, level), options, execution));

        report.Add(new Figure("fig3-regimes", "Fig. 3. The regimes that one start leads to, "
            + "under the curves of folds and Hopf points.", sheet =>
        {
            var panel = DiagramFigures.Plane(sheet.Panel(520, 380), Burster, diagram).Labels("ΔCa (mV)", "Δx (mV)");
            map.DrawOn(panel);
            DiagramFigures.Curves(panel, diagram);
        }));
        report.Attach(new ResultTable("fig3-regimes", ["delta_ca", "delta_x", .. Columns],
            ends.Select(object?[] (end) => [end.Key.Ca, end.Key.X, .. Row(end.Value)])));
        report.Attach(ResultTable.Of("fig3-bifurcations", Levels.Zip(slices)
            .SelectMany(each => each.Second.Points.Select(point => (Level: each.First, point))),
            ("delta_x", row => row.Level), ("kind", row => row.point.Kind), ("delta_ca", row => row.point.Parameter),
            ("criticality", row => row.point.Solution.Criticality), ("period_s", row => row.point.Solution.Period / Second)));
        reproduction.Check(reproduction.Paper.Printed.In("cell"), [Burster],
            [.. RegimeClaims(map), .. BifurcationClaims(diagram, slices)]);
    }

    private static IEnumerable<Claim> RegimeClaims(RegimeMap map)
    {
        double lowest = map.Regimes.Where(point => point.Value is Regime.Bursting or Regime.Irregular).Min(point => point.Key.Y);
        yield return new Claim("Sec. 2.1", "no cell bursts alone below Δx = -3.5 (lowest that does; mV)", "above -3.5", lowest,
            lowest > -3.5)
        {
            Reference = -3,
        };
        yield return Route(0, "tonic, bursting");
        yield return Route(-2, "tonic, silent, bursting");
        yield return Route(-4, "tonic, silent");

        Claim Route(double level, string paper)
        {
            var along = map.Regimes.Where(point => point.Key.Y == level && point.Key.X <= 50).OrderBy(point => point.Key.X)
                .Select(point => point.Value == Regime.Irregular ? Regime.Bursting : point.Value).ToList();
            string route = string.Join(
                ", ", along.Where((regime, i) => i == 0 || regime != along[i - 1]).Select(regime => Display.Name(regime)));
            return Claim.Same("Sec. 2.4", $"the regimes as ΔCa rises from -80 to 50 mV, at Δx = {level}", paper, route);
        }
    }

    private static IEnumerable<Claim> BifurcationClaims(BifurcationDiagram diagram, BifurcationDiagram[] slices)
    {
        var bautin = diagram[BifurcationKind.Bautin];
        yield return new Claim("Fig. 3", "the Hopf curve has a Bautin point (ΔCa, Δx)", "present",
            bautin.Select(point => point.Solution.Parameters), bautin.Length > 0);
        var fold = slices[0][BifurcationKind.Fold].FirstOrDefault();
        bool joinsSaddles = fold is { Solution.UnstableDirections: > 0 };
        yield return new Claim("Sec. 2.2", "at Δx = 0 the fold beside the onset of bursting joins two saddles (ΔCa)",
            "saddle-saddle", fold?.Parameter, joinsSaddles)
        {
            Reference = -56.202,
        };
        var onset = slices[0][BifurcationKind.Hopf];
        yield return Sides("Sec. 2.4", "the Hopf bifurcation at Δx = 0, by the text", "supercritical", onset);
        yield return Sides("Fig. 6 A3", "the Hopf bifurcation at Δx = 0, by the caption", "subcritical", onset) with
        {
            Note = "The caption contradicts the text, which is right.",
        };
        yield return Sides("Fig. 6 B", "the first two Hopf bifurcations at Δx = -1.4", "subcritical, subcritical",
            slices[1][BifurcationKind.Hopf].Take(2));
        yield return Sides("Fig. 6 C", "the last two Hopf bifurcations at Δx = -4", "supercritical, supercritical",
            slices[3][BifurcationKind.Hopf].TakeLast(2));

        static Claim Sides(string where, string statement, string paper, IEnumerable<Bifurcation> points) => Claim.Same(
            where, statement, paper, string.Join(", ", points.Select(point => Display.Name(point.Solution.Criticality!))));
    }

    private static Figure TimeScales(
        Trace trace) => new("fig2-time-scales", "Fig. 2. The fast (blue) and the slow (red) states of the bursting cell. "
        + "Here y half-activates at -50 mV, as the text says; by the printed Eq. 3 it would stay at 1.", sheet =>
    {
        string[] states = ["v", "h", "n", "y", "x", "ca"];
        foreach (var (index, panel) in sheet.Stack(states.Length, 640, 64).Index())
        {
            panel.Signal(trace, trace[$"{Name}.{states[index]}"], (40, 60), index < 4 ? Palette.Blue : Palette.Vermilion);
            panel.Y.Label = states[index] switch { "v" => "V (mV)", "ca" => "[Ca]", var gate => gate };
            if (states[index] == "x") panel.Y.Limits = (0, 1);
        }
    });
}
