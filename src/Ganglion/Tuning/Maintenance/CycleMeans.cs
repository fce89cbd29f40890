using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.Tuning;

/// <summary>A part of a cell's cycle.</summary>
public enum CyclePart
{
    /// <summary>From onset to offset.</summary>
    Burst,

    /// <summary>From offset to the next onset.</summary>
    Interburst,

    /// <summary>From onset to the next onset.</summary>
    Cycle,
}

/// <summary>A quantity to average over a window of one cell's cycle.</summary>
/// <param name="Variable">A state or an output of the model, such as a current.</param>
/// <param name="Cell">The cell whose cycle sets the window.</param>
/// <param name="Part">The part of the cycle.</param>
/// <param name="From">Where the window begins, as a share of that part.</param>
/// <param name="To">Where it ends.</param>
public sealed record CycleWindow(string Variable, string Cell, CyclePart Part, double From = 0, double To = 1)
{
    /// <summary>The times at which the window of a whole cycle opens and closes.</summary>
    public (double Opens, double Closes) In(Cycle cycle)
    {
        ArgumentNullException.ThrowIfNull(cycle);
        double duration = cycle.Duration ?? double.NaN, period = cycle.Period ?? double.NaN;
        var (offset, length) = Part switch
        {
            CyclePart.Burst => (0, duration),
            CyclePart.Interburst => (duration, period - duration),
            _ => (0, period),
        };
        return (cycle.Onset + offset + From * length, cycle.Onset + offset + To * length);
    }
}

/// <summary>The means of one window of the cycle over a family of circuits.</summary>
/// <param name="Window">The window.</param>
/// <param name="Points">The period and the mean of each circuit in which the window's cell bursts.</param>
public sealed record WindowMeans(CycleWindow Window, ImmutableArray<(double Period, double Mean)> Points);

/// <summary>
/// Means over windows of the cycle, integrated by the solver itself, so that no spike is missed between samples.
/// </summary>
public static class CycleMeans
{
    /// <summary>
    /// Continues each measured variant of a model through its next cycle. A mean is null where the cell has no steady cycle.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="parameters">The parameters that the rows set.</param>
    /// <param name="rows">Each variant, with what <see cref="Simulation.MeasureEach"/> found for it.</param>
    /// <param name="windows">What to average.</param>
    /// <param name="solver">How to solve the model.</param>
    /// <param name="execution">Threads and cancellation.</param>
    /// <returns>For each row, the mean of each window.</returns>
    public static ImmutableArray<ImmutableArray<double?>> Of(
        Model model, IReadOnlyList<string> parameters, IReadOnlyList<(Variant Variant, Measurement Measurement)> rows,
        IReadOnlyList<CycleWindow> windows, SolverSettings? solver = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(rows);
        windows = Checked(model, windows);
        var integrating = windows.Index()
            .Aggregate(model, (sum, each) => sum.WithIntegral($"integral {each.Index}", model.FindVariable(each.Item.Variable)));
        var engine = new Engine(integrating, new EngineOptions { Solver = solver ?? new(), Varied = parameters });
        var trials = rows.Select(row => new MeanTrial([.. row.Variant.Values], row.Measurement, windows)).ToList();
        Ensemble.Run(engine, trials.Where(trial => trial.HasWork), execution);
        return [.. trials.Select(trial => trial.Means)];
    }

    /// <summary>Runs the bursting circuits of a sweep of the model again, and gives each window's mean against period.</summary>
    public static ImmutableArray<WindowMeans> Across(
        Model model, IReadOnlyList<SweptRhythm> rows, IReadOnlyList<CycleWindow> windows, SolverSettings? solver = null,
        Execution? execution = null)
    {
        windows = Checked(model, windows);
        rows = [.. rows.Where(row => row.Cells.Count > 0)];
        var settable = model.ParameterNames.Concat(model.StateNames)
            .ToHashSet(StringComparer.FromComparison(model.NameComparison));
        string[] names =
            [.. rows.SelectMany(row => row.Parameters).Select(parameter => parameter.Key).Distinct().Where(settable.Contains)];
        var variants = rows.Select(row => row.Parameters.ToDictionary())
            .Select(row => new Variant(
                [.. names.Select(name => row.TryGetValue(name, out double value) ? value : model.ValueOf(name))])).ToList();

        var measured = Simulation.MeasureEach(model, names, variants, new MeasureOptions { Solver = solver ?? new() }, execution);
        var means = Of(model, names, [.. variants.Zip(measured)], windows, solver, execution);
        return
        [
            .. windows.Select((window, i) => new WindowMeans(window,
                [.. measured.Zip(means).Where(row => row.Second[i] is not null)
                    .Select(row => (row.First.Rhythm[window.Cell].Period!.Mean, row.Second[i]!.Value))])),
        ];
    }

    private static CycleWindow[] Checked(Model model, IReadOnlyList<CycleWindow> windows)
    {
        foreach (var (variable, _, _, from, to) in windows)
        {
            model.FindVariable(variable);
            if (!(0 <= from && from < to && to <= 1))
            {
                throw new InputException($"The window of {variable} must run from one share to a greater, between 0 and 1.");
            }
        }
        return [.. windows.Select(window => window with { Cell = model.FindCell(window.Cell).Name })];
    }

    private sealed class MeanTrial(double[] parameters, Measurement measurement, IReadOnlyList<CycleWindow> windows) : Trial
    {
        /// <summary>For each window, the time of its opening and then of its closing; NaN where there is none.</summary>
        private readonly double[] times = [.. windows.SelectMany(window => NextTimes(window, measurement))];
        private readonly double?[] integrals = new double?[2 * windows.Count];

        public override double[] Parameters => parameters;

        public bool HasWork => times.Any(double.IsFinite);

        public ImmutableArray<double?> Means =>
            [.. windows.Select((_, i) => (integrals[2 * i + 1] - integrals[2 * i]) / (times[2 * i + 1] - times[2 * i]))];

        public override void Start(Lane lane)
        {
            lane.Time = measurement.End;
            for (int i = 0; i < measurement.FinalState.Length; i++) lane[i] = measurement.FinalState[i];
            lane.StopAt = times.Where(double.IsFinite).Min();
        }

        public override void Reached(Lane lane)
        {
            double now = lane.StopAt;
            for (int i = 0; i < times.Length; i++)
            {
                if (times[i] == now) integrals[i] = lane[measurement.FinalState.Length + i / 2];
            }
            lane.StopAt = times.Where(time => time > now).DefaultIfEmpty(now).Min();
        }

        public override void Ended(Outcome outcome) { }

        private static double[] NextTimes(CycleWindow window, Measurement measurement)
        {
            var cell = measurement.Rhythm[window.Cell];
            if (cell.Regime != Regime.Bursting || cell.Cycles.LastOrDefault(cycle => cycle.DutyCycle is not null) is not { } last)
            {
                return [double.NaN, double.NaN];
            }
            var (opens, closes) = window.In(last);
            double shift = last.Period!.Value * (Math.Floor((measurement.End - opens) / last.Period.Value) + 1);
            return closes > opens ? [opens + shift, closes + shift] : [double.NaN, double.NaN];
        }
    }
}
