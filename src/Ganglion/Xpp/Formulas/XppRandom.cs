namespace Ganglion.Xpp;

/// <summary>
/// The numbers that XPPAUT draws after loading a file: Park and Miller's generator under a Bays-Durham shuffle, from its fixed
/// seed. Using them for random tables and starts gives the very network that the file's author saw.
/// </summary>
internal sealed class XppRandom
{
    private const long Modulus = int.MaxValue;
    private const int Slots = 32;

    private readonly long[] shuffle = new long[Slots];
    private long state = 12345678;
    private long last;
    private double? spareNormal;

    public XppRandom()
    {
        for (int warmUp = 0; warmUp < 8; warmUp++) Advance();
        for (int slot = Slots - 1; slot >= 0; slot--) shuffle[slot] = Advance();
        last = shuffle[0];
    }

    public double Uniform()
    {
        long slot = last / (1 + (Modulus - 1) / Slots);
        (last, shuffle[slot]) = (shuffle[slot], Advance());
        return (double)last / Modulus;
    }

    /// <summary>Marsaglia's polar method, which makes two numbers at a time.</summary>
    public double Normal()
    {
        if (spareNormal is { } spare)
        {
            spareNormal = null;
            return spare;
        }
        while (true)
        {
            var (x, y) = (2 * Uniform() - 1, 2 * Uniform() - 1);
            double square = x * x + y * y;
            if (square >= 1) continue;
            double scale = Math.Sqrt(-2 * Math.Log(square) / square);
            spareNormal = x * scale;
            return y * scale;
        }
    }

    private long Advance() => state = state * 16807 % Modulus;
}
