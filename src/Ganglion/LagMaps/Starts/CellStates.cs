using Ganglion.Compilation;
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
    public CellStates(Model coupled, Model isolated)
    {
        var (apart, joined) = (new Dependencies(isolated), new Dependencies(coupled));
        int[] cells = [.. Enumerable.Range(0, coupled.Cells.Length)];
        var cores = Array.ConvertAll(cells, cell => apart.Upstream(apart.Voltages[cell]));
        RequireIsolated(coupled, apart, cores);
        RequireConnected(coupled, joined);
        IsAutonomous = coupled.Delays.IsEmpty && !joined.ReadsTime;
        owners = [.. Enumerable.Range(0, coupled.States.Length).Select(OwnerOf)];

        int OwnerOf(int state)
        {
            if (Array.FindIndex(cores, core => core.Contains(state)) is >= 0 and var cell) return cell;
            var upstream = apart.Upstream([state]);
            return Math.Max(0, Array.FindIndex(apart.Voltages, upstream.Overlaps));
        }
    }

    /// <summary>Whether the state alone decides the future: the equations read neither the time nor the past.</summary>
    public bool IsAutonomous { get; }

    /// <summary>A state of the circuit in which each cell's part is taken from a state of its own.</summary>
    public double[] Compose(ReadOnlySpan<double[]> stateOfCell)
    {
        var state = new double[owners.Length];
        for (int i = 0; i < state.Length; i++) state[i] = stateOfCell[owners[i]][i];
        return state;
    }

    private static void RequireIsolated(Model model, Dependencies apart, HashSet<int>[] cores)
    {
        for (int cell = 0; cell < cores.Length; cell++)
        {
            for (int other = 0; other < cores.Length; other++)
            {
                if (other == cell || !cores[cell].Overlaps(apart.Voltages[other])) continue;
                throw new InputException(
                    $"With {string.Join(", ", model.Coupling.Take(12))} set to zero, {model.Cells[other].Name} still drives "
                    + $"{model.Cells[cell].Name}. Name every parameter that couples the cells with --coupling.");
            }
        }
    }

    private static void RequireConnected(Model model, Dependencies joined)
    {
        var sources = Array.ConvertAll(joined.Voltages, joined.Upstream);
        var group = new HashSet<int>(sources[0]);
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

    /// <summary>
    /// The states that each state reads, once the parameters are numbers and the terms that they cancel are gone.
    /// </summary>
    private sealed class Dependencies
    {
        private readonly Dictionary<string, int> states;
        private readonly Equations equations;
        private readonly List<int>[] reads;

        public Dependencies(Model model)
        {
            equations = Equations.Of(model);
            states = model.StateNames.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            foreach (var delay in model.Delays) states[delay.Name] = states[delay.State];
            reads = Array.ConvertAll(equations.Rates, StatesIn);
            foreach (var (condition, reset) in model.Events.SelectMany(each => each.Resets, (each, reset) =>
                (each.Condition, reset)))
            {
                var value = equations.Prepare(reset.Value);
                if (value.IsSymbol && value.Name == reset.Name) continue;
                reads[states[reset.Name]].AddRange([.. StatesIn(value), .. StatesIn(equations.Prepare(condition))]);
            }
            Voltages = [.. model.Cells.Select(cell => StatesIn(equations.Prepare(cell.Voltage)))];
        }

        /// <summary>The states that make up each cell's signal.</summary>
        public List<int>[] Voltages { get; }

        public bool ReadsTime { get; private set; }

        /// <summary>Some states, and all that they depend on.</summary>
        public HashSet<int> Upstream(List<int> roots)
        {
            var (found, waiting) = (new HashSet<int>(roots), new Stack<int>(roots));
            while (waiting.TryPop(out int state))
            {
                foreach (int source in reads[state].Where(found.Add)) waiting.Push(source);
            }
            return found;
        }

        private List<int> StatesIn(Expr expression)
        {
            var symbols = Graph.Symbols(expression);
            ReadsTime |= symbols.Contains(Expr.TimeName);
            return [.. symbols.Where(states.ContainsKey).Select(name => states[name])];
        }
    }
}
