using System.Runtime.CompilerServices;

namespace Ganglion.Compilation;

/// <summary>Machine code for a list of expressions, with one trajectory in each lane. It holds no state of its own.</summary>
internal sealed unsafe class Kernel
{
    private readonly KernelMethod[] setup;
    private readonly KernelMethod[] body;

    public Kernel(KernelPlan plan, int lanes)
    {
        var set = InstructionSet.For(lanes);
        setup = Emit(plan.Setup, set);
        body = Emit(plan.Body, set);
        ScratchRows = plan.ScratchRows;
    }

    public int ScratchRows { get; }

    /// <summary>Computes the terms that depend on the uniform inputs alone. Call it whenever those change.</summary>
    public void Setup(double* inputs, double* scratch)
    {
        foreach (var method in setup) method(null, inputs, scratch, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(double* states, double* inputs, double* scratch, double* outputs)
    {
        foreach (var method in body) method(states, inputs, scratch, outputs);
    }

    private static KernelMethod[] Emit(Instruction[][] methods, InstructionSet set)
    {
        if (methods.Length <= 2) return Array.ConvertAll(methods, method => Emitter.Emit(method, set));
        var emitted = new KernelMethod[methods.Length];
        Parallel.For(0, methods.Length, i => emitted[i] = Emitter.Emit(methods[i], set));
        return emitted;
    }
}
