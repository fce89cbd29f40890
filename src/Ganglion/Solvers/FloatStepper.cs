using System.Runtime.CompilerServices;

namespace Ganglion.Solvers;

/// <summary>One bundle's half of a <see cref="FloatRungeKutta{T}"/>, and the way that a lane passes between the two.</summary>
internal sealed unsafe class FloatStepper(
    Bundle bundle, int firstLane, Bundle floats, Stages stages, double* remainder, double* nextRemainder) : Stepper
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
            float state = Floats(floats.State)[own] = (float)bundle.State[at];
            Floats(remainder)[own] = (float)(bundle.State[at] - state);
            Floats(floats.Scale)[own] = (float)bundle.Scale[at];
        }
    }

    /// <summary>Gives the bundle a lane's step: its two ends, the last slope and the scales.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Publish(int lane)
    {
        for (int row = 0, at = lane; row < bundle.Rows; row++, at += bundle.Width)
        {
            int own = row * floats.NumbersInRow + firstLane + lane;
            bundle.State[at] = (double)Floats(floats.State)[own] + Floats(remainder)[own];
            bundle.Next[at] = (double)Floats(floats.Next)[own] + Floats(nextRemainder)[own];
            bundle.NextSlope[at] = Floats(floats.NextSlope)[own];
            bundle.Scale[at] = Floats(floats.Scale)[own];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float* Floats(double* block) => (float*)block;
}
