using Ganglion.Dynamics;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Rhythms;

namespace Ganglion.Dissections;

/// <summary>The choices of a dissection: its slow states, their cell and their window, from the options or from a run.</summary>
internal sealed class DissectionSetup
{
    private readonly Trace trace;
    private readonly int? peak;

    public DissectionSetup(Model model, DissectionOptions options, RunResult run)
    {
        trace = run.Trace;
        string[] slow = options.Slow.Count > 0 ? [.. options.Slow.Select(name => Resolve(model, name))] : Slowest(model, run);
        (X, Y) = slow is [var x, var y] && x != y
            ? (x, y)
            : throw new InputException("A slow plane needs two different slow states.");
        var owner = model.Cells.FirstOrDefault(cell => Owns(cell.Name, X) && Owns(cell.Name, Y));
        Cell = (owner ?? model.Cells.FirstOrDefault(cell => !slow.Contains(cell.Voltage.Name)) ?? model.Cells[0]).Name;
        Inputs = options.Inputs is { } named ? [.. named.Select(name => Resolve(model, name)).Distinct()]
            : owner is null ? []
            : Outside(model, Cell);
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

    /// <summary>What the user should know of a choice that was left open.</summary>
    public string[] Notes { get; private set; } = [];

    /// <summary>A state's exact name. Without a prefix it is the first cell's that has such a state.</summary>
    public static string Resolve(Model model, string name) =>
        model.StateNames.FirstOrDefault(state => state == name)
        ?? model.Cells.Select(cell => $"{cell.Name}.{name}").FirstOrDefault(model.StateNames.Contains)
        ?? model.StateNames[model.FindState(name)];

    /// <summary>The states of the other cells and of the synapses.</summary>
    public static ImmutableArray<string> Outside(Model model, string cell)
    {
        string[] parts = [.. model.Cells.Select(each => each.Name).Concat(model.Synapses.Select(each => each.Name))];
        return [.. model.StateNames.Where(state => parts.Any(part => part != cell && Owns(part, state)))];
    }

    /// <summary>A span that holds some values with room to spare, but stays within 0 and 1 where they do.</summary>
    public static AxisRange Around(IReadOnlyList<double> values)
    {
        var seen = AxisRange.Around(values);
        var wide = seen.Widened(Math.Max(seen.Width / 3, (Size(values) - seen.Width) / 3));
        return seen.From < 0 ? wide : new AxisRange(Math.Max(0, wide.From), seen.To <= 1 ? Math.Min(1, wide.To) : wide.To);
    }

    /// <summary>A state at the top of a spike. Starting there finds spiking wherever it coexists with rest.</summary>
    public double? SpikingValueOf(string state) => peak is { } row && trace.Names.Contains(state) ? trace[state][row] : null;

    public static bool Owns(string part, string state) =>
        state.Length > part.Length && state[part.Length] == '.' && state.StartsWith(part, StringComparison.Ordinal);

    private static double Size(IReadOnlyList<double> values) =>
        values.Max(Math.Abs) is > SolutionFinder.NoSize and var size ? size : 1;

    private string[] Slowest(Model model, RunResult run)
    {
        var scales = new TimeScales(model, run);
        string[] slowest = [.. scales.Slow.Concat(scales.Fast).Take(2)];
        Notes = [.. slowest.Except(scales.Slow).Select(name => $"{name} is a fast state, so holding it still may mislead.")];
        return slowest.Length == 2
            ? slowest
            : throw new InputException($"{model.Name} has too few states for a slow plane. Name its slow states.");
    }
}
