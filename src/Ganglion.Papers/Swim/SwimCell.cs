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

    public static readonly PlaneWindow Window = new(new(0, 1.7), new(0, 1));

    public static readonly string[] Columns = ["regime", "rate_hz", "period_s", "spikes_per_burst", "v_min", "v_max", "v_final"];

    public static readonly Color DarkBlue = new(0x14, 0x2B, 0x6B);

    private static readonly SwimPaper Paper = new();

    /// <summary>The built-in cell, whose h-current has the signs of the authors' code and is switched off.</summary>
    public static Model Builtin { get; } = ModelLibrary.Parse(Paper.Resource("cell.toml"));

    /// <summary>The cell of Appendix I, exactly as printed.</summary>
    public static Model Burster { get; } = Paper.Printed.ApplyTo(Builtin);

    /// <summary>Transients in this cell can last a hundred seconds.</summary>
    public static MeasureOptions LongRun { get; } = new()
    {
        Duration = 500 * Second,
        Transient = 250 * Second,
        Solver = new() { Tolerance = 1e-7 },
    };

    public static Model At(double deltaCa, double deltaX) => Burster.With("delta_ca", deltaCa).With("delta_x", deltaX);

    public static Model WithConductance(this Model model, double conductance, double reversal) =>
        model.With("input.g", conductance).With("input.e", reversal);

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
        Model model, int grid, double seconds, Execution execution, string cell = Name, int snapshots = 0,
        (string Input, double Value)? held = null) => SlowFast.Dissect(
        model,
        new()
        {
            Slow = [$"{cell}.ca", $"{cell}.x"],
            XRange = Window.X,
            YRange = Window.Y,
            Grid = grid,
            Duration = seconds * Second,
            Snapshots = snapshots,
            Held = held is var (input, value) ? new Dictionary<string, double> { [input] = value } : null,
        },
        execution);

    public static Panel SlowAxes(this Panel panel, string title = "")
    {
        panel.Labels("[Ca]", "x", title).Limits(Window).IsBoxed = true;
        return panel;
    }

    /// <summary>The curves of a single cell's plane, in the colours of Fig. 5.</summary>
    public static Panel Curves(this Panel panel, SlowPlane plane, Color? ofX = null) => panel
        .Boundaries(plane, Palette.Vermilion, labelled: false).Key("SNIC", Palette.Vermilion, Dash.Solid)
        .SlowNullcline(plane, Calcium, Palette.Grey, "[Ca]′ = 0", 1).SlowNullcline(plane, X, ofX ?? DarkBlue, "x′ = 0");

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
