using Ganglion.Attractors;
using Ganglion.Compilation;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>A circuit as a map sees it: the cells whose lags count, and its starts by lag and by state.</summary>
internal sealed class MappedCircuit
{
    /// <summary>The random states, and the share of the judge's usual work, that show which cells ever burst.</summary>
    private const int Scouts = 16;

    private const double ScoutEffort = 0.03;

    /// <summary>The steps of each run that sizes the box: some cycles, or with no known cycle a guess.</summary>
    private const int PilotCycles = 4, FewestPilotSteps = 2000, UsualPilotSteps = 20_000;

    private readonly MapOptions options;
    private readonly Execution execution;
    private StateFollower? follower;
    private StateBox? box;

    public MappedCircuit(Model model, MapOptions options, Execution execution)
    {
        (this.options, this.execution) = (options, execution);
        if (model.Cells.IsEmpty)
        {
            throw new InputException($"A map needs cells, and {model.Name} has none. Name each with --cell NAME=VARIABLE.");
        }
        Whole = Mappable(model);
        Legs = Gaits.LegsOf(Whole, options.Legs);
        Choose(options.Cells ?? options.Legs);
        if (options is { Cells: null, Legs: null, NeedsLags: false }
            && Network?.Protocol.Rhythm.Cells.All(Signature.Bursts) != true)
        {
            LeaveOutIdleCells();
        }
        if (Network is null && options.NeedsLags) throw new InputException(Obstacle!);
        if (Legs?.All(leg => Model.Cells.Any(cell => cell.Name == leg)) == false)
        {
            Legs = options.Legs is null ? null : throw new InputException("Each leg must be one of the cells whose lags count.");
        }
    }

    /// <summary>The circuit without its stimuli and noise.</summary>
    public Model Whole { get; }

    /// <summary>The same, with only the cells whose lags count.</summary>
    public Model Model { get; private set; } = null!;

    /// <summary>Null if the circuit cannot be started by its lags.</summary>
    public Network? Network { get; private set; }

    /// <summary>Why it cannot.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>The cells that were left out because they never burst.</summary>
    public string[] Idle { get; private set; } = [];

    public string[]? Legs { get; }

    public StateFollower Follower => Network?.Follower ?? (follower ??= new(Model, options.Solver, spikesAreBursts: true));

    public StateBox Box => box ??= new StateBox(
        Follower.Meter.Judged, options.Box ?? new Dictionary<string, (double, double)>(),
        Network is null ? UsualPilotSteps : Math.Max(FewestPilotSteps, PilotCycles * Network.CycleSteps),
        explores: Network?.IsCostly != true, execution);

    /// <summary>
    /// The circuit without stimuli and noise. A cell whose signal is an angle that only grows is watched by its sine.
    /// </summary>
    public static Model Mappable(Model model)
    {
        model = model.WithoutNoise() with { Stimuli = [] };
        var angles = Angles.Of(Equations.Of(model), []);
        var reset = model.Events.SelectMany(each => each.Resets).Select(each => each.Name).ToHashSet();
        return model with
        {
            Cells = [.. model.Cells.Select(cell => cell.Rule == new BurstRule() && !reset.Contains(cell.Voltage.Name)
                && cell.Voltage.IsSymbol && angles.TryGetValue(cell.Voltage.Name, out double turn)
                    ? cell with { Voltage = Expr.Call(MathFunction.Sin, Math.Tau / turn * cell.Voltage) }
                    : cell)],
        };
    }

    public TimedState RandomStart(int index) => new(Box[index], Model.Schedule.Start);

    private void Choose(IEnumerable<string>? cells)
    {
        Model = cells is null ? Whole : Whole with { Cells = [.. cells.Select(Whole.FindCell)] };
        if (Model.Cells.IsEmpty || Model.Cells.Distinct().Count() < Model.Cells.Length)
        {
            throw new InputException("Name each cell whose lag counts once.");
        }
        (Network, Obstacle, follower) = (null, null, null);
        try
        {
            Network = new Network(Model, options.Solver, execution);
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            Obstacle = error.Message;
        }
    }

    private void LeaveOutIdleCells()
    {
        if (Whole.Cells.Length < 3) return;
        var ends = Follower.Follow([.. Enumerable.Range(0, Scouts).Select(RandomStart)], ScoutEffort, execution);
        var active = ends.SelectMany(end => end?.Cells ?? []).Concat(Network?.Protocol.Rhythm.Cells ?? [])
            .Where(Signature.Bursts).Select(cell => cell.Name).ToHashSet();

        // A cell may be idle only because its mirror image has won in those few runs.
        var symmetries = Symmetry.Of(Whole);
        for (int before = 0; before < active.Count;)
        {
            before = active.Count;
            active.UnionWith(
                [.. symmetries.SelectMany(each => each.Cells.Where((_, cell) => active.Contains(Whole.Cells[cell].Name)))
                .Select(image => Whole.Cells[image].Name)]);
        }
        if (active.Count < 2 || active.Count == Whole.Cells.Length) return;
        string[] names = [.. Whole.Cells.Select(cell => cell.Name)];
        Idle = [.. names.Except(active)];
        Choose(names.Where(Legs?.All(active.Contains) == true ? Legs.Contains : active.Contains));
    }
}
