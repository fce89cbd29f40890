namespace Ganglion.Compilation;

/// <summary>
/// Replaces each exponential by inline arithmetic: round, polynomial, scale. Where one exponential is a small whole power of
/// another of the same variable, it is derived from that by multiplication.
/// </summary>
internal static class Exponentials
{
    private const int LargestPower = 16;
    private const int HighestDegree = 11;

    // A derived exponential overflows or vanishes early by this many of the 1024 binary orders, when it is above 1e270.
    private const double LargestShift = 100;

    private static readonly double Ln2 = Math.Log(2);

    public static void Expand(IEnumerable<Instruction> instructions, double allowedError)
    {
        var pool = new InstructionPool();
        foreach (var group in instructions.Where(i => i.Code == Code.Exp2).GroupBy(i => i.Operands[0]).ToList())
        {
            var members = new List<Member>();
            foreach (var instruction in group.OrderBy(i => Math.Abs(i.Operands[1].Number)))
            {
                var member = new Member(instruction);
                if (members.FindLast(member.IsPowerOf) is { } source) member.DeriveFrom(source, pool);
                members.Add(member);
            }
            foreach (var root in members.Where(member => member.Root == member))
            {
                double amplification = members.Where(member => member.Root == root).Max(member => member.Slope / root.Slope);
                Inline(root.Instruction, Polynomial(DegreeFor(allowedError / amplification)));
            }
        }
    }

    private static void Inline(Instruction exp, double[] coefficients)
    {
        var x = new Instruction(Code.LimitExponent, new Instruction(Code.MultiplyAdd, exp.Operands));
        var whole = new Instruction(Code.Round, x);
        var rest = new Instruction(Code.Subtract, x, whole);
        var value = Instruction.Constant(coefficients[^1]);
        for (int i = coefficients.Length - 2; i >= 0; i--) value = new(Code.MultiplyAdd, value, rest, Instruction.Constant(coefficients[i]));
        exp.Become(Code.Scale, value, whole);
    }

    private static int DegreeFor(double allowedError)
    {
        int degree = 0;
        for (double error = 8 * Ln2 / 4; error > allowedError && degree < HighestDegree; error *= Ln2 / 4 / (degree + 1)) degree++;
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

    /// <summary>2^(Slope x + Shift), one of the exponentials of some x.</summary>
    private sealed class Member(Instruction instruction)
    {
        private Member? source;

        public Instruction Instruction { get; } = instruction;

        public double Slope { get; } = instruction.Operands[1].Number;

        public double Shift { get; } = instruction.Operands[2].Number;

        public Member Root => source?.Root ?? this;

        public bool IsPowerOf(Member other)
        {
            double power = Math.Round(Slope / other.Slope);
            return power >= 1 && Math.Abs(Slope / other.Slope - power) < 1e-15 * power
                && Slope / other.Root.Slope <= LargestPower + 0.5
                && Math.Abs(Shift - power * other.Shift) <= LargestShift
                && Math.Abs(Shift - Slope / other.Root.Slope * other.Root.Shift) <= LargestShift;
        }

        public void DeriveFrom(Member other, InstructionPool pool)
        {
            source = other;
            int power = (int)Math.Round(Slope / other.Slope);
            var raised = pool.Power(other.Instruction, power);
            double factor = double.Exp2(Shift - power * other.Shift);
            if (factor == 1 && power > 1) Instruction.Become(Code.Multiply, raised.Operands);
            else Instruction.Become(Code.Multiply, raised, Instruction.Constant(factor));
        }
    }
}
