namespace Ganglion.Dynamics;

/// <summary>Where a trajectory ends.</summary>
public enum AttractorKind
{
    /// <summary>At a stable equilibrium.</summary>
    Rest,

    /// <summary>On a cycle of the whole state, which small pushes do not leave.</summary>
    Periodic,

    /// <summary>In steady motion that never repeats, and in which a small push does not grow.</summary>
    Quasiperiodic,

    /// <summary>In steady motion that never repeats, and in which a small push grows.</summary>
    Chaotic,

    /// <summary>In steady motion that noise drives.</summary>
    Stochastic,

    /// <summary>None of the others was shown within the work allowed.</summary>
    Undecided,
}

/// <summary>What has been shown about the end of a trajectory. It concerns every state that the cells depend on.</summary>
/// <param name="Kind">The verdict.</param>
/// <param name="Period">The time after which the whole state repeats, if it does.</param>
/// <param name="Evidence">What was checked, or what stood in the way, in words.</param>
public sealed record AttractorVerdict(AttractorKind Kind, double? Period, string Evidence)
{
    /// <summary>The time from which the trajectory has been on the attractor.</summary>
    internal double Since { get; init; }

    /// <summary>The longest period of any independent part, or zero.</summary>
    internal double LongestPeriod { get; init; } = Period ?? 0;

    /// <summary>Whether every independent part rests or repeats.</summary>
    internal bool IsRegular { get; init; } = Kind is AttractorKind.Rest or AttractorKind.Periodic;

    /// <summary>Whether the trajectory was left on an unstable solution.</summary>
    internal bool IsUnstable { get; init; }

    /// <summary>New values for some states, by their places, that would push it off that solution.</summary>
    internal (int State, double Value)[] Escape { get; init; } = [];

    /// <summary>Whether the range of some state was still plainly on the move.</summary>
    internal bool IsDrifting { get; init; }

    /// <summary>The leading multiplier of a cycle of the whole state, where it was measured.</summary>
    internal System.Numerics.Complex? Multiplier { get; init; }

    /// <summary>The periods of an input in one period of the whole state, if an input repeats.</summary>
    internal int? ForcingCycles { get; init; }

    /// <summary>Whether a push neither grows nor dies away.</summary>
    internal bool IsNeutral { get; init; }

    /// <summary>A sentence on the unstable solution that the trajectory was pushed off, if there was one.</summary>
    internal string? Departure { get; init; }

    internal static AttractorVerdict Undecided(string reason) => new(AttractorKind.Undecided, null, reason);
}
