using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Ganglion.Solvers;

internal readonly unsafe struct Wide8 : IWide<Wide8>
{
    private readonly Vector512<double> v;

    [MethodImpl(AggressiveInlining)] private Wide8(Vector512<double> value) => v = value;

    public static int Lanes => 8;
    public uint Bits { [MethodImpl(AggressiveInlining)] get => (uint)v.ExtractMostSignificantBits(); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Wide8(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Wide8 operator +(Wide8 a, Wide8 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Wide8 operator -(Wide8 a, Wide8 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Wide8 operator *(Wide8 a, Wide8 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Wide8 operator /(Wide8 a, Wide8 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Wide8 operator &(Wide8 a, Wide8 b) => new(a.v & b.v);
    [MethodImpl(AggressiveInlining)] public static Wide8 operator |(Wide8 a, Wide8 b) => new(a.v | b.v);
    [MethodImpl(AggressiveInlining)] public static Wide8 operator ^(Wide8 a, Wide8 b) => new(a.v ^ b.v);
    [MethodImpl(AggressiveInlining)] public static Wide8 operator ~(Wide8 a) => new(~a.v);
    [MethodImpl(AggressiveInlining)] public static Wide8 Load(double* row) => new(Vector512.Load(row));
    [MethodImpl(AggressiveInlining)] public void Store(double* row) => v.Store(row);
    [MethodImpl(AggressiveInlining)]
    public static Wide8 MultiplyAdd(Wide8 a, Wide8 b, Wide8 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Wide8 Min(Wide8 a, Wide8 b) => new(Vector512.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide8 Max(Wide8 a, Wide8 b) => new(Vector512.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide8 Less(Wide8 a, Wide8 b) => new(Vector512.LessThan(a.v, b.v));
    [MethodImpl(AggressiveInlining)]
    public static Wide8 LessOrEqual(Wide8 a, Wide8 b) => new(Vector512.LessThanOrEqual(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide8 Abs(Wide8 a) => new(Vector512.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Wide8 Sqrt(Wide8 a) => new(Vector512.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Wide8 Floor(Wide8 a) => new(Vector512.Floor(a.v));
    [MethodImpl(AggressiveInlining)]
    public static Wide8 Select(Wide8 mask, Wide8 then, Wide8 otherwise) =>
        new(Vector512.ConditionalSelect(mask.v, then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static Wide8 ShiftLeft(Wide8 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide8 ShiftRight(Wide8 a, int bits) => new((a.v.AsUInt64() >> bits).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide8 Narrow(Wide8 lower, Wide8 upper) => new(Vector512.Narrow(lower.v, upper.v).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide8 WidenLower(Wide8 floats) => new(Vector512.WidenLower(floats.v.AsSingle()));
    [MethodImpl(AggressiveInlining)]
    public static Wide8 WidenUpper(Wide8 floats) => new(Vector512.WidenUpper(floats.v.AsSingle()));
}

internal readonly unsafe struct Wide4 : IWide<Wide4>
{
    private readonly Vector256<double> v;

    [MethodImpl(AggressiveInlining)] private Wide4(Vector256<double> value) => v = value;

    public static int Lanes => 4;
    public uint Bits { [MethodImpl(AggressiveInlining)] get => v.ExtractMostSignificantBits(); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Wide4(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Wide4 operator +(Wide4 a, Wide4 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Wide4 operator -(Wide4 a, Wide4 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Wide4 operator *(Wide4 a, Wide4 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Wide4 operator /(Wide4 a, Wide4 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Wide4 operator &(Wide4 a, Wide4 b) => new(a.v & b.v);
    [MethodImpl(AggressiveInlining)] public static Wide4 operator |(Wide4 a, Wide4 b) => new(a.v | b.v);
    [MethodImpl(AggressiveInlining)] public static Wide4 operator ^(Wide4 a, Wide4 b) => new(a.v ^ b.v);
    [MethodImpl(AggressiveInlining)] public static Wide4 operator ~(Wide4 a) => new(~a.v);
    [MethodImpl(AggressiveInlining)] public static Wide4 Load(double* row) => new(Vector256.Load(row));
    [MethodImpl(AggressiveInlining)] public void Store(double* row) => v.Store(row);
    [MethodImpl(AggressiveInlining)]
    public static Wide4 MultiplyAdd(Wide4 a, Wide4 b, Wide4 c) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Wide4 Min(Wide4 a, Wide4 b) => new(Vector256.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide4 Max(Wide4 a, Wide4 b) => new(Vector256.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide4 Less(Wide4 a, Wide4 b) => new(Vector256.LessThan(a.v, b.v));
    [MethodImpl(AggressiveInlining)]
    public static Wide4 LessOrEqual(Wide4 a, Wide4 b) => new(Vector256.LessThanOrEqual(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide4 Abs(Wide4 a) => new(Vector256.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Wide4 Sqrt(Wide4 a) => new(Vector256.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Wide4 Floor(Wide4 a) => new(Vector256.Floor(a.v));
    [MethodImpl(AggressiveInlining)]
    public static Wide4 Select(Wide4 mask, Wide4 then, Wide4 otherwise) =>
        new(Avx.IsSupported && !Avx512F.IsSupported
            ? Avx.BlendVariable(otherwise.v, then.v, mask.v)
            : Vector256.ConditionalSelect(mask.v, then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static Wide4 ShiftLeft(Wide4 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide4 ShiftRight(Wide4 a, int bits) => new((a.v.AsUInt64() >> bits).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide4 Narrow(Wide4 lower, Wide4 upper) => new(Vector256.Narrow(lower.v, upper.v).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide4 WidenLower(Wide4 floats) => new(Vector256.WidenLower(floats.v.AsSingle()));
    [MethodImpl(AggressiveInlining)]
    public static Wide4 WidenUpper(Wide4 floats) => new(Vector256.WidenUpper(floats.v.AsSingle()));
}

internal readonly unsafe struct Wide2 : IWide<Wide2>
{
    private readonly Vector128<double> v;

    [MethodImpl(AggressiveInlining)] private Wide2(Vector128<double> value) => v = value;

    public static int Lanes => 2;
    public uint Bits { [MethodImpl(AggressiveInlining)] get => v.ExtractMostSignificantBits(); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Wide2(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Wide2 operator +(Wide2 a, Wide2 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Wide2 operator -(Wide2 a, Wide2 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Wide2 operator *(Wide2 a, Wide2 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Wide2 operator /(Wide2 a, Wide2 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Wide2 operator &(Wide2 a, Wide2 b) => new(a.v & b.v);
    [MethodImpl(AggressiveInlining)] public static Wide2 operator |(Wide2 a, Wide2 b) => new(a.v | b.v);
    [MethodImpl(AggressiveInlining)] public static Wide2 operator ^(Wide2 a, Wide2 b) => new(a.v ^ b.v);
    [MethodImpl(AggressiveInlining)] public static Wide2 operator ~(Wide2 a) => new(~a.v);
    [MethodImpl(AggressiveInlining)] public static Wide2 Load(double* row) => new(Vector128.Load(row));
    [MethodImpl(AggressiveInlining)] public void Store(double* row) => v.Store(row);
    [MethodImpl(AggressiveInlining)]
    public static Wide2 MultiplyAdd(Wide2 a, Wide2 b, Wide2 c) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Wide2 Min(Wide2 a, Wide2 b) => new(Vector128.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide2 Max(Wide2 a, Wide2 b) => new(Vector128.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide2 Less(Wide2 a, Wide2 b) => new(Vector128.LessThan(a.v, b.v));
    [MethodImpl(AggressiveInlining)]
    public static Wide2 LessOrEqual(Wide2 a, Wide2 b) => new(Vector128.LessThanOrEqual(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide2 Abs(Wide2 a) => new(Vector128.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Wide2 Sqrt(Wide2 a) => new(Vector128.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Wide2 Floor(Wide2 a) => new(Vector128.Floor(a.v));
    [MethodImpl(AggressiveInlining)]
    public static Wide2 Select(Wide2 mask, Wide2 then, Wide2 otherwise) =>
        new(Vector128.ConditionalSelect(mask.v, then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static Wide2 ShiftLeft(Wide2 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide2 ShiftRight(Wide2 a, int bits) => new((a.v.AsUInt64() >> bits).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide2 Narrow(Wide2 lower, Wide2 upper) => new(Vector128.Narrow(lower.v, upper.v).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide2 WidenLower(Wide2 floats) => new(Vector128.WidenLower(floats.v.AsSingle()));
    [MethodImpl(AggressiveInlining)]
    public static Wide2 WidenUpper(Wide2 floats) => new(Vector128.WidenUpper(floats.v.AsSingle()));
}

/// <summary>One lane, held twice in the narrowest vector.</summary>
internal readonly unsafe struct Wide1 : IWide<Wide1>
{
    private readonly Vector128<double> v;

    [MethodImpl(AggressiveInlining)] private Wide1(Vector128<double> value) => v = value;

    public static int Lanes => 1;
    public uint Bits { [MethodImpl(AggressiveInlining)] get => v.ExtractMostSignificantBits() & 1; }

    [MethodImpl(AggressiveInlining)] public static implicit operator Wide1(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Wide1 operator +(Wide1 a, Wide1 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Wide1 operator -(Wide1 a, Wide1 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Wide1 operator *(Wide1 a, Wide1 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Wide1 operator /(Wide1 a, Wide1 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Wide1 operator &(Wide1 a, Wide1 b) => new(a.v & b.v);
    [MethodImpl(AggressiveInlining)] public static Wide1 operator |(Wide1 a, Wide1 b) => new(a.v | b.v);
    [MethodImpl(AggressiveInlining)] public static Wide1 operator ^(Wide1 a, Wide1 b) => new(a.v ^ b.v);
    [MethodImpl(AggressiveInlining)] public static Wide1 operator ~(Wide1 a) => new(~a.v);
    [MethodImpl(AggressiveInlining)] public static Wide1 Load(double* row) => new(Vector128.Create(*row));
    [MethodImpl(AggressiveInlining)] public void Store(double* row) => *row = v.ToScalar();
    [MethodImpl(AggressiveInlining)]
    public static Wide1 MultiplyAdd(Wide1 a, Wide1 b, Wide1 c) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Wide1 Min(Wide1 a, Wide1 b) => new(Vector128.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide1 Max(Wide1 a, Wide1 b) => new(Vector128.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide1 Less(Wide1 a, Wide1 b) => new(Vector128.LessThan(a.v, b.v));
    [MethodImpl(AggressiveInlining)]
    public static Wide1 LessOrEqual(Wide1 a, Wide1 b) => new(Vector128.LessThanOrEqual(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Wide1 Abs(Wide1 a) => new(Vector128.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Wide1 Sqrt(Wide1 a) => new(Vector128.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Wide1 Floor(Wide1 a) => new(Vector128.Floor(a.v));
    [MethodImpl(AggressiveInlining)]
    public static Wide1 Select(Wide1 mask, Wide1 then, Wide1 otherwise) =>
        new(Vector128.ConditionalSelect(mask.v, then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static Wide1 ShiftLeft(Wide1 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide1 ShiftRight(Wide1 a, int bits) => new((a.v.AsUInt64() >> bits).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide1 Narrow(Wide1 lower, Wide1 upper) => new(Vector128.Narrow(lower.v, upper.v).AsDouble());
    [MethodImpl(AggressiveInlining)]
    public static Wide1 WidenLower(Wide1 floats) => new(Vector128.WidenLower(floats.v.AsSingle()));
    [MethodImpl(AggressiveInlining)]
    public static Wide1 WidenUpper(Wide1 floats) => new(Vector128.WidenUpper(floats.v.AsSingle()));
}
