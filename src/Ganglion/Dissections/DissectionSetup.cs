using Ganglion.Dynamics;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Rhythms;

namespace Ganglion.Dissections;

/// <summary>The choices of a dissection: its slow states, their cell and their window, from the options or from a run.</summary>
internal sealed class DissectionSetup
{
    private const int TimeScaleSamples = 400;

    private readonly Trace trace;
    private readonly int? peak;

    public DissectionSetup(Model model, DissectionOptions options, RunResult run)
    {
        trace = run.Trace;
        string[] slow = options.Slow.Count > 0 ? [.. options.Slow.Select(name => Resolve(model, name))] : Slowest(model);
        (X, Y) = slow is [var x, var y] && x != y
            ? (x, y)
            : throw new InputException("A slow plane needs two different slow states.");
        var owner = model.Cells.FirstOrDefault(cell => Owns(cell.Name, X) && Owns(cell.Name, Y));
        Cell = (owner ?? model.Cells.FirstOrDefault(cell => !slow.Contains(cell.Voltage.Name)) ?? model.Cells[0]).Name;
        var outside = model.Cells.Select(cell => cell.Name).Concat(model.Synapses.Select(synapse => synapse.Name))
            .Where(part => part != Cell);
        Inputs = options.Inputs is { } named ? [.. named.Select(name => Resolve(model, name)).Distinct()]
            : owner is null ? []
            : [.. model.StateNames.Where(state => outside.Any(part => Owns(part, state)))];
        if (Inputs.Intersect(slow).FirstOrDefault() is { } both)
        {
            throw new InputException($"'{both}' cannot be both a slow state and an input.");
        }
        Window = new PlaneWindow(options.XRange ?? Around(trace[X]), options.YRange ?? Around(trace[Y]));

        var (voltages, rule) = (trace.VoltageOf(Cell), run.Rhythm[Cell].Rule);
        var swing = AxisRange.Around(voltages);
        Threshold = rule.SpikeThreshold ?? rule.BurstThreshold ?? swing.Middle;
        VoltageScale = Size(voltages);
        int highest = voltages.Index().Skip(1).DefaultIfEmpty().MaxBy(sample => sample.Item).Index;
        peak = voltages[highest] > Threshold && swing.From < Threshold ? highest : null;
    }

    public string Cell { get; }

    public string X { get; }

    public string Y { get; }

    /// <summary>The states outside the cell.</summary>
    public ImmutableArray<string> Inputs { get; }

    public PlaneWindow Window { get; }

    public double Threshold { get; }

    public double VoltageScale { get; }

    /// <summary>A state's exact name. Without a prefix it is the first cell's that has such a state.</summary>
    public static string Resolve(Model model, string name) =>
        model.StateNames.FirstOrDefault(state => state == name)
        ?? model.Cells.Select(cell => $"{cell.Name}.{name}").FirstOrDefault(model.StateNames.Contains)
        ?? model.StateNames[model.FindState(name)];

    /// <summary>A span that holds some values with room to spare, but stays within 0 and 1 where they do.</summary>
    public static AxisRange Around(IReadOnlyList<double> values)
    {
        var seen = AxisRange.Around(values);
        var wide = seen.Widened(Math.Max(seen.Width / 3, (Size(values) - seen.Width) / 3));
        return seen.From < 0 ? wide : new AxisRange(Math.Max(0, wide.From), seen.To <= 1 ? Math.Min(1, wide.To) : wide.To);
    }

    public double SizeOf(string state) => trace.Names.Contains(state) ? Size(trace[state]) : 1;

    /// <summary>A state at the top of a spike. Starting there finds spiking wherever it coexists with rest.</summary>
    public double? SpikingValueOf(string state) => peak is { } row && trace.Names.Contains(state) ? trace[state][row] : null;

    private static bool Owns(string part, string state) => state.StartsWith(part + ".", StringComparison.Ordinal);

    private static double Size(IReadOnlyList<double> values) =>
        values.Max(Math.Abs) is > SolutionFinder.NoSize and var size ? size : 1;

    /// <summary>Of the first cell's states that act on others, the two whose fastest relaxation in the run is slowest.</summary>
    private string[] Slowest(Model model)
    {
        var system = Autonomous.Of(model, []).Model;
        var (field, cell) = (new VectorField(system, []), model.Cells[0]);
        var columns = system.StateNames.Select(name => trace.Names.Contains(name) ? trace[name] : null).ToList();
        double[] initial = field.Equations.InitialState();
        var jacobians = Enumerable.Range(0, TimeScaleSamples).Select(i => (int)((long)i * trace.Times.Count / TimeScaleSamples))
            .Select(row => field.StateJacobian([.. columns.Select((column, k) => column?[row] ?? initial[k])])).ToList();
        bool Acts(int state) =>
            jacobians.Exists(j => Enumerable.Range(0, field.Size).Any(row => row != state && j[row * field.Size + state] != 0));
        bool hasPrefix = system.StateNames.Any(name => Owns(cell.Name, name));
        string[] slow =
        [
            .. system.StateNames.Index()
                .Where(state => state.Item != cell.Voltage.Name && columns[state.Index] is not null && Acts(state.Index))
                .Where(state => !hasPrefix || Owns(cell.Name, state.Item))
                .OrderBy(state => jacobians.Max(j => Math.Abs(j[state.Index * (field.Size + 1)]))).Take(2)
                .Select(state => state.Item),
        ];
        return slow.Length == 2
            ? slow
            : throw new InputException($"{model.Name} has too few states for a slow plane. Name its slow states.");
    }
}
