using Ganglion.Bifurcations;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.PhasePlanes;

/// <summary>The curves of the flow: trajectories of the plane and of the whole model, and the manifolds of saddles.</summary>
internal sealed class PlaneTrajectories(Model model, PlanarModel planar, PlaneOptions options, CancellationToken cancellation)
{
    private const int MostSaddles = 8;
    private const double Nudge = 1e-6, Departed = 100 * Nudge; // A start exactly on an equilibrium stays, even if it is unstable.
    private const double RunAway = 1e8; // A trajectory that spans more would leave nothing else visible.
    private const double Still = 0.1, KickShare = 0.6; // Of the window. A start at rest shows no flow, so it is also kicked.
    private const double OffSaddle = 1e-4; // Of the window. So near a saddle, its manifolds are still straight.

    private static readonly int[] Sides = [1, -1];

    private readonly Dictionary<Model, JudgedModel> engines = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> notes = [];

    public IReadOnlyList<string> Notes => notes;

    public SolverSettings? Solver => engines.GetValueOrDefault(planar.Model)?.Engine.Settings;

    private IEnumerable<PlanePoint> Starts => options.Starts.DefaultIfEmpty(planar.Start);

    private bool IsWhole => planar is { Steady.Count: 0, Frozen.Count: 0, HasNoise: false, HasDelays: false };

    /// <summary>The box that the trajectories visit. One that runs away counts only by its start.</summary>
    public PlaneWindow Extent()
    {
        double? duration = options.Duration == 0 ? null : options.Duration;
        var trials = Starts.Select(start => Follow(planar.Model, start, duration)).ToList();
        if (trials[0].Extent is { X.Width: 0, Y.Width: 0 } && Starts.First() is var rest)
        {
            var nudged = Follow(planar.Model, rest with { X = rest.X + Nudge * Math.Max(1, Math.Abs(rest.X)) }, null);
            if (nudged.Extent.X.Width > Departed * Math.Max(1, Math.Abs(rest.X))) trials.Add(nudged);
        }
        if (!IsWhole && options.Duration != 0) trials.Add(Follow(model, Starts.First(), FullDuration));
        bool Stays(TrajectoryTrial trial) => trial.Outcome!.Succeeded && trial.Extent.X.Width + trial.Extent.Y.Width < RunAway;

        var corners = trials.Where(Stays).Select(trial => trial.Extent)
            .SelectMany(box => new PlanePoint[] { new(box.X.From, box.Y.From), new(box.X.To, box.Y.To) });
        return PlaneWindow.Around([.. Starts, .. corners]);
    }

    public IEnumerable<PlaneTrajectory> Draw(PlaneWindow window, PlaneField field, PlaneGeometry geometry, int leading)
    {
        if (options.Duration == 0) yield break;
        if (!IsWhole) yield return Result(TrajectoryKind.FullModel, Follow(model, Starts.First(), FullDuration, window));
        var trials = Starts.Select(start => Follow(planar.Model, start, options.Duration, window)).ToList();
        if (options.Starts.Count == 0 && trials[0].Path.TrueForAll(step => window.Distance(step.Point, planar.Start) < Still))
        {
            var kicked = leading == 0 ? planar.Start with { X = Kick(window.X) } : planar.Start with { Y = Kick(window.Y) };
            trials.Add(Follow(planar.Model, kicked, options.Duration, window, staysNear: true));
        }
        foreach (var trial in trials) yield return Result(TrajectoryKind.Planar, trial);
        if (planar.IsForced) yield break;

        var reversed = planar.Model.States.Select(state => state with { Rate = -state.Rate });
        var backward = planar.Model with { States = [.. reversed], Events = [] };
        var saddles = geometry.Equilibria.Where(point => point is { Kind: EquilibriumKind.Saddle, IsOnSwitch: false });
        foreach (var saddle in saddles.Take(MostSaddles))
        {
            foreach (var (eigenvalue, side) in saddle.Eigenvalues.SelectMany(_ => Sides, (value, side) => (value.Real, side)))
            {
                var start = Beside(saddle, eigenvalue, side, field, window);
                var trial = Follow(eigenvalue > 0 ? planar.Model : backward, start, null, window, staysNear: true);
                yield return Result(eigenvalue > 0 ? TrajectoryKind.UnstableManifold : TrajectoryKind.StableManifold, trial);
            }
        }
    }

    private static double Kick(AxisRange range) => range.From + KickShare * range.Width;

    /// <summary>Noise never repeats, so it needs a stated time.</summary>
    private double? FullDuration => options.Duration ?? (planar.HasNoise ? model.Schedule.Duration : null);

    /// <summary>A point a little way from a saddle along an eigenvector.</summary>
    private static PlanePoint Beside(PlaneEquilibrium saddle, double eigenvalue, int side, PlaneField field, PlaneWindow window)
    {
        PlanePoint at = new(saddle.X, saddle.Y), origin = default;
        var ((a, b), (c, d)) = (field.Gradient(0, at, window), field.Gradient(1, at, window));
        var direction = Math.Abs(eigenvalue - a) > Math.Abs(eigenvalue - d)
            ? new PlanePoint(b, eigenvalue - a)
            : new(eigenvalue - d, c);
        double step = side * OffSaddle / window.Distance(direction, origin);
        return new(at.X + step * direction.X, at.Y + step * direction.Y);
    }

    private TrajectoryTrial Follow(
        Model system, PlanePoint start, double? duration, PlaneWindow? window = null, bool staysNear = false)
    {
        var names = planar.Model.StateNames;
        if (!engines.TryGetValue(system, out var judged))
        {
            var compiling = new EngineOptions
            {
                Solver = options.Solver.Over(system.Solver).Over(new() { StepLimit = duration is null ? 1_000_000 : null }),
                DefaultTolerance = Tolerances.SingleRun,
                Probes = [.. names.SelectMany(name => Enumerable.Repeat(Expr.Symbol(name), 2))],
            };
            engines[system] = judged = new(system, compiling, names.Select(Expr.Symbol));
        }
        var trial = new TrajectoryTrial(judged, system.FindState(names[0]), system.FindState(names[1]), start)
        {
            Duration = duration,
            Window = window,
            StaysNear = staysNear,
        };
        Ensemble.RunOne(judged.Engine, trial, cancellation);
        return trial;
    }

    private PlaneTrajectory Result(TrajectoryKind kind, TrajectoryTrial trial)
    {
        if (kind is TrajectoryKind.Planar or TrajectoryKind.FullModel)
        {
            string subject = kind == TrajectoryKind.Planar ? "A trajectory" : "The whole model's trajectory";
            if (!trial.Outcome!.Succeeded) notes.Add($"{subject} ends early. {trial.Outcome.Message}");
            var (time, points) = (trial.Outcome.Time, trial.Path.Count);
            if (trial.IsCutShort) notes.Add($"{subject} is drawn only up to t = {time:G4}, by when it has {points:N0} points.");
        }
        double direction = kind == TrajectoryKind.StableManifold ? -1 : 1;
        return new(kind, [.. trial.Path.Select(step => direction * step.Time)], [.. trial.Path.Select(step => step.Point)]);
    }
}
