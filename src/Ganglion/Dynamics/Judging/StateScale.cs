using Ganglion.Solvers;
using Ganglion.Statistics;

namespace Ganglion.Dynamics;

/// <summary>
/// The size against which a change in each of a part's states is measured, so that no verdict depends on units.
/// </summary>
internal sealed class StateScale
{
    /// <summary>A state that hardly moves counts by this share of the largest that it has been.</summary>
    private const double PeakShare = 0.1;

    /// <summary>A swing must be this many times the solver's error to be told from it.</summary>
    private const double AboveError = 100;

    /// <summary>A state that has covered its range up and half way down again has begun to oscillate.</summary>
    private const double FewestSwings = 0.75;

    private readonly Subsystem part;
    private readonly double[] periods;
    private readonly bool[] isHeld, isPositive;

    /// <param name="trajectory">The trajectory.</param>
    /// <param name="part">The states.</param>
    /// <param name="stretch">What they have lately done.</param>
    /// <param name="followsSwings">Whether sizes shrink with an oscillation, so that a dying one never seems to repeat.</param>
    public StateScale(Trajectory trajectory, Subsystem part, Stretch stretch, bool followsSwings)
    {
        int count = part.Members.Length;
        (this.part, Stretch, periods, isHeld) = (part, stretch, new double[count], new bool[count]);
        (Motions, Sizes, Swings, Activities) = (new Motion[count], new double[count], new double[count], new double[count]);
        isPositive = new bool[count];
        for (int i = 0; i < count; i++)
        {
            var motion = Motions[i] = stretch.Motions[part.Members[i]];
            periods[i] = trajectory.Engine.System.AnglePeriods[part.Members[i]];
            Sizes[i] = double.IsFinite(periods[i]) ? periods[i] : trajectory.Whole[part.Members[i]].Magnitude;
            if (!(Sizes[i] > 0)) Sizes[i] = Tolerances.SmallestSize;
            Swings[i] = Rotates(i) ? motion.Swing / periods[i] : motion.Travel / (2 * motion.Swing);
            double error = trajectory.Tolerance * Math.Min(periods[i], Math.Max(motion.Magnitude, Tolerances.SmallestSize));
            bool oscillates = !part.IsClock[i] && Swings[i] >= FewestSwings && motion.Swing > AboveError * error;
            Activities[i] = oscillates ? Math.Min(1, motion.Swing / Sizes[i]) : 0;
            isPositive[i] = trajectory.Whole[part.Members[i]].Min >= -trajectory.Tolerance * Sizes[i];
            isHeld[i] = part.IsClock[i] || (part.IsStepped[i] && double.IsInteger(motion.Last));
        }

        double activity = Dense.LargestSize(Activities);
        for (int i = 0; i < count; i++)
        {
            // A large offset must not hide a drift, so a state that keeps to one side counts by how far it has come.
            var whole = trajectory.Whole[part.Members[i]];
            double floor = PeakShare * Sizes[i] * (followsSwings && Activities[i] > 0 ? activity : 1);
            if (followsSwings && whole.Magnitude > Tolerances.SmallestSize && double.IsInfinity(periods[i]))
            {
                floor = Math.Min(floor, Math.Max(whole.Swing, AboveError * AboveError * trajectory.Tolerance * whole.Magnitude));
            }
            Sizes[i] = Math.Min(periods[i], Motions[i].Swing + floor);
        }
    }

    public Stretch Stretch { get; }

    public Motion[] Motions { get; }

    public double[] Sizes { get; }

    /// <summary>How often each state has gone round, or up and down.</summary>
    public double[] Swings { get; }

    /// <summary>Each state's swing as a share of the largest that it has been; zero if it does not oscillate.</summary>
    public double[] Activities { get; }

    public int Count => Sizes.Length;

    /// <summary>The numbers in a return: the states, and then the samples of their past.</summary>
    public int Length => Count + part.Pasts.Length;

    public int StateAt(int place) => place < Count ? place : part.Pasts[place - Count].Member;

    public double PeriodOf(int state) => periods[state];

