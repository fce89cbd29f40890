using System.Numerics;
using Ganglion.Attractors;
using Ganglion.Dynamics;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>The kinds of attractor of a map.</summary>
public enum RhythmKind
{
    /// <summary>The bursts repeat exactly: once a cycle in every cell, or in some other ratio.</summary>
    Locked,

    /// <summary>The lags keep moving within a small range, as on an invariant circle.</summary>
    Jitter,

    /// <summary>Some cell keeps gaining or losing whole cycles: the curve wraps round the torus.</summary>
    Slipping,

    /// <summary>Some cell has stopped bursting.</summary>
    CellSilent,
}

/// <summary>How a fixed point treats the lags around it.</summary>
public enum FixedPointKind
{
    /// <summary>It attracts them all.</summary>
    Stable,

    /// <summary>It attracts in some directions and repels in others.</summary>
    Saddle,

    /// <summary>It repels them all.</summary>
    Repeller,
}

/// <summary>How a start's rhythm is known, or why it is not.</summary>
public enum StartStatus
{
    /// <summary>It was simulated until it had settled.</summary>
    Settled,

    /// <summary>It was simulated until it was close to a rhythm that is known to attract.</summary>
    Captured,

    /// <summary>The interpolated map, or the agreement of the starts around it, left no doubt.</summary>
    Forecast,

    /// <summary>It had not settled when its cycles ran out, or it stalled on an unstable point.</summary>
    Unresolved,

    /// <summary>The solver failed.</summary>
    Failed,
}

/// <summary>Lags that repeat from cycle to cycle, refined by Newton's method.</summary>
/// <param name="Lags">The lag of each cell after the first, in [0, 1).</param>
/// <param name="Multipliers">The eigenvalues of the return map there, the largest in modulus first.</param>
/// <param name="Period">The length of the cycle.</param>
public sealed record FixedPoint(ImmutableArray<double> Lags, ImmutableArray<Complex> Multipliers, double Period)
{
    /// <summary>Stable, saddle or repeller.</summary>
    public FixedPointKind Kind => Multipliers[0].Magnitude < 1 ? FixedPointKind.Stable
        : Multipliers[^1].Magnitude < 1 ? FixedPointKind.Saddle
        : FixedPointKind.Repeller;

    /// <summary>Whether its one multiplier is the leading one of the whole state.</summary>
    internal bool IsOfWholeState { get; init; }

    internal double[,] Jacobian { get; init; } = new double[0, 0];

    /// <summary>The state at an onset of the first cell.</summary>
    internal TimedState At { get; init; } = new([], 0);

    internal double[] Durations { get; init; } = [];

    internal Attractor ToAttractor()
    {
        var orbit = new LagSeries(Lags.Length);
        orbit.Add(Lags.AsSpan());
        return new Attractor(Pattern.FixedPoint(Lags.Length + 1), orbit, At, Period, Durations) { Refined = this };
    }
}

/// <summary>One rhythm that a circuit can keep up.</summary>
public sealed record MapRhythm
{
    internal MapRhythm(Attractor attractor) => Attractor = attractor;

    /// <summary>A name that is unique in its map, such as <c>pacemaker-c1</c>.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The same in words.</summary>
    public string Description { get; internal init; } = "";

    /// <summary>What kind of attractor it is.</summary>
    public RhythmKind Kind => Attractor.Pattern.AllBurst ? Attractor.Pattern.Kind : RhythmKind.CellSilent;

    /// <summary>
    /// The lag of each cell after the first; the middle of its range if it varies. It is null for a cell that slips or is silent.
    /// If the first cell is silent, lags count from the first that bursts.
    /// </summary>
    public ImmutableArray<double?> Lags { get; internal init; } = [];

    /// <summary>The share of the starts that end in it.</summary>
    public double BasinShare { get; internal init; }

    /// <summary>The 95% confidence interval of that share, where the starts are random.</summary>
    public Interval? BasinInterval { get; internal init; }

    /// <summary>The share of the random states that end in it.</summary>
    public double StateShare { get; internal init; }

