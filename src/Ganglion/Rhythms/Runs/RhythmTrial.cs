using Ganglion.Solvers;

namespace Ganglion.Rhythms;

/// <summary>Reads a trajectory at times of its own choosing, while a <see cref="RhythmTrial"/> measures it.</summary>
internal interface ISampler
{
    /// <summary>The time of the next sample; infinite when there is none.</summary>
    double Next { get; }

    void Take(Lane lane);
}

/// <summary>Measures every cell of one trajectory, for a fixed duration or until the rhythm has settled.</summary>
/// <param name="meter">The compiled model; run the trial on its engine.</param>
/// <param name="parameters">The values of the meter's varied parameters.</param>
/// <param name="done">Given the result, on a worker thread.</param>
internal sealed class RhythmTrial(RhythmMeter meter, double[] parameters, Action<Measurement> done) : Trial
{
    /// <summary>
    /// The first checkpoint of a run with no duration. Too early wastes a few checkpoints, and too late a few cycles.
    /// </summary>
    private const double FirstCheckpoint = 1.0 / 16;

    private Observation observation = null!;
    private Settling? settling;
    private Settling.Verdict? verdict;
    private FixedRun? fixedRun;
    private double start, nextCheckpoint;

    /// <summary>The times and precision, where they are not the meter's. The solver is always the meter's.</summary>
    public MeasureOptions Options { get; init; } = meter.Options;

    /// <summary>The state to start from, in place of the model's own.</summary>
    public IReadOnlyList<double>? InitialState { get; init; }

    public long NoiseStream { get; init; }

    /// <summary>With no duration: give up when no cell has had a cycle of bursts in this time.</summary>
    public double Patience { get; init; } = double.PositiveInfinity;

    public ISampler? Sampler { get; init; }

    public override double[] Parameters => parameters;

    public override long Stream => NoiseStream;

    private double NextSample => Math.Min(nextCheckpoint, Sampler?.Next ?? double.PositiveInfinity);

    public override void Start(Lane lane)
    {
        start = lane.Time;
        for (int i = 0; i < (InitialState?.Count ?? 0); i++) lane[i] = InitialState![i];
        observation = new Observation(meter, parameters);
        if (Options.Duration is { } duration)
        {
            fixedRun ??= new FixedRun(meter, start, duration, Options.Transient ?? 0);
        }
        else
        {
            double origin = Math.Max(start + (Options.Transient ?? 0), meter.Forcing.LastSwitch(parameters));
            double first = Math.Max(FirstCheckpoint, (origin - start) / 16);
            settling = new Settling(observation, Options, origin, first) { Patience = Patience };
        }
        observation.Begin(lane, fixedRun?.Ranges);
        Schedule(lane);
    }

    public override void Crossed(Lane lane, int probe, double time, bool rising) => observation.Crossed(probe, time, rising);

    public override void Sampled(Lane lane)
    {
        double due = lane.SampleAt;
        if (Sampler?.Next <= due) Sampler.Take(lane);
        if (nextCheckpoint <= due)
        {
            observation.Checkpoint(lane);
            fixedRun?.AtCheckpoint(lane, observation);
            verdict = settling?.Judge(() => lane.State);
            if (verdict is not null) lane.Finish();
            else if (settling is not null) observation.Adapt(lane, Math.Min(Settling.Half, observation.Segments));
            Schedule(lane);
        }
        lane.SampleAt = NextSample;
    }

    public override void Reached(Lane lane)
    {
        observation.Checkpoint(lane);
        fixedRun!.AtEnd(lane, observation);
    }

    public override void Ended(Outcome outcome)
    {
        if (verdict is not null)
        {
            Report(outcome, verdict.Rhythm, verdict.Doubt is null ? MeasurementStatus.Settled : MeasurementStatus.Unsettled,
                verdict.Doubt, verdict.Start);
        }
        else if (outcome.Status == OutcomeStatus.StepLimit && settling is not null && observation.Segments >= Settling.Half)
        {
            var rhythm = RhythmMeasure.Of(observation.Read(Settling.Half), Options.Reference);
            Report(outcome, rhythm, MeasurementStatus.Unsettled, $"The rhythm had not settled. {outcome.Message}",
                observation.StartOf(Settling.Half));
        }
        else if (outcome.Status is OutcomeStatus.Failed or OutcomeStatus.StepLimit)
        {
            var nothing = new Rhythm([.. meter.Model.Cells.Select(cell => new CellRhythm(cell.Name) { Rule = cell.Rule })], null);
            done(new Measurement(nothing, MeasurementStatus.Failed, outcome.Message, start, outcome.Time, []));
        }
        else
        {
            ReportFinished(outcome);
        }
    }

    private void Schedule(Lane lane)
    {
        nextCheckpoint = fixedRun?.NextCheckpoint ?? settling!.NextCheckpoint;
        // A settling run never reaches its stop, which gives the solver a time scale: it cannot step over a smooth forcing.
        lane.StopAt = fixedRun?.End ?? start + 8 * (nextCheckpoint - start);
        lane.SampleAt = NextSample;
    }

    private void ReportFinished(Outcome outcome)
    {
        bool stopped = outcome.Status == OutcomeStatus.Stopped;
        if (stopped) observation.Extend(outcome.Time);
        int window = fixedRun is null ? observation.Segments : Math.Max(1, fixedRun.Window);
        double from = observation.StartOf(window);
        var rhythm = RhythmMeasure.Of(observation.Read(window), Options.Reference);
        if (Options.Transient is null && meter.Model.Stimuli.IsEmpty && Transients.EndOf(rhythm) is { } end)
        {
            (from, rhythm) = (end, RhythmMeasure.Of(observation.Read(window, end), Options.Reference));
        }
        Report(outcome, rhythm, MeasurementStatus.Finished,
            stopped ? $"An event stopped the run at t = {outcome.Time:G6}." : null, from);
    }

    private void Report(Outcome outcome, Rhythm rhythm, MeasurementStatus status, string? message, double from) =>
        done(new Measurement(rhythm, status, message, from, outcome.Time, [.. outcome.State]));
}
