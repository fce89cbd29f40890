using Ganglion.Expressions;

namespace Ganglion.Compilation;

/// <summary>
/// The instructions of a kernel, optimised, ordered and split into methods. It is the same for every vector width, which is
/// why a trajectory gives the same bits alone as in a batch.
/// </summary>
internal sealed class KernelPlan
{
    // The JIT stops optimising large methods, and its time grows faster than their size.
    private const int MethodSize = 600;

    public KernelPlan(IReadOnlyList<Expr> outputs, KernelLayout layout, Precision precision)
        : this(Lowering.Lower(outputs, layout, precision), precision.Format, fuses: !precision.Literal) { }

    /// <param name="stores">The stores, and between them any values that should be computed by then.</param>
    /// <param name="format">The kind of number.</param>
    /// <param name="fuses">Whether products may merge into sums, which changes their rounding.</param>
    public KernelPlan(Instruction[] stores, KernelPrecision format, bool fuses = false)
    {
        Format = format;
        if (fuses) FuseProducts(Instruction.Ordered(stores));
        var instructions = Instruction.Ordered(stores);
        Setup = [.. instructions.Where(instruction => instruction.IsUniform).Chunk(MethodSize)];
        Body = [.. instructions.Where(instruction => !instruction.IsUniform).Chunk(MethodSize)
            .Select(method => Scheduler.Interleave(method, InstructionSet.Registers))];
        foreach (var method in Setup.Concat(Body))
        {
            var local = method.ToHashSet();
            var carried = method.SelectMany(instruction => instruction.Operands)
                .Where(operand => !operand.IsLeaf && !local.Contains(operand));
            foreach (var operand in carried) operand.ScratchRow ??= ScratchRows++;
        }
    }

    public KernelPrecision Format { get; }

    /// <summary>The methods that compute what depends on parameters alone.</summary>
    public Instruction[][] Setup { get; }

    public Instruction[][] Body { get; }

    public int ScratchRows { get; }

    /// <summary>The number of instructions in one evaluation.</summary>
    public int Size => Body.Sum(method => method.Count(instruction => instruction.Code != Code.Hold));

    /// <summary>Merges a product into the one sum that uses it. The JIT never does so itself.</summary>
    private static void FuseProducts(List<Instruction> instructions)
    {
        var uses = new Dictionary<Instruction, int>();
        foreach (var operand in instructions.SelectMany(instruction => instruction.Operands))
        {
            uses[operand] = uses.GetValueOrDefault(operand) + 1;
        }
        foreach (var sum in instructions.Where(instruction => instruction.Code is Code.Add or Code.Subtract))
        {
            var (a, b) = (sum.Operands[0], sum.Operands[1]);
            if (Fuses(b)) sum.Become(Code.MultiplyAdd, Signed(b.Operands[0]), b.Operands[1], a);
            else if (Fuses(a)) sum.Become(Code.MultiplyAdd, a.Operands[0], a.Operands[1], Signed(b));

            bool Fuses(Instruction x) => x.Code == Code.Multiply && uses[x] == 1 && x.IsUniform == sum.IsUniform;
            Instruction Signed(Instruction x) => sum.Code == Code.Add ? x : new(Code.Negate, x);
        }
    }
}
