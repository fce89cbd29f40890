using System.Runtime.CompilerServices;
using Ganglion.Compilation;

namespace Ganglion.Solvers;

/// <summary>
/// An adaptive Runge-Kutta step of two bundles at once, in one vector of floats. Each state carries what its float has rounded
/// off (Kahan's compensated sum), so rounding does not build up over the steps.
/// The lanes marked <see cref="Bundle.Float"/> live here. After each step their bundle gets only the error and the states that
/// are watched; a pilot asks for the rest through a <see cref="FloatStepper"/>.
/// </summary>
internal sealed unsafe class FloatRungeKutta<T> where T : unmanaged, IWide<T>
{
    private readonly Bundle lower, upper, floats;
    private readonly Stages stages;
    private readonly double* remainder, nextRemainder, error;
    private readonly int[] watchedRows;

    public FloatRungeKutta(Bundle lower, Bundle upper)
    {
        (this.lower, this.upper) = (lower, upper);
        var engine = lower.Engine;
        floats = new Bundle(engine, T.Lanes, T.Lanes, NumberFormat.Float);
        stages = new Stages(floats, engine.Tableau!);
        remainder = floats.Block(); nextRemainder = floats.Block(); error = floats.Block();
        var watched = engine.System.WatchesAreStates ? engine.System.WatchedState.Distinct() : Enumerable.Range(0, floats.Rows);
        watchedRows = [.. watched.Select(state => state * T.Lanes)];
        var close = engine.Shared((typeof(FloatStepper), T.Lanes, NumberFormat.Float), () => new Kernel(ClosingPlan(), T.Lanes));
        Calls =
        [
            new(Open, null, null, null, null),
            .. stages.InnerCalls(),
            new(close.Run, floats.State, floats.Span, floats.Allocate(close.ScratchRows), floats.State),
            // The error estimate does not need this slope, which can therefore overlap with the judging of the step.
            .. floats.Calls(Routine.Rates, floats.Next, floats.NextSlope),
        ];
    }

    /// <inheritdoc cref="Stepper.Calls"/>
    public KernelCall[] Calls { get; }

    public bool IsNeeded
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (lower.FloatLanes | upper.FloatLanes) != 0;
    }

    /// <summary>The step as one of the two bundles sees it.</summary>
    public FloatStepper For(Bundle bundle) =>
        new(bundle, bundle == lower ? 0 : T.Lanes, floats, stages, remainder, nextRemainder);

    /// <summary>Reads the inputs afresh and recomputes the slopes. Lanes that have not changed get the same bits.</summary>
    public void Refresh()
    {
        for (int i = 0; i < floats.Engine.System.Layout.Inputs.Count * T.Lanes; i += T.Lanes)
        {
            T.Narrow(T.Load(lower.Inputs + i), T.Load(upper.Inputs + i)).Store(floats.Inputs + i);
        }
        floats.ParametersChanged();
        floats.Evaluate(Routine.Rates, floats.State, floats.Slope);
    }

    /// <summary>Hands over the errors and the watched states, once the calls have run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report()
    {
        T lowLanes = T.Load(lower.Float), highLanes = T.Load(upper.Float), norm = T.Load(error);
        Put(lowLanes, T.WidenLower(norm), lower.Error);
        Put(highLanes, T.WidenUpper(norm), upper.Error);
        double* next = floats.Next, rests = nextRemainder, low = lower.Next, high = upper.Next;
        foreach (nint i in watchedRows)
        {
            T value = T.Load(next + i), rest = T.Load(rests + i);
            Put(lowLanes, T.WidenLower(value) + T.WidenLower(rest), low + i);
            Put(highLanes, T.WidenUpper(value) + T.WidenUpper(rest), high + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(T lanes, T value, double* row) => T.Select(lanes, value, T.Load(row)).Store(row);

    /// <summary>Moves the lanes whose last step stood to its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(double* states, double* inputs, double* scratch, double* outputs)
    {
        T.Narrow(T.Load(lower.Span), T.Load(upper.Span)).Store(floats.Span);
        var moved = T.NarrowMasks(T.Load(lower.Accepted), T.Load(upper.Accepted));
        double* state = floats.State, next = floats.Next, slope = floats.Slope, nextSlope = floats.NextSlope;
        double* rest = remainder, nextRest = nextRemainder;
        for (nint i = 0, end = floats.BlockSize; i < end; i += T.Lanes)
        {
            Put(moved, T.Load(next + i), state + i);
            Put(moved, T.Load(nextRest + i), rest + i);
            Put(moved, T.Load(nextSlope + i), slope + i);
        }
    }

    /// <summary>
    /// The new states, the scales and the norm of <see cref="ErrorNorm"/>, in a kernel since only kernels compute in floats.
    /// </summary>
    private KernelPlan ClosingPlan()
    {
        Instruction memory = Instruction.Constant(Tolerances.PeakMemory), inflow = Instruction.Constant(Tolerances.PeakInflow);
        var increments = stages.Advance.Instructions(remainder, floats.Rows);
        var errors = stages.Errors.Single().Instructions(null, floats.Rows);
        List<Instruction> roots = [];
        Instruction? largest = null, poison = null;
        for (int row = 0; row < floats.Rows; row++)
        {
            Instruction state = floats.Load(floats.State, row), next = new(Code.Add, state, increments[row]);
            var rest = new Instruction(Code.Subtract, increments[row], new(Code.Subtract, next, state));
            var faded = new Instruction(Code.MultiplyAdd, floats.Load(floats.Scale, row), memory, inflow);
            var scale = new Instruction(Code.AtLeast, new(Code.Abs, state), faded);
            var size = new Instruction(Code.AtLeast, new(Code.Abs, next), scale);
            var share = new Instruction(Code.Abs, new Instruction(Code.Divide, errors[row], size));
            largest = largest is null ? share : new(Code.AtLeast, largest, share);
            poison = poison is null ? share : new(Code.Add, poison, share);
            roots.AddRange(
                Store(floats.Next, row, next), Store(nextRemainder, row, rest), Store(floats.Scale, row, scale), largest, poison);
        }
        largest = new(Code.MultiplyAdd, poison!, Instruction.Constant(0), largest!);
        roots.Add(Store(error, 0, new(Code.Multiply, largest, Instruction.Constant(1 / floats.Engine.Tolerance))));
        return new([.. roots], NumberFormat.Float);

        Instruction Store(double* block, int row, Instruction value) =>
            new(Code.Store, value) { Number = floats.Load(block, row).Number };
    }
}