    /// <summary>What the whole state does on it. That is undecided where only the lags have been shown to be steady.</summary>
    public AttractorKind AttractorKind => Attractor.Signature?.Verdict.Kind
        ?? (!Attractor.IsClosed || Attractor.Pattern.IsBlurred ? AttractorKind.Undecided
            : Attractor.IsCurve ? AttractorKind.Quasiperiodic
            : AttractorKind.Periodic);

    /// <summary>Its gait, such as <c>trot</c>, if the circuit has legs and they step in one.</summary>
    public string? Gait { get; internal init; }

    /// <summary>
    /// The mean cycle of the first cell that bursts; null if none does. A group of bursts, such as a doublet, is one cycle.
    /// </summary>
    public double? Period => Attractor.Period * (IsGrouped ? Attractor.Pattern.Bursts[0] : 1);

    /// <summary>The time after which the whole state repeats, if it does.</summary>
    public double? FullPeriod => Attractor.Signature is { } judged ? judged.Verdict.Period
        : AttractorKind == AttractorKind.Periodic ? Attractor.Period * Attractor.Pattern.Bursts[0]
        : null;

    /// <summary>The standard deviation of each lag, where spikes make a locked rhythm jitter; otherwise empty.</summary>
    public ImmutableArray<double> LagSpread => [.. Attractor.Spread];

    internal bool IsGrouped { get; init; }

    /// <summary>Each cell's activity: bursting, silent, or tonic if it never pauses.</summary>
    public ImmutableArray<Regime> Regimes => [.. Attractor.Pattern.Regimes];

    /// <summary>How long each cell's bursts last; null for a cell that does not burst.</summary>
    public ImmutableArray<double?> BurstDurations =>
        [.. Attractor.Durations.Zip(Regimes, (duration, regime) => regime == Regime.Bursting ? duration : (double?)null)];

    /// <summary>Each cell's bursts in one repeat of a locked pattern, as in 1, 1, 2; empty if it is not locked.</summary>
    public ImmutableArray<int> Ratio => [.. Attractor.Pattern.Bursts];

    /// <summary>
    /// Where each cell's bursts begin, as shares of one repeat of the pattern; none for a cell that slips or is silent.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> Onsets { get; internal init; } = [];

    /// <summary>The fixed point with its multipliers, for a rhythm that is locked one to one.</summary>
    public FixedPoint? FixedPoint => Attractor.Refined;

    /// <summary>Other stable points within 0.004 of that one, whose smaller basins count with its own.</summary>
    public ImmutableArray<FixedPoint> Variants { get; internal init; } = [];

    /// <summary>
    /// The lags of successive cycles on the attractor: one point, a short pattern, or at least one turn of a curve.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> Orbit { get; internal init; } = [];

    /// <summary>The ends of each lag's range on the attractor. The first is in [0, 1), and the second may pass 1.</summary>
    public ImmutableArray<(double From, double To)> LagRanges { get; internal init; } = [];

    /// <summary>
    /// The turns of each lag while a slipping curve is traced once, negative where it falls; empty if it does not close.
    /// </summary>
    public ImmutableArray<int> Winding { get; internal init; } = [];

    /// <summary>The cycles in one turn of a circle, or of the lag that slips fastest.</summary>
    public double? CyclesPerTurn { get; internal init; }

    /// <summary>Which way a circle turns, or which lags slip and how, in words.</summary>
    public string? Direction { get; internal init; }

    internal Attractor Attractor { get; }

    /// <summary>Whether an attractor of the map is this rhythm, or one of its variants.</summary>
    internal bool Includes(Attractor attractor) =>
        ReferenceEquals(attractor, Attractor) || Variants.Any(variant => ReferenceEquals(variant, attractor.Refined));
}

