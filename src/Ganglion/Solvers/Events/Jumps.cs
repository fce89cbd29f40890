using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Solvers;

/// <summary>One lane's switches and reset events: finds the first in a step, and carries out those that are due.</summary>
internal sealed unsafe class Jumps
{
    private const double Precision = 1e-13, NegligibleTime = 1e-9;
    private const int LongestCascade = 100;
    private const int FlipsBetweenChatterTests = 8;

    // Half the width of the ramp that replaces a chattering switch, in tolerances of its guard, and how many of those
    // widths away the guard must go for the switch to be sharp again.
    private const double RampWidth = 30, RampReach = 100;

    private readonly Bundle bundle;
    private readonly int lane;
    private readonly Instant now;
    private readonly NoiseSource noise;
    private readonly SolverSystem system;
    private readonly ImmutableArray<ResetEvent> events;
    private readonly double* resets;
    private readonly double[] lastFlip, ramps;
    private readonly int[] flips;
    private readonly List<int> due = [];

    public Jumps(Bundle bundle, int lane, Instant now, NoiseSource noise)
    {
        (this.bundle, this.lane, this.now, this.noise) = (bundle, lane, now, noise);
        system = bundle.Engine.System;
        events = bundle.Engine.Model.Events;
        resets = bundle.Allocate(system.Resets.Length);
        lastFlip = new double[system.Watches.Length];
        ramps = new double[system.Watches.Length];
        flips = new int[system.Watches.Length];
    }

    public bool Any => system.Watches.Length > system.ProbeCount;

    /// <summary>Whether an event has ended the run.</summary>
    public bool Stopped { get; private set; }

    /// <summary>Why the lane cannot go on, if it cannot.</summary>
    public string? Trouble { get; private set; }

    /// <summary>The events that the last <see cref="Apply"/> fired.</summary>
    public List<int> Fired { get; } = [];

    public bool IsSliding => ramps.AsSpan().ContainsAnyExcept(0);

    public void Reset()
    {
        Forget();
        Array.Clear(ramps);
        Array.Clear(flips);
        for (int watch = system.ProbeCount; watch < system.FirstEvent; watch++) SetMode(watch, 0, 0, double.NegativeInfinity, 0);
    }

    /// <summary>Forgets what it has met, for a lane that has been put at another time.</summary>
    public void Forget()
    {
        (Stopped, Trouble) = (false, null);
        Array.Fill(lastFlip, double.NegativeInfinity);
    }

    /// <summary>The time of the first jump up to a time in the step, or else that time.</summary>
    public double First(double first)
    {
        if (bundle.Engine.Method == SolverMethod.Discrete) return first;
        int winner = -1;
        for (int watch = system.ProbeCount; watch < system.Watches.Length; watch++)
        {
            if (now.Time != first) now.MoveTo(first);
            if (!HasLeft(watch, out bool rising) || !Interrupts(watch, rising)) continue;
            first = now.Locate(watch, rising ? High(watch) : Low(watch), rising, now.StepStart, first, Precision);
            winner = watch;
        }
        if (winner >= 0) TestForChatter(winner, first);
        return first;
    }

    /// <summary>
    /// Brings the switches up to date at this instant and fires the events that are due, with any that those set off.
    /// </summary>
    /// <returns>Whether an event fired.</returns>
    public bool Apply()
    {
        Fired.Clear();
        for (int round = 0; round < LongestCascade; round++)
        {
            SettleSwitches();
            due.Clear();
            for (int watch = system.FirstEvent; watch < system.Watches.Length; watch++)
            {
                if (!HasLeft(watch, out bool rising)) continue;
                SetSide(watch, rising);
                if (Fires(watch, rising)) due.Add(watch);
            }
            if (due.Count == 0) return round > 0;
            due.ForEach(Fire);
        }
        Trouble = "its events set each other off without end";
        return true;
    }

    /// <summary>
    /// An exponential spike covers its last millivolts in less time than a double can resolve. If going straight on for a
    /// negligible time would fire an event, this moves to where it does.
    /// </summary>
    public bool RunsIntoEvent(double[] state)
    {
        double time = bundle.Time[lane], near = 0, far = NegligibleTime * Math.Abs(time);
        if (!FiresAfter(far)) return false;
        for (int i = 0; i < 80; i++)
        {
            double middle = (near + far) / 2;
            (near, far) = FiresAfter(middle) ? (near, middle) : (middle, far);
        }
        return FiresAfter(far);

        bool FiresAfter(double span)
        {
            now.Place(time, [.. state.Select((value, i) => value + span * bundle.Slope[i * bundle.Width + lane])]);
            return Enumerable.Range(system.FirstEvent, events.Length)
                .Any(watch => HasLeft(watch, out bool rising) && Fires(watch, rising));
        }
    }

    /// <summary>Takes the switches and the events' sides from the present state, firing nothing.</summary>
    public void Realign()
    {
        SettleSwitches();
        for (int watch = system.FirstEvent; watch < system.Watches.Length; watch++) SetSide(watch, now.Signal(watch) >= 0);
    }

    public void FireAtStart()
    {
        for (int watch = system.FirstEvent; watch < system.Watches.Length; watch++)
        {
            if (events[watch - system.FirstEvent].FiresAtStart && now.Signal(watch) == 0) Fire(watch);
        }
    }

