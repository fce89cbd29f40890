using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>
/// Turns <c>global</c> flags, whose assignments follow one another, into events, whose resets are simultaneous.
/// </summary>
internal sealed class XppEvents(Declarations declarations, Lowering lowering)
{
    /// <summary>Flags on one condition fire together and see each other's states, so they become one event.</summary>
    public IEnumerable<ResetEvent> Lower() => declarations.Flags
        .GroupBy(flag => (flag.Sign, flag.Condition.Text.Replace(" ", "").ToUpperInvariant()))
        .Select(flags => Event(flags.First(), flags.SelectMany(flag => flag.Actions)))
        .OfType<ResetEvent>();

    private ResetEvent? Event(GlobalFlag flag, IEnumerable<Formula> actions)
    {
        var condition = lowering.Lower(flag.Condition);
        var states = new Dictionary<Definition, Expr>();
        var resets = new Dictionary<string, Expr>();
        bool stops = false;
        foreach (var (name, formula) in actions)
        {
            var value = lowering.Lower(formula, new Scope { Assigned = states });
            if (declarations.Find(name.Text) is { Kind: Kind.State or Kind.Parameter } target)
            {
                // XPPAUT sets parameters only after it has evaluated every formula.
                if (target.Kind == Kind.State) states[target] = value;
                resets[lowering.Symbols.Of(target).Name] = value;
            }
            else if (name.Is("arret"))
            {
                stops |= lowering.Settle(value, name) > 0;
            }
            else if (!name.Is("out_put") && !name.Is("no_interp"))
            {
                var names = declarations.Of(Kind.State).Concat(declarations.Of(Kind.Parameter)).Select(known => known.Name);
                throw name.Error(
                    $"An event can set a state or a parameter, and '{name}' is neither.{Spelling.Hint(name.Text, names)}");
            }
        }
        if (!CanFire(flag, condition)) return null;
        var direction = flag.Sign switch { 1 => Direction.Rising, -1 => Direction.Falling, _ => Direction.None };
        var gate = flag.Sign == 0 ? Expr.One : Gate(condition);
        var assignments = resets.Select(set => new Assignment(set.Key, Expr.Select(gate, set.Value, Expr.Symbol(set.Key))));
        return new ResetEvent(condition, direction, [.. assignments])
        {
            FiresAtStart = flag.Sign == 0,
            StopsRun = stops,
        };
    }

    /// <summary>
    /// The switches that multiply a condition, as in (v-1)*heav(end-t). When one turns off, the condition jumps to exactly
    /// zero, which XPPAUT does not count as a crossing.
    /// </summary>
    private static Expr Gate(Expr condition)
    {
        var gate = Expr.One;
        for (; condition.Operation == Operation.Multiply; condition = condition[0])
        {
            if (Builtins.IsComparison(condition[1])) gate *= condition[1];
        }
        return Builtins.IsComparison(condition) ? gate * condition : gate;
    }

    private bool CanFire(GlobalFlag flag, Expr condition)
    {
        if (flag.Sign == 0 && condition != Expr.Time)
        {
            lowering.XppWarnings.Add(flag.Condition, "sign", "Sign 0 does not mean either direction: the event fires only if " +
                $"'{flag.Condition}' is exactly 0 at the start. Use one flag with 1 and one with -1.");
        }
        if (flag.Sign == 0 || !Builtins.IsComparison(condition)) return true;
        lowering.XppWarnings.Add(flag.Condition, "sign",
            $"'{flag.Condition}' is never negative, so as in XPPAUT this event never " +
            "fires. Write a quantity that changes sign, such as x-1.");
        return false;
    }
}
