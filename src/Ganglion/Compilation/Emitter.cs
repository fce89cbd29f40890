using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ganglion.Expressions;

namespace Ganglion.Compilation;

/// <summary>One compiled method of a kernel. Each pointer is to rows that hold one number for each lane.</summary>
internal unsafe delegate void KernelMethod(double* states, double* inputs, double* scratch, double* outputs);

/// <summary>Writes instructions as IL, at any vector width.</summary>
internal sealed unsafe class Emitter
{
    private const double WholeNumbersInLowBits = 6755399441055744;
    private const int ExponentBias = 1023;
    private const int MantissaBits = 52;

    private readonly ILGenerator il;
    private readonly InstructionSet set;
    private readonly Dictionary<Instruction, LocalBuilder> locals = [];
    private readonly List<MathFunction> functions;

    private Emitter(ILGenerator il, InstructionSet set, List<MathFunction> functions) => (this.il, this.set, this.functions) = (il, set, functions);

    public static KernelMethod Emit(Instruction[] instructions, InstructionSet set)
    {
        Type rows = typeof(double*);
        var method = new DynamicMethod("Kernel", null, [typeof(MathFunction[]), rows, rows, rows, rows], typeof(Emitter).Module, true)
        {
            InitLocals = false,
        };
        var emitter = new Emitter(method.GetILGenerator(), set, [.. instructions.Select(i => i.Function).OfType<MathFunction>().Distinct()]);
        foreach (var instruction in instructions) emitter.Write(instruction);
        emitter.il.Emit(OpCodes.Ret);
        return method.CreateDelegate<KernelMethod>(emitter.functions.ToArray());
    }

    private void Write(Instruction instruction)
    {
        if (instruction.Code == Code.Store)
        {
            Store(OpCodes.Ldarg_S, (int)instruction.Number, instruction.Operands[0]);
            return;
        }
        // A negation is written where it is used, so that the JIT folds it into a fused multiply-add.
        if (instruction is { Code: Code.Negate, ScratchRow: null }) return;
        Compute(instruction);
        il.Emit(OpCodes.Stloc, locals[instruction] = il.DeclareLocal(set.Vector));
        if (instruction.ScratchRow is { } row) Store(OpCodes.Ldarg_3, row, instruction);
    }

    private void Compute(Instruction instruction)
    {
        var x = instruction.Operands;
        switch (instruction.Code)
        {
            case Code.SelectLess or Code.SelectLessOrEqual or Code.SelectEqual:
                Apply(NameOf(instruction.Code), x[0], x[1]);
                Apply(nameof(Vector128.ConditionalSelect), x[2], x[3]);
                break;
            case Code.LimitExponent when set.Scale is not null:
                Push(x[0]);
                break;
            case Code.LimitExponent:
                // In this order of operands a NaN passes through.
                Push(ExponentBias + 1);
                Push(-ExponentBias);
                Apply(nameof(Vector128.MaxNative), x[0]);
                Apply(nameof(Vector128.MinNative));
                break;
            case Code.Scale:
                Scale(x[0], x[1]);
                break;
            case Code.Call:
                Call(instruction);
                break;
            default:
                Apply(NameOf(instruction.Code), x);
                break;
        }
    }

    private static string NameOf(Code code) => code switch
    {
        Code.Add => "op_Addition",
        Code.Subtract => "op_Subtraction",
        Code.Multiply => "op_Multiply",
        Code.Divide => "op_Division",
        Code.Negate => "op_UnaryNegation",
        Code.MultiplyAdd => nameof(Vector128.MultiplyAddEstimate),
        Code.Sqrt => nameof(Vector128.Sqrt),
        Code.Abs => nameof(Vector128.Abs),
        Code.Min => nameof(Vector128.Min),
        Code.Max => nameof(Vector128.Max),
        Code.Floor => nameof(Vector128.Floor),
        Code.Round => nameof(Vector128.Round),
        Code.SelectLess => nameof(Vector128.LessThan),
        Code.SelectLessOrEqual => nameof(Vector128.LessThanOrEqual),
        Code.SelectEqual => nameof(Vector128.Equals),
        _ => throw new ArgumentOutOfRangeException(nameof(code)),
    };

    private void Scale(Instruction value, Instruction exponent)
    {
        Push(value);
        Push(exponent);
        if (set.Scale is not null)
        {
            il.Emit(OpCodes.Call, set.Scale);
            return;
        }
        Push(WholeNumbersInLowBits + ExponentBias);
        Apply(NameOf(Code.Add));
        Apply(nameof(Vector128.AsInt64));
        il.Emit(OpCodes.Ldc_I4, MantissaBits);
        Apply("op_LeftShift");
        Apply(nameof(Vector128.AsDouble));
        Apply(NameOf(Code.Multiply));
    }

    private void Call(Instruction call)
    {
        Push(call.Operands[0]);
        Push(call.Operands[^1]);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, functions.IndexOf(call.Function!));
        il.Emit(OpCodes.Ldelem_Ref);
        var helper = typeof(Emitter).GetMethod(set.Lanes == 1 ? nameof(CallOnce) : nameof(CallEachLane), BindingFlags.NonPublic | BindingFlags.Static)!;
        il.Emit(OpCodes.Call, set.Lanes == 1 ? helper : helper.MakeGenericMethod(set.Vector));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> CallOnce(Vector128<double> a, Vector128<double> b, MathFunction function) =>
        Vector128.Create(function.Evaluate(a.ToScalar(), b.ToScalar()));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TVector CallEachLane<TVector>(TVector a, TVector b, MathFunction function) where TVector : unmanaged
    {
        double* first = (double*)&a, second = (double*)&b;
        for (int lane = 0; lane < sizeof(TVector) / sizeof(double); lane++) first[lane] = function.Evaluate(first[lane], second[lane]);
        return a;
    }

    private void Apply(string operation, params ReadOnlySpan<Instruction> operands)
    {
        foreach (var operand in operands) Push(operand);
        il.Emit(OpCodes.Call, set[operation]);
    }

    private void Push(Instruction value)
    {
        if (locals.TryGetValue(value, out var local)) il.Emit(OpCodes.Ldloc, local);
        else if (value.ScratchRow is { } row) Load(OpCodes.Ldarg_3, row);
        else if (value.Code == Code.Constant) Push(value.Number);
        else if (value.Code == Code.Negate) Compute(value);
        else Load(value.Code == Code.LoadState ? OpCodes.Ldarg_1 : OpCodes.Ldarg_2, (int)value.Number);
    }

    private void Push(double constant)
    {
        il.Emit(OpCodes.Ldc_R8, constant);
        Apply(nameof(Vector128.Create));
    }

    private void Load(OpCode block, int row)
    {
        Address(block, row);
        if (set.Lanes > 1)
        {
            il.Emit(OpCodes.Ldobj, set.Vector);
            return;
        }
        il.Emit(OpCodes.Ldind_R8);
        Apply(nameof(Vector128.Create));
    }

    private void Store(OpCode block, int row, Instruction value)
    {
        Address(block, row);
        Push(value);
        if (set.Lanes > 1)
        {
            il.Emit(OpCodes.Stobj, set.Vector);
            return;
        }
        Apply(nameof(Vector128.ToScalar));
        il.Emit(OpCodes.Stind_R8);
    }

    private void Address(OpCode block, int row)
    {
        const byte outputs = 4;
        if (block == OpCodes.Ldarg_S) il.Emit(block, outputs);
        else il.Emit(block);
        il.Emit(OpCodes.Ldc_I4, row * set.Lanes * sizeof(double));
        il.Emit(OpCodes.Add);
    }
}
