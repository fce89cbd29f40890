namespace Ganglion.Dynamics;

internal enum Stability { Stable, Neutral, Unstable }

/// <summary>A cycle beside a trajectory. Distances are in sizes of the states.</summary>
/// <param name="Point">A state on it, with the time of the trajectory's latest return.</param>
/// <param name="Period">Its least period.</param>
/// <param name="Distance">How far that return is from it.</param>
/// <param name="Error">How well it is known.</param>
/// <param name="Multiplier">By how much a push can grow in one period.</param>
/// <param name="Stability">What that amounts to, given its error.</param>
/// <param name="Leading">The push that grows fastest, if any grows.</param>
internal sealed record NearCycle(
    Return Point, double Period, double Distance, double Error, double Multiplier, Stability Stability, double[] Leading)
{
    /// <summary>A cycle this near has the multipliers that were measured beside it.</summary>
    public const double Beside = 2e-3;

    /// <summary>How many periods were followed.</summary>
    public int Turns { get; init; }

    /// <summary>The largest multiplier of one period, with the sign or angle of all that were followed.</summary>
    public System.Numerics.Complex Eigenvalue { get; init; }

    /// <summary>Whether the return map bends so much that its slope on the cycle itself may be 1.</summary>
    public bool IsDegenerate { get; init; }
}

/// <summary>
/// Newton's method on the return map, from a trajectory that nearly repeats. Each evaluation is a run of one period.
/// </summary>
internal sealed class CycleTest(Trajectory trajectory, Section section, StateScale scale, int count, double precision)
{
    /// <summary>A cycle further away than this may not be the one that the trajectory is bound for.</summary>
    private const double Reach = 0.05;

    /// <summary>One-sided differences at the run's own tolerance can show that a multiplier is this far below 1.</summary>
    private const double Clear = 0.1;

    /// <summary>Otherwise they are taken from both sides, at a tolerance so many times tighter.</summary>
    private const double Stricter = 1000, TightestTolerance = 1e-12;

    private const double SmallestPush = 1e-5, LargestPush = 2e-3, Rounding = 1e-13;

    /// <summary>An error that was measured once may be so many times larger the next time.</summary>
    private const double Safety = 4;

    /// <summary>A state whose change in one period is over this share of its path is drifting, however small that is.</summary>
    private const double DriftShare = 0.02;

    private const int MostCorrections = 10;

    private readonly List<Return> seen = section.Returns[^(count + 1)..];
    private double strictness = trajectory.Lane.Strictness, noise, resolution, curvature;
    private bool keepsSigns;

    /// <summary>Whether pushes could not be followed, so that only a push of the trajectory itself can tell.</summary>
    public bool IsInconclusive { get; private set; }

    /// <summary>Whether the multipliers are wanted for their values, and not only to show stability.</summary>
    public bool IsExact { get; init; }

    /// <summary>The cycle, or null if there is none near enough.</summary>
    public async Procedure<NearCycle?> Find()
    {
        double[] start = seen[0].State;
        if (await Turn(start) is not { } turn) return Inconclusive();

        // The same period, taken in other steps, shows what the solver's error makes of it.
        noise = Math.Max(scale.Distance(turn[^1].State, seen[^1].State), Math.Max(Rounding, trajectory.Tolerance / 10));
        if (noise > Recurrence.Near) return Inconclusive();
        double push = Math.Clamp(Math.Sqrt(noise), SmallestPush, LargestPush);
        resolution = Math.Min(Clear, Safety * (noise / push + push));
        if (await Linearise(turn, push, isCentral: false) is not { } jacobian) return Inconclusive();
        if (jacobian.Largest < 1 - Clear && !IsExact) return await Correct(turn, jacobian);

        // A push beyond the linear range can grow on a stable cycle, so growth is measured again. A cycle that is unstable
        // matters only if the trajectory is on it.
        double worthwhile = jacobian.Largest > 1 + Clear && !IsExact ? NearCycle.Beside : Safety * Reach;
        if (Dense.LargestSize(jacobian.Correction(Residual(turn), resolution)) > worthwhile) return null;

        double gain = trajectory.Engine.IsAdaptive ? Math.Clamp(trajectory.Tolerance / TightestTolerance, 1, Stricter) : 1;
        strictness *= gain;
        if (await Turn(start) is not { } exact) return Inconclusive();
        noise = Math.Max(Rounding, Math.Max(noise, scale.Distance(exact[^1].State, turn[^1].State)) / gain);
        push = Math.Clamp(Math.Cbrt(noise) / Safety, SmallestPush, LargestPush);
        resolution = Safety * (noise / push + push * push);
        while (true)
        {
            var fine = await Linearise(exact, push, isCentral: true);
            bool isLinear = fine is not null && Safety * Math.Pow(curvature * push, 2) < Math.Abs(1 - fine.Largest);
            if (isLinear || Balanced > push / 2)
            {
                return isLinear || fine?.Largest < 1 + resolution ? await Correct(exact, fine!) : Inconclusive();
            }
            (push, curvature) = (Balanced, 0);
            resolution = Safety * (noise / push + push * push);
        }
    }

