using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Rhythms;

/// <summary>
/// What has been seen of one trajectory: each cell's crossings, and its range between checkpoints. No trace is kept.
/// A window is the last few segments between checkpoints.
/// </summary>
internal sealed class Observation
{
    private readonly RhythmMeter meter;
    private readonly double[] parameters;
    private readonly List<double> checkpoints = [];
    private readonly List<Swing> swings = [];

    public Observation(RhythmMeter meter, double[] parameters)
    {
        (this.meter, this.parameters) = (meter, parameters);
        Watches = new SignalWatch[meter.Traits.Length];
        for (int cell = 0; cell < Watches.Length; cell++)
        {
            Watches[cell] = new SignalWatch(meter.Model.Cells[cell].Rule, meter.Traits[cell]);
        }
    }

    public SignalWatch[] Watches { get; }

    public int Segments => checkpoints.Count - 1;

    public long Crossings { get; private set; }

    /// <summary>The latest checkpoint.</summary>
    public double Time => checkpoints[^1];

    public double StartOf(int window) => checkpoints[Segments - window];

    /// <summary>The segments that begin at a time or later.</summary>
    public int WindowFrom(double time) => Math.Max(0, Segments - Series.CountBefore(checkpoints, time));

    /// <summary>Begins at the lane's time. A cell that is given a range has its levels laid across it at once.</summary>
    public void Begin(Lane lane, Swing?[]? ranges)
    {
        checkpoints.Add(lane.Time);
        for (int cell = 0; cell < Watches.Length; cell++)
        {
            if (ranges?[cell] is { } range) Watches[cell].Lay(range, lane.Time);
            Aim(lane, cell);
        }
    }

    public void Crossed(int probe, double time, bool rising)
    {
        var (cell, level, isGuard) = meter.Probes[probe];
        if (isGuard) Watches[cell].Levels[level]!.Clear();
        else Watches[cell].Levels[level]!.Cross(time, rising);
        Crossings++;
    }

    /// <summary>One of the model's events has fired.</summary>
    public void Fired(Lane lane, int resetEvent)
    {
        foreach (int cell in meter.SpikingCells[resetEvent])
        {
            Watches[cell].Reset(lane.Time, lane.Probes.BeforeJump(meter.Probes.IndexOf((cell, 0, false))));
        }
    }

    /// <summary>Takes each signal's side of its levels afresh, since the judge may have moved the state.</summary>
    public void Realign(Lane lane)
    {
        for (int probe = 0; probe < meter.Probes.Length; probe++)
        {
            if (meter.Probes[probe] is (int cell, int level, false)
                && Watches[cell].Levels[level] is { IsWatched: true } excursions)
            {
                excursions.Realign(lane.Time, lane.Probe(probe) >= excursions.Level);
            }
        }
    }

    /// <summary>Ends a segment at the lane's time.</summary>
    public void Checkpoint(Lane lane)
    {
        checkpoints.Add(lane.Time);
        for (int probe = 0; probe < meter.Probes.Length; probe++)
        {
            if (meter.Probes[probe] is not (int cell, 0, false)) continue;
            var (min, max) = lane.Range(probe);
            swings.Add(new Swing(min, max));
            Watches[cell].Seen = Watches[cell].Seen.With(swings[^1]);
        }
        lane.ResetRanges();
    }

    /// <summary>
    /// Ends the last segment where an event stopped the run. Its ranges are not known, so the last ones stand in.
    /// </summary>
    public void Extend(double time)
    {
        if (Segments == 0)
        {
            checkpoints.Add(time);
            swings.AddRange(Watches.Select(_ => Swing.Empty));
        }
        checkpoints[^1] = time;
    }

    /// <summary>A cell's range over some segments, the last of which is <paramref name="skipped"/> before the latest.</summary>
    public Swing SwingOf(int cell, int window, int skipped = 0)
    {
        var swing = Swing.Empty;
        for (int segment = Segments - skipped - window; segment < Segments - skipped; segment++)
        {
            swing = swing.With(swings[segment * Watches.Length + cell]);
        }
        return swing;
    }

    /// <summary>Moves the levels that no longer suit the signals' ranges in a window.</summary>
    public void Adapt(Lane lane, int window)
    {
        for (int cell = 0; cell < Watches.Length; cell++)
        {
            var swing = SwingOf(cell, window);
            if (!Watches[cell].NeedsLevels(swing)) Watches[cell].Lift();
            else if (!Watches[cell].Suits(swing)) Watches[cell].Lay(swing, lane.Time);
            Aim(lane, cell);
        }
    }

    /// <summary>Whether the levels that a cell needs for a range were in place throughout a window.</summary>
    public bool Covers(int cell, int window, Swing swing)
    {
        var watch = Watches[cell];
        return !watch.NeedsLevels(swing) || (watch.Suits(swing) && watch.LaidAt <= StartOf(window));
    }

    public bool Covers(int window) =>
        Enumerable.Range(0, Watches.Length).All(cell => Covers(cell, window, SwingOf(cell, window)));

    /// <summary>The cells' activities in a window, or in the part of it from <paramref name="start"/> on.</summary>
    public Activity[] Read(int window, double start = double.NegativeInfinity)
    {
        start = Math.Max(start, StartOf(window));
        while (window > 1 && StartOf(window) < start) window--;
        var activities = new Activity[Watches.Length];
        for (int cell = 0; cell < activities.Length; cell++)
        {
            string name = meter.Model.Cells[cell].Name;
            var parts = new List<Swing>(window);
            for (int skipped = window - 1; skipped >= 0; skipped--)
            {
                if (SwingOf(cell, 1, skipped) is { Size: >= 0 } part) parts.Add(part);
            }
            activities[cell] = Watches[cell].Read(name, start, Time, parts, meter.PulseTimes.Of(name, parameters, Time));
        }
        return activities;
    }

    private void Aim(Lane lane, int cell)
    {
        for (int probe = 0; probe < meter.Probes.Length; probe++)
        {
            var (owner, level, isGuard) = meter.Probes[probe];
            if (owner != cell) continue;
            if (Watches[cell].Levels[level] is not { } excursions)
            {
                lane.Watch(probe, 0, Direction.None);
            }
            else if (!excursions.IsWatched || isGuard)
            {
                lane.Watch(probe, isGuard ? excursions.Guard : excursions.Level, isGuard ? Direction.Falling : Direction.Both);
                if (!isGuard) excursions.Begin(above: lane.Probe(probe) >= excursions.Level);
            }
        }
    }
}
