using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>A step of Dormand and Prince's method within one smooth piece, which keeps the Jacobian of each stage.</summary>
/// <param name="field">The equations.</param>
/// <param name="inputs">The state at the start, the parameters and the modes. The owner changes them between steps.</param>
internal sealed class SmoothStep(PiecewiseField field, double[] inputs)
{
    private const int MostTrials = 60, LongestStreak = 3; // False position gives way to bisection when only one end moves.
    private const double Resolution = 1e-13; // Of a step, to which a crossing is located.
    private const int Samples = 4; // Of the guards in each step. A parabola through three of them shows a graze between.
    private const double Clear = 3; // In spreads of its samples. No parabola through them takes so far a guard near zero.

    private static readonly Tableau Method = Tableaux.DormandPrince8;
    private static readonly double[] FineError = [.. Method.Errors[0].Take(Method.Stages.Length)];
    private static readonly double[] CoarseError = [.. Method.Errors[1].Take(Method.Stages.Length)];

    private readonly int size = field.Rates.RowStarts.Length - 1;
    private readonly double[] at = new double[inputs.Length], weights = new double[Method.Dense.Max(row => row.Length)];
    private readonly double[][] guards = [.. Enumerable.Range(0, Samples + 2).Select(_ => new double[field.GuardCount])];
    private readonly double[] none = new double[inputs.Length], errors = new double[inputs.Length];
    private readonly int firstMode = inputs.Length - field.GuardCount;
    private bool isDense;

    public double Length { get; private set; }

    /// <summary>The rates and their derivatives at each stage.</summary>
    public double[][] Outputs { get; } =
    [
        .. Enumerable.Range(0, 1 + Method.Stages.Length + Method.DenseStages.Length)
            .Select(_ => new double[field.Rates.Function.OutputCount]),
    ];

