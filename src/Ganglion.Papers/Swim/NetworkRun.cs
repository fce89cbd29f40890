using System.Numerics;
using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Rhythms;
using Ganglion.Statistics;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>One two-cell network, run for ten minutes and measured over the last two thirds.</summary>
internal sealed class NetworkRun
{
    /// <summary>How many seconds from the start are kept for drawing.</summary>
    public const double Shown = 100;
    private const double Duration = 600, Transient = 200;

    /// <summary>A cell that is inhibited below this is out of its spiking range altogether.</summary>
    private const double DeepPause = -60;

    public NetworkRun(string preset, Execution execution)
    {
        Preset = preset;
        Model = ModelLibrary.Load(string.CompareOrdinal(preset, "fig14") < 0 ? "swim-hco" : "swim-ei").WithPreset(preset);

        // In Fig. 18 the pauses between bursts are shorter than elsewhere.
        if (preset == "fig18") Model = Model.WithRule(new BurstRule { BurstGap = Second });
        var options = new RunOptions
        {
            Duration = Duration * Second,
            Transient = Transient * Second,
            Every = 50,
            Reference = "c1",
        };
        var run = Simulation.Run(Model, options, execution);
        (First, Other) = (run.Rhythm["c1"], run.Rhythm["c2"]);
        Start = Simulation.Run(Model, new RunOptions { Duration = Shown * Second, Transient = 0, Every = 4 }, execution);
        if (Period is { } period) CalciumLag = LagOf(run.Trace, period);
    }

    public string Preset { get; }

    public Model Model { get; }

    public CellRhythm First { get; }

    public CellRhythm Other { get; }

    /// <summary>The beginning of the run, sampled finely.</summary>
    public RunResult Start { get; }

    /// <summary>In seconds.</summary>
    public double? Period => First.Period?.Mean / Second;

    /// <summary>From the first cell's onset to the second's, in cycles.</summary>
    public double? Lag => Other.Phase?.Mean;

    /// <summary>The lag of the second cell's calcium behind the first's, at the frequency of the bursts.</summary>
    public double? CalciumLag { get; }

    /// <summary>Whether the first cell still bursts, with pauses deep enough to be the other's doing.</summary>
    public bool Sustains => First.Bursts.Length > 10 && First.MinVoltage < DeepPause;

    public string Outcome => Sustains
        ? $"bursting, period {Display.Quantity(Period, "s", 4)}, lag {Display.Number(Lag, 2)}"
        : StateOf(First) == "bursting" && StateOf(Other) == "bursting" ? "a shallow alternation"
        : $"{StateOf(First)}; {StateOf(Other)}";

    public static string StateOf(CellRhythm cell) =>
        cell.Spikes.IsEmpty ? "silent"
            : cell.Spikes.Zip(cell.Spikes.Skip(1), (a, b) => b - a).Max() > cell.Rule.BurstGap ? "bursting"
            : "spiking";

    /// <summary>In hertz.</summary>
    public static double RateOf(CellRhythm cell) => cell.Spikes.Length / (Duration - Transient);

    private static double LagOf(Trace trace, double period)
    {
        int[] rows = Rows(trace, (Transient, Duration));
        Complex Component(IReadOnlyList<double> values)
        {
            double mean = rows.Average(row => values[row]);
            return rows.Aggregate(Complex.Zero, (sum, row) =>
                sum + Complex.FromPolarCoordinates(values[row] - mean, 2 * Math.PI * trace.Times[row] / Second / period));
        }
        return Circular.Wrap((Component(trace["c2.ca"]) / Component(trace["c1.ca"])).Phase / (2 * Math.PI));
    }
}
