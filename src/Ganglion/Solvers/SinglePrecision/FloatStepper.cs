using System.Runtime.CompilerServices;

namespace Ganglion.Solvers;

/// <summary>A block of floats, and a block of what each has rounded off.</summary>
internal readonly unsafe struct CompensatedBlock(double* values, double* remainders)
{
    public readonly double* Values = values, Remainders = remainders;

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (double)((float*)Values)[index] + ((float*)Remainders)[index];
        set
        {
            ((float*)Values)[index] = (float)value;
            ((float*)Remainders)[index] = (float)(value - (float)value);
        }
    }
}

/// <summary>One bundle's half of a <see cref="FloatRungeKutta{T}"/>, and the way that a lane passes between the two.</summary>
internal sealed unsafe class FloatStepper(
    Bundle bundle, int firstLane, Bundle floats, Stages stages, CompensatedBlock present, CompensatedBlock before) : Stepper
{
    public override int Dense(int lane, int state, Span<double> coefficients) =>
        stages.Dense(firstLane + lane, state, bundle.State[state * bundle.Width + lane], coefficients);

    public override double LongestStableStep(int lane) => stages.LongestStableStep(firstLane + lane);

    /// <summary>Takes from the bundle the state and the scales that a lane starts again with.</summary>
    public void Adopt(int lane)
    {
        for (int row = 0, at = lane; row < bundle.Rows; row++, at += bundle.Width)
        {
            int own = row * floats.NumbersInRow + firstLane + lane;
            present[own] = bundle.State[at];
            ((float*)floats.Scale)[own] = (float)Math.Max(bundle.Scale[at], Math.Abs(bundle.State[at]));
        }
    }

    /// <summary>Finds the slope at the end of a lane's step, and gives the bundle that, the two ends and the scales.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Publish(int lane)
    {
        floats.Evaluate(Routine.Rates, floats.State, floats.NextSlope);
        for (int row = 0, at = lane; row < bundle.Rows; row++, at += bundle.Width)
        {
            int own = row * floats.NumbersInRow + firstLane + lane;
            (bundle.State[at], bundle.Next[at]) = (before[own], present[own]);
            (bundle.NextSlope[at], bundle.Scale[at]) = (((float*)floats.NextSlope)[own], ((float*)floats.Scale)[own]);
        }
    }
}
