using System.Numerics;
using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Rhythms;
using Ganglion.Statistics;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>One two-cell network, run for ten minutes and measured over the last two thirds.</summary>
internal sealed class NetworkRun
{
    private const double Duration = 600, Transient = 200;

    /// <summary>In seconds: how much is drawn, unless the bursting dies later than that.</summary>
    private const double UsuallyShown = 80;

    /// <summary>In ms: often enough to catch the peak of each spike.</summary>
    public const double Every = 5;

    /// <summary>A rhythm lasts if it has this many bursts in the measured time, which holds over twenty of the slowest.</summary>
    private const int LeastBursts = 10;

    private static readonly string[] Drawn = ["t", "c1.v", "c2.v", "c1.ca", "c2.ca", "c1.x", "c2.x", "c1_c2.s", "c2_c1.s"];

    private readonly Dictionary<string, double[]> beginning;

    public NetworkRun(string name, Model model, PrintedValues printed, Execution execution)
    {
        (Name, Model, Printed) = (name, model, printed);
        var options =
            new RunOptions { Duration = Duration * Second, Transient = Transient * Second, Every = Every, Reference = "c1" };
        var run = Simulation.Run(model, options, execution);
        (First, Other) = (run.Rhythm["c1"], run.Rhythm["c2"]);
        var trace = run.Trace;
        int[] measured = Rows(trace, (Transient, Duration));
        if (Period is { } period) CalciumLag = LagOf(trace, measured, period);
        CalciumSwing = trace["c1.ca"].Skip(measured[0]).Max() - trace["c1.ca"].Skip(measured[0]).Min();

        double[] Above(string cell) => [.. trace.Times.Zip(trace.VoltageOf(cell))
            .Where(sample => sample.Second > First.Rule.SpikeThreshold).Select(sample => sample.First / Second)];
        OthersFirstSpike = Above("c2") is [var first, ..] ? first : null;
        Shown = First.Spikes.IsEmpty && Other.Spikes.IsEmpty
            ? Math.Max(UsuallyShown, 1.3 * Above("c1").LastOrDefault()) : UsuallyShown;
        int rows = Rows(trace, (0, Shown)).Length;
        beginning = Drawn.ToDictionary(column => column, column => trace[column].Take(rows).ToArray());
    }

    public string Name { get; }

    public Model Model { get; }

    public PrintedValues Printed { get; }

    public CellRhythm First { get; }

    public CellRhythm Other { get; }

    /// <summary>How many seconds from the start are kept for drawing.</summary>
    public double Shown { get; }

    /// <summary>In seconds.</summary>
    public double? Period => First.Period?.Mean / Second;

    /// <summary>In seconds from the start.</summary>
    public double? OthersFirstSpike { get; }

    /// <summary>From the first cell's onset to the second's, in cycles.</summary>
    public double? Lag => Other.Phase?.Mean;

    /// <summary>The lag of the second cell's calcium behind the first's, at the frequency of the bursts.</summary>
    public double? CalciumLag { get; }

    /// <summary>The range of the first cell's calcium.</summary>
    public double CalciumSwing { get; }

    /// <summary>Whether both cells still alternate between spiking and silence.</summary>
    public bool Sustains => First.Bursts.Length > LeastBursts && Other.Bursts.Length > LeastBursts;

    public string Outcome => Sustains
        ? $"bursting, period {Display.Quantity(Period, "s", 4)}, lag {Display.Number(Lag, 2)}"
        : $"{StateOf(First)}; {StateOf(Other)}";

    /// <summary>A column of the beginning of the run.</summary>
    public double[] this[string column] => beginning[column];

    public static string StateOf(CellRhythm cell) =>
        cell.Spikes.IsEmpty ? "silent" : Intervals(cell).Any(interval => interval > cell.Rule.BurstGap) ? "bursting" : "spiking";

    public static IEnumerable<double> Intervals(CellRhythm cell) => cell.Spikes.Zip(cell.Spikes.Skip(1), (a, b) => b - a);

    /// <summary>In hertz.</summary>
    public static double RateOf(CellRhythm cell) => cell.Spikes.Length / (Duration - Transient);

    private static double LagOf(Trace trace, int[] rows, double period)
    {
        Complex Component(IReadOnlyList<double> values)
        {
            double mean = rows.Average(row => values[row]);
            return rows.Aggregate(Complex.Zero, (sum, row) =>
                sum + Complex.FromPolarCoordinates(values[row] - mean, 2 * Math.PI * trace.Times[row] / Second / period));
        }
        return Circular.Wrap((Component(trace["c2.ca"]) / Component(trace["c1.ca"])).Phase / (2 * Math.PI));
    }
}