/// <summary>One start of a map, and where it went.</summary>
/// <param name="InitialLags">The lags that it was given.</param>
/// <param name="FinalLags">Its last lags, or its rhythm's if a short cut ended it.</param>
/// <param name="Cycles">The cycles that were simulated.</param>
/// <param name="Status">How its rhythm is known.</param>
/// <param name="Rhythm">Its rhythm; null if it is unresolved or failed.</param>
/// <param name="Path">
/// The lags from cycle 1 on. Unless trajectories were asked for, it is an outline for drawing, which only some starts have.
/// </param>
public sealed record MapStart(
    ImmutableArray<double> InitialLags, ImmutableArray<double?> FinalLags, int Cycles, StartStatus Status, MapRhythm? Rhythm,
    ImmutableArray<ImmutableArray<double>> Path);

/// <summary>All the rhythms of a circuit, with their basins.</summary>
public sealed record LagMap
{
    internal LagMap(Model model, MapOptions options) => (Model, Options) = (model, options);

    /// <summary>The circuit, without its stimuli and noise, and with only the cells whose lags count.</summary>
    public Model Model { get; }

    /// <summary>The options in force, with the grid, window and solver filled in.</summary>
    public MapOptions Options { get; }

    /// <summary>The rule by which each cell's bursts were recognised.</summary>
    public ImmutableArray<BurstRule> Rules { get; internal init; } = [];

    /// <summary>
    /// Whether the cells were started by timed release from inhibition, because some do not burst when isolated.
    /// </summary>
    public bool StartedByRelease { get; internal init; }

    /// <summary>The rhythms, the largest basin first. A stable fixed point that no start reached has a share of 0.</summary>
    /// <remarks>If the circuit cannot be started by its lags, these are all its attractors.</remarks>
    public ImmutableArray<MapRhythm> Rhythms { get; internal init; } = [];

    /// <summary>Everything that was found, by lags or from random states: those rhythms first, and then the others.</summary>
    public ImmutableArray<MapRhythm> Attractors { get; internal init; } = [];

    /// <summary>The circuit with all its cells, also those whose lags do not count.</summary>
    internal Model Circuit { get; init; } = null!;

    /// <summary>The ranges from which the random states were drawn, if there were any.</summary>
    internal (double Low, double High)[] Box { get; init; } = [];

    /// <summary>The share of the random states whose end was not decided.</summary>
    internal double UndecidedShare { get; init; }

    /// <summary>The attractor on which a run has ended.</summary>
    internal Func<Signature, MapRhythm?> Identify { get; init; } = _ => null;

    /// <summary>The saddles and repellers that were found.</summary>
    public ImmutableArray<FixedPoint> Unstable { get; internal init; } = [];

    /// <summary>For three cells, the curves that lead into the saddles and divide the basins.</summary>
    public ImmutableArray<ImmutableArray<ImmutableArray<double>>> Separatrices { get; internal init; } = [];

    /// <summary>The starts. On a grid, the last lag varies fastest.</summary>
    public ImmutableArray<MapStart> Starts { get; internal init; } = [];

    /// <summary>The share of the starts that have no rhythm.</summary>
    public double UnresolvedShare => (double)Starts.Count(start => start.Rhythm is null) / Math.Max(1, Starts.Length);

    /// <summary>What the reader should know, such as why some starts failed.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];

    /// <summary>
    /// The attractor with a name; or the only one with that gait or kind, such as "rest"; or the only one whose name contains the
    /// text, as "wave-c1-c2" does.
    /// </summary>
    public MapRhythm this[string name] =>
        Attractors.FirstOrDefault(rhythm => rhythm.Name == name)
        ?? Only(Rhythms, rhythm => rhythm.Name.Contains(name, StringComparison.OrdinalIgnoreCase))
        ?? Only(Attractors, rhythm =>
            rhythm.Gait == name || name.Equals($"{rhythm.AttractorKind}", StringComparison.OrdinalIgnoreCase))
        ?? Only(Attractors, rhythm => rhythm.Name.Contains(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"'{name}' does not name one rhythm. The rhythms are {string.Join(", ", Attractors.Select(r => r.Name))}.");

    private static MapRhythm? Only(IEnumerable<MapRhythm> rhythms, Func<MapRhythm, bool> fits) =>
        rhythms.Where(fits).ToList() is [var only] ? only : null;
}
