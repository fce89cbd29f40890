using System.Runtime.CompilerServices;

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
    private readonly double* stageState, work, zeros;
    private readonly WeightedSum[] stages, errors, denseStages, dense;
    private readonly double perTolerance;
    private bool denseIsReady;

    public RungeKutta(Bundle bundle, Tableau tableau)
    {
        (this.bundle, this.tableau) = (bundle, tableau);
        int last = tableau.Stages.Length;
        slopes = new double*[last + 1 + tableau.DenseStages.Length];
        for (int i = 0; i < slopes.Length; i++) slopes[i] = i == 0 ? bundle.Slope : i == last ? bundle.NextSlope : bundle.Block();
        stageState = bundle.Block();
        work = bundle.Block();
        zeros = bundle.Block();
        (stages, errors, denseStages, dense) = (Sums(tableau.Stages), Sums(tableau.Errors), Sums(tableau.DenseStages), Sums(tableau.Dense));
        perTolerance = 1 / bundle.Engine.Tolerance;
    }

    public override int Stages => stages.Length + 1;

    /// <summary>Evaluates the stage's slope, then prepares the next stage's state, which the other bundle's turn gives time to arrive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(int stage)
    {
        var b = bundle;
        if (stage == stages.Length)
        {
            if (errors.Length > 0) Conclude();
            return;
        }
        if (stage > 0) b.Evaluate(Routine.Rates, stageState, slopes[stage]);
        Prepare(stages[stage], stage == stages.Length - 1 ? b.Next : stageState);
    }

    public override int Dense(int lane, int state, Span<double> coefficients)
    {
        if (!denseIsReady) CompleteDense();
        int at = state * TLanes.Lanes + lane;
        coefficients[0] = bundle.State[at];
        for (int power = 0; power < dense.Length; power++) coefficients[power + 1] = bundle.Span[lane] * dense[power].At(at);
        return dense.Length + 1;
    }

    /// <summary>The last two slopes are taken at the same time, so their difference over that of their states is a decay rate.</summary>
    public override bool IsAtStabilityLimit(int lane)
    {
        double slopeChange = 0, stateChange = 0;
        for (int at = lane; at < bundle.Rows * TLanes.Lanes; at += TLanes.Lanes)
        {
            double size = Math.Max(Math.Abs(bundle.State[at]), bundle.Scale[at]);
            slopeChange = Math.Max(slopeChange, Math.Abs(bundle.NextSlope[at] - slopes[stages.Length - 1][at]) / size);
            stateChange = Math.Max(stateChange, Math.Abs(bundle.Next[at] - stageState[at]) / size);
        }
        return bundle.Span[lane] * slopeChange >= 0.6 * tableau.StabilityLimit * stateChange;
    }

    private WeightedSum[] Sums(double[][] rows) => Array.ConvertAll(rows, weights => new WeightedSum(weights, slopes, bundle.BlockSize));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare(WeightedSum stage, double* state)
    {
        var b = bundle;
        stage.AddTo(b.State, ErrorNorm.Spread<TLanes, TRows>(b.Span), state);
        TLanes.MultiplyAdd(stage.Total, TLanes.Load(b.Span), TLanes.Load(b.Time)).Store(b.InputTime);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Conclude()
    {
        var b = bundle;
        TLanes.Load(b.End).Store(b.InputTime);
        b.Evaluate(Routine.Rates, b.Next, b.NextSlope);
        TLanes error = 0.0;
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i].AddTo(zeros, ErrorNorm.Spread<TLanes, TRows>(b.Span), work);
            var norm = ErrorNorm.Of<TLanes, TRows>(b, work, b.Next) * perTolerance;
            // Hairer's blend of the fifth- and third-order estimates behaves like one of eighth order.
            error = i == 0 ? norm : error * error / TLanes.Sqrt(error * error + norm * norm * 0.01 + 1e-300);
        }
        error.Store(b.Error);
        denseIsReady = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CompleteDense()
    {
        for (int i = 0; i < denseStages.Length; i++)
        {
            Prepare(denseStages[i], work);
            bundle.Evaluate(Routine.Rates, work, slopes[stages.Length + 1 + i]);
        }
        denseIsReady = true;
    }
}
