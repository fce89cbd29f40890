namespace Ganglion.Compilation;

/// <summary>The kind of number that a kernel computes in. A row has the same bytes in both, so it holds twice the floats.</summary>
/// <param name="MantissaBits">The bits below the exponent.</param>
/// <param name="ExponentBias">What the exponent's bits hold for the number 1.</param>
/// <param name="Huge">A number that leaves some room below overflow.</param>
/// <param name="LargestFactor">The largest constant that may be merged with others.</param>
/// <param name="LargestOffset">The largest constant term that may be taken out of an exponential.</param>
/// <param name="LargestShift">By how many binary orders a shared exponential may overflow or vanish early.</param>
internal sealed record NumberFormat(
    int MantissaBits, int ExponentBias, double Huge, double LargestFactor, double LargestOffset, double LargestShift)
{
    public static readonly NumberFormat Double = new(52, 1023, 1e300, 1e40, 1e9, 100);
    public static readonly NumberFormat Float = new(23, 127, 1e30, 1e10, 1e4, 24);

    public bool IsFloat => ReferenceEquals(this, Float);

    /// <summary>Adding this leaves a number's nearest integer in its low bits.</summary>
    public double Rounder => Math.ScaleB(1.5, MantissaBits);
}