    /// <summary>Whether an angle goes on past a whole turn, which one that an event takes back never does.</summary>
    public bool Rotates(int state) => Motions[state].Swing > 1.25 * periods[state];

    /// <summary>Whether a state can be pushed. A flag or a clock cannot.</summary>
    public bool IsFree(int state) => !isHeld[state];

    /// <summary>Whether some state that moves has yet to go up and down twice, or its range has lately shifted.</summary>
    public bool Drifts(Trajectory trajectory)
    {
        var (earlier, later) = (trajectory.Between(0.5, 0.75), trajectory.Between(0.75));
        const double Plain = 0.02; // Of a state's size: more than the ends of a steady rhythm's range differ by.
        return Enumerable.Range(0, Count).Any(i =>
        {
            var (before, after) = (earlier.Motions[part.Members[i]], later.Motions[part.Members[i]]);
            double low = (after.Min - before.Min) / Sizes[i], high = (after.Max - before.Max) / Sizes[i];
            bool isSlow = Swings[i] < 2 && Motions[i].Swing > Plain * trajectory.Whole[part.Members[i]].Magnitude;
            return IsFree(i) && !Rotates(i) && (isSlow || Math.Min(low, high) > Plain || Math.Max(low, high) < -Plain);
        });
    }

    public double Difference(double[] a, double[] b, int place)
    {
        int state = StateAt(place);
        if (part.IsClock[state]) return 0;
        double difference = a[place] - b[place];
        return (double.IsFinite(periods[state]) ? Math.IEEERemainder(difference, periods[state]) : difference) / Sizes[state];
    }

    public double[] Difference(double[] a, double[] b)
    {
        var difference = new double[Count];
        for (int i = 0; i < Count; i++) difference[i] = Difference(a, b, i);
        return difference;
    }

    /// <summary>The largest difference, or any that is past a limit.</summary>
    public double Distance(double[] a, double[] b, double limit = double.PositiveInfinity)
    {
        double largest = 0;
        for (int i = 0; i < Length && largest <= limit; i++) largest = Math.Max(largest, Math.Abs(Difference(a, b, i)));
        return largest;
    }

    public double[] Moved(double[] state, double factor, double[] direction)
    {
        double[] moved = [.. state];
        for (int i = 0; i < Count; i++) moved[i] += isHeld[i] ? 0 : factor * direction[i] * Sizes[i];
        return moved;
    }

    /// <summary>The same, but a state that has never been negative stays so, since the model may mean nothing there.</summary>
    public double[] Pushed(double[] state, double factor, double[] direction)
    {
        double[] moved = Moved(state, factor, direction);
        for (int i = 0; i < Count; i++)
        {
            moved[i] = isPositive[i] && double.IsInfinity(periods[i]) ? Math.Abs(moved[i]) : moved[i];
        }
        return moved;
    }

    /// <summary>
    /// A seeded direction with a fair share of every free state, and no two alike, so that it breaks any symmetry.
    /// </summary>
    public double[] RandomDirection(int seed)
    {
        var (random, direction) = (new RandomStream(seed), new double[Count]);
        for (int i = 0; i < Count; i++) direction[i] = isHeld[i] ? 0 : random.Uniform(0.3, 1) * (2 * random.Index(2) - 1);
        return direction;
    }

    /// <summary>
    /// Whether a state has stopped changing from one cycle to the next, given its values at three evenly spaced returns. Small
    /// steps prove nothing: they must shrink so that their whole sum is small, or be nothing beside its motion between returns.
    /// </summary>
    public bool HasArrived(int place, double[] first, double[] middle, double[] last, double precision)
    {
        const double Rounding = 1e-14, NegligibleDrift = 1e-3, LongestStep = 10;
        int state = StateAt(place);
        double earlier = Math.Abs(Difference(middle, first, place)), later = Math.Abs(Difference(last, middle, place));
        double negligible = Math.Max(Rounding * Math.Abs(last[state]), NegligibleDrift * Motions[state].Travel) / Sizes[state];
        return later <= Math.Min(precision, negligible)
            || (later <= LongestStep * precision && later * later < precision * (earlier - later));
    }
}
