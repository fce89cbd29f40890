using Ganglion.Models;

namespace Ganglion.Solvers;

/// <summary>
/// Moves a lane to the stiff method when stability has long limited its steps, and back when that method does not go further
/// for the same work. It sees only its own lane, so the choice does not depend on the batch.
/// </summary>
internal sealed unsafe class StiffnessMonitor(Bundle bundle, int lane)
{
    // All in steps. Compiling the Jacobian takes as long as many, and a batch with both kinds of lane pays for both methods.
    private const double Interval = 128, FirstPatience = 2048, LongestStay = 5000;

    // Many runs start at rest, where the step reaches the limit within its first few growths.
    private const double Opening = 64;

    // At the limit, order 8 carries noise that its dense output magnifies; at this share of it, the noise dies away.
    private const double DampedShare = 0.6;

    private readonly bool damps = bundle.Engine.Method == SolverMethod.Auto && bundle.Engine.Tableau == Tableaux.DormandPrince8;
    private double score, patience, stay, lastSteps, lastTime, explicitStride, longest;

    /// <summary>The longest step that the lane should take for now.</summary>
    public double Longest => bundle.IsStiff(lane) ? double.PositiveInfinity : longest;

    public void Reset(double time)
    {
        (score, patience, stay, lastSteps, lastTime) = (0, FirstPatience, 0, 0, time);
        explicitStride = longest = double.PositiveInfinity;
        bundle.Checkpoint[lane] = damps ? 1 : Interval;
        bundle.SetStiff(lane, bundle.Engine.Method == SolverMethod.Stiff);
    }

    /// <summary>Whether the lane should take its next steps by the stiff method.</summary>
    public bool Check(Stepper stepper)
    {
        var engine = bundle.Engine;
        double steps = bundle.Steps[lane] - lastSteps, stride = (bundle.End[lane] - lastTime) / steps;
        (lastSteps, lastTime) = (bundle.Steps[lane], bundle.End[lane]);
        bundle.Checkpoint[lane] = lastSteps + (lastSteps < Opening ? 1 : Interval);
        // The Jacobian knows nothing of delayed states.
        if (engine.Method != SolverMethod.Auto || bundle.Delays is not null) return engine.Method == SolverMethod.Stiff;
        if (bundle.IsStiff(lane)) return StaysStiff(steps, stride);

        double span = bundle.Span[lane], stable = stepper.LongestStableStep(lane);
        bool limited = span >= 0.6 * stable || span >= 0.99 * longest;
        if (damps) longest = span >= 0.3 * stable ? DampedShare * stable : longest * (1 + steps / Interval / 2);
        score = limited ? score + steps : Math.Max(0, score - 2 * steps);
        if (score < patience || engine.Jacobian.IsTooLarge) return false;
        (score, stay, explicitStride) = (0, 0, stride);
        return true;
    }

    private bool StaysStiff(double steps, double stride)
    {
        // A lane that is stiff because it slides along a switch has no explicit stride to beat.
        if (explicitStride == double.PositiveInfinity) return false;
        stay += steps;
        if (stay < LongestStay && stride > CostRatio(bundle.Engine) * explicitStride) return true;
        patience = stay < 2 * Interval ? 2 * patience : stay < LongestStay ? FirstPatience : Interval;
        explicitStride = double.PositiveInfinity;
        return false;
    }

    /// <summary>The work of a stiff step over that of an explicit one, roughly.</summary>
    private static double CostRatio(Engine engine)
    {
        double rates = engine.PlanOf(Routine.Rates).Size + 5.0 * engine.StateCount;
        double algebra = 3.0 * engine.Jacobian.Updates + 20.0 * engine.Jacobian.Slots;
        return 1.5 * (6 * rates + engine.PlanOf(Routine.Jacobian).Size + algebra) / (engine.Tableau!.Stages.Length * rates);
    }
}
