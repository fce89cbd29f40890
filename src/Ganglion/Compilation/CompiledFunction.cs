using Ganglion.Expressions;

namespace Ganglion.Compilation;

/// <summary>Expressions compiled for evaluation at one point at a time, in full precision, from any thread.</summary>
internal sealed class CompiledFunction
{
    private const int MostOnStack = 2048;

    private readonly Kernel kernel;

    private CompiledFunction(Kernel kernel, int inputs, int outputs) =>
        (this.kernel, InputCount, OutputCount) = (kernel, inputs, outputs);

    public int InputCount { get; }

    public int OutputCount { get; }

    public static CompiledFunction Compile(IReadOnlyList<string> inputs, IReadOnlyList<Expr> outputs) =>
        new(new Kernel(new KernelPlan(outputs, new KernelLayout(inputs, [], 0), Precision.Full), lanes: 1), inputs.Count,
            outputs.Count);

    /// <summary>The two spans must not overlap.</summary>
    public unsafe void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(inputs.Length, InputCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(outputs.Length, OutputCount);
        Span<double> rows = kernel.ScratchRows <= MostOnStack
            ? stackalloc double[kernel.ScratchRows]
            : new double[kernel.ScratchRows];
        fixed (double* given = inputs, scratch = rows, results = outputs)
        {
            kernel.Setup(null, null, scratch, null);
            kernel.Run(given, null, scratch, results);
        }
    }
}
