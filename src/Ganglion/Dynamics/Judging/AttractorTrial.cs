using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>Follows a trajectory from a state to its attractor, and once round that if it is a cycle.</summary>
/// <param name="model">Run the trial on its engine.</param>
/// <param name="parameters">The values of the engine's varied parameters.</param>
/// <param name="start">The first state.</param>
/// <param name="options">The evidence and the work.</param>
internal sealed class AttractorTrial(JudgedModel model, double[] parameters, double[] start, JudgeOptions options)
    : JudgedTrial(model)
{
    private Trajectory? trajectory;

    public override double[] Parameters => parameters;

    public double StartTime { get; init; }

    /// <summary>Null if the solver failed.</summary>
    public AttractorVerdict? Verdict { get; private set; }

    public SimulatedCycle? Cycle { get; private set; }

    public Outcome Outcome { get; private set; } = null!;

    /// <summary>What each state did from the start; empty if the solver failed at once.</summary>
    public Motion[] Whole => trajectory?.Whole ?? [];

    /// <summary>What each state did in the later half of the run.</summary>
    public Motion[] Late { get; private set; } = [];

    /// <summary>The largest size that each state reached.</summary>
    public double[] Sizes => trajectory?.Whole is [_, ..] whole
        ? Array.ConvertAll(whole, motion => motion.Magnitude)
        : Array.ConvertAll(start, Math.Abs);

    public override void Start(Lane lane)
    {
        (lane.State, lane.Time) = (start, StartTime);
        Begin(lane, options);
    }

    public override void Ended(Outcome outcome) => Outcome = outcome;

    protected override async Procedure<bool> Follow(Lane lane, Judge judge)
    {
        trajectory = judge.Trajectory;
        Verdict = await judge.Decide();
        Late = trajectory.Between(0.5).Motions;
        if (Verdict.Period is not { } period) return false;
        long steps = lane.Steps;
        var motions = await trajectory.AdvanceExactly(period);
        double[] centre = Array.ConvertAll(motions, motion => (motion.Min + motion.Max) / 2);
        Cycle = new SimulatedCycle(parameters, lane.State, period, lane.Steps - steps, centre);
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
