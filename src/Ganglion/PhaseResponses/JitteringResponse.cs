using Ganglion.Bifurcations;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;
using Ganglion.Statistics;

namespace Ganglion.PhaseResponses;

/// <summary>
/// The response of a rhythm that never repeats exactly, measured as in an experiment: the pulse is given in several cycles, and
/// the onsets that follow are compared with those of the same cycle left alone.
/// </summary>
internal sealed class JitteringResponse
{
    public const int Repeats = 8, Onsets = 3; // The lasting shift is that of the last of these onsets.
    private const int DefaultPhases = 20; // Each costs some thirty cycles.
    private const int MeasuredCycles = 24;
    private const double MostJitter = 0.2; // Of the period. With more, a phase has no meaning.
    private const double Tolerance = 1e-7; // The jitter is far above the error that this leaves.
    private const double Clear = 10, LeastShift = 0.01; // The default pulse shifts by so many jitters, and by this at least.
    private const double WeakestKick = 0.01, Rung = 3; // The default pulse is chosen from a ladder of amplitudes.
    private const int Rungs = 6, TrialPhases = 4;

    private readonly PulsedModel model;
    private readonly Execution execution;
    private readonly Engine engine;
    private readonly BurstRule rule;
    private readonly Course reference;
    private readonly double period, jitter;

    private JitteringResponse(PulsedModel model, CellRhythm rhythm, double[] state, double tolerance, Execution execution)
    {
        (this.model, this.execution, period) = (model, execution, rhythm.Period!.Mean);
        var solver = new SolverSettings { Tolerance = Math.Max(tolerance, Tolerance) };
        engine = new Engine(model.Model, new() { Solver = solver, Varied = [PulsedModel.Pulse], Probes = [model.Cell.Voltage] });
        rule = rhythm.Rule.BurstThreshold is not null ? rhythm.Rule with { SpikeThreshold = null, MinSpikes = null }
            : rhythm.Rule with { BurstGap = rhythm.Regime == Regime.Bursting ? rhythm.Rule.BurstGap : 0, MinSpikes = 1 };

        // The run may begin within a burst, so its first onset is not used.
        reference = new Course(this, state, MeasuredCycles + 1);
        Ensemble.RunOne(engine, reference, execution.Cancellation);
        double[] times = [.. reference.Found.Skip(1).Select(onset => onset.Time)];
        (period, jitter) = times.Length == MeasuredCycles
            ? Spread(times.Zip(times.Skip(1), (a, b) => b - a))
            : (period, double.NaN);
        jitter /= period;
    }

    private double Level => rule.BurstThreshold ?? rule.SpikeThreshold!.Value;

    /// <summary>Null if the cell has no rhythm that is steady and regular enough to have a phase.</summary>
    public static PhaseResponseCurve? Of(PulsedModel model, AttractorTrial run, PhaseResponseOptions options, Execution execution)
    {
        if (run.Verdict is null or { Kind: AttractorKind.Rest } or { IsDrifting: true }) return null;
        var measurement =
            Simulation.Measure(model.Model.StartingAt(run.Outcome.State), new() { MaxCycles = MeasuredCycles }, execution);
        var rhythm = measurement.Rhythm[model.Cell.Name];
        if (rhythm.Period is null || measurement.FinalState.IsEmpty
            || rhythm.Rule is { BurstThreshold: null, SpikeThreshold: null })
        {
            return null;
        }
        var response = new JitteringResponse(model, rhythm, [.. measurement.FinalState], options.Tolerance, execution);
        return response.jitter < MostJitter ? response.Curve(options) : null;
    }

    private static (double Mean, double Deviation) Spread(IEnumerable<double> values) =>
        MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(values);

    /// <summary>A pulse may add an onset or swallow one, so a lasting shift is known only to within whole cycles.</summary>
    private static (double Mean, double Deviation) CircularSpread(IEnumerable<double> shifts)
    {
        double centre = Circular.Summarise(shifts)?.Mean ?? 0;
        var (mean, deviation) = Spread(shifts.Select(shift => Circular.Difference(shift, centre)));
        return (Circular.Difference(centre + mean, 0), deviation);
    }

    private PhaseResponseCurve Curve(PhaseResponseOptions options)
    {
        double duration = options.Duration ?? PhaseResponse.UsualDuration(period);
        double amplitude = options.Amplitude ?? ClearAmplitude(duration);
        int count = options.GivenPhases ?? DefaultPhases;
        double[] phases = [.. Enumerable.Range(0, count).Select(i => (double)i / count)];
        var shifts = Shifts([.. phases.Select(phase => (phase, amplitude))], duration, Repeats);
        var pulses = phases.Select((phase, i) =>
        {
            if (shifts[i].Count < Repeats) return new PulseResponse(phase, null, null, null);
            var (first, last) = (Spread(shifts[i].Select(each => each[0])), CircularSpread(shifts[i].Select(each => each[^1])));
            return new PulseResponse(phase, last.Mean, first.Mean, null)
            {
                Spread = last.Deviation,
                FirstSpread = first.Deviation,
            };
        });
        var cycle =
            new Course(this, reference.Found[1].State, onsets: 2) { SampleEvery = period / PhaseResponse.EvenSamples / 10 };
        Ensemble.RunOne(engine, cycle, execution.Cancellation);
        return new PhaseResponseCurve(model.Cell.Name, period, Level, amplitude, duration, [.. pulses])
        {
            StateNames = model.Model.StateNames,
            Cycle = [.. cycle.Samples.Where(sample => sample.Phase <= 1)],
            Jitter = jitter,
        };
    }

