using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.LagMaps;

/// <summary>All that is settled about a map before its starts are shared out. It is the same in every process.</summary>
internal sealed class MapPlan
{
    /// <summary>How near its rhythm a start must be after a fixed number of cycles.</summary>
    private const double ReachAfterFixedCycles = 0.01;

    public MapPlan(Model model, MapOptions asked, Execution execution)
    {
        asked.For(Math.Max(1, ((asked.Cells ?? asked.Legs)?.Count ?? model.Cells.Length) - 1));
        Circuit = new MappedCircuit(model, asked, execution);
        var options = Options =
            (asked with { Window = asked.NeedsLags ? asked.Window : null }).For(Circuit.Model.Cells.Length - 1);
        if (Circuit.Network is not { } network)
        {
            Options = asked.States == 0
                ? throw new InputException(Circuit.Obstacle!)
                : options with { Grid = null, Samples = null };
            return;
        }

        Starts = options.Starts?.Select(start => start.ToArray()).ToArray()
            ?? (options.Grid is { } side
                ? StartLayout.Lattice(options.Window!, side)
                : StartLayout.Random(options.Window!, options.Samples!.Value, options.Solver.Seed ?? model.Solver.Seed ?? 0));
        var settling = new StopOptions(options.MaxCycles) { WindowWidth = options.Window!.Width(0) };
        var survey = Survey = new MapSurvey(network, options.Window!, options.Exhaustive ? null : settling, execution);
        if (options is { Grid: { } grid, Cycles: null, Exhaustive: false, KeepTrajectories: false } && survey.Forecast is null
            && network.IsCostly)
        {
            Coarse = new CoarseGrid(grid, network.Dimension, starts =>
            {
                var stop = settling with { ShortCuts = new(survey.Known), Path = PathDetail.Outline, KeepsOrbit = true };
                var endings = survey.Known.Follow(network.Protocol.At([.. starts.Select(i => Starts[i])], execution), _ => stop);
                survey.Known.Resolve(endings, stop);
                return endings;
            });
        }
        Stop = options switch
        {
            { Cycles: { } cycles } =>
                new StopOptions(cycles) { MinCycles = cycles, ShortCuts = new(survey.Known, ReachAfterFixedCycles) },
            { Exhaustive: true } => settling,
            _ => settling with { ShortCuts = new(survey.Known) { Forecast = options.KeepTrajectories ? null : survey.Forecast } },
        };
    }

    public MappedCircuit Circuit { get; }

    public MapOptions Options { get; }

    /// <summary>The initial lags. With none, the rest is null.</summary>
    public double[][] Starts { get; } = [];

    public MapSurvey? Survey { get; }

    public StopOptions? Stop { get; }

    public CoarseGrid? Coarse { get; }

    /// <exception cref="InputException">The circuit cannot be started by its lags.</exception>
    public (Network Network, MapSurvey Survey, StopOptions Stop) ByLags() =>
        (Circuit.Network ?? throw new InputException(Circuit.Obstacle!), Survey!, Stop!);
}
