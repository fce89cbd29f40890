using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Reports.Dissections;
using Ganglion.Reports.Figures;
using Ganglion.Reports.PhasePlanes;
using Ganglion.Rhythms;

namespace Ganglion.Papers.Swim;

/// <summary>The swim interneuron, and the ways of measuring and drawing it that the figures share.</summary>
internal static class SwimCell
{
    public const string Name = "SiN", Calcium = "SiN.ca", X = "SiN.x";

    /// <summary>The model's times are in milliseconds, and the paper's in seconds.</summary>
    public const double Second = 1000;

    /// <summary>Between spikes the voltage stays above -53 mV; in the pause of a slow wave it falls below this.</summary>
    public const double Trough = -56;

    public static readonly PlaneWindow Window = new(new(0.1, 1.7), new(0, 1));

    public static readonly string[] Columns = ["regime", "rate_hz", "period_s", "spikes_per_burst", "v_min", "v_max", "v_final"];

    public static Model Burster { get; } = ModelLibrary.Load("swim-cell");

    /// <summary>Transients in this cell can last a hundred seconds.</summary>
    public static MeasureOptions LongRun { get; } = new()
    {
        Duration = 500 * Second,
        Transient = 250 * Second,
        Solver = new() { Tolerance = 1e-7 },
    };

    public static Model At(double deltaCa, double deltaX) => Burster.With("delta_ca", deltaCa).With("delta_x", deltaX);

    /// <summary>A steady synaptic conductance is exactly a change in the leak and its reversal potential.</summary>
    public static Model WithConductance(this Model model, double conductance, double reversal)
    {
        double leak = model.ValueOf("SiN.g_leak"), total = leak + conductance;
        return model.With("SiN.g_leak", total)
            .With("SiN.e_leak", (leak * model.ValueOf("SiN.e_leak") + conductance * reversal) / total);
    }

    /// <summary>The paper counts a slow wave that carries a single spike as bursting.</summary>
    public static Regime RegimeOf(CellRhythm cell) => cell.Regime switch
    {
        Regime.Tonic when cell.MinVoltage < Trough => Regime.Bursting,
        var regime => regime,
    };

    /// <summary>A run's measures, under <see cref="Columns"/>.</summary>
    public static object?[] Row(Measurement run)
    {
        var cell = run.Rhythm[Name];
        return
        [
            RegimeOf(cell), cell.SpikeRate?.Mean * Second, cell.Period?.Mean / Second, cell.SpikesPerBurst?.Mean,
            cell.MinVoltage, cell.MaxVoltage, run.FinalState[Burster.StateNames.IndexOf("SiN.v")],
        ];
    }

    /// <summary>For one of several jobs that run side by side.</summary>
    public static Execution Alone(this Execution execution) => execution with { Threads = 1, Progress = null };

    public static Dissection Dissect(
        Model model, int grid, double seconds, Execution execution, string cell = Name) => SlowFast.Dissect(
        model,
        new()
        {
            Slow = [$"{cell}.ca", $"{cell}.x"],
            XRange = Window.X,
            YRange = Window.Y,
            Grid = grid,
            Duration = seconds * Second,
            Snapshots = 0,
        },
        execution);

    public static Panel SlowAxes(this Panel panel, string title = "")
    {
        panel.Labels("[Ca]", "x", title).Limits(Window).IsBoxed = true;
        return panel;
    }

    /// <summary>Draws a column of a trace between two times in seconds.</summary>
    public static Panel Signal(
        this Panel panel, Trace trace, IReadOnlyList<double> values, (double From, double To) seconds, Color colour,
        string? label = null)
    {
        int[] rows = Rows(trace, seconds);
        (panel.X.Limits, panel.X.Label) = (seconds, "Time (s)");
        return panel.Line(rows.Select(row => trace.Times[row] / Second), rows.Select(row => values[row]), colour, label, 0.9);
    }

    public static int[] Rows(Trace trace, (double From, double To) seconds) =>
        [.. Enumerable.Range(0, trace.Times.Count)
            .Where(row => trace.Times[row] >= seconds.From * Second && trace.Times[row] <= seconds.To * Second)];
}
