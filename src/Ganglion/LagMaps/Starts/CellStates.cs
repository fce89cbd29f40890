using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.LagMaps;

/// <summary>
/// Which cell each state belongs to, read from the equations, so that one cell can be moved in phase by itself.
/// </summary>
internal sealed class CellStates
{
    private readonly int[] owners;

    /// <summary>
    /// A cell owns the states that drive its voltage when the coupling is zero, and those that it drives, such as its synapses.
    /// </summary>
    public CellStates(Model model)
    {
        var (apart, joined, states) = (new DependencyGraph(model.Uncoupled()), new DependencyGraph(model), model.StateNames);
        HashSet<string>[] signals = [.. model.Cells.Select(cell => StatesAmong(apart.Reads(cell.Voltage)))];
        HashSet<string>[] cores = [.. model.Cells.Select(cell => apart.Upstream(cell.Voltage))];
        RequireIsolated(model, signals, cores);
        RequireConnected(model, [.. model.Cells.Select(cell => StatesAmong(joined.Upstream(cell.Voltage)))]);
        IsAutonomous = IsAutonomousIn(model);
        owners = [.. states.Select(OwnerOf)];

        HashSet<string> StatesAmong(HashSet<string> symbols) => [.. symbols.Intersect(states)];

        int OwnerOf(string state) => Array.FindIndex(cores, core => core.Contains(state)) is >= 0 and var cell
            ? cell
            : Array.FindIndex(signals, apart.Upstream(Expr.Symbol(state)).Overlaps) is >= 0 and var driver ? driver
            : Nearest(state);

        // An interneuron whose lag does not count goes with the cell that drives it most directly.
        int Nearest(string state)
        {
            HashSet<string> reached = [state];
            for (int before = 0; before < reached.Count;)
            {
                before = reached.Count;
                reached.UnionWith([.. reached.SelectMany(joined.SourcesOf)]);
                if (Array.FindIndex(signals, reached.Overlaps) is >= 0 and var cell) return cell;
            }
            return 0;
        }
    }

    /// <summary>Whether the state alone decides the future: the equations read neither the time nor the past.</summary>
    public bool IsAutonomous { get; }

    public static bool IsAutonomousIn(Model model) => model.Delays.IsEmpty && !new DependencyGraph(model)
        .Upstream([.. model.StateNames.Select(Expr.Symbol), .. model.Cells.Select(cell => cell.Voltage)]).Contains(Expr.TimeName);

    /// <summary>A state of the circuit in which each cell's part is taken from a state of its own.</summary>
    public double[] Compose(ReadOnlySpan<double[]> stateOfCell)
    {
        var state = new double[owners.Length];
        for (int i = 0; i < state.Length; i++) state[i] = stateOfCell[owners[i]][i];
        return state;
    }

    private static void RequireIsolated(Model model, HashSet<string>[] signals, HashSet<string>[] cores)
    {
        for (int cell = 0; cell < cores.Length; cell++)
        {
            for (int other = 0; other < cores.Length; other++)
            {
                if (other == cell || !cores[cell].Overlaps(signals[other])) continue;
                throw new InputException(
                    $"With {string.Join(", ", model.Coupling.Take(12))} set to zero, {model.Cells[other].Name} still drives "
                    + $"{model.Cells[cell].Name}. Name every parameter that couples the cells with --coupling.");
            }
        }
    }

    private static void RequireConnected(Model model, HashSet<string>[] sources)
    {
        var group = new HashSet<string>(sources[0]);
        foreach (var _ in sources)
        {
            foreach (var source in sources.Where(group.Overlaps)) group.UnionWith(source);
        }
        if (Array.FindIndex(sources, source => !group.Overlaps(source)) is >= 0 and var loner)
        {
            throw new InputException(
                $"Nothing couples {model.Cells[loner].Name} to {model.Cells[0].Name}, so the lag between them cannot lock. "
                + "A map needs a connected circuit: look for a conductance that is zero.");
        }
    }
}
