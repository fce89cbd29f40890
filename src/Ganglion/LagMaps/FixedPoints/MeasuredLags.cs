using Ganglion.Attractors;
using Ganglion.Rhythms;

namespace Ganglion.LagMaps;

/// <summary>Describes by its lags an attractor that the judge has found.</summary>
internal static class MeasuredLags
{
    /// <summary>Cells slip once they have drawn this many cycles apart.</summary>
    private const double Slipped = 1.5;

    public static Attractor Of(Signature found)
    {
        int cells = found.Cells.Length, reference = found.Reference;
        Regime[] regimes = [.. found.Cells.Zip(found.Events, (cell, events) => events.Length > 0 ? Regime.Bursting : Idle(cell))];
        var at = new TimedState([.. found.Measurement.FinalState], found.Measurement.End);
        double[] durations = Array.ConvertAll(found.Cells, cell => cell.BurstDuration?.Mean ?? 0), none = new double[cells - 1];
        var orbit = new LagSeries(cells - 1);
        if (reference < 0)
        {
            orbit.Add(none);
            return new Attractor(new Pattern(RhythmKind.Locked, regimes, [], none), orbit, at, null, durations)
            {
                Signature =
                found
            };
        }

        var events = Array.ConvertAll(found.Events, times => times.ToList());
        var lags = new double[cells - 1];
        int cycles = found.Onsets?[reference].Length ?? int.MaxValue;
        for (int cycle = 0; cycle < cycles && PhaseLags.TryRead(events, reference, cycle, lags, regimes); cycle++)
        {
            orbit.Add(lags);
        }
        if (orbit.Count == 0) orbit.Add(none);
        if (found.Onsets is { } onsets)
        {
            var pattern = new Pattern(RhythmKind.Locked, regimes, Array.ConvertAll(onsets, each => each.Length), none);
            return new Attractor(pattern, orbit, at, found.Verdict.Period / cycles, durations)
            {
                Onsets = onsets,
                Signature =
                found
            };
        }

        double period = found.Interval(reference);
        double[] drift =
            [.. Enumerable.Range(1, cells - 1).Select(cell => events[cell].Count == 0 ? 0 : 1 - period / found.Interval(cell))
            .Select(rate => Math.Abs(rate) * events[reference].Count > Slipped ? rate : 0)];
        var phases = Enumerable.Range(1, cells - 1).Select(found.Phases).ToList();
        bool isLocked = drift.All(rate => rate == 0) && !phases.Exists(each => each?.AngularDeviation >= Signature.Scattered);
        if (!isLocked)
        {
            var kind = drift.All(rate => rate == 0) ? RhythmKind.Jitter : RhythmKind.Slipping;
            return new Attractor(new Pattern(kind, regimes, [], drift), orbit, at, period, durations)
            {
                IsClosed =
                false,
                Signature = found
            };
        }

        var mean = new LagSeries(cells - 1);
        mean.Add([.. phases.Select(each => each?.Mean ?? 0)]);
        var blurred = new Pattern(
            RhythmKind.Locked, regimes, [.. events.Select(times => Math.Min(1, times.Count))], none)
        { IsBlurred = true };
        return new Attractor(blurred, mean, at, period, durations)
        {
            Signature = found,
            Spread = [.. phases.Select(each => each?.AngularDeviation ?? 0)],
        };
    }

    private static Regime Idle(CellRhythm cell) =>
        cell.Spikes.Length > 1 || cell.MinVoltage > cell.Rule.BurstThreshold ? Regime.Tonic : Regime.Silent;
}
