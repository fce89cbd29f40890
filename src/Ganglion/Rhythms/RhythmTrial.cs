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
    /// <summary>The segments into which the measured part of a fixed duration is divided.</summary>
    private const int Parts = 4;

    /// <summary>The first checkpoint of a run with no duration. Too early wastes a few checkpoints, and too late a few cycles.</summary>
    private const double FirstCheckpoint = 1.0 / 16;

    private Observation observation = null!;
    private Settling? settling;
    private Settling.Verdict? verdict;
    private Swing?[]? knownRanges;
    private double start, windowStart, nextCheckpoint;
    private int window;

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

    public override void Start(Lane lane)
    {
        start = lane.Time;
        for (int i = 0; i < (InitialState?.Count ?? 0); i++) lane[i] = InitialState![i];
        observation = new Observation(meter, parameters);
        observation.Begin(lane, knownRanges);
        (windowStart, window) = (start + (Options.Transient ?? 0), 0);
        if (Options.Duration is { } duration)
        {
            lane.StopAt = start + duration;
            nextCheckpoint = windowStart > start ? (start + windowStart) / 2 : PartEnd(1);
        }
        else
        {
            double origin = Math.Max(windowStart, meter.Forcing.LastSwitch(parameters));
            settling = new Settling(observation, Options, origin, Math.Max(FirstCheckpoint, (origin - start) / 16)) { Patience = Patience };
            AwaitCheckpoint(lane, settling);
        }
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
            if (settling is null) PassFixed(lane);
            else PassSettling(lane, settling);
        }
        Schedule(lane);
    }

    public override void Reached(Lane lane)
    {
        observation.Checkpoint(lane);
        window++;
        if (knownRanges is not null) return;

        // Levels that depend on a signal's range can be laid only once it has been seen, so the same trajectory is run again.
        if (!Enumerable.Range(0, observation.Watches.Length).Any(WasMissed)) return;
        knownRanges = [.. observation.Watches.Select((watch, cell) => observation.SwingOf(cell, window) is var swing && watch.NeedsLevels(swing) ? swing : (Swing?)null)];
        lane.Restart();
    }

    public override void Ended(Outcome outcome)
    {
        if (verdict is not null)
        {
            Report(outcome, verdict.Rhythm, verdict.Doubt is null ? MeasurementStatus.Settled : MeasurementStatus.Unsettled, verdict.Doubt, verdict.Start);
        }
        else if (outcome.Status == OutcomeStatus.StepLimit && settling is not null && observation.Segments >= Settling.Half)
        {
            var rhythm = RhythmMeasure.Of(observation.Read(Settling.Half), Options.Reference);
            Report(outcome, rhythm, MeasurementStatus.Unsettled, $"The rhythm had not settled. {outcome.Message}", observation.StartOf(Settling.Half));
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

    private double PartEnd(int part) =>
        part < Parts ? windowStart + (start + Options.Duration!.Value - windowStart) * part / Parts : double.PositiveInfinity;

    private void Schedule(Lane lane) => lane.SampleAt = Math.Min(nextCheckpoint, Sampler?.Next ?? double.PositiveInfinity);

    private void PassFixed(Lane lane)
    {
        if (nextCheckpoint > windowStart) window++;
        // The transient's later half usually has the range that the rest will have, which saves a second run.
        if (nextCheckpoint == windowStart && knownRanges is null && meter.Model.Stimuli.IsEmpty) observation.Adapt(lane, 1);
        nextCheckpoint = nextCheckpoint < windowStart ? windowStart : PartEnd(window + 1);
    }

    private void PassSettling(Lane lane, Settling judge)
    {
        verdict = judge.Judge(() => lane.State);
        if (verdict is not null)
        {
            lane.Finish();
            return;
        }
        observation.Adapt(lane, Math.Min(Settling.Half, observation.Segments));
        AwaitCheckpoint(lane, judge);
    }

    /// <summary>The stop is never reached. It gives the solver a time scale, so that it cannot step over a smooth forcing.</summary>
    private void AwaitCheckpoint(Lane lane, Settling judge)
    {
        nextCheckpoint = judge.NextCheckpoint;
        lane.StopAt = start + 8 * (nextCheckpoint - start);
    }

    /// <summary>Whether a cell's levels were not in place. Below a stated threshold, that matters only if it keeps oscillating.</summary>
    private bool WasMissed(int cell)
    {
        if (observation.Covers(cell, window)) return false;
        double size = observation.SwingOf(cell, window).Size;
        return !observation.Watches[cell].HasThreshold || meter.Traits[cell].Noisy
            || Enumerable.Range(0, window).All(skipped => observation.SwingOf(cell, 1, skipped).Size > size / 2);
    }

    private void ReportFinished(Outcome outcome)
    {
        bool stopped = outcome.Status == OutcomeStatus.Stopped;
        if (stopped)
        {
            observation.Extend(outcome.Time);
            window = settling is null ? Math.Max(1, window) : observation.Segments;
        }
        double from = observation.StartOf(window);
        var rhythm = RhythmMeasure.Of(observation.Read(window), Options.Reference);
        if (Options.Transient is null && meter.Model.Stimuli.IsEmpty && Transients.EndOf(rhythm) is { } end)
        {
            (from, rhythm) = (end, RhythmMeasure.Of(observation.Read(window, end), Options.Reference));
        }
        Report(outcome, rhythm, MeasurementStatus.Finished, stopped ? $"An event stopped the run at t = {outcome.Time:G6}." : null, from);
    }

    private void Report(Outcome outcome, Rhythm rhythm, MeasurementStatus status, string? message, double from) =>
        done(new Measurement(rhythm, status, message, from, outcome.Time, [.. outcome.State]));
}
