namespace Ganglion.Compilation;

/// <summary>The kind of number that a kernel computes in. A row has the same bytes in both: it holds twice the floats.</summary>
internal sealed class KernelPrecision
{
    public static readonly KernelPrecision Double = new()
    {
        MantissaBits = 52,
        ExponentBias = 1023,
        LargestFactor = 1e40,
        LargestOffset = 1e9,
        LargestShift = 100,
        Huge = 1e300,
    };

    public static readonly KernelPrecision Float = new()
    {
        MantissaBits = 23,
        ExponentBias = 127,
        LargestFactor = 1e10,
        LargestOffset = 1e4,
        LargestShift = 16,
        Huge = 1e30,
        Saturation = 60,
    };

    public bool IsFloat => this == Float;

    public int MantissaBits { get; private init; }

    /// <summary>What the exponent's bits hold for the number 1.</summary>
    public int ExponentBias { get; private init; }

    /// <summary>Adding this leaves a number's nearest integer in its low bits.</summary>
    public double Rounder => Math.ScaleB(1.5, MantissaBits);

    /// <summary>A number that leaves some room below overflow.</summary>
    public double Huge { get; private init; }

    /// <summary>The largest constant that may be merged with others.</summary>
    public double LargestFactor { get; private init; }

    /// <summary>The largest constant term that may be taken out of an exponential.</summary>
    public double LargestOffset { get; private init; }

    /// <summary>By how many binary orders a shared exponential may reach its limits early.</summary>
    public int LargestShift { get; private init; }

    /// <summary>
    /// The binary order, either way, at which a sigmoid's exponential levels off instead of vanishing or overflowing.
    /// A closed synapse would otherwise rest among the subnormal floats, which are very slow on some processors.
    /// </summary>
    public int? Saturation { get; private init; }
}
