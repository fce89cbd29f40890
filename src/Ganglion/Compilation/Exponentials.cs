namespace Ganglion.Compilation;

/// <summary>2^(Slope x + Shift), and whether it may level off at the format's <see cref="KernelPrecision.Saturation"/>.</summary>
internal sealed record Exponential(Instruction X, double Slope, double Shift, bool Saturates);

/// <summary>
/// Computes exponentials by inline arithmetic. Those of one variable whose slopes are small whole multiples of a common one,
/// as in most gating equations, are powers of a single exponential.
/// </summary>
internal sealed class Exponentials
{
    private const int LargestPower = 24, LargestDivisor = 4, MostCompared = 32;
    private const int HighestDegree = 11;

    private static readonly double Ln2 = Math.Log(2);

    private readonly InstructionPool pool;
    private readonly double allowedError;
    private readonly KernelPrecision format;
    private readonly Dictionary<Exponential, Family> families = [];

    /// <param name="pool">Makes the instructions.</param>
    /// <param name="precision">The error allowed in each exponential, and the kind of number.</param>
    /// <param name="expected">The exponentials that will be asked for, as far as they are known.</param>
    public Exponentials(InstructionPool pool, Precision precision, IEnumerable<Exponential> expected)
    {
        (this.pool, allowedError, format) = (pool, precision.ExpError, precision.Format);
        foreach (var group in expected.Distinct().GroupBy(exp => exp.X).SelectMany(group => group.Chunk(MostCompared)))
        {
            for (var rest = group.ToList(); rest.Count > 0; rest.RemoveAll(families.ContainsKey))
            {
                var best = rest
                    .SelectMany(_ => Enumerable.Range(1, LargestDivisor), (exp, divisor) => Family.Of(exp, divisor, rest, format))
                    .MaxBy(family => family.Saving)!;
                foreach (var member in best.Members) families[member] = best;
            }
        }
    }

    /// <summary>The exponential as Factor * Power, or as Factor / Power.</summary>
    public (Instruction Power, double Factor, bool Inverted) Compute(Exponential exp)
    {
        var family = families.GetValueOrDefault(exp) ?? Family.Of(exp, 1, [exp], format);
        int power = family.PowerOf(exp);
        bool rootSaturates = family.Members.TrueForAll(member => member.Saturates);
        var root = Inline(family.Root with { Saturates = rootSaturates },
            Polynomial(DegreeFor(allowedError / family.Members.Max(member => Math.Abs(family.PowerOf(member))))));
        var value = exp.Saturates ? SaturatedPower(root, Math.Abs(power), rootSaturates) : pool.Power(root, Math.Abs(power));
        return (value, double.Exp2(exp.Shift - power * family.Root.Shift), power < 0);
    }

    private Instruction SaturatedPower(Instruction root, int power, bool rootSaturates)
    {
        double ceiling = double.Exp2(format.Saturation!.Value);
        if (power == 1 && rootSaturates) return root;
        if (!rootSaturates) root = pool.Make(Code.AtLeast, pool.Constant(1 / ceiling), root);
        return pool.Make(Code.AtMost, pool.Constant(ceiling), pool.Power(root, power, floor: 1 / ceiling));
    }

    /// <summary>2^whole * 2^rest, the first built from bits and the second a polynomial. The shift is a whole number.</summary>
    private Instruction Inline(Exponential exp, double[] coefficients)
    {
        int bias = format.ExponentBias;
        var (lowest, highest) = exp.Saturates ? (-format.Saturation!.Value, format.Saturation.Value) : (-bias, bias + 1);
        double vanishes = (lowest - exp.Shift) / exp.Slope, overflows = (highest - exp.Shift) / exp.Slope;
        var x = pool.Make(Code.AtLeast, pool.Constant(Math.Min(vanishes, overflows)), exp.X);
        x = pool.Make(Code.AtMost, pool.Constant(Math.Max(vanishes, overflows)), x);
        Instruction slope = pool.Constant(exp.Slope), rounder = pool.Constant(format.Rounder + bias + exp.Shift);
        var biased = pool.Make(Code.MultiplyAdd, x, slope, rounder);
        var rest = pool.Make(Code.MultiplyAdd, x, slope, pool.Make(Code.Subtract, rounder, biased));
        var value = pool.Constant(coefficients[^1]);
        for (int i = coefficients.Length - 2; i >= 0; i--)
        {
            value = pool.Make(Code.MultiplyAdd, value, rest, pool.Constant(coefficients[i]));
        }
        return pool.Make(Code.Multiply, value, pool.Make(Code.PowerOfTwo, biased));
    }

    private static int DegreeFor(double allowedError)
    {
        int degree = 0;
        for (double error = 8 * Ln2 / 4; error > allowedError && degree < HighestDegree; error *= Ln2 / 4 / (degree + 1))
        {
            degree++;
        }
        return degree;
    }

    /// <summary>
    /// The polynomial that equals 2^r at zero and at the Chebyshev-Lobatto points of [-1/2, 1/2]. The ends are among those
    /// points, so the pieces join without a jump. It is the remainder of the Taylor series divided by the nodes' polynomial.
    /// </summary>
    private static double[] Polynomial(int degree)
    {
        var nodes = new double[degree + 2];
        nodes[1] = 1;
        for (int k = 0; k < degree; k++)
        {
            double node = double.CosPi((double)k / (degree - 1)) / 2;
            for (int i = k + 2; i > 0; i--) nodes[i] = nodes[i - 1] - node * nodes[i];
        }
        var series = new double[24];
        series[0] = 1;
        for (int i = 1; i < series.Length; i++) series[i] = series[i - 1] * Ln2 / i;
        for (int top = series.Length - 1; top > degree; top--)
        {
            for (int i = 0; i <= degree; i++) series[top - degree - 1 + i] -= series[top] * nodes[i];
        }
        return series[..(degree + 1)];
    }

    /// <summary>Exponentials that are whole powers of one root.</summary>
    private sealed class Family(Exponential root)
    {
        public Exponential Root { get; } = root;

        public List<Exponential> Members { get; } = [];

        /// <summary>Roughly the instructions saved against computing each member afresh.</summary>
        public double Saving =>
            14 * (Members.Count - 1) - Members.Select(PowerOf).Sum(power => Math.Log2(Math.Abs(power)) + (power < 0 ? 2 : 0));

        public static Family Of(Exponential seed, int divisor, List<Exponential> candidates, KernelPrecision format)
        {
            var family = new Family(seed with { Slope = seed.Slope / divisor, Shift = Math.Round(seed.Shift / divisor) });
            family.Members.AddRange(candidates.Where(exp => exp == seed || family.Admits(exp, format)));
            return family;
        }

        public int PowerOf(Exponential exp) => (int)Math.Round(exp.Slope / Root.Slope);

        private bool Admits(Exponential exp, KernelPrecision format)
        {
            double ratio = exp.Slope / Root.Slope, power = Math.Round(ratio);
            return Math.Abs(power) is >= 1 and <= LargestPower && Math.Abs(ratio / power - 1) < 1e-15
                && Math.Abs(exp.Shift - power * Root.Shift) <= format.LargestShift;
        }
    }
}
