using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>Prepares events for XPPAUT, whose assignments follow one another.</summary>
internal static class OdeEvents
{
    /// <summary>
    /// Orders each event's resets so that a state is read before it is set. Where resets read each other in a ring, an
    /// extra state keeps the old value.
    /// </summary>
    public static Model InSequence(Model model)
    {
        var keepers = new List<State>();
        ImmutableArray<ResetEvent> events =
            [.. model.Events.Select(e => e with { Resets = [.. Ordered([.. e.Resets], keepers)] })];
        return model with { Events = events, States = [.. model.States, .. keepers.DistinctBy(state => state.Name)] };
    }

    /// <summary>XPPAUT's signs for an event; one in both directions takes two flags.</summary>
    public static IEnumerable<int> Signs(ResetEvent e)
    {
        if (e.FiresAtStart) yield return 0;
        if (e.Direction.HasFlag(Direction.Rising)) yield return 1;
        if (e.Direction.HasFlag(Direction.Falling)) yield return -1;
    }

    private static IEnumerable<Assignment> Ordered(List<Assignment> waiting, List<State> keepers)
    {
        while (waiting.Count > 0)
        {
            var readByOthers = waiting.SelectMany(reset => Graph.Symbols(reset.Value).Where(name => name != reset.Name))
                .ToHashSet();
            var free = waiting.FindAll(reset => !readByOthers.Contains(reset.Name));
            foreach (var reset in free) yield return reset;
            waiting.RemoveAll(free.Contains);
            if (free.Count > 0) continue;

            string state = waiting[0].Name;
            var old = Expr.Symbol(state + "(old)");
            keepers.Add(new State(old.Name, Expr.Zero, Expr.Zero) { Hidden = true });
            yield return new Assignment(old.Name, Expr.Symbol(state));
            var useOld = Graph.Substitution(name => name == state ? old : null);
            waiting = waiting.ConvertAll(reset => reset with { Value = useOld(reset.Value) });
        }
    }
}