    /// <summary>The push at which the error from the map's bending is as large as the solver's.</summary>
    private double Balanced => Math.Max(Math.Cbrt(noise / (curvature * curvature)), Safety * noise / Clear);

    private NearCycle? Inconclusive()
    {
        IsInconclusive = true;
        return null;
    }

    private double[] Residual(List<Return> turn) => scale.Difference(turn[^1].State, turn[0].State);

    private IEnumerable<int> Drifting(double[] residual)
    {
        double share = (seen[^1].Time - seen[0].Time) / (scale.Stretch.End - scale.Stretch.Start);
        return Enumerable.Range(0, scale.Count).Where(i => scale.IsFree(i) && Math.Abs(residual[i]) * scale.Sizes[i]
            > Math.Max(DriftShare * share * scale.Motions[i].Travel, Rounding * scale.Motions[i].Magnitude));
    }

    /// <summary>The returns of one period from a state, that state first; null if they do not come.</summary>
    private async Procedure<List<Return>?> Turn(double[] state)
    {
        const int SpareSteps = 1000, MostEffort = 40;
        var from = seen[0] with { State = state };

        // A start that lies a hair before the section passes it at once, which is no return.
        double early = from.Time + (seen[1].Time - from.Time) / 4;
        var limit = new ExperimentLimit(
            from.Time + 2 * (seen[^1].Time - from.Time), SpareSteps + MostEffort * (seen[^1].Steps - from.Steps), strictness);
        var returns = await trajectory.Experiment(
            section, from, limit, sofar => sofar.RemoveAll(each => each.Time < early) == 0 && sofar.Count == count);
        return returns?.Count == count ? [from, .. returns] : null;
    }

    private async Procedure<ReturnJacobian?> Linearise(List<Return> turn, double push, bool isCentral)
    {
        var jacobian = new ReturnJacobian(scale.Count, Respond);
        double[] random = scale.RandomDirection(seed: 1);
        if (section.State >= 0) random[section.State] = 0;

        // A slow state's own rate of decay is far better known than any mixture of it with the fast ones.
        var slow = isCentral ? Drifting(Residual(turn)).Select(i => Dense.Unit(scale.Count, i)) : [];
        foreach (double[] direction in slow.Append(random).ToList())
        {
            if (!await jacobian.Explore(direction, resolution)) return null;
        }

        // Like cells have equal multipliers, of which one chain finds only one.
        double[] residual = Residual(turn);
        bool isMissed = jacobian.Largest > 1 - Clear && Dense.LargestSize(jacobian.Outside(residual)) > Safety * noise;
        return !isMissed || await jacobian.Explore(residual, resolution) ? jacobian : null;

        async Procedure<double[]?> Respond(double[] direction)
        {
            if (await Pushed(push, direction) is not { } ahead) return null;
            if ((isCentral ? await Pushed(-push, direction) : turn) is not { } behind) return null;
            if (isCentral)
            {
                double[] bend =
                    scale.Difference(ahead[^1].State, turn[^1].State).Plus(1, scale.Difference(behind[^1].State, turn[^1].State));
                curvature = Math.Max(curvature, (Dense.LargestSize(bend) - Safety * noise) / (push * push));
                // A push that bends by as much as it measures is of no use, so no more of its size are tried.
                if (Safety * curvature * push > 1 && Balanced <= push / 2) return null;
            }
            return scale.Difference(ahead[^1].State, behind[^1].State).Times(1 / (isCentral ? 2 * push : push));
        }

        async Procedure<List<Return>?> Pushed(double factor, double[] direction)
        {
            if (!keepsSigns && await Turn(scale.Moved(turn[0].State, factor, direction)) is { } followed) return followed;
            keepsSigns = true;
            return await Turn(scale.Pushed(turn[0].State, factor, direction));
        }
    }

