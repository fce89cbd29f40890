using System.Numerics;

namespace Ganglion.Solvers;

/// <summary>
/// A number for each lane. The runtime has no public interface over its vector types, so the solvers are written against
/// this one, and the JIT specialises them for each width. A comparison gives a mask: all bits set in the lanes where it holds.
/// </summary>
internal unsafe interface IWide<T> : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>,
    IDivisionOperators<T, T, T>, IBitwiseOperators<T, T, T> where T : unmanaged, IWide<T>
{
    static abstract int Lanes { get; }

    /// <summary>Of a mask, a bit for each lane.</summary>
    uint Bits { get; }

    static abstract implicit operator T(double value);

    static abstract T Load(double* row);

    void Store(double* row);

    /// <summary>a b + c.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>Where either is NaN, the result depends on the processor.</summary>
    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    static abstract T Floor(T a);

    static abstract T Less(T a, T b);

    static abstract T LessOrEqual(T a, T b);

    static abstract T Select(T mask, T then, T otherwise);

    /// <summary>Shifts the bits of each number.</summary>
    static abstract T ShiftLeft(T a, int bits);

    static abstract T ShiftRight(T a, int bits);

    /// <summary>The numbers of two vectors as floats, in the bits of one.</summary>
    static abstract T Narrow(T lower, T upper);

    /// <summary>The first half of such floats, as doubles.</summary>
    static abstract T WidenLower(T floats);

    static abstract T WidenUpper(T floats);
}
