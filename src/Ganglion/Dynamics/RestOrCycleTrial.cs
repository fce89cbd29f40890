using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>
/// Follows a trajectory until it rests or its whole state repeats. No time scale is known, so it watches windows that double
/// in length, each with a Poincaré section through the middle of the last.
/// </summary>
/// <param name="parameters">The values of the engine's varied parameters.</param>
/// <param name="start">The first state.</param>
/// <param name="firstWindow">A time that is short for the model.</param>
internal sealed class RestOrCycleTrial(double[] parameters, double[] start, double firstWindow) : Trial
{
    private const int MostWindows = 60;

    // A trajectory that starts near a slow repeller looks still at first.
    private const int WindowsBeforeRest = 12;
    private const double Still = 1e-5;

    private readonly List<(double Time, long Steps, double[] State)> returns = [];
    private double[] swings = new double[start.Length], centre = [];
    private int windows, section;

    public long MostSteps { get; init; } = 20_000;

    /// <summary>How nearly the state must repeat, as a share of each state's swing.</summary>
    public double Closeness { get; init; } = 1e-4;

    public override double[] Parameters => parameters;

    /// <summary>The largest size that each state reached.</summary>
    public double[] Sizes { get; } = Array.ConvertAll(start, Math.Abs);

    /// <summary>The last state.</summary>
    public double[] State { get; private set; } = [.. start];

    public SimulatedCycle? Cycle { get; private set; }

    public bool Rests { get; private set; }

    /// <summary>Why the trajectory could not be computed, if so.</summary>
    public string? Failure { get; private set; }

    /// <summary>An engine that these trials can run on. Its probes are the states and then any others.</summary>
    public static Engine EngineFor(
        Model model, IReadOnlyList<string> varied, double tolerance, params Expr[] others) => new(model, new()
        {
            Solver = new SolverSettings { Tolerance = tolerance, StepLimit = 5_000_000 },
            Varied = varied,
            Probes = [.. model.StateNames.Select(Expr.Symbol), .. others],
        });

    /// <summary>The fastest time scale at a scaled state, or a guess where there is none.</summary>
    public static double ShortTime(VectorField field, double[] point)
    {
        double fastest = field.Eigenvalues(point).Max(value => value.Magnitude);
        return fastest is > 1e-9 and < 1e12 ? 1 / fastest : 0.01;
    }

    public override void Start(Lane lane) => (lane.State, lane.Time, lane.StopAt) = (start, 0, firstWindow);

    public override void Crossed(Lane lane, int probe, double time, bool rising)
    {
        returns.Add((time, lane.Steps, lane.State));
        if (lane.Steps > MostSteps) lane.StopAt = time;
    }

    public override void Reached(Lane lane)
    {
        var ranges = Enumerable.Range(0, start.Length).Select(lane.Range).ToArray();
        swings = Array.ConvertAll(ranges, range => range.Max - range.Min);
        centre = Array.ConvertAll(ranges, range => (range.Min + range.Max) / 2);
        for (int i = 0; i < Sizes.Length; i++) Sizes[i] = Math.Max(Sizes[i], Math.Max(-ranges[i].Min, ranges[i].Max));
        double[] motion = [.. swings.Select((swing, i) => swing / (Sizes[i] + 1e-12))];
        bool isStill = motion.Max() < Still;
        Rests = isStill && windows >= WindowsBeforeRest;
        if (Rests || (!isStill && Repeats()) || ++windows == MostWindows || lane.Steps > MostSteps) return;

        lane.Watch(section, 0, Direction.None);
        section = Array.FindIndex(motion, share => share >= motion.Max() / 10);
        lane.Watch(section, centre[section], Direction.Rising);
        lane.ResetRanges();
        returns.Clear();
        lane.StopAt = 2 * lane.Time;
    }

    public override void Ended(Outcome outcome)
    {
        State = outcome.State;
        if (outcome.Status == OutcomeStatus.Failed) Failure = outcome.Message;
    }

    /// <summary>Looks for the fewest returns after which the state has repeated, twice running.</summary>
    private bool Repeats()
    {
        for (int count = 1, last = returns.Count - 1; 2 * count <= last; count++)
        {
            if (!AreClose(last, last - count, Closeness) || !AreClose(last - count, last - 2 * count, 10 * Closeness)) continue;

            // An orbit that is approached from alternate sides repeats sooner after two turns than after one.
            if (count % 2 == 0 && AreClose(last, last - count / 2, 30 * Closeness)) count /= 2;
            var (from, to) = (returns[last - count], returns[last]);
            Cycle = new SimulatedCycle(parameters, to.State, to.Time - from.Time, to.Steps - from.Steps, centre);
            return true;
        }
        return false;
    }

    private bool AreClose(int a, int b, double closeness)
    {
        for (int i = 0; i < swings.Length; i++)
        {
            if (Math.Abs(returns[a].State[i] - returns[b].State[i]) > closeness * (swings[i] + 1e-2 * Sizes[i] + 1e-9))
            {
                return false;
            }
        }
        return true;
    }
}

/// <summary>A cycle that a trajectory has settled on, in the model's units.</summary>
/// <param name="Parameters">The values of the engine's varied parameters.</param>
/// <param name="State">One point of it.</param>
/// <param name="Period">The time until that point recurs.</param>
/// <param name="Steps">The solver's steps in one period, a measure of its detail.</param>
/// <param name="Centre">The middle of each state's range.</param>
internal sealed record SimulatedCycle(double[] Parameters, double[] State, double Period, long Steps, double[] Centre);
