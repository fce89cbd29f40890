using System.Numerics;
using System.Runtime.InteropServices;

namespace Ganglion.Solvers;

/// <summary>The past of a bundle's delayed states, kept as the dense output of each step.</summary>
internal sealed unsafe class DelayLines
{
    // With lags that vary, the past is dropped only once it is this long, and then only beyond twice the longest lag seen.
    private const int StepsAlwaysKept = 100_000;

    private const int MostStepsRead = 4; // So few hold one turn of a signal at most.
    private const double JumpMargin = 1e-11; // Of the time: well above its rounding.

    private readonly Bundle bundle;
    private readonly SolverSystem system;
    private readonly double* lags;
    private readonly int[] recorded, column;
    private readonly Past[] pasts;
    private bool lagsAreKnown;

    public DelayLines(Bundle bundle)
    {
        this.bundle = bundle;
        system = bundle.Engine.System;
        lags = bundle.Allocate(system.Lags.Length);
        recorded = [.. system.DelayedStates.Distinct()];
        column = [.. system.DelayedStates.Select(state => Array.IndexOf(recorded, state))];
        pasts = [.. Enumerable.Range(0, bundle.Width).Select(_ => new Past(recorded.Length, column.Length))];
    }

    private int Stride => recorded.Length * Stepper.DenseSize;

    public void ParametersChanged() => lagsAreKnown = false;

    /// <summary>Forgets a lane's past; before its start, each state has the value that it has now.</summary>
    public void Begin(int lane, Instant now)
    {
        var past = pasts[lane];
        past.Steps.Clear();
        past.Polynomials.Clear();
        past.Jumps.Clear();
        past.LongestLag = 0;
        for (int i = 0; i < recorded.Length; i++) past.First[i] = now[recorded[i]];
    }

    /// <summary>Adds the step just taken. If it is cut short, the next one begins inside it and takes over from there.</summary>
    public void Record(int lane, Instant now)
    {
        var past = pasts[lane];
        foreach (int state in recorded)
        {
            var polynomial = now.Polynomial(state);
            past.Polynomials.AddRange(polynomial);
            for (int i = polynomial.Length; i < Stepper.DenseSize; i++) past.Polynomials.Add(0);
        }
        past.Steps.Add((now.StepStart, bundle.Span[lane]));
        int half = past.Steps.Count / 2;
        if (half > (system.LagsAreFixed ? 64 : StepsAlwaysKept) && past.Steps[half].Start < now.StepStart - 2 * past.LongestLag)
        {
            past.Steps.RemoveRange(0, half);
            past.Polynomials.RemoveRange(0, half * Stride);
        }
    }

    /// <summary>
    /// The shortest positive lag at this instant. A longer step would need a past that it has not yet computed.
    /// </summary>
    public double ShortestLag(int lane, Instant now)
    {
        if (!lagsAreKnown) now.Evaluate(Routine.Lags, lags);
        double shortest = double.PositiveInfinity;
        for (int i = 0; i < column.Length; i++)
        {
            if (lags[i * bundle.Width + lane] is > 0 and var lag) shortest = Math.Min(shortest, lag);
        }
        return shortest;
    }

    /// <summary>Notes that the states jump at this time.</summary>
    public void NoteJump(int lane, double time)
    {
        var past = pasts[lane];
        past.Jumps.RemoveRange(0, Math.Max(0, past.Jumps.FindIndex(jump => jump >= time - 2 * past.LongestLag)));
        past.Jumps.Add(time);
    }

    /// <summary>
    /// The longest step that resolves the delayed states: it reads only a few steps of the past, and it ends just before a jump
    /// comes round, so that the value before the jump is seen. Call it after <see cref="ShortestLag"/>.
    /// </summary>
    public double LongestResolvingStep(int lane, double time)
    {
        var (past, longest) = (pasts[lane], double.PositiveInfinity);
        for (int i = 0; i < column.Length; i++)
        {
            double lag = lags[i * bundle.Width + lane], then = time - lag, margin = JumpMargin * (lag + Math.Abs(time));
            if (!(lag > 0)) continue;
            Value(past, i, then);
            int ahead = past.Cursors[i] + MostStepsRead;
            if (ahead < past.Steps.Count) longest = Math.Min(longest, Math.Max(past.Steps[ahead].Start - then, margin));
            int found = past.Jumps.BinarySearch(then), next = found < 0 ? ~found : found + 1;
            if (next == past.Jumps.Count) continue;
            double left = past.Jumps[next] - then;
            longest = Math.Min(longest, left > 2 * margin ? left - margin : 3 * margin);
        }

        return longest;
    }

    public double LongestLag(int lane) => pasts[lane].LongestLag;

    public Past Save(int lane) => pasts[lane].Copy();

    public void Restore(int lane, Past past) => pasts[lane] = past.Copy();

    /// <summary>Fills in the delayed states for each lane's input time.</summary>
    public void Look(double* states)
    {
        if (!lagsAreKnown) bundle.Run(Routine.Lags, states, lags);
        lagsAreKnown = system.LagsAreFixed;
        for (uint lanes = bundle.ActiveLanes; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            for (int i = 0, at = lane; i < column.Length; i++, at += bundle.Width)
            {
                bundle.Inputs[system.DelayRows * bundle.Width + at] =
                    lags[at] > 0
                        ? Value(pasts[lane], i, bundle.InputTime[lane] - lags[at])
                        : states[system.DelayedStates[i] * bundle.Width + lane];
                if (system.LagsAreFixed || states == bundle.State)
                {
                    pasts[lane].LongestLag = Math.Max(pasts[lane].LongestLag, lags[at]);
                }
            }
        }
    }

    /// <summary>The value that a delay's state had at a recent time.</summary>
    public double ValueAt(int lane, int delay, double time) => Value(pasts[lane], delay, time);

    private double Value(Past past, int delay, double time)
    {
        var steps = CollectionsMarshal.AsSpan(past.Steps);
        if (steps.Length == 0 || !(time >= steps[0].Start)) return past.First[column[delay]];
        ref int cursor = ref past.Cursors[delay];
        cursor = Math.Min(cursor, steps.Length - 1);
        while (steps[cursor].Start > time) cursor--;
        while (cursor + 1 < steps.Length && steps[cursor + 1].Start <= time) cursor++;
        var polynomial = CollectionsMarshal.AsSpan(past.Polynomials)
            .Slice(cursor * Stride + column[delay] * Stepper.DenseSize, Stepper.DenseSize);
        // A lag shorter than the step extends the last polynomial, but never far: it may come from a sliver of a step.
        return Instant.Horner(polynomial, Math.Min((time - steps[cursor].Start) / steps[cursor].Span, 4));
    }

    internal sealed class Past(int states, int delays)
    {
        public List<(double Start, double Span)> Steps { get; private init; } = [];

        public List<double> Polynomials { get; private init; } = [];

        /// <summary>The times of the recent resets.</summary>
        public List<double> Jumps { get; private init; } = [];

        public double[] First { get; private init; } = new double[states];

        /// <summary>For each delay, the step that it last read.</summary>
        public int[] Cursors { get; } = new int[delays];

        public double LongestLag { get; set; }

        public Past Copy() => new(First.Length, Cursors.Length)
        {
            Steps = [.. Steps],
            Polynomials = [.. Polynomials],
            Jumps = [.. Jumps],
            First = [.. First],
            LongestLag = LongestLag,
        };
    }
}
