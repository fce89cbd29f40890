using Ganglion.Dynamics;
using Ganglion.Models;
using Ganglion.Rhythms;

namespace Ganglion.Dissections;

/// <summary>The one way to tell a cell's slow states from its fast ones: a slow state cannot follow a spike.</summary>
internal sealed class TimeScales
{
    private const int Samples = 2000;

    /// <summary>In a cell that does not spike, a slow state is this many times slower than the voltage.</summary>
    private const double Separation = 5;

    /// <summary>A state that hardly moves counts by this share of its value, or its ripple would make it seem fast.</summary>
    private const double LeastRange = 0.1;

    /// <param name="model">The model, whose first cell is meant.</param>
    /// <param name="run">A run of it to its attractor.</param>
    public TimeScales(Model model, RunResult run)
    {
        // In a population that is too large to take whole, the others stand still.
        bool isLarge = model.States.Length > Autonomous.MostStates;
        var system = Autonomous.Of(isLarge ? model.Freeze(DissectionSetup.Outside(model, model.Cells[0].Name)) : model, []).Model;
        var (field, cell, trace) = (new VectorField(system, []), model.Cells[0], run.Trace);
        var columns = system.StateNames.Select(name => trace.Names.Contains(name) ? trace[name] : null).ToList();
        double[] initial = field.Equations.InitialState();
        int first = Math.Min(Series.CountBefore(trace.Times, run.Measurement.Start), trace.Times.Count - 1);
        int rows = trace.Times.Count - first, size = field.Size;
        var (relaxation, speed, acts) = (new double[size], new double[size], new bool[size]);
        double[] ranges = [.. columns.Select(column => column is null ? 0 : RangeOf(column))];
        for (int sample = 0; sample < Math.Min(rows, Samples); sample++)
        {
            int row = first + (int)((long)sample * rows / Math.Min(rows, Samples));
            var (rates, jacobian) = field.Evaluate([.. columns.Select((column, k) => column?[row] ?? initial[k])]);
            for (int i = 0; i < size; i++)
            {
                relaxation[i] = double.MaxNumber(relaxation[i], Math.Abs(jacobian[i * (size + 1)]));
                speed[i] = double.MaxNumber(speed[i], ranges[i] > 0 ? Math.Abs(rates[i]) / ranges[i] : 0);
                for (int other = 0; other < size && !acts[i]; other++) acts[i] = other != i && jacobian[other * size + i] != 0;
            }
        }

        // A state with no relaxation of its own is fast too, if it is driven across its range quickly.
        double[] fastest = [.. relaxation.Zip(speed, Math.Max)];
        int voltage = system.StateNames.IndexOf(cell.Voltage.Name);
        double spike = SpikeWidth(run, cell.Name, first) ?? Separation / (voltage < 0 ? fastest.Max() : fastest[voltage]);
        bool hasPrefix = system.StateNames.Any(name => DissectionSetup.Owns(cell.Name, name));
        var isSlow = system.StateNames.Index()
            .Where(state => state.Index != voltage && columns[state.Index] is not null && acts[state.Index])
            .Where(state => !hasPrefix || DissectionSetup.Owns(cell.Name, state.Item))
            .OrderBy(state => relaxation[state.Index]).ToLookup(state => fastest[state.Index] * spike < 1, state => state.Item);
        (Slow, Fast) = ([.. isSlow[true]], [.. isSlow[false]]);
    }

    /// <summary>Of the cell's states that act on others, the slow ones, the slowest first.</summary>
    public string[] Slow { get; }

    /// <summary>The rest of those, but for the voltage.</summary>
    public string[] Fast { get; }

    private static double RangeOf(IReadOnlyList<double> values) =>
        Math.Max(values.Max() - values.Min(), LeastRange * values.Max(Math.Abs));

    /// <summary>How long a spike lasts, if the cell spikes: twice its mean width at half height.</summary>
    private static double? SpikeWidth(RunResult run, string cell, int first)
    {
        if (run.Rhythm[cell] is not { SpikeCount: > 0, Rule.SpikeThreshold: { } threshold } rhythm) return null;
        double level = (rhythm.MinVoltage + rhythm.MaxVoltage) / 2 ?? threshold;
        return 2 * run.Every * Math.Max(1, run.Trace.VoltageOf(cell).Skip(first).Count(v => v > level)) / rhythm.SpikeCount;
    }
}
