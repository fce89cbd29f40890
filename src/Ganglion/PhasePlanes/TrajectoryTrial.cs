using Ganglion.Dynamics;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.PhasePlanes;

/// <summary>
/// Follows a trajectory in a plane until it rests or repeats. Probes 0 and 1 must be the horizontal state, 2 and 3 the vertical.
/// Given a window, it keeps a point whenever it has moved a little, so that jumps and slow drifts are drawn equally well.
/// </summary>
internal sealed class TrajectoryTrial(JudgedModel model, int xState, int yState, PlanePoint start) : JudgedTrial(model)
{
    private const int MostPoints = 60_000;
    private const double Stride = 1.0 / 250;

    /// <summary>A drawing shows the trajectory as it is, and to about the width of its line.</summary>
    private static readonly JudgeOptions Drawn =
        new() { Precision = 1e-3, Pushes = false, Moves = false, FirstCheckpoint = 1e-6, MostSteps = 100_000 };

    /// <summary>How long to go on; null for as long as the picture changes.</summary>
    public double? Duration { get; init; }

    public PlaneWindow? Window { get; init; }

    /// <summary>Whether it ends on leaving the window's neighbourhood.</summary>
    public bool StaysNear { get; init; }

    public List<(double Time, PlanePoint Point)> Path { get; } = [];

    public PlaneWindow Extent { get; private set; } = PlaneWindow.Around([start]);

    public Outcome? Outcome { get; private set; }

    public bool IsCutShort { get; private set; }

    public override void Start(Lane lane)
    {
        (lane[xState], lane[yState]) = (start.X, start.Y);
        Keep(lane);
        Begin(lane, Drawn);
    }

    public override void Ended(Outcome outcome) => Outcome = outcome;

    protected override void ProbeCrossed(Lane lane, int probe, double time, bool rising) => Keep(lane);

    protected override async Procedure<bool> Follow(Lane lane, Judge judge)
    {
        for (bool isDone = false; !isDone;)
        {
            if (Duration is { } duration) await judge.Trajectory.AdvanceExactly(duration);
            isDone = Duration is not null || (await judge.Advance() && await judge.Examine() is not null)
                || judge.Limit is not null;
            Extent = new PlaneWindow(RangeOf(lane, 0), RangeOf(lane, 2));
            Keep(lane);
        }

        return true;
    }

    private static AxisRange RangeOf(Lane lane, int probe) => lane.Range(probe) is var (least, most) ? new(least, most) : default;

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