    private ref double Input(int row) => ref bundle.Inputs[row * bundle.Width + lane];

    private ref double Low(int watch) => ref bundle.Low[watch * bundle.Width + lane];

    private ref double High(int watch) => ref bundle.High[watch * bundle.Width + lane];

    private bool HasLeft(int watch, out bool rising)
    {
        double value = now.Signal(watch);
        rising = value >= High(watch) && High(watch) < double.PositiveInfinity;
        return rising || value < Low(watch);
    }

    // The condition of an event that fires on falling has been negated.
    private bool Fires(int watch, bool rising) => events[watch - system.FirstEvent].Direction switch
    {
        Direction.None => false,
        Direction.Both => true,
        _ => rising,
    };

    /// <summary>
    /// With a fixed step, a switch that flips again within a step is left until the step's end, which bounds its chatter.
    /// </summary>
    private bool Interrupts(int watch, bool rising) => watch >= system.FirstEvent
        ? Fires(watch, rising)
        : bundle.Engine.IsAdaptive || !system.Switches[watch - system.ProbeCount].ReadsState
            || now.StepEnd - lastFlip[watch] > 2 * bundle.Engine.Settings.Step;

    private void SetSide(int watch, bool above) =>
        (Low(watch), High(watch)) = above ? (0, double.PositiveInfinity) : (double.NegativeInfinity, 0.0);

    private void SetMode(int watch, double mode, double slope, double low, double high)
    {
        now.Detach();
        Input(system.ModeRows + watch - system.ProbeCount) = mode;
        Input(system.SlopeRows + watch - system.ProbeCount) = slope;
        (Low(watch), High(watch)) = (low, high);
    }

    /// <summary>Inner switches come first, and each change is seen by those after it, so one pass is enough.</summary>
    private void SettleSwitches()
    {
        for (int watch = system.ProbeCount; watch < system.FirstEvent; watch++)
        {
            if (!HasLeft(watch, out _)) continue;
            double value = now.Signal(watch), floor = Math.Floor(value);
            if (Math.Abs(value) >= RampReach * ramps[watch]) ramps[watch] = 0;
            double ramp = ramps[watch], reach = ramp > 0 ? RampReach * ramp : double.PositiveInfinity;
            if (system.Switches[watch - system.ProbeCount].IsFloor) SetMode(watch, floor, 0, floor, floor + 1);
            else if (value >= ramp) SetMode(watch, 1, 0, ramp, reach);
            else if (value < -ramp) SetMode(watch, 0, 0, -reach, -ramp);
            else SetMode(watch, 0.5, 0.5 / ramp, -ramp, ramp);
            lastFlip[watch] = now.Time;
        }
    }

    /// <summary>
    /// A switch chatters when its guard turns back before it has gone measurably past zero. It then becomes a ramp too narrow
    /// to see, on which the stiff method follows the sliding motion (Filippov's solution) until the guard has left it behind.
    /// </summary>
    private void TestForChatter(int watch, double time)
    {
        if (!bundle.Engine.IsAdaptive || watch >= system.FirstEvent || ++flips[watch] % FlipsBetweenChatterTests != 0) return;
        var jump = system.Switches[watch - system.ProbeCount];
        if (!jump.ReadsState || jump.IsFloor || ramps[watch] > 0) return;
        double before = Math.Max(now.StepStart, time - 1e-3 * (now.StepEnd - now.StepStart));
        now.MoveTo(before);
        double excursion = before < time ? Math.Abs(now.Signal(watch)) / (time - before) * (time - lastFlip[watch]) / 4 : 0;
        double width = RampWidth * bundle.Engine.Tolerance * SizeOf(jump.Guard);
        if (excursion < width) ramps[watch] = width;
    }

    /// <summary>How much a guard changes when each state changes by its own size.</summary>
    private double SizeOf(Expr guard)
    {
        var names = system.Equations.StateNames;
        var symbols = Diagnosis.Symbols(bundle, lane, now.Time, state => now[state]);
        return Graph.Symbols(guard).Select(name => names.IndexOf(name)).Where(state => state >= 0).Order().Sum(state =>
            Math.Abs(Interpreter.Evaluate(Derivative.Of(guard, names[state]), symbols))
            * Math.Max(Math.Abs(now[state]), bundle.Scale[state * bundle.Width + lane]));
    }

    private void Fire(int watch)
    {
        int index = watch - system.FirstEvent, row = 0;
        for (int earlier = 0; earlier < index; earlier++) row += system.ResetStates[earlier].Length;
        now.Detach();
        noise.DrawForEvent();
        now.Evaluate(Routine.Resets, resets);
        foreach (int state in system.ResetStates[index]) now[state] = resets[row++ * bundle.Width + lane];
        Stopped |= events[index].StopsRun;
        Fired.Add(index);
        // A step as long as the time between two firings could pass over the next one unseen.
        if (now.Time > lastFlip[watch]) bundle.Proposal[lane] = Math.Min(bundle.Proposal[lane], (now.Time - lastFlip[watch]) / 8);
        bundle.Proposal[lane] /= 4;
        lastFlip[watch] = now.Time;
    }
}