    /// <summary>
    /// With one Jacobian, the correction or the miss must halve each time, which shows that the map is nearly linear on the way.
    /// </summary>
    private async Procedure<NearCycle?> Correct(List<Return> turn, ReturnJacobian jacobian)
    {
        const double Contraction = 0.5, Exact = 0.01;
        double last = double.PositiveInfinity, lastMiss = last;
        for (int round = 0; round < MostCorrections; round++)
        {
            double[] residual = Residual(turn), correction = jacobian.Correction(residual, resolution);
            double[] root = scale.Moved(turn[0].State, 1, correction);
            double length = Dense.LargestSize(correction), miss = Dense.LargestSize(residual);
            double unexplained = Dense.LargestSize(residual.Plus(-1, correction).Plus(1, jacobian.Apply(correction)));
            if (unexplained > Math.Max(Safety * noise, Contraction * miss) || scale.Distance(root, seen[^1].State) > Reach)
            {
                return null;
            }
            bool hasStalled = length > Contraction * last && miss > Contraction * lastMiss;
            // The solver's error was measured once and may be larger. A map that clearly contracts has a cycle within the
            // correction.
            bool isAtError = miss <= Safety * Safety * noise || (length < precision && jacobian.Largest < 1 - Clear);
            if (length < Exact * precision || miss <= Safety * noise || (hasStalled && isAtError))
            {
                // Where the slope on the cycle is 1, the corrections shrink slowly.
                var found = Describe(turn, jacobian, root, Math.Max(length, noise));
                return found is not null && round > 0 && length < Clear * last ? found with { IsDegenerate = false } : found;
            }

            if (hasStalled || await Turn(root) is not { } next) return null;
            (turn, last, lastMiss) = (next, length, miss);
        }

        return null;
    }

    private NearCycle? Describe(List<Return> turn, ReturnJacobian jacobian, double[] root, double error)
    {
        var stability = jacobian.Largest > 1 + resolution ? Stability.Unstable
            : jacobian.Largest < 1 - resolution ? Stability.Stable
            : Stability.Neutral;
        double[] residual = Residual(turn);
        if (stability == Stability.Neutral && Drifting(residual).Any(IsFarFromRest)) return null;
        double period = Recurrence.Period(turn, scale, Math.Max(precision, Safety * error));
        double multiplier = Math.Pow(jacobian.Largest, period / (turn[^1].Time - turn[0].Time));

        var leading = jacobian.Multipliers.DefaultIfEmpty().MaxBy(value => value.Magnitude);
        // Clocks and flags are not corrected, so they are taken from the latest return.
        double[] point = scale.Moved(seen[^1].State, 1, scale.Difference(root, seen[^1].State));
        return new NearCycle(
            seen[^1] with { State = point }, period, scale.Distance(root, seen[^1].State), error, multiplier, stability,
            stability == Stability.Unstable ? jacobian.Leading() : [])
        {
            IsDegenerate =
                Safety * curvature * Math.Max(error, scale.Distance(root, seen[0].State)) > Math.Abs(1 - jacobian.Largest),
            Turns = (int)Math.Round((turn[^1].Time - turn[0].Time) / period),
            Eigenvalue = leading.Magnitude > 0 ? leading * (multiplier / leading.Magnitude) : 0,
        };

        bool IsFarFromRest(int state) =>
            Math.Abs(residual[state]) > precision * (1 - jacobian.Apply(Dense.Unit(scale.Count, state))[state]);
    }
}
