using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using static Ganglion.Papers.Pyloric.Landmarks;

namespace Ganglion.Papers.Pyloric;

/// <summary>Fig. 1A: the regimes of one cell, the two curves that part them, and the paths of the three mechanisms.</summary>
internal static class RegimeDiagram
{
    private const double Millivolts = 1000;

    private static readonly (string Name, Color Colour)[] Regions =
    [
        ("I: spiking", Palette.Vermilion), ("II: bursting", Palette.Green), ("III: silent", Palette.Blue),
        ("IV: spiking or silent", Palette.Purple), ("other", Palette.Ink),
    ];

    public static void Reproduce(Reproduction reproduction, IReadOnlyList<PrintedRow> rows)
    {
        var landmarks = Find(reproduction.Execution);
        var points = Simulated(reproduction);
        reproduction.Report.Add(Draw(landmarks, points, rows));
        reproduction.Check(reproduction.Paper.Printed.In("fig1a"), [Cell],
            Claim.Same("Fig. 1A", "the two curves part four regimes (points whose regime is that of their region)",
                points.Count, points.Count(point => landmarks.RegionOf(point.K2, point.H) == point.Region)),
            Claim.Within("Sec. 2.1", "the fold of orbits hardly depends on θh (its span in θK2 across the figure; V)", 0,
                landmarks.OrbitFold.Max(point => point.K2) - landmarks.OrbitFold.Min(point => point.K2), 1e-6) with
            { Criterion = "below the last digit of the printed θK2" },
            Digits("Sec. 2.1", "θK2 at the cornerstone (V)", -0.010505, landmarks.Cornerstone.K2, 1e-6, "-0.01050535"),
            Digits("Sec. 2.1", "θh at the cornerstone (V)", 0.041356548, landmarks.Cornerstone.H, 2e-8, "0.0413565354") with
            { Note = "The paper calls its value approximate, and found it on a grid." },
            Digits("Fig. 6A", "θh at the fold of equilibria, for PY's θK2 (V)", 0.041358046586, landmarks.FollowerFold, 1e-11,
                "0.0413580465809") with
            { Note = "The paper gives this value a minus sign, as for the half-activation itself." });
        reproduction.Report.Summary["cornerstone"] = new Fields
        {
            ["theta_k2"] = landmarks.Cornerstone.K2,
            ["theta_h"] = landmarks.Cornerstone.H,
            ["follower_fold"] = landmarks.FollowerFold,
        };
    }

    private static Claim Digits(string where, string statement, double paper, double computed, double tolerance,
        string reference) =>
        Claim.Within(where, statement, paper, computed, tolerance) with
        {
            Paper = Display.Exact(paper),
            Computed = Display.Number(computed, 12),
            Reference = reference,
        };

    /// <summary>Each point is started once at rest and once spiking, which shows the bistable region.</summary>
    private static List<(double K2, double H, int Region)> Simulated(Reproduction reproduction)
    {
        string[] presets = ["silent", "spiking"];
        var starts =
            presets.Select(preset => Simulation.Measure(Cell.WithPreset(preset), execution: reproduction.Execution).FinalState)
            .ToList();
        var points = (from i in Enumerable.Range(0, 20)
                      from j in Enumerable.Range(0, 16)
                      select (K2: -0.0119 + 0.0004 * i, H: 0.04121 + 0.00002 * j)).ToList();
        var measured = Simulation.MeasureEach(
            Cell, ["theta_k2", "theta_h", .. Cell.StateNames],
            [.. from point in points from start in starts select new Variant([point.K2, point.H, .. start])],
            new MeasureOptions { Solver = new() { Tolerance = 1e-7 }, Precision = 1e-3 }, reproduction.Execution);
        return [.. points.Zip(measured.Select(each => each.Rhythm["cell"].Regime).Chunk(2),
            (point, pair) => (point.K2, point.H, pair switch
        {
            [Regime.Tonic, Regime.Tonic] => 0,
            [Regime.Bursting, Regime.Bursting] => 1,
            [Regime.Silent, Regime.Silent] => 2,
            [Regime.Silent, Regime.Tonic] => 3,
            _ => 4,
        }))];
    }

    private static Figure Draw(Landmarks landmarks, List<(double K2, double H, int Region)> points,
        IReadOnlyList<PrintedRow> rows) => new(
        "fig1a", "Fig. 1A. Both curves are found by continuation, and each dot is coloured by its simulated regime. "
        + "The arrows follow Supplementary Table 1 from a period of 0.5 s to 30 s.", sheet =>
        {
            const int Pixels = 400;
            double[] Across(double from, double to) =>
                [.. Enumerable.Range(0, Pixels).Select(i => double.Lerp(from, to, i / (Pixels - 1.0)))];
            var (k2, h) = (Across(LeastK2, MostK2), Across(LeastH, MostH));
            var panel = sheet.Panel(520, 380).Labels("θK2 (mV)", "θh (mV)")
                .Limits(Millivolts * LeastK2, Millivolts * MostK2, Millivolts * LeastH, Millivolts * MostH);
            panel.Cells([.. k2.Select(x => Millivolts * x)], [.. h.Select(y => Millivolts * y)], (i, j) =>
                Regions[landmarks.RegionOf(k2[i], h[j])].Colour.Tint(0.12));
            foreach (var region in points.GroupBy(point => point.Region).OrderBy(region => region.Key))
            {
                panel.Points(region.Select(point => Millivolts * point.K2), region.Select(point => Millivolts * point.H),
                    Regions[region.Key].Colour.Tint(0.6), Regions[region.Key].Name, 3.5);
            }
            Curve(landmarks.Fold, Palette.Orange, "fold of equilibria", 3.5);
            Curve(landmarks.OrbitFold, Palette.Grey, "fold of spiking orbits", 3.5);
            Path(1, "AB", Palette.Green, "burster");
            Path(2, "LP", Palette.Blue, "silent follower");
            Path(3, "PY", Palette.Vermilion, "spiking follower");
            panel.Point(Millivolts * landmarks.Cornerstone.K2, Millivolts * landmarks.Cornerstone.H, Palette.Ink,
                "cornerstone", 7);

            void Curve(IReadOnlyList<(double K2, double H)> curve, Color colour, string label, double width) => panel.Line(
                curve.Select(point => Millivolts * point.K2), curve.Select(point => Millivolts * point.H), colour, label, width);

            void Path(int ensemble, string cell, Color colour, string label)
            {
                List<(double K2, double H)> path = [.. rows.Where(row => row.Panel == "" && row.Ensemble == ensemble)
                    .Select(row => (row.Values[$"{cell}.theta_k2"], row.Values[$"{cell}.theta_h"]))];
                Curve(path, colour, label, 1.8);
                var (from, to) = (path[ensemble == 3 ? 0 : 4], path[^1]);
                panel.Arrow(Millivolts * double.Lerp(from.K2, to.K2, 0.9), Millivolts * double.Lerp(from.H, to.H, 0.9),
                    Millivolts * to.K2, Millivolts * to.H, colour, 3);
            }
        });
}
