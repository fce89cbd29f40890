using System.Runtime.CompilerServices;
using Ganglion.Compilation;

namespace Ganglion.Solvers;

/// <summary>
/// RODAS of Hairer and Wanner: a stiffly accurate Rosenbrock method of order 4, with a dense output of order 3.
/// </summary>
internal static class Rodas
{
    public const int ErrorOrder = 4;
    public const double Gamma = 0.25;

    public static readonly double[] Times = [0, 0.386, 0.21, 0.63, 1, 1];
    public static readonly double[] TimeWeights = [0.25, -0.1043, 0.1035, -0.0362, 0, 0];

    /// <summary>The weights of earlier increments in each later stage's state; the last row gives the new state.</summary>
    public static readonly double[][] States =
    [
        [1.544],
        [0.9466785280815826, 0.2557011698983284],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1, 1],
    ];

    /// <summary>Their weights in each later stage's right-hand side.</summary>
    public static readonly double[][] Couplings =
    [
        [-5.6688],
        [-2.430093356833875, -0.2063599157091915],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ];

    public static readonly double[][] Dense =
    [
        [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
        [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
    ];
}

/// <summary>The stiff method. It computes every lane, and writes its result only into those marked stiff.</summary>
internal sealed unsafe class Rosenbrock<T> : Stepper where T : unmanaged, IWide<T>
{
    private readonly Bundle bundle;
    private readonly SparseJacobian jacobian;
    private readonly double*[] increments = new double*[Rodas.Times.Length];
    private readonly double* timeSlopes, matrix, point, rates, perSpans, ones;
    private readonly KernelCall[][] states, couplings;
    private readonly WeightedSum[] dense;

    public Rosenbrock(Bundle bundle)
    {
        this.bundle = bundle;
        jacobian = bundle.Engine.Jacobian;
        if (jacobian.IsTooLarge)
        {
            throw new ComputationException($"{bundle.Engine.Model.Name} is too densely coupled for the stiff solver.");
        }
        for (int i = 0; i < increments.Length; i++) increments[i] = bundle.Block();
        timeSlopes = bundle.Allocate(bundle.Rows + jacobian.Slots);
        matrix = timeSlopes + bundle.Rows * T.Lanes;
        point = bundle.Block();
        rates = bundle.Block();
        perSpans = bundle.Allocate(1);
        ones = bundle.Allocate(1);
        ((T)1.0).Store(ones);
        states = Array.ConvertAll(Sums(Rodas.States), sum => sum.Calls(bundle.State, ones, point));
        couplings = Array.ConvertAll(Sums(Rodas.Couplings), sum => sum.Calls(rates, perSpans, rates));
        dense = Sums(Rodas.Dense);
        Calls = [new(Step)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step()
    {
        var b = bundle;
        int size = b.Rows * T.Lanes;
        T span = T.Load(b.Span), perSpan = (T)1.0 / span;
        perSpan.Store(perSpans);
        T.Load(b.Time).Store(b.InputTime);
        b.Evaluate(Routine.Jacobian, b.State, timeSlopes);
        Factorise(perSpan * (1 / Rodas.Gamma));
        for (int s = 0; s < increments.Length; s++)
        {
            if (s > 0)
            {
                T.MultiplyAdd(Rodas.Times[s], span, T.Load(b.Time)).Store(b.InputTime);
                b.Evaluate(Routine.Rates, point, rates);
                Run(couplings[s - 1]);
            }
            double* known = s == 0 ? b.Slope : rates, increment = increments[s];
            T drift = span * Rodas.TimeWeights[s];
            for (int i = 0; i < size; i += T.Lanes)
            {
                T.MultiplyAdd(drift, T.Load(timeSlopes + i), T.Load(known + i)).Store(increment + i);
            }
            Solve(increment);
            Run(states[s]);
        }
        T.Load(b.End).Store(b.InputTime);
        b.Evaluate(Routine.Rates, point, rates);

        T stiff = T.Load(b.Stiff), error = ErrorNorm.Of<T, T>(b, increments[^1], point) / b.Engine.Tolerance;
        for (int i = 0; i < size; i += T.Lanes)
        {
            error = T.MultiplyAdd(T.Load(rates + i), 0.0, error);
            T.Select(stiff, T.Load(point + i), T.Load(b.Next + i)).Store(b.Next + i);
            T.Select(stiff, T.Load(rates + i), T.Load(b.NextSlope + i)).Store(b.NextSlope + i);
        }
        T.Select(stiff, error, T.Load(b.Error)).Store(b.Error);
    }

    public override int Dense(int lane, int state, Span<double> coefficients)
    {
        int at = state * T.Lanes + lane;
        double second = dense[0].At(at), third = dense[1].At(at);
        coefficients[0] = bundle.State[at];
        coefficients[1] = point[at] - bundle.State[at] + second;
        coefficients[2] = third - second;
        coefficients[3] = -third;
        return 4;
    }

    private WeightedSum[] Sums(double[][] rows) =>
        Array.ConvertAll(rows, weights => new WeightedSum(bundle, weights, increments));

    /// <summary>Leaves the pivots' reciprocals on the diagonal, and minus the multipliers below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorise(T diagonal)
    {
        double* m = matrix;
        new Span<double>(m + jacobian.GivenSlots * T.Lanes, (jacobian.Slots - jacobian.GivenSlots) * T.Lanes).Clear();
        foreach (var pivot in jacobian.Pivots)
        {
            T reciprocal = (T)1.0 / (T.Load(m + pivot.Index * T.Lanes) + diagonal);
            reciprocal.Store(m + pivot.Index * T.Lanes);
            int update = 0;
            foreach (int lower in pivot.LowerSlots)
            {
                T multiplier = (T)0.0 - T.Load(m + lower * T.Lanes) * reciprocal;
                multiplier.Store(m + lower * T.Lanes);
                foreach (int upper in pivot.UpperSlots)
                {
                    double* target = m + pivot.UpdatedSlots[update++] * T.Lanes;
                    T.MultiplyAdd(multiplier, T.Load(m + upper * T.Lanes), T.Load(target)).Store(target);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(double* x)
    {
        var pivots = jacobian.Pivots;
        foreach (var pivot in pivots)
        {
            T value = T.Load(x + pivot.Index * T.Lanes);
            for (int i = 0; i < pivot.Rows.Length; i++)
            {
                double* target = x + pivot.Rows[i] * T.Lanes;
                T.MultiplyAdd(T.Load(matrix + pivot.LowerSlots[i] * T.Lanes), value, T.Load(target)).Store(target);
            }
        }
        for (int k = pivots.Length - 1; k >= 0; k--)
        {
            var pivot = pivots[k];
            T known = 0.0;
            for (int j = 0; j < pivot.Columns.Length; j++)
            {
                known =
                    T.MultiplyAdd(T.Load(matrix + pivot.UpperSlots[j] * T.Lanes), T.Load(x + pivot.Columns[j] * T.Lanes), known);
            }
            ((T.Load(x + pivot.Index * T.Lanes) - known) * T.Load(matrix + pivot.Index * T.Lanes)).Store(
                x + pivot.Index * T.Lanes);
        }
    }
}
