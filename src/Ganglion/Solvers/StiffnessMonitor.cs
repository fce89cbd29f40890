using Ganglion.Models;

namespace Ganglion.Solvers;

/// <summary>
/// Moves a lane to the stiff method when stability has long limited its steps, and back when that method does not go further
/// for the same work. It sees only its own lane, so the choice does not depend on the batch.
/// </summary>
internal sealed unsafe class StiffnessMonitor(Bundle bundle, int lane)
{
    public const int StepsBetweenChecks = 128;

    // In checks. Compiling the Jacobian takes as long as many steps, and a batch with both kinds of lane pays for both methods.
    private const int FirstPatience = 16, LongestStay = 40;

    private int score, patience, stay;
    private double lastTime, explicitStride;

    public void Reset(double time)
    {
        (score, patience, lastTime, explicitStride) = (0, FirstPatience, time, double.PositiveInfinity);
        bundle.SetStiff(lane, bundle.Engine.Method == SolverMethod.Stiff);
    }

    /// <summary>Whether the lane should take its next steps by the stiff method.</summary>
    public bool Check(Stepper stepper)
    {
        var engine = bundle.Engine;
        double stride = (bundle.End[lane] - lastTime) / StepsBetweenChecks;
        lastTime = bundle.End[lane];
        // The Jacobian knows nothing of delayed states.
        if (engine.Method != SolverMethod.Auto || bundle.Delays is not null) return engine.Method == SolverMethod.Stiff;
        if (bundle.IsStiff(lane))
        {
            if (++stay < LongestStay && stride > CostRatio(engine) * explicitStride) return true;
            patience = stay <= 1 ? 2 * patience : stay < LongestStay ? FirstPatience : 2;
            return false;
        }
        score = stepper.IsAtStabilityLimit(lane) ? score + 1 : Math.Max(0, score - 2);
        if (score < patience || engine.Jacobian.IsTooLarge) return false;
        (score, stay, explicitStride) = (0, 0, stride);
        return true;
    }

    /// <summary>The work of a stiff step over that of an explicit one, roughly.</summary>
    private static double CostRatio(Engine engine)
    {
        double rates = engine.PlanOf(Routine.Rates).Size + 5.0 * engine.StateCount;
        double algebra = 3.0 * engine.Jacobian.Updates + 20.0 * engine.Jacobian.Slots;
        return 1.5 * (6 * rates + engine.PlanOf(Routine.Jacobian).Size + algebra) / (engine.Tableau!.Stages.Length * rates);
    }
}