    /// <summary>The weakest of a ladder of pulses whose effect stands clear of the jitter.</summary>
    private double ClearAmplitude(double duration)
    {
        double weakest = WeakestKick / duration / model.Kick([model.Field.Scaled(reference.Found[1].State)]);
        double[] ladder = [.. Enumerable.Range(0, Rungs).Select(rung => RoundNumber.Below(weakest * Math.Pow(Rung, rung)))];
        var shifts = Shifts(
            [.. ladder.SelectMany(_ => Enumerable.Range(0, TrialPhases), (amplitude, i) => ((i + 0.5) / TrialPhases, amplitude))],
            duration, repeats: 1);
        double least = Math.Max(LeastShift, Clear * jitter);
        int clear = Array.FindIndex(shifts, each => each is not [var one] || Circular.Distance(one[^1], 0) > least);
        return clear < 0 ? ladder[^1] : ladder[clear / TrialPhases];
    }

    /// <summary>For each pulse, and each cycle after which the rhythm went on, the advance of the following onsets.</summary>
    private List<double[]>[] Shifts((double Phase, double Amplitude)[] pulses, double duration, int repeats)
    {
        int done = 0, total = (pulses.Length + 1) * repeats;
        Course[][] courses = [.. pulses.Append((Phase: 0, Amplitude: 0)).Select(pulse => reference.Found.Skip(1).Take(repeats)
            .Select(onset => new Course(this, onset.State, Onsets)
            {
                Pulse = (pulse.Phase * period, duration, pulse.Amplitude),
                Finished = () =>
                    execution.Progress?.Report(new JobProgress("Giving pulses", Interlocked.Increment(ref done), total)),
            }).ToArray())];
        Ensemble.Run(engine, courses.SelectMany(each => each), execution);
        return [.. courses[..^1].Select(pulsed => pulsed.Zip(courses[^1], (one, alone) =>
            one.Found.Zip(alone.Found, (a, b) => (b.Time - a.Time) / period).ToArray())
                .Where(each => each.Length == Onsets).ToList())];
    }

    /// <summary>A run from an onset, perhaps with a pulse, until some more onsets have come.</summary>
    private sealed class Course(JitteringResponse owner, double[] start, int onsets) : Trial
    {
        private const double Patience = 3; // In periods for each onset.
        private const double AtStart = 1e-6; // Of the period. The onset that it starts from may be seen again.

        private readonly BurstDetector detector = new(owner.rule);
        private int stops;

        public override double[] Parameters => [0];

        public (double Time, double Duration, double Amplitude) Pulse { get; init; }

        public double SampleEvery { get; init; } = double.PositiveInfinity;

        public Action? Finished { get; init; }

        public List<(double Time, double[] State)> Found { get; } = [];

        public List<CycleSample> Samples { get; } = [];

        private bool ByLevel => owner.rule.BurstThreshold is not null;

        public override void Start(Lane lane)
        {
            (lane.State, lane.Time, stops) = (start, 0, Pulse.Amplitude == 0 ? 2 : 0);
            lane.StopAt = stops == 0 ? Pulse.Time : Patience * onsets * owner.period;
            lane.SampleAt = double.IsFinite(SampleEvery) ? 0 : SampleEvery;
            lane.Watch(0, owner.Level, ByLevel ? Direction.Both : Direction.Rising);
            _ = ByLevel ? detector.Cross(0, rising: true) : detector.Spike(0);
        }

        public override void Reached(Lane lane)
        {
            if (++stops > 2) return;
            lane.SetParameter(0, stops == 1 ? Pulse.Amplitude : 0);
            lane.StopAt = lane.Time + (stops == 1 ? Pulse.Duration : Patience * onsets * owner.period);
        }

        public override void Crossed(Lane lane, int probe, double time, bool rising)
        {
            if (time < AtStart * owner.period || !(ByLevel ? detector.Cross(time, rising) : detector.Spike(time))) return;
            Found.Add((time, lane.State));
            if (Found.Count == onsets) lane.Finish();
        }

        public override void Sampled(Lane lane)
        {
            Samples.Add(new CycleSample(lane.Time / owner.period, lane.Probe(0), [.. lane.State], [], null));
            lane.SampleAt = Samples.Count * SampleEvery;
        }

        public override void Ended(Outcome outcome) => Finished?.Invoke();
    }
}
