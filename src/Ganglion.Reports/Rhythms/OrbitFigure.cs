using Ganglion.Reports.Figures;
using Ganglion.Rhythms;

namespace Ganglion.Reports.Rhythms;

/// <summary>A run's trajectory in the space of three of its states.</summary>
internal static class OrbitFigure
{
    public static Figure Of(RunResult run, IReadOnlyList<string> states) => new(
        "orbit", $"The orbit in the space of {string.Join(", ", states)}. The transient is grey.", sheet =>
        {
            var axes = states.Select(state => SpaceAxis.Around(state, run.Trace[state])).ToList();
            var points = Points(run.Trace, states);
            int transient = run.Trace.Times.Count(time => time < run.Measurement.Start);
            new SpacePanel(sheet.Panel(520, 480), axes[0], axes[1], axes[2])
                .Curve(points.Take(transient + 1), Palette.Grey.Tint(0.6), width: 0.7)
                .Curve(points.Skip(transient), Palette.Blue, width: 1);
        });

    public static (double X, double Y, double Z)[] Points(Trace trace, IReadOnlyList<string> states) =>
        [.. trace[states[0]].Zip(trace[states[1]], trace[states[2]])];
}
