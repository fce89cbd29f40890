namespace Ganglion.Dynamics;

/// <summary>What the returns to a section show with no experiment.</summary>
internal static class Recurrence
{
    /// <summary>Returns that are further apart than this, in sizes of the states, are not worth a closer look.</summary>
    public const double Near = 0.02;

    /// <summary>After how many returns the state comes nearest to repeating, and how near; null if it never comes near.</summary>
    public static (int Returns, double Miss)? Find(List<Return> returns, StateScale scale, double noise)
    {
        // A pattern that is far better than a shorter one is a pattern of its own, as after a period doubling.
        const double FarBetter = 3, EarlierSlack = 5;
        int last = returns.Count - 1;
        (int Returns, double Miss)? best = null;
        for (int count = 1; 2 * count <= last && !(best?.Miss <= noise); count++)
        {
            double limit = best?.Miss / FarBetter
                ?? Near, miss = scale.Distance(returns[last].State, returns[last - count].State, limit);
            if (miss < limit && RepeatsThroughout(count) && (best is null || StaysBetter(count, best.Value.Returns)))
            {
                best = (count, miss);
            }
        }
        return best;

        // The solver's error scatters the returns, so one of them may be far better by chance.
        bool StaysBetter(int count, int shorter) => Enumerable.Range(last - 2, 2).All(i =>
            FarBetter * scale.Distance(returns[i].State, returns[i - count].State)
                < scale.Distance(returns[i].State, returns[i - shorter].State));

        // Among many returns some two are alike by chance, so the whole turn must follow the one before it.
        bool RepeatsThroughout(int count) => Enumerable.Range(last - count, count)
            .All(i => scale.Distance(returns[i].State, returns[i - count].State) < EarlierSlack * Near);
    }

    /// <summary>The first state that has not stopped changing over the later cycles, if there is one.</summary>
    public static int? Changing(List<Return> returns, int count, StateScale scale, double precision)
    {
        int last = returns.Count - 1, stride = count * Math.Max(1, last / (4 * count));
        var (first, middle) = (returns[last - 2 * stride].State, returns[last - stride].State);
        for (int i = 0; i < scale.Length; i++)
        {
            if (!scale.HasArrived(i, first, middle, returns[last].State, precision)) return scale.StateAt(i);
        }

        return null;
    }

    /// <summary>The period of a cycle that may have been run through several times.</summary>
    /// <param name="turn">Its returns, from one to the same again.</param>
    /// <param name="scale">The sizes of the states.</param>
    /// <param name="closeness">Returns nearer than this are the same.</param>
    public static double Period(List<Return> turn, StateScale scale, double closeness)
    {
        int count = turn.Count - 1;
        int fewest = Enumerable.Range(1, count).First(shift => shift == count
            || (count % shift == 0
                && turn.Zip(turn.Skip(shift)).All(two => scale.Distance(two.First.State, two.Second.State) <= closeness)));
        return (turn[^1].Time - turn[0].Time) * fewest / count;
    }

    /// <summary>The time from which every return in step with the last has been close to a state.</summary>
    public static double Since(List<Return> returns, int count, double[] state, StateScale scale, double closeness)
    {
        double since = double.PositiveInfinity;
        for (int i = returns.Count - 1; i >= 0 && scale.Distance(returns[i].State, state) <= closeness; i -= count)
        {
            since = returns[i].Time;
        }
        return since;
    }
}
