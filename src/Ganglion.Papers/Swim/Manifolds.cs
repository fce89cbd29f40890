using Ganglion.Bifurcations;
using Ganglion.Ensembles;
using Ganglion.PhasePlanes;
using Ganglion.Reports.Dissections;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Fig. 4: the burst in the space of [Ca], n and V, on the slow plane, and in time.</summary>
internal static class Manifolds
{
    private const double LeastCalcium = 0.4, MostCalcium = 1.2;
    private const int Levels = 33;

    private static readonly string[] Space = [Calcium, "SiN.n", "SiN.v"];

    public static Figure Of(Dissection burster, Execution execution)
    {
        var equilibria =
            Continuation.Run(Burster, new(new(Calcium, LeastCalcium, MostCalcium)) { FollowsCycles = false }, execution);
        var (n, v) = (equilibria.StateNames.IndexOf(Space[1]), equilibria.StateNames.IndexOf(Space[2]));
        var levels =
            Enumerable.Range(0, Levels).Select(i => double.Lerp(LeastCalcium, MostCalcium, (i + 0.01) / Levels)).ToList();
        var orbits = execution.Map(levels, level => Orbit(level, execution.Alone())).Where(orbit => orbit.Length > 0).ToList();
        var burst = Simulation.Run(
            Burster.StartingFrom(burster.Run.Measurement), new RunOptions { Duration = 20 * Second, Every = 1 }, execution).Trace;
        return new Figure("fig4", "Fig. 4. (A) With calcium frozen the cell has a curve of equilibria and a cylinder of spiking "
            + "orbits, of which the stable ones are drawn. The burst winds round the cylinder and returns along the curve. "
            + "(B) The slow plane. Dashed nullclines are unstable, and thick ones are averages over spikes. (C) The voltage.",
                sheet =>
        {
            sheet.IsLettered = true;
            var space = new SpacePanel(
                sheet.Panel(440, 400), new("[Ca]", LeastCalcium, MostCalcium), new("n", 0, 0.8), new("V (mV)", -72, 35));
            foreach (var orbit in orbits) space.Curve(orbit, Palette.Orange.Tint(0.6), "spiking orbits, Mpo", 0.9);
            foreach (var branch in equilibria.Branches)
            {
                space.Curve(branch.Solutions.Select(s => (s.Parameter, s.State[n], s.State[v])), Palette.Green,
                    "equilibria, Meq", 2);
            }
            space.Curve(orbits.Select(o => (o[0].X, o.Average(p => p.Y), o.Average(p => p.Z))), Palette.Ink, "mean V", 2)
                .Curve(OrbitFigure.Points(burst, Space), Palette.Blue, "burst", 1).Panel.LegendPlace = LegendPlace.Above;
            sheet.Panel(340, 340).SlowAxes().Activity(burster.Plane.Scan).Curves(burster.Plane)
                .Line(burst[Calcium], burst[X], Palette.Sky, "burst").LegendPlace = LegendPlace.Above;
            sheet.NewRow().Panel(780, 100).Signal(burst, burst.VoltageOf(Name), (0, 20), Palette.Blue).Y.Label = "V (mV)";
        });
    }

    /// <summary>One spike with calcium held at a level; empty if the cell rests there.</summary>
    private static (double X, double Y, double Z)[] Orbit(double calcium, Execution execution)
    {
        var run = Simulation.Run(Burster.With("SiN.rho", 0).With(Calcium, calcium).With(X, 0.95),
            new RunOptions { Duration = 12 * Second, Transient = 6 * Second, Every = 1 }, execution);
        var points = OrbitFigure.Points(run.Trace, Space);
        return run.Rhythm[Name].Spikes is [.., var from, var to]
            ? [.. Rows(run.Trace, ((from - 1) / Second, (to + 1) / Second)).Select(row => points[row])]
            : [];
    }
}
