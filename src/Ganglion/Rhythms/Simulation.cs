using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Numerics;
using Ganglion.Solvers;

namespace Ganglion.Rhythms;

/// <summary>The options of a run with a trace. Times left null are those of the model's file, if it states any.</summary>
public sealed record RunOptions : MeasureOptions
{
    /// <summary>The defaults.</summary>
    public RunOptions() { }

    internal RunOptions(MeasureOptions measuring) : base(measuring) { }

    /// <summary>The interval between the rows of the trace.</summary>
    public double? Every { get; init; }

    /// <summary>Runs until the rhythm has settled, whatever duration the model's file states.</summary>
    public bool UntilSettled { get; init; }

    /// <summary>Given every row of the trace as it is computed. The result keeps only the last four million numbers.</summary>
    public Action<ReadOnlySpan<double>>? OnRow { get; init; }
}

/// <summary>The result of a run.</summary>
/// <param name="Measurement">The rhythm, the measured window and the final state.</param>
/// <param name="Trace">The trace, or the end of a very long one.</param>
/// <param name="Every">The interval between its rows.</param>
/// <param name="Solver">The solver settings that were in force.</param>
public sealed record RunResult(Measurement Measurement, Trace Trace, double Every, SolverSettings Solver)
{
    /// <summary>The cells' measures.</summary>
    public Rhythm Rhythm => Measurement.Rhythm;
}

/// <summary>Simulates a model and measures its rhythm.</summary>
public static class Simulation
{
    /// <summary>The most rows that a trace may have.</summary>
    internal const double MostRows = 1e9;

    /// <summary>Runs a model once, with a trace.</summary>
    /// <exception cref="ComputationException">The solution blew up, or the solver failed.</exception>
    public static RunResult Run(Model model, RunOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        execution ??= new Execution();
        options = WithSchedule(options ?? new RunOptions(), model.Schedule);
        if (options.Every is { } stated && !(stated > 0 && double.IsFinite(stated)))
        {
            throw new InputException("The interval between rows must be a positive time.");
        }
        if (options.Duration is null) RequireCells(model);
        var meter = new RhythmMeter(model, options, varied: [], Tolerances.SingleRun,
            [.. model.Outputs.Select(output => output.Value), .. model.Cells.Select(cell => cell.Voltage)]);

        var log = new CycleTestLog();
        var settled = options.Duration is null ? RunOne(meter, null, execution, log) : null;
        // The length of a settling run is not known until it ends, so it is repeated for its trace.
        double duration = options.Duration ?? settled!.End - model.Schedule.Start;
        double every = options.Every ?? DefaultInterval(duration, settled, meter.Engine.Settings);
        if (duration / every > MostRows)
        {
            throw new InputException(
                $"A row every {every} for {duration} makes more than {MostRows:N0} rows. Choose a longer interval.");
        }
        var sampler = new TraceSampler(model, options, duration, every,
            share => execution.Progress?.Report(new JobProgress("Simulating", share, 1)));
        return new RunResult(RunOne(meter, sampler, execution, log), sampler.ToTrace(), every, meter.Engine.Settings);
    }

    /// <summary>Measures a model's rhythm, with no trace.</summary>
    /// <exception cref="ComputationException">The solution blew up, or the solver failed.</exception>
    public static Measurement Measure(Model model, MeasureOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        RequireCells(model);
        var meter = new RhythmMeter(model, options ?? new MeasureOptions(), varied: [], Tolerances.SingleRun);
        return RunOne(meter, null, execution ?? new Execution());
    }