    public double[] End { get; } = new double[field.Rates.RowStarts.Length - 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(double length)
    {
        (Length, isDense) = (length, false);
        inputs.CopyTo(at, 0);
        for (int stage = 0; stage < Method.Stages.Length; stage++)
        {
            field.Rates.Function.Evaluate(at, Outputs[stage]);
            Combine(Method.Stages[stage]);
        }
        Array.Copy(at, End, size);
    }

    /// <summary>The two estimates of the error, relative to each state's size.</summary>
    public (double Fine, double Coarse) Errors(double[] scales)
    {
        return (Largest(FineError), Largest(CoarseError));

        double Largest(double[] row)
        {
            Combine(row, none, errors);
            double most = 0;
            for (int i = 0; i < size; i++) most = Math.Max(most, Math.Abs(errors[i]) / Math.Max(scales[i], Math.Abs(inputs[i])));
            return most;
        }
    }

    /// <summary>The state at a share of the step.</summary>
    public double[] StateAt(double share)
    {
        Interpolate(share);
        return at[..size];
    }

    /// <summary>The first guard that the step crosses, and a share of the step just beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Guard, double Share)? FirstCrossing()
    {
        if (field.Guards is null) return null;
        for (int sample = 0; sample <= Samples; sample++) GuardsAt((double)sample / Samples, guards[sample]);
        (int Guard, double Share)? first = null;
        for (int guard = 0; guard < field.GuardCount; guard++)
        {
            if (Outside(guard) is not var (sample, beyond) || (double)sample / Samples > first?.Share) continue;
            double limit = Math.Min(beyond, first?.Share ?? 1), value = GuardAt(guard, limit);
            if (IsOutside(guard, value)) first = (guard, Locate(guard, sample, limit, value));
        }
        return first;
    }

    /// <summary>The last sample before a guard leaves its mode, and a share of the step at which it is outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Sample, double Beyond)? Outside(int guard)
    {
        double least = Margin(guard, guards[0][guard]), most = least;
        for (int sample = 1; sample <= Samples; sample++)
        {
            double margin = Margin(guard, guards[sample][guard]);
            (least, most) = (double.MinNative(least, margin), double.MaxNative(most, margin));
        }
        if (least > Clear * (most - least)) return null;
        for (int next = 1; next <= Samples; next++)
        {
            if (IsOutside(guard, guards[next][guard])) return (next - 1, (double)next / Samples);
            int middle = Math.Min(next, Samples - 1);
            double a = Margin(guard, guards[middle - 1][guard]), b = Margin(guard, guards[middle][guard]);
            double c = Margin(guard, guards[middle + 1][guard]), bend = a - 2 * b + c, lowest = middle + (a - c) / (2 * bend);
            bool dips = bend > 0 && lowest > next - 1 && lowest < next && b - (a - c) * (a - c) / (8 * bend) < bend;
            if (dips && IsOutside(guard, GuardAt(guard, lowest / Samples))) return (next - 1, lowest / Samples);
        }
        return null;
    }

    private double Locate(int guard, int sample, double beyond, double value)
    {
        double low = (double)sample / Samples;
        if (IsOutside(guard, guards[sample][guard])) return low;
        var bracket = new Bracket<double>(low, Margin(guard, guards[sample][guard]), beyond, Margin(guard, value));
        for (int trial = 0; trial < MostTrials && beyond - low > Resolution; trial++)
        {
            double share = bracket.Streak > LongestStreak || !double.IsFinite(bracket.FalsePosition)
                ? 0.5
                : bracket.FalsePosition;
            double edge = Resolution / 2, place = low + Math.Clamp(share * (beyond - low), edge, beyond - low - edge);
            value = GuardAt(guard, place);
            bracket.Narrow(place, Margin(guard, value), movesHigh: IsOutside(guard, value));
            (low, beyond) = (bracket.Low.Point, bracket.High.Point);
        }
        return beyond;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Mode(int guard) => inputs[firstMode + guard];

    private bool IsOutside(int guard, double value) => field.SideOf(guard, value) != Mode(guard);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Margin(int guard, double value) => field.Margin(guard, value, Mode(guard));

    private double GuardAt(int guard, double share)
    {
        GuardsAt(share, guards[^1]);
        return guards[^1][guard];
    }

    private void GuardsAt(double share, double[] values)
    {
        Interpolate(share);
        field.Guards!.Evaluate(at, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(double share)
    {
        for (int extra = 0; !isDense && extra <= Method.DenseStages.Length; extra++)
        {
            Combine(extra == 0 ? Method.Stages[^1] : Method.DenseStages[extra - 1]);
            field.Rates.Function.Evaluate(at, Outputs[Method.Stages.Length + extra]);
        }
        isDense = true;
        Array.Clear(weights);
        double power = 1;
        foreach (double[] row in Method.Dense) Dense.AddScaled(weights.AsSpan(0, row.Length), power *= share, row);
        Combine(weights);
    }

    private void Combine(double[] row) => Combine(row, inputs, at);

    /// <summary>A start plus the rates of the stages, each times its weight and the length of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(double[] row, double[] start, double[] result)
    {
        var (outputs, lanes) = (Outputs, Vector<double>.Count);
        for (int next = 0; next < size && size >= lanes; next += lanes)
        {
            // The last vector overlaps the one before it.
            int i = Math.Min(next, size - lanes);
            var sum = Vector<double>.Zero;
            for (int s = 0; s < row.Length; s++)
            {
                ref double rates = ref MemoryMarshal.GetArrayDataReference(outputs[s]);
                sum = Vector.MultiplyAddEstimate(new(row[s]), Vector.LoadUnsafe(ref rates, (nuint)i), sum);
            }
            (new Vector<double>(start, i) + Length * sum).CopyTo(result, i);
        }
        for (int i = 0; i < size && size < lanes; i++)
        {
            double sum = 0;
            for (int s = 0; s < row.Length; s++) sum = double.MultiplyAddEstimate(row[s], outputs[s][i], sum);
            result[i] = start[i] + Length * sum;
        }
    }
}
