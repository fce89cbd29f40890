using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>Decides whether a part that has become still is at a stable equilibrium.</summary>
internal sealed class RestJudge(JudgedPart part)
{
    private double nextRestTest;

    public AttractorVerdict? Examine(bool mayMove, bool mayPush)
    {
        const double Lately = 0.7, Backoff = 2, Reach = 10;
        var lately = part.Trajectory.Between(Lately);
        if (part.Trajectory.Elapsed < nextRestTest || !part.IsStill(lately)) return null;
        var sizes = new StateScale(part.Trajectory, part.States, part.Trajectory.Between(0), followsSwings: false);
        bool hasJacobian = !part.States.HasDelays && part.States.Members.Length <= RestTest.MostStates;
        double reach = Reach * part.Closeness;
        if ((hasJacobian ? RestTest.Find(part.Lane, part.States, sizes, reach) : null) is not { } near)
        {
            nextRestTest = hasJacobian ? Backoff * part.Trajectory.Elapsed : 0;
            return RestByPush(sizes, mayPush);
        }

        // A state that is still on its way may meet something before it arrives, however near that is beside its offset.
        if (part.States.Members.Where((state, i) => IsUnderWay(part.Trajectory.Whole[state], near.State[i])).Any()) return null;
        if (near.Growth > 0)
        {
            string reason = $"It is at an unstable equilibrium, from which a push grows at the rate {near.Growth:G3}.";
            part.Doubt = AttractorVerdict.Undecided(reason) with { IsUnstable = true };

            // One that is only passing by, and so moves measurably, leaves by itself.
            if (!mayMove || near.Distance > part.Jitter) return null;
            if (!part.MayBePushed)
            {
                return AttractorVerdict.Undecided(
                    "However often it is pushed off, it comes back to an unstable equilibrium, as on a "
                    + "heteroclinic cycle.") with
                { IsUnstable = true };
            }
            part.Departure = $"It sat on an unstable equilibrium until t = {part.Lane.Time:G4}, and was pushed off.";
            part.HasSat = true;
            part.Push(sizes, JudgedPart.TestPush, sizes.RandomDirection(part.Pushes), near.State);
            return null;
        }

        if (mayMove) part.Trajectory.Place(part.States, near.State);
        string stability = near.Growth < 0
            ? $"its eigenvalues have real parts of {near.Growth:G3} or less"
            : "no eigenvalue has a positive real part, though one has none, so a push may not die away";
        string found = $"Newton's method finds an equilibrium {near.Distance:G2} of the states' sizes away";
        return new(AttractorKind.Rest, null, $"{found}, and {stability}.")
        {
            Since = part.Lane.Time,
            IsNeutral =
            near.Growth == 0
        };
    }

    private bool IsUnderWay(Motion motion, double end)
    {
        const double Arrived = 0.05; // Of the way that it has come.
        return Math.Abs(end - motion.Last) > Arrived * motion.Swing + part.Jitter * Math.Max(motion.Magnitude, Math.Abs(end));
    }

    /// <summary>
    /// Where there is no Jacobian to ask, every state's motion must have died away, and must do so again after a push.
    /// </summary>
    private AttractorVerdict? RestByPush(StateScale sizes, bool mayPush)
    {
        const double Shrunk = 0.2, Rounding = 1e-14, ToAndFro = 3;
        var (earlier, later) = (part.Trajectory.Between(0.25, 0.5), part.Trajectory.Between(0.5));
        if (part.LastPush?.Time >= earlier.Start || earlier.End > later.Start || !part.IsStill(later)) return null;
        foreach (int state in part.States.Members)
        {
            var (before, after, size) = (earlier.Motions[state], later.Motions[state], part.Trajectory.Whole[state].Magnitude);
            bool isJitter = after.Travel > ToAndFro * after.Swing && after.Swing <= part.Jitter * size;
            bool isChatter = !part.Trajectory.Engine.IsAdaptive && after.Travel > ToAndFro * after.Swing
                && after.Swing <= before.Swing;
            if (!(after.Swing < Shrunk * before.Swing || after.Swing <= Rounding * size || isJitter || isChatter)) return null;
        }

        // A state that has not moved at all may be too slow to have shown it yet.
        double[] here = part.Section.Here(part.Lane).State;
        var whole = part.States.Members.Select(state => part.Trajectory.Whole[state]);
        if (!mayPush && whole.All(motion => motion.Swing <= part.Precision * motion.Magnitude)) return null;
        if (part.LastPush is { Section: < 0 } push && sizes.Distance(here, push.State) < JudgedPart.DiedAway * push.Size)
        {
            return Resting("Every state has come to rest, and came back there after a push.");
        }

        if (!mayPush) return Resting("Every state has come to rest. No push was tried.");
        if (part.Push(sizes, JudgedPart.TestPush, sizes.RandomDirection(part.Pushes), here))
        {
            part.LastPush = part.LastPush!.Value with { Section = -1 };
        }
        return null;

        AttractorVerdict Resting(string evidence) => new(AttractorKind.Rest, null, evidence) { Since = later.Start };
    }
}
