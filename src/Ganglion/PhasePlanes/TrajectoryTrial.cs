using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.PhasePlanes;

/// <summary>
/// Follows a trajectory in a plane until it rests or repeats. Probes 0 and 1 must be the horizontal state, 2 and 3 the vertical.
/// Given a window, it keeps a point whenever it has moved a little, so that jumps and slow drifts are drawn equally well.
/// </summary>
internal sealed class TrajectoryTrial(int xState, int yState, PlanePoint start) : Trial
{
    private const double FirstSpan = 1e-6, LongestSpan = 1e10;
    private const int MostSteps = 100_000, MostPoints = 60_000;
    private const double Stride = 1.0 / 250;

    private double startTime;
    private PlaneWindow? previous;

    /// <summary>How long to go on; null for as long as the picture changes.</summary>
    public double? Duration { get; init; }

    public PlaneWindow? Window { get; init; }

    /// <summary>Whether it ends on leaving the window's neighbourhood.</summary>
    public bool StaysNear { get; init; }

    /// <summary>A trajectory that seems to rest before this may be waiting for a stimulus.</summary>
    public double Patience { get; init; }

    public List<(double Time, PlanePoint Point)> Path { get; } = [];

    public PlaneWindow Extent { get; private set; } = PlaneWindow.Around([start]);

    public Outcome? Outcome { get; private set; }

    public bool IsCutShort { get; private set; }

    public override void Start(Lane lane)
    {
        (lane[xState], lane[yState], startTime) = (start.X, start.Y, lane.Time);
        lane.StopAt = startTime + (Duration ?? FirstSpan);
        lane.ResetRanges();
        Keep(lane);
    }

    public override void Crossed(Lane lane, int probe, double time, bool rising) => Keep(lane);

    public override void Reached(Lane lane)
    {
        Keep(lane);
        var latest = new PlaneWindow(RangeOf(lane, 0), RangeOf(lane, 2));
        Extent = new(Extent.X.With(latest.X.From).With(latest.X.To), Extent.Y.With(latest.Y.From).With(latest.Y.To));
        double elapsed = lane.Time - startTime;
        if (Duration is not null || elapsed > LongestSpan || lane.Steps > MostSteps) return;
        if (elapsed >= Patience && previous is { } before && Repeats(before.X, latest.X, Extent.X)
            && Repeats(before.Y, latest.Y, Extent.Y)
            && Extent.X.Width + Extent.Y.Width > 0)
        {
            return;
        }
        previous = latest;
        lane.ResetRanges();
        lane.StopAt = startTime + 2 * elapsed;
    }

    public override void Ended(Outcome outcome) => Outcome = outcome;

    private static AxisRange RangeOf(Lane lane, int probe) => lane.Range(probe) is var (least, most) ? new(least, most) : default;

    /// <summary>The last half of the run covered the same ground as the quarter before, whether a cycle or a point.</summary>
    private static bool Repeats(AxisRange before, AxisRange latest, AxisRange whole)
    {
        double change = Math.Max(Math.Abs(latest.From - before.From), Math.Abs(latest.To - before.To));
        bool rests = latest.Width <= 1e-3 * whole.Width && latest.Width <= before.Width;
        return rests || change <= 0.01 * latest.Width;
    }

    private void Keep(Lane lane)
    {
        if (Window is not { } window) return;
        var point = new PlanePoint(lane[xState], lane[yState]);
        if (Path.Count == 0 || Path[^1].Point != point) Path.Add((lane.Time, point));
        double away = window.Distance(point, new(window.X.Middle, window.Y.Middle));
        IsCutShort = Path.Count >= MostPoints;
        if (IsCutShort || (StaysNear && away > 2)) lane.Finish();
        var (dx, dy) = (Stride * Math.Max(1, away) * window.X.Width, Stride * Math.Max(1, away) * window.Y.Width);
        lane.Watch(0, point.X + dx, Direction.Rising);
        lane.Watch(1, point.X - dx, Direction.Falling);
        lane.Watch(2, point.Y + dy, Direction.Rising);
        lane.Watch(3, point.Y - dy, Direction.Falling);
    }
}