    /// <summary>
    /// Measures many variants of a model at once, on every SIMD lane and core. A row that fails says so in its own result.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="parameters">The parameters, or states' initial values, that the rows set.</param>
    /// <param name="rows">The variants.</param>
    /// <param name="options">The solver, and the times of rows that state none.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    /// <returns>A measurement for each row, in their order.</returns>
    public static ImmutableArray<Measurement> MeasureEach(
        Model model, IReadOnlyList<string> parameters, IReadOnlyList<Variant> rows, MeasureOptions? options = null,
        Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(parameters);
        ArgumentNullException.ThrowIfNull(rows);
        RequireCells(model);
        execution ??= new Execution();
        var meter = new RhythmMeter(model, options ?? new MeasureOptions(), parameters);
        var results = new Measurement[rows.Count];
        int finished = 0;
        // A batch lasts as long as its longest row, so that one must not start last.
        var order = Enumerable.Range(0, rows.Count).OrderByDescending(row => rows[row].Duration ?? 0);
        Ensemble.Run(meter.Engine, [.. order.Select(TrialOf)], execution with { Progress = null });
        return [.. results];

        RhythmTrial TrialOf(int index)
        {
            var row = rows[index];
            if (row.Values.Count != parameters.Count)
            {
                throw new InputException($"Row {index + 1} has {row.Values.Count} values for {parameters.Count} parameters.");
            }
            var times = meter.Options with
            {
                Duration = row.Duration ?? meter.Options.Duration,
                Transient = row.Transient ?? meter.Options.Transient,
            };
            times.Check();
            return new RhythmTrial(meter, [.. row.Values], measurement =>
            {
                results[index] = measurement;
                execution.Progress?.Report(new JobProgress("Simulating", Interlocked.Increment(ref finished), rows.Count));
            })
            { Options = times, NoiseStream = index, Pushes = times.Duration is null };
        }
    }

    /// <summary>The same model, starting from the state in which a simulation of it ended.</summary>
    public static Model StartingFrom(this Model model, Measurement measurement)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(measurement);
        if (measurement.FinalState.Length != model.States.Length)
        {
            throw new InputException($"That measurement holds no final state of {model.Name}.");
        }
        return model.StartingAt(measurement.FinalState);
    }

    private static Measurement RunOne(RhythmMeter meter, ISampler? sampler, Execution execution, CycleTestLog? log = null)
    {
        Measurement? result = null;
        var trial = new RhythmTrial(meter, [], measurement => result = measurement)
        {
            Sampler = sampler,
            Log = log,
            Progress = sampler is not null ? null
                : share => execution.Progress?.Report(new JobProgress("Waiting for the rhythm to settle", share, 1)),
        };
        Ensemble.RunOne(meter.Engine, trial, execution.Cancellation);
        return result!.OrThrow();
    }

    private static void RequireCells(Model model)
    {
        if (model.Cells.IsEmpty)
        {
            throw new InputException(
                $"{model.Name} has no cell whose rhythm could settle. Name one with --cell NAME=VARIABLE, or give a duration.");
        }
    }

    private static RunOptions WithSchedule(RunOptions options, Schedule schedule)
    {
        if (options.UntilSettled && options.Duration is not null)
        {
            throw new InputException("A run lasts either for a duration or until it has settled, not both.");
        }
        if (options.UntilSettled) return options;
        double? duration = options.Duration ?? schedule.Duration;
        return options with
        {
            Duration = duration,
            Transient = options.Transient
                ?? (schedule.Transient > 0 && schedule.Transient < duration ? schedule.Transient : null),
            Every = options.Every ?? schedule.Every,
        };
    }

    /// <summary>A round interval that gives 20,000 to 50,000 rows, or up to four times as many where spikes need them.</summary>
    private static double DefaultInterval(double duration, Measurement? settled, SolverSettings solver)
    {
        double fastest = settled?.Rhythm.Cells.Max(cell => cell.IntraburstRate?.Mean ?? cell.SpikeRate?.Mean) ?? 0;
        double interval = duration / Math.Clamp(8 * fastest * duration, 20_000, 80_000);
        double round = RoundNumber.Below(interval);
        return solver.Method == SolverMethod.Discrete ? Math.Max(1, round) : round;
    }
}

/// <summary>One row of a batch.</summary>
/// <param name="Values">The values of the batch's parameters.</param>
public sealed record Variant(IReadOnlyList<double> Values)
{
    /// <summary>The whole time for this row, where it is not the batch's.</summary>
    public double? Duration { get; init; }

    /// <summary>The time left out for this row, where it is not the batch's.</summary>
    public double? Transient { get; init; }
}
