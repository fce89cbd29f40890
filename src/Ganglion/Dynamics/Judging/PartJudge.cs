using Ganglion.Expressions;
using Ganglion.Numerics;
using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>Decides where one independent part ends: it tries rest, then a cycle, then motion that never repeats.</summary>
internal sealed class PartJudge(JudgedPart part, JudgeOptions options)
{
    /// <summary>The delays that must pass before a state that stands still has felt its own past.</summary>
    private const int FewestLags = 8;

    /// <summary>The samples of a noisy part, over the time that has passed.</summary>
    private const int NoisySamples = 128;

    private readonly RestJudge rest = new(part);
    private readonly CycleJudge cycle = new(part, options);
    private readonly WanderingTest wandering = new(part.Trajectory, part.Section, part.Precision);
    private StateScale? scale;

    public AttractorVerdict? Verdict { get; private set; }

    public long Returns => part.States.HasNoise ? 0 : part.Section.Count;

    /// <summary>Takes in the latest segment, and moves the section if it no longer suits.</summary>
    public void Observe()
    {
        bool isFirst = scale is null;
        bool followsSwings = !part.IsStrobed && !part.States.HasNoise;
        scale = new StateScale(part.Trajectory, part.States, part.Trajectory.Between(0.5), followsSwings);
        double step = part.Trajectory.Engine.Settings.Step ?? 0, origin = part.Trajectory.Engine.Model.Schedule.Start;
        if (part.States.HasNoise)
        {
            part.Section.Strobe(part.Lane, part.Lane.Time, Math.Max(step, part.Trajectory.Elapsed / NoisySamples));
        }
        else if (!part.IsStrobed) part.Section.Adapt(part.Lane, scale);
        else if (isFirst) part.Section.Strobe(part.Lane, origin, StrobeInterval(step));
    }

    /// <summary>Looks for a verdict.</summary>
    /// <param name="mayMove">Whether the trajectory may be pushed, or moved to where it is bound.</param>
    /// <param name="mayExperiment">Whether other trajectories may be run to test it.</param>
    public async Procedure<bool> Examine(bool mayMove, bool mayExperiment)
    {
        if (scale is null || (part.States.HasDelays && part.Trajectory.Elapsed < FewestLags * part.Lane.LongestLag)) return false;
        int before = part.Pushes;
        var found = part.States.HasNoise || part.IsStrobed ? null : rest.Examine(mayMove, mayMove && mayExperiment);

        // What is left of the solver's error beside an equilibrium can cross a section too.
        bool moves = part.IsStrobed || part.States.HasNoise || Dense.LargestSize(scale.Activities) > 0;
        bool mayRepeat = moves && !part.States.HasNoise && (part.Input.Period is not null || part.Input.Periods.Length == 0);
        if (found is null && part.Pushes == before && mayRepeat) found = await cycle.Examine(scale, mayMove, mayExperiment);
        if (found is null && part.Pushes == before && moves)
        {
            found = await wandering.Examine(scale, mayMove && (mayExperiment || part.States.HasNoise));
        }
        if (found is null) return false;

        if (found.Kind != AttractorKind.Rest && Underflowing(scale) is { } lost)
        {
            found = AttractorVerdict.Undecided(
                $"{part.States.Names[lost]} comes back from below the solver's tolerance, as on a heteroclinic cycle.");
        }

        // Chaos passes unstable cycles all the time, and leaves them by itself.
        if (found.Kind == AttractorKind.Chaotic && !part.HasSat) part.Departure = null;
        Verdict = part.Input.KeepsChanging
            ? Doubt()
            : found with { Departure = part.Departure, Since = Math.Min(found.Since, part.Lane.Time) };
        part.Section.Lift(part.Lane);
        return true;
    }

    /// <summary>Why there is no verdict.</summary>
    public AttractorVerdict Doubt()
    {
        if (part.Input.KeepsChanging)
        {
            return AttractorVerdict.Undecided("An input keeps changing with the time, and does not repeat.");
        }
        if (part.Input.Start > part.Lane.Time)
        {
            return AttractorVerdict.Undecided($"An input is still to change, until t = {part.Input.Start:G4}.");
        }
        var verdict = part.Doubt ?? AttractorVerdict.Undecided(
            wandering.IsSteady ? "It does not repeat, and it was not shown whether a small push grows."
            : Mover() is { } state ? $"{part.States.Names[state]} is still changing."
            : "Too few cycles have passed to compare.");
        double[] pushed = verdict.IsUnstable
            ? scale!.Pushed(part.Section.Here(part.Lane).State, JudgedPart.LeavingPush, scale.RandomDirection(0))
            : [];
        return verdict with { Departure = part.Departure, Escape = [.. part.States.Members.Zip(pushed)] };
    }

