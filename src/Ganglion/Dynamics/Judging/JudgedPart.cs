using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>One independent part under judgement: its section, and what the tests have done to it and found so far.</summary>
internal sealed class JudgedPart(Trajectory trajectory, Subsystem states, TimeInput input, double precision)
{
    /// <summary>Pushes, in sizes of the states: one that tests a solution, and one that leaves an unstable one quickly.</summary>
    public const double TestPush = 1e-3, LeavingPush = 1e-2;

    /// <summary>A push has died away once so little of it is left.</summary>
    public const double DiedAway = 0.03;

    /// <summary>The solver's error can keep a state this many tolerances from where it should be.</summary>
    private const double JitterInTolerances = 30;

    private const int MostPushes = 8;
    private const double Escalation = 30;

    private bool[]? wasZero;

    public Trajectory Trajectory => trajectory;

    public Lane Lane => trajectory.Lane;

    public Subsystem States => states;

    public TimeInput Input => input;

    public Section Section { get; } = trajectory.AddSection(states);

    public bool IsMap => trajectory.Engine.Method == SolverMethod.Discrete;

    public bool IsStrobed => IsMap || input.Periods.Length > 0;

    public double Precision => Math.Max(precision, trajectory.Tolerance);

    public double Jitter => JitterInTolerances * trajectory.Tolerance;

    /// <summary>States nearer than this count as the same.</summary>
    public double Closeness => Math.Max(Precision, Jitter);

    public int Pushes { get; set; }

    public bool MayBePushed => Pushes < MostPushes;

    /// <summary>When it was last pushed, from where, how far, and the version of the section then; negative at rest.</summary>
    public (double Time, double[] State, double Size, int Section)? LastPush { get; set; }

    /// <summary>A sentence on the unstable solution that it was pushed off.</summary>
    public string? Departure { get; set; }

    /// <summary>Whether it sat on that solution, and was not merely passing by.</summary>
    public bool HasSat { get; set; }

    /// <summary>What a test has found to stand in the way of a verdict.</summary>
    public AttractorVerdict? Doubt { get; set; }

    public bool IsStill(Stretch stretch)
    {
        double share = Closeness;
        for (int i = 0; i < states.Members.Length; i++)
        {
            int state = states.Members[i];
            double size = Math.Min(trajectory.Engine.System.AnglePeriods[state], trajectory.Whole[state].Magnitude);
            if (!(stretch.Motions[state].Swing <= share * size)) return false;
        }

        return true;
    }

    /// <summary>Puts the trajectory where it would be now, had it passed through another state at its last return.</summary>
    public async Procedure<bool> MoveTo(Return point)
    {
        const int MostSteps = 100_000_000;
        bool arrived = await trajectory.Experiment(Section, point, new(Lane.Time, MostSteps, Lane.Strictness)) is not null;
        double[] state = Section.Here(Lane).State;
        await trajectory.Return();
        if (arrived) trajectory.Place(states, state);
        Section.Forget(Lane);
        return arrived;
    }

    public bool Push(StateScale sizes, double size, double[] direction, double[] from)
    {
        if (!MayBePushed) return false;
        double[] pushed = sizes.Pushed(Section.Here(Lane).State, size, direction);

        // A state that has always been zero has no size, and a push within the solver's error would be lost. So each is larger.
        double least = Math.Min(size, Tolerances.SmallestSize * Math.Pow(Escalation, Pushes));
        wasZero ??= Array.ConvertAll(states.Members, state => trajectory.Whole[state].Magnitude == 0);
        for (int i = 0; i < wasZero.Length; i++)
        {
            if (wasZero[i] && direction[i] != 0 && Math.Abs(pushed[i]) < least) pushed[i] = least * Math.Abs(direction[i]);
        }
        trajectory.Place(states, pushed);
        Section.Forget(Lane);
        (LastPush, Doubt) = ((Lane.Time, from, size, Section.Version), null);
        Pushes++;
        return true;
    }
}
