using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>A range for each lag. A range may begin below 0, as -0.05 to 0.05 does around synchrony.</summary>
/// <param name="Ranges">The ends of each range, in cycles.</param>
public sealed record LagWindow(ImmutableArray<(double From, double To)> Ranges)
{
    /// <summary>Whether every lag goes all the way round.</summary>
    public bool IsWhole => Ranges.All(range => range == (0, 1));

    /// <summary>The whole torus of some number of lags.</summary>
    public static LagWindow Whole(int lags) => new([.. Enumerable.Repeat((0.0, 1.0), lags)]);

    /// <summary>Whether some lags lie in the window.</summary>
    public bool Contains(IEnumerable<double> lags) =>
        lags.Zip(Ranges).All(pair => Circular.Wrap(pair.First - pair.Second.From) <= pair.Second.To - pair.Second.From);

    internal double Width(int lag) => Ranges[lag].To - Ranges[lag].From;

    /// <summary>The lags that lie given shares of the way across.</summary>
    internal double[] Place(params double[] shares) => [.. shares.Select((share, lag) => Ranges[lag].From + share * Width(lag))];
}

/// <summary>Where a map starts, and how far it follows each start.</summary>
public sealed record MapOptions
{
    /// <summary>The cycles after which a start is unresolved, unless <see cref="MaxCycles"/> says otherwise.</summary>
    public const int DefaultMaxCycles = 3000;

    internal const int MostStarts = 1_000_000, MostCycles = 1_000_000, MostTrajectories = 20_000;

    /// <summary>How to solve the model. Its seed also places sampled starts.</summary>
    public SolverSettings Solver { get; init; } = new();

    /// <summary>
    /// The starts along each lag: by default 100 for two cells and 40 for three. More cells get this number squared of random
    /// starts, by default 400.
    /// </summary>
    public int? Grid { get; init; }

    /// <summary>This many random starts, in place of a grid.</summary>
    public int? Samples { get; init; }

    /// <summary>These initial lags, in place of a grid.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Starts { get; init; }

    /// <summary>The part of the torus to start in; all of it by default.</summary>
    public LagWindow? Window { get; init; }

    /// <summary>
    /// Runs exactly this many cycles from every start. One that has not come within 0.01 of a rhythm is unresolved.
    /// </summary>
    public int? Cycles { get; init; }

    /// <summary>Follows every start until it has settled, with no short cut.</summary>
    public bool Exhaustive { get; init; }

    /// <summary>A start that has not settled after this many cycles is unresolved.</summary>
    public int MaxCycles { get; init; } = DefaultMaxCycles;

    /// <summary>Keeps the lags of every simulated cycle of every start, and not just enough for a picture.</summary>
    public bool KeepTrajectories { get; init; }

    /// <summary>The cells whose lags count, the reference first. By default those that never burst are left out.</summary>
    public IReadOnlyList<string>? Cells { get; init; }

    /// <summary>
    /// Four or six cells that are legs, in pairs of left and right from the hind to the front. By default they are told by their
    /// names, such as LH and F_rf.
    /// </summary>
    public IReadOnlyList<string>? Legs { get; init; }

    /// <summary>
    /// How many random initial states to follow. By default that depends on what they find and cost, and there are none if the
    /// starts, the window or the cycles are given.
    /// </summary>
    public int? States { get; init; }

    /// <summary>The ranges from which some states are drawn, in place of those that are inferred.</summary>
    public IReadOnlyDictionary<string, (double From, double To)>? Box { get; init; }

    /// <summary>Whether the question is about particular starts by lag.</summary>
    internal bool NeedsLags => Starts is not null || Window is { IsWhole: false } || Cycles is not null || KeepTrajectories;

    /// <summary>The same options with the window and the kind of starts settled for a number of lags.</summary>
    internal MapOptions For(int lags)
    {
        Check(lags);
        var placed = this with { Window = Window ?? LagWindow.Whole(lags) };
        int side = Grid ?? (lags == 1 ? 100 : lags == 2 ? 40 : 20), most = KeepTrajectories ? MostTrajectories : MostStarts;
        if ((Starts?.Count ?? Samples ?? (lags == 1 ? side : (long)side * side)) > most)
        {
            throw new InputException(
                $"A map {(KeepTrajectories ? "with trajectories " : "")}cannot have more than {most:N0} starts.");
        }
        if (Starts is not null || Samples is not null) return placed;
        return lags > 2 ? placed with { Grid = null, Samples = side * side } : placed with { Grid = side };
    }

    private void Check(int lags)
    {
        if (new object?[] { Grid, Samples, Starts }.Count(given => given is not null) > 1)
        {
            throw new InputException("The starts are a grid, random samples or a list: give only one of those.");
        }
        if ((Grid ?? Samples ?? Starts?.Count) < 1) throw new InputException("A map needs at least one start.");
        if (States is < 0 or > MostStarts) throw new InputException($"A map follows 0 to {MostStarts:N0} random states.");
        if (Cycles is < 1 or > MostCycles || MaxCycles is < 1 or > MostCycles)
        {
            throw new InputException($"A start runs for 1 to {MostCycles:N0} cycles.");
        }
        if (Cycles is not null && Exhaustive)
        {
            throw new InputException("A start runs either for a number of cycles or until it has settled, not both.");
        }
        if (Starts?.Any(start => start.Count != lags || !start.All(double.IsFinite)) == true)
        {
            throw new InputException($"A start needs a lag for each cell but the first: {lags} in all.");
        }
        if (Window is null) return;
        if (Window.Ranges.Length != lags)
        {
            throw new InputException($"The window needs a range for each cell but the first: {lags} in all.");
        }
        if (Window.Ranges.Any(range => !(range.To - range.From is >= 1e-4 and <= 1 && Math.Abs(range.From) <= 1)))
        {
            throw new InputException("Each range of the window must rise by 0.0001 to 1 cycle, from a lag between -1 and 1.");
        }
    }
}
