using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Rhythms;

namespace Ganglion.Papers.Gastric;

/// <summary>LG's activity in one case, in seconds.</summary>
internal sealed record GastricRhythm(Measurement Measurement)
{
    /// <summary>Between one pyloric cycle and two.</summary>
    private const double ShortestPeriod = 1.5;

    public CellRhythm Lg => Measurement.Rhythm["LG"];

    /// <summary>Crossing the threshold once in each pyloric cycle is not a gastric rhythm.</summary>
    public bool IsGastric => Lg.Regime == Regime.Bursting && Period > ShortestPeriod;

    public double? Period => Seconds(Lg.Period);

    public double? Active => Seconds(Lg.BurstDuration);

    public double? Inactive => Seconds(Lg.InterburstInterval);

    public string State => IsGastric ? "rhythm" : Lg.Regime == Regime.Bursting ? "follows the pyloric input" : "no rhythm";

    private double? Seconds(Measure? measure) => Lg.Regime == Regime.Bursting ? measure?.Mean / 1000 : null;
}

/// <summary>The runs behind the figures and claims: each case with and without the pyloric input, in 2D and in 3D.</summary>
internal sealed class GastricRuns
{
    public const string Voltage = "LG.v", Int1 = "v_int1", Slow = "s";

    // Forced rhythms settle slowly. The times are whole pyloric cycles, so a trace can go on from the final state at t = 0.
    private const double Transient = 100_000, ForcedTransient = 300_000, Measured = 110_000;

    private readonly Execution execution;
    private readonly Dictionary<(GastricCase, bool), GastricRhythm> reduced, full;
    private readonly Dictionary<(GastricCase, bool), PlaneGeometry> planes = [];
    private readonly Dictionary<(GastricCase, bool), Trace> traces = [];

    public GastricRuns(Execution execution)
    {
        this.execution = execution;
        reduced = MeasureAll(Model, Conditions);
        // The changes of slope are not the paper's values, so they have no part in its claim about the reduction.
        full = MeasureAll(Model3D, Conditions.FindAll(c =>
            reduced[c].IsGastric && !GastricCase.Mcn1Slopes.Contains(c.Case) && !GastricCase.CcapSlopes.Contains(c.Case)));
    }

    public static PlaneWindow Window { get; } = new(new(-80, 30), new(-0.25, 1.25));

    public static List<(GastricCase Case, bool Forced)> Conditions { get; } =
        [.. GastricCase.All.SelectMany(c => new[] { (c, false), (c, true) })];

    public Model Model { get; } = ModelLibrary.Load("gastric-mill");

    public Model Model3D { get; } = ModelLibrary.Load("gastric-mill-3d");

    public GastricRhythm this[GastricCase variant, bool forced] => reduced[(variant, forced)];

    /// <summary>The sigmoid whose parameters are v_NAME and k_NAME.</summary>
    public static double Activation(Model model, string name, double voltage) =>
        1 / (1 + Math.Exp((model.ValueOf("v_" + name) - voltage) / model.ValueOf("k_" + name)));

    public GastricRhythm? In3D(GastricCase variant, bool forced) => full.GetValueOrDefault((variant, forced));

    /// <summary>The nullclines with the pyloric input absent (p = 0) or held at its peak (p = 1).</summary>
    public PlaneGeometry Plane(GastricCase variant, bool atPeak)
    {
        if (planes.TryGetValue((variant, atPeak), out var known)) return known;
        var options = new PlaneOptions
        {
            X = Voltage,
            Y = Slow,
            XRange = Window.X,
            YRange = Window.Y,
            Time = Model.ValueOf("p_duration") / 2,
            Duration = 0,
        };
        return planes[(variant, atPeak)] = PhasePlane.Of(variant.Apply(Model, atPeak), options, execution).Geometry;
    }

    public Knee? LeftKnee(GastricCase variant, bool atPeak) =>
        Plane(variant, atPeak).Knees.Where(knee => knee.IsMaximum).MaxBy(knee => knee.Y);

    public Knee? RightKnee(GastricCase variant, bool atPeak) =>
        Plane(variant, atPeak).Knees.LastOrDefault(knee => !knee.IsMaximum);

    /// <summary>The settled rhythm for 80 s.</summary>
    public Trace Trace(GastricCase variant, bool forced)
    {
        if (traces.TryGetValue((variant, forced), out var known)) return known;
        var settled = variant.Apply(Model, forced).StartingFrom(this[variant, forced].Measurement);
        return traces[(variant, forced)] =
            Simulation.Run(settled, new RunOptions { Duration = 80_000, Every = 5 }, execution).Trace;
    }

    private Dictionary<(GastricCase, bool), GastricRhythm> MeasureAll(
        Model model, List<(GastricCase Case, bool Forced)> conditions)
    {
        var rows = conditions.ConvertAll(c =>
            new Variant([.. GastricCase.Parameters.Select(c.Case.Apply(model, c.Forced).ValueOf)])
            {
                Transient = c.Forced ? ForcedTransient : Transient,
                Duration = (c.Forced ? ForcedTransient : Transient) + Measured,
            });
        var options = new MeasureOptions { Solver = new() { Tolerance = 1e-8 } };
        var measurements = Simulation.MeasureEach(model, GastricCase.Parameters, rows, options, execution);
        return measurements.FirstOrDefault(m => m.Status == MeasurementStatus.Failed) is { } failed
            ? throw new Solvers.ComputationException(failed.Message!)
            : conditions.Zip(measurements.Select(measurement => new GastricRhythm(measurement))).ToDictionary();
    }
}