    public bool IsDrifting() => scale is not null && scale.Drifts(part.Trajectory);

    /// <summary>Whether two states are equal, or one stands still, as on a rhythm that only symmetry keeps.</summary>
    public bool IsSymmetric(Motion[] motions)
    {
        const double Alike = 1e-9, Fallen = 1e-6;
        var (members, whole) = (part.States.Members, part.Trajectory.Whole);
        var values = new List<(double Size, int Group)>(members.Length);
        foreach (var (state, group) in members.Zip(part.States.InputGroups))
        {
            // Gates that have shut or opened fully are equal for no deeper reason.
            double value = Math.Abs(motions[state].Last);
            if (whole[state].Magnitude == 0) return true;
            if (value > Fallen * whole[state].Magnitude && Math.Abs(value - 1) > Fallen) values.Add((value, group));
        }
        values.Sort();
        return values.Zip(values.Skip(1)).Any(pair =>
            pair.First.Group != pair.Second.Group && pair.Second.Size - pair.First.Size <= Alike * pair.Second.Size);
    }

    /// <summary>Why two stretches show that it has not settled, if they do.</summary>
    public string? Drift(Motion[] earlier, Motion[] later)
    {
        // In shares of a state's size. The ends of a steady range differ a little, as the steps fall; a steady state does not.
        const double Shifted = 0.01, OneWay = 1.01;
        if (part.Input.KeepsChanging || part.Input.Start > part.Lane.Time) return Doubt().Evidence;
        for (int i = 0; i < part.States.Members.Length && !part.States.HasNoise; i++)
        {
            int state = part.States.Members[i];
            var (before, after, whole) = (earlier[state], later[state], part.Trajectory.Whole[state]);
            if (part.States.IsClock[i] || after.Swing > part.Trajectory.Engine.System.AnglePeriods[state]) continue;
            double low = after.Min - before.Min, high = after.Max - before.Max;
            double noise = part.Jitter * whole.Magnitude, least = noise + Shifted * after.Swing + part.Precision * whole.Swing;
            bool creeps = after.Travel < OneWay * after.Swing && after.Swing > noise + part.Precision * whole.Swing;
            if (creeps || Math.Min(low, high) > least || Math.Max(low, high) < -least)
            {
                return $"{part.States.Names[i]} is still changing.";
            }
        }
        return null;
    }

    /// <summary>A state whose return from almost zero is timed by the solver's error, and not by the equations.</summary>
    private int? Underflowing(StateScale sizes)
    {
        double smallest = part.Trajectory.Tolerance * Tolerances.SmallestSize;
        return Enumerable.Range(0, sizes.Count).Cast<int?>().FirstOrDefault(i =>
            part.States.IsTrapped[i!.Value] && sizes.Activities[i.Value] > 0 && Math.Abs(sizes.Motions[i.Value].Min) < smallest);
    }

    private double StrobeInterval(double step) =>
        part.IsMap ? Periodicity.Common([step, .. part.Input.Periods]) ?? step : part.Input.Period ?? part.Input.Periods.Max();

    private int? Mover()
    {
        if (scale is null || scale.Count == 0) return null;
        var returns = part.Section.Returns;
        if (!part.States.HasNoise && Recurrence.Find(returns, scale, part.Precision) is { } near)
        {
            return Recurrence.Changing(returns, near.Returns, scale, part.Precision);
        }

        // A state that has not come back is the likeliest cause.
        var drifting = Enumerable.Range(0, scale.Count)
            .Where(i => !part.States.IsClock[i] && scale.Activities[i] == 0 && scale.Motions[i].Swing > 0);
        return wandering.Trending
            ?? drifting.Select(i => (int?)i).MaxBy(i => scale.Motions[i!.Value].Swing / scale.Sizes[i.Value]);
    }
}
