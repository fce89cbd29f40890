using Ganglion.Expressions;

namespace Ganglion.Models;

/// <summary>The directions in which a signal's passage through a level counts.</summary>
[Flags]
internal enum Direction { None = 0, Rising = 1, Falling = 2, Both = Rising | Falling }

/// <summary>
/// Resets states when a condition passes through zero. All the new values are computed from the state before the event.
/// </summary>
internal sealed record ResetEvent(Expr Condition, Direction Direction, ImmutableArray<Assignment> Resets)
{
    /// <summary>Also fires at the start of a run, if the condition is exactly zero there.</summary>
    public bool FiresAtStart { get; init; }

    public bool StopsRun { get; init; }
}
