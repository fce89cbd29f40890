using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>A part's state as it passes its section, and the steps taken by then.</summary>
internal sealed record Return(double Time, double[] State, long Steps = 0);

/// <summary>A Poincaré section: a level of one state, each turn of an angle, or a stroboscope. It keeps the returns.</summary>
internal sealed class Section(int probe, Subsystem part)
{
    private const int Time = -1, None = -2;

    /// <summary>Not the middle of the range, where a symmetric model has its switches and its equilibrium.</summary>
    private const double Height = 0.56;

    /// <summary>
    /// A level stays while it is this far inside the range, and its state swings at most so much oftener than another.
    /// </summary>
    private const double Margin = 0.15, MostExcess = 1.6;

    /// <summary>A state whose activity is below this share of the greatest may be a dying ripple.</summary>
    private const double Faint = 1e-3;

    private const int MostNumbersKept = 2_000_000, FewestKept = 512;

    private double level, stride;
    private bool rises = true, hasFlipped;

    public Subsystem Part => part;

    /// <summary>The place of its state in the part; negative for the time, or while there is none.</summary>
    public int State { get; private set; } = None;

    public List<Return> Returns { get; private set; } = [];

    /// <summary>The returns so far, to this section and to earlier ones.</summary>
    public long Count { get; private set; }

    /// <summary>Changes whenever the section does.</summary>
    public int Version { get; private set; }

    /// <summary>Returns at even intervals of time. A new interval keeps the old returns.</summary>
    public void Strobe(Lane lane, double origin, double interval)
    {
        (State, level, stride) = (Time, origin, interval);
        Aim(lane);
    }

    /// <summary>
    /// Lays it across the state that swings least often, which for a burster is the slow one, unless it still suits.
    /// </summary>
    public void Adapt(Lane lane, StateScale scale)
    {
        double faint = Faint * Dense.LargestSize(scale.Activities);
        int best = None;
        for (int i = 0; i < scale.Count; i++)
        {
            if (scale.Activities[i] > faint && (best == None || scale.Swings[i] + 0.5 < scale.Swings[best])) best = i;
        }

        if (best == None || Suits()) return;
        var motion = scale.Motions[best];
        (State, level) = (best, motion.Min + Height * motion.Swing);
        stride = scale.Rotates(best) ? scale.PeriodOf(best) : 0;
        (rises, hasFlipped) = (stride == 0 || motion.Last > level, false);
        Version++;
        Forget(lane);

        bool Suits()
        {
            if (State < 0 || !(scale.Activities[State] > faint) || scale.Rotates(State) != (stride > 0)) return false;
            double height = (level - scale.Motions[State].Min) / scale.Motions[State].Swing;
            return (stride > 0 || height is > Margin and < 1 - Margin)
                && scale.Swings[State] <= MostExcess * scale.Swings[best] + 1;
        }
    }

    /// <summary>Drops the returns, as when the state has been moved.</summary>
    public void Forget(Lane lane)
    {
        Returns = [];
        Aim(lane);
    }

    public void Lift(Lane lane)
    {
        State = None;
        Forget(lane);
    }

    /// <summary>Watches for the next return.</summary>
    public void Aim(Lane lane)
    {
        const double Rounding = 1e-9;
        lane.ChooseSection(probe, State < 0 ? Time : part.Members[State]);
        double step = rises ? stride : -stride, next = State == None ? double.PositiveInfinity : level;
        if (stride > 0) next += step * (Math.Floor((lane.Probe(probe) - level) / step + Rounding) + 1);
        lane.Watch(probe, next, rises ? Direction.Rising : Direction.Falling);
    }

    public void Crossed(Lane lane)
    {
        // Other states may jump at the same instant, in an order that the least push changes, so a smooth passage is better.
        if (lane.IsAtJump && stride == 0 && !hasFlipped)
        {
            (rises, hasFlipped) = (false, true);
            Version++;
            Forget(lane);
            return;
        }

        Count++;
        if (Returns.Count >= Math.Max(FewestKept, MostNumbersKept / (part.Members.Length + 8)))
        {
            Returns.RemoveRange(0, Returns.Count / 4);
        }
        Returns.Add(Take(lane));
    }

    /// <summary>The return at this instant.</summary>
    public Return Take(Lane lane)
    {
        if (stride > 0) Aim(lane);
        return Here(lane);
    }

    public Return Here(Lane lane)
    {
        var (count, pasts) = (part.Members.Length, part.Pasts);
        var state = new double[count + pasts.Length];
        for (int i = 0; i < count; i++) state[i] = lane[part.Members[i]];
        for (int i = 0; i < pasts.Length; i++) state[count + i] = lane.Past(pasts[i].Delay, pasts[i].Share);
        return new Return(lane.Time, state, lane.Steps);
    }

    public List<Return> Since(double time) => Returns[(Returns.FindLastIndex(each => each.Time < time) + 1)..];
}
