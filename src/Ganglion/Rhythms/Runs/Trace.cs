using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Rhythms;

/// <summary>A simulation's time, states and derived outputs at even intervals.</summary>
public sealed class Trace
{
    private readonly double[][] columns;

    internal Trace(ImmutableArray<string> names, double[][] columns, double[][] voltages, ImmutableArray<string> cells) =>
        (Names, this.columns, Voltages) = (names, columns, cells.Zip(voltages).ToDictionary());

    /// <summary>The columns: <c>t</c>, the states in order, then the derived outputs.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The time of each row.</summary>
    public IReadOnlyList<double> Times => columns[0];

    private Dictionary<string, double[]> Voltages { get; }

    /// <summary>The values of a state or output.</summary>
    public IReadOnlyList<double> this[string name] => Names.IndexOf(name) is >= 0 and var index
        ? columns[index]
        : throw new InputException($"The trace has no column '{name}'.{Spelling.Hint(name, Names)}");

    /// <summary>The measured signal of a cell.</summary>
    public IReadOnlyList<double> VoltageOf(string cell) =>
        Voltages.GetValueOrDefault(cell)
            ?? throw new InputException($"There is no cell '{cell}'.{Spelling.Hint(cell, Voltages.Keys)}");
}

/// <summary>Samples a trajectory at start + k every, passes each row on, and keeps the latest rows.</summary>
internal sealed class TraceSampler : ISampler
{
    /// <summary>The most numbers kept in memory.</summary>
    private const int MostKept = 4_000_000;

    private readonly Model model;
    private readonly RunOptions options;
    private readonly int[] visible;
    private readonly double[] row;
    private readonly double[][] kept;
    private readonly double every, end;
    private readonly long rows;
    private readonly Action<double> advanced;
    private long taken;

    /// <summary>The engine's outputs must be the model's, then the cells' voltages.</summary>
    public TraceSampler(Model model, RunOptions options, double duration, double every, Action<double> advanced)
    {
        (this.model, this.options, this.every, this.advanced) = (model, options, every, advanced);
        end = model.Schedule.Start + duration;
        // A duration that is a whole number of intervals but for rounding ends on a row.
        rows = (long)Math.Floor(duration / every * (1 + 1e-12)) + 1;
        visible = [.. Enumerable.Range(0, model.States.Length).Where(state => !model.States[state].Hidden)];
        row = new double[1 + visible.Length + model.Outputs.Length + model.Cells.Length];
        kept = Array.ConvertAll(row, _ => new double[Math.Min(rows, MostKept / row.Length + 2)]);
    }

    public double Next => taken < rows ? Math.Min(end, TimeOf(taken)) : double.PositiveInfinity;

    public static ImmutableArray<string> ColumnsOf(Model model) =>
        [
            "t",
            .. model.States.Where(state => !state.Hidden).Select(state => state.Name),
            .. model.Outputs.Select(output => output.Name),
        ];

    public void Take(Lane lane)
    {
        row[0] = Next;
        for (int i = 0; i < visible.Length; i++) row[1 + i] = lane[visible[i]];
        lane.ReadOutputs(row.AsSpan(1 + visible.Length));
        options.OnRow?.Invoke(row.AsSpan(0, row.Length - model.Cells.Length));
        int slot = (int)(taken++ % kept[0].Length);
        for (int column = 0; column < row.Length; column++) kept[column][slot] = row[column];
        if (taken % 1024 == 0) advanced((double)taken / rows);
    }

    public Trace ToTrace()
    {
        int oldest = (int)(taken % kept[0].Length);
        var columns = Array.ConvertAll(kept, column =>
            taken <= column.Length ? column[..(int)taken] : [.. column[oldest..], .. column[..oldest]]);
        int named = row.Length - model.Cells.Length;
        return new Trace(ColumnsOf(model), columns[..named], columns[named..], [.. model.Cells.Select(cell => cell.Name)]);
    }

    /// <summary>Dividing gives 0.3 where multiplying by 0.1 gives 0.30000000000000004.</summary>
    private double TimeOf(long index) =>
        model.Schedule.Start + (Math.Round(1 / every) is var rate && 1 / rate == every ? index / rate : index * every);
}
