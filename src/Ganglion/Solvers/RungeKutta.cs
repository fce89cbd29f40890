using System.Runtime.CompilerServices;
using Ganglion.Compilation;

namespace Ganglion.Solvers;

/// <summary>Any explicit Runge-Kutta method, given its tableau.</summary>
/// <typeparam name="TLanes">A vector of the lanes.</typeparam>
/// <typeparam name="TRows">The vector that blocks are combined in: the same, except for a single lane.</typeparam>
internal sealed unsafe class RungeKutta<TLanes, TRows> : Stepper
    where TLanes : unmanaged, IWide<TLanes> where TRows : unmanaged, IWide<TRows>
{
    private readonly Bundle bundle;
    private readonly Tableau tableau;
    private readonly double*[] slopes;
    private readonly double* stageState, error, coarseError;
    private readonly WeightedSum[] stages, dense;
    private readonly double perTolerance;
    private readonly int stageAtEnd;
    private KernelCall[]? denseCalls;
    private bool denseIsReady;

    public RungeKutta(Bundle bundle, Tableau tableau)
    {
        (this.bundle, this.tableau) = (bundle, tableau);
        int last = tableau.Stages.Length;
        slopes = new double*[last + 1 + tableau.DenseStages.Length];
        for (int i = 0; i < slopes.Length; i++) slopes[i] = i == 0 ? bundle.Slope : i == last ? bundle.NextSlope : bundle.Block();
        stageState = bundle.Block();
        error = bundle.Block();
        coarseError = tableau.Errors.Length > 1 ? bundle.Block() : null;
        (stages, dense) = (Sums(tableau.Stages), Sums(tableau.Dense));
        stageAtEnd = Array.FindIndex(stages, stage => stage.Total > 0.999);
        perTolerance = 1 / bundle.Engine.Tolerance;

        var calls = new List<KernelCall>();
        for (int i = 1; i < last; i++) calls.AddRange(Stage(stages[i - 1], slopes[i]));
        calls.AddRange(stages[^1].Calls(bundle.State, bundle.Span, bundle.Next));
        if (tableau.Errors.Length > 0)
        {
            if (bundle.Engine.System.ReadsTime) calls.Add(bundle.Copy(bundle.End, bundle.InputTime));
            calls.AddRange(bundle.Calls(Routine.Rates, bundle.Next, bundle.NextSlope));
            var estimates = Sums(tableau.Errors);
            for (int i = 0; i < estimates.Length; i++)
            {
                calls.AddRange(estimates[i].Calls(null, bundle.Span, i == 0 ? error : coarseError));
            }
            calls.Add(new(EstimateError, null, null, null, null));
        }
        Calls = [.. calls];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Dense(int lane, int state, Span<double> coefficients)
    {
        if (!denseIsReady && tableau.DenseStages.Length > 0) CompleteDense();
        int at = state * TLanes.Lanes + lane;
        coefficients[0] = bundle.State[at];
        for (int power = 0; power < dense.Length; power++) coefficients[power + 1] = bundle.Span[lane] * dense[power].At(at);
        return dense.Length + 1;
    }

    /// <summary>Two slopes are taken at the step's end, and their difference over that of their states is a decay rate.</summary>
    public override double LongestStableStep(int lane)
    {
        double slopeChange = 0, stateChange = 0, span = bundle.Span[lane];
        for (int at = lane; at < bundle.Rows * TLanes.Lanes; at += TLanes.Lanes)
        {
            double perScale = 1 / bundle.Scale[at];
            slopeChange = double.MaxNative(slopeChange, Math.Abs(bundle.NextSlope[at] - slopes[stageAtEnd + 1][at]) * perScale);
            stateChange =
                double.MaxNative(stateChange, Math.Abs(span * (stages[^1].At(at) - stages[stageAtEnd].At(at))) * perScale);
        }
        return slopeChange > 0 && stateChange > 0 ? tableau.StabilityLimit * stateChange / slopeChange : double.PositiveInfinity;
    }

    private WeightedSum[] Sums(double[][] rows) => Array.ConvertAll(rows, weights => new WeightedSum(bundle, weights, slopes));

    private List<KernelCall> Stage(WeightedSum stage, double* slope)
    {
        List<KernelCall> calls = [.. stage.Calls(bundle.State, bundle.Span, stageState)];
        if (bundle.Engine.System.ReadsTime) calls.Add(bundle.SetTime(stage.Total));
        calls.AddRange(bundle.Calls(Routine.Rates, stageState, slope));
        return calls;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateError(double* states, double* inputs, double* scratch, double* outputs)
    {
        var norm = ErrorNorm.Of<TLanes, TRows>(bundle, error, bundle.Next) * perTolerance;
        if (coarseError is not null)
        {
            // Hairer's blend of the fifth- and third-order estimates behaves like one of eighth order.
            var coarse = ErrorNorm.Of<TLanes, TRows>(bundle, coarseError, bundle.Next) * (0.1 * perTolerance);
            norm = norm * norm / TLanes.Sqrt(norm * norm + coarse * coarse + 1e-300);
        }
        norm.Store(bundle.Error);
        denseIsReady = false;
    }

    private void CompleteDense()
    {
        denseCalls ??= [.. Sums(tableau.DenseStages).SelectMany((stage, i) => Stage(stage, slopes[stages.Length + 1 + i]))];
        Run(denseCalls);
        denseIsReady = true;
    }
}
