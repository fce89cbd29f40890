using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Sweeps;

namespace Ganglion.Zones;

/// <summary>Which parameters to follow a circuit's rhythms through.</summary>
public sealed record ZoneOptions
{
    /// <summary>One or two parameters.</summary>
    public required IReadOnlyList<GridAxis> Axes { get; init; }

    /// <summary>How each map is made.</summary>
    public MapOptions Map { get; init; } = new();

    /// <summary>
    /// Whether to find where between two points a locked rhythm ends. Without it, rhythms are matched by their lags alone.
    /// </summary>
    public bool LocatesBifurcations { get; init; } = true;
}

/// <summary>A rhythm at one point of the parameters.</summary>
/// <param name="Name">The name of its zone, which stays the same as the rhythm drifts.</param>
/// <param name="Kind">What kind of attractor it is.</param>
/// <param name="Lags">As in <see cref="MapRhythm.Lags"/>.</param>
/// <param name="BasinShare">The share of the starts that end in it.</param>
/// <param name="Period">Its cycle.</param>
/// <param name="LargestMultiplier">The largest modulus among its multipliers, for a rhythm locked one to one.</param>
public sealed record ZoneRhythm(
    string Name, RhythmKind Kind, ImmutableArray<double?> Lags, double BasinShare, double? Period, double? LargestMultiplier)
{
    /// <summary>Its gait here, if it has one.</summary>
    public string? Gait { get; internal init; }

    /// <summary>The share of the random states that end in it.</summary>
    public double StateShare { get; internal init; }

    /// <summary>Its share of the starts by lag, or of the random states if only those reach it.</summary>
    internal double Share => BasinShare > 0 ? BasinShare : StateShare;

    internal FixedPoint? FixedPoint { get; init; }
}

/// <summary>The map at one point of the parameters.</summary>
/// <param name="Values">The parameters' values.</param>
/// <param name="Rhythms">Its rhythms.</param>
/// <param name="UnresolvedShare">The share of the starts that have no rhythm.</param>
/// <param name="Failure">Why there is no map here, as when the cells do not burst.</param>
public sealed record ZonePoint(
    ImmutableArray<double> Values, ImmutableArray<ZoneRhythm> Rhythms, double UnresolvedShare, string? Failure);

/// <summary>The ways in which a locked rhythm ends.</summary>
public enum ZoneBorderKind
{
    /// <summary>It meets a saddle, and both vanish.</summary>
    SaddleNode,

    /// <summary>A complex pair of multipliers leaves the unit circle.</summary>
    Torus,

    /// <summary>A multiplier passes 1 and the fixed point goes on, unstable, as in a pitchfork.</summary>
    BranchPoint,

    /// <summary>A multiplier passes -1.</summary>
    PeriodDoubling,

    /// <summary>
    /// It could not be followed further though no multiplier was near the unit circle, as when a spike is added.
    /// </summary>
    Lost,
}

/// <summary>Where a locked rhythm ends.</summary>
/// <param name="Rhythm">The name of its zone.</param>
/// <param name="Kind">How it ends.</param>
/// <param name="Values">The parameters' values there.</param>
/// <param name="Axis">The parameter along which it was located.</param>
/// <param name="Uncertainty">Half the width of the bracket in that parameter.</param>
/// <param name="Lags">The rhythm's last lags.</param>
public sealed record ZoneBorder(
    string Rhythm, ZoneBorderKind Kind, ImmutableArray<double> Values, int Axis, double Uncertainty, ImmutableArray<double> Lags);

/// <summary>
/// A circuit's rhythms through one or two parameters. The region in which one is stable is its synchronisation zone.
/// </summary>
/// <param name="Model">The circuit.</param>
/// <param name="Options">What was varied.</param>
/// <param name="Points">The maps; the last parameter varies fastest.</param>
/// <param name="Borders">The bifurcations between them.</param>
public sealed record ZoneMap(
    Model Model, ZoneOptions Options, ImmutableArray<ZonePoint> Points, ImmutableArray<ZoneBorder> Borders)
{
    /// <summary>The zones' names, that with the largest basins first.</summary>
    public ImmutableArray<string> Zones =>
    [
        .. Points.SelectMany(point => point.Rhythms).GroupBy(rhythm => rhythm.Name)
            .OrderByDescending(zone => zone.Sum(rhythm => rhythm.Share)).Select(zone => zone.Key),
    ];

    /// <summary>Maps a circuit at each point of a grid, and follows its rhythms from point to point.</summary>
    /// <exception cref="InputException">The circuit cannot be mapped at any point.</exception>
    public static ZoneMap Compute(Model model, ZoneOptions options, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        var work = new ZoneWork(model, options);
        return work.Assemble(work.InOrder(execution), execution ?? new());
    }
}
