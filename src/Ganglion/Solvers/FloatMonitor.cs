namespace Ganglion.Solvers;

/// <summary>
/// Starts a lane in floats where its engine allows that, and moves it to doubles for the rest of its trial once floats prove
/// too coarse. It sees only its own lane, so the choice does not depend on the batch.
/// </summary>
internal sealed unsafe class FloatMonitor(Bundle bundle, int lane, FloatStepper? stepper)
{
    // The steps grow to their natural length within these, so equations that floats do not suit are caught before they count.
    private const double OpeningSteps = 16;

    // Of the tolerance, in one step.
    private const double AllowedShare = 0.25;

    // A state this small is about to vanish in a float, and its products are slow on some processors.
    private const double SmallestState = 1e-30;

    private readonly double* exact = bundle.Allocate(stepper is null ? 0 : bundle.Rows);

    /// <summary>The count of steps at which it wants a check of its own. Later it shares those for stiffness.</summary>
    public double Due => bundle.IsFloat(lane) && bundle.Steps[lane] < OpeningSteps ? 0 : double.PositiveInfinity;

    public void Reset() => bundle.SetFloat(lane, stepper is not null);

    /// <summary>Call it when the lane has been given a new state to go on from.</summary>
    public void Restart()
    {
        if (bundle.IsFloat(lane)) stepper!.Adopt(lane);
    }

    /// <summary>Looks at a flagged step of a lane in floats. If it does not stand, the lane is to try it again in doubles.</summary>
    public bool Stands()
    {
        stepper!.Publish(lane);
        if (bundle.IsAccepted(lane) && (bundle.Steps[lane] < bundle.Checkpoint[lane] || SlopeIsGood())) return true;
        Bundle.SetMask(bundle.Accepted, lane, false);
        Leave();
        return false;
    }

    /// <summary>Moves the lane to doubles.</summary>
    public void Leave()
    {
        bundle.SlopeIsStale |= bundle.IsFloat(lane);
        bundle.SetFloat(lane, false);
    }

    private bool SlopeIsGood()
    {
        bundle.Evaluate(Routine.Rates, bundle.Next, exact);
        double allowed = AllowedShare * bundle.Engine.Tolerance / bundle.Span[lane];
        for (int at = lane; at < bundle.Rows * bundle.Width; at += bundle.Width)
        {
            double size = Math.Abs(bundle.Next[at]), error = Math.Abs(bundle.NextSlope[at] - exact[at]);
            if (size is > 0 and < SmallestState || !(error <= allowed * Math.Max(size, bundle.Scale[at]))) return false;
        }
        return true;
    }
}
