namespace Ganglion.Dynamics;

/// <summary>The outcome of each test of a cycle, by the time and the step at which it began.</summary>
internal sealed class CycleTestLog : Dictionary<(double Time, long Step), (NearCycle? Cycle, bool IsInconclusive, long Steps)>;

/// <summary>Decides whether a part that nearly repeats is on a stable cycle, and pushes it off an unstable one.</summary>
internal sealed class CycleJudge(JudgedPart part, JudgeOptions options)
{
    private long nextCycleTest;

    public async Procedure<AttractorVerdict?> Examine(StateScale sizes, bool mayMove, bool mayExperiment)
    {
        var returns = part.Section.Returns;
        bool isRecent = returns.Count > 0 && returns[^1].Time >= sizes.Stretch.Start;
        if (!isRecent || Recurrence.Find(returns, sizes, part.Jitter) is not var (count, miss)) return null;
        double closeness = part.Closeness;
        AttractorVerdict? repeating = null;
        if (Recurrence.Changing(returns, count, sizes, mayMove ? closeness : 10 * closeness) is null)
        {
            double period = Recurrence.Period(returns[^(count + 1)..], sizes, 10 * closeness);
            double since = Recurrence.Since(returns, count, returns[^1].State, sizes, closeness);
            repeating = Periodic(sizes, period, $"The whole state returns to within {miss:G2} of its range", since);
        }
        if (!mayExperiment || (part.States.HasDelays && !mayMove)) return Adding(repeating, ". No push was tried.");

        // Chaos too comes back to where it was pushed, but does not stay.
        if (part.LastPush is var (time, point, size, version) && version == part.Section.Version
            && repeating?.Since < (time + part.Lane.Time) / 2
            && returns[^count..].Exists(each => sizes.Distance(each.State, point) < JudgedPart.DiedAway * size))
        {
            part.Departure = null;
            return Adding(repeating, ", and a push has died away.");
        }

        if (part.Lane.Steps < nextCycleTest) return null;
        long steps = part.Lane.Steps;
        // Returns that alternate or scatter on their way to a cycle repeat better after several periods than after one.
        int fewest = Recurrence.Find(returns, sizes, NearCycle.Beside)!.Value.Returns;
        var (cycle, isInconclusive) = part.States.HasDelays ? (null, true) : await Test(sizes, fewest);
        if (cycle is { Stability: Stability.Stable }) count = fewest;
        else if (fewest < count && !part.States.HasDelays) (cycle, isInconclusive) = await Test(sizes, count);
        // Experiments that come to nothing take a third of the work at most.
        nextCycleTest = part.Lane.Steps + 2 * (part.Lane.Steps - steps);
        if (cycle is not null) return await Accept(cycle, sizes, count, mayMove);
        if (repeating is null || !isInconclusive) return null;
        if (!mayMove) return Adding(repeating, ". No push was tried.");
        part.Push(sizes, JudgedPart.TestPush, sizes.RandomDirection(part.Pushes), returns[^1].State);
        return null;

        static AttractorVerdict? Adding(AttractorVerdict? verdict, string words) =>
            verdict is null ? null : verdict with { Evidence = verdict.Evidence + words };
    }

    private async Procedure<(NearCycle? Cycle, bool IsInconclusive)> Test(StateScale sizes, int count)
    {
        var start = (part.Lane.Time, part.Lane.Steps);
        if (options.Log?.TryGetValue(start, out var known) == true)
        {
            await part.Trajectory.Skip(known.Steps);
            return (known.Cycle, known.IsInconclusive);
        }
        var test = TestOf(count);
        var cycle = await test.Find();
        await part.Trajectory.Return();
        // Several periods may happen to repeat better than one, but only one gives the multiplier's sign.
        if (cycle?.Turns is > 1 and var turns && count % turns == 0)
        {
            cycle = await TestOf(count / turns).Find() ?? cycle;
            await part.Trajectory.Return();
        }
        options.Log?.TryAdd(start, (cycle, test.IsInconclusive, part.Lane.Steps - start.Steps));
        return (cycle, test.IsInconclusive);

        CycleTest TestOf(int returns) =>
            new(part.Trajectory, part.Section, sizes, returns, part.Precision) { IsExact = options.KeepsUnstable };
    }

    private async Procedure<AttractorVerdict?> Accept(NearCycle cycle, StateScale sizes, int count, bool mayMove)
    {
        const double Measurable = 0.1, FewestPeriods = 3.5;
        bool isOnIt = cycle.Distance <= Math.Max(NearCycle.Beside, 2 * cycle.Error);
        if (cycle.Stability == Stability.Unstable && !options.KeepsUnstable)
        {
            string rhythm = $"an unstable rhythm of period {cycle.Period:G6}, "
                + $"on which a push grows {cycle.Multiplier:G5} times in each cycle";
            if (!isOnIt) return null;
            part.Doubt = AttractorVerdict.Undecided($"It is on {rhythm}.") with { IsUnstable = true };
            if (!mayMove) return null;
            part.Departure = $"Until it was pushed off at t = {part.Lane.Time:G4}, it followed {rhythm}.";
            part.HasSat = cycle.Distance <= 2 * cycle.Error;
            await part.MoveTo(
                cycle.Point with { State = sizes.Pushed(cycle.Point.State, JudgedPart.LeavingPush, cycle.Leading) });
            (part.LastPush, part.Doubt) =
                ((part.Lane.Time, cycle.Point.State, JudgedPart.LeavingPush, part.Section.Version), null);
            part.Pushes++;
            return null;
        }

        double closeness = Math.Max(Measurable * part.Precision, Math.Max(2 * cycle.Error, part.Jitter));
        double since = Recurrence.Since(part.Section.Returns, count, cycle.Point.State, sizes, closeness);

        // Where the solver's error is magnified, so are pushes, beyond the linear range. The trajectory must have stayed.
        bool hasStayed = since <= cycle.Point.Time - FewestPeriods * cycle.Period;
        if (cycle.Error > part.Precision && cycle.Distance <= closeness && !hasStayed) return null;
        if (mayMove && cycle.Distance > closeness) await part.MoveTo(cycle.Point);
        isOnIt &= cycle.Error <= part.Precision || hasStayed;
        if (!isOnIt)
        {
            nextCycleTest = 0;
            if (!mayMove)
            {
                part.Doubt = AttractorVerdict.Undecided(
                    $"It is still {cycle.Distance:G2} of its range from a cycle of period {cycle.Period:G6}.");
            }
            return null;
        }

        string push = cycle.Stability == Stability.Neutral ? "neither grows nor dies away, as far as can be measured"
            : cycle.Stability == Stability.Unstable ? "grows"
            : cycle.IsDegenerate && cycle.Distance < part.Precision ? "may die away on one side of it only"
            : cycle.Multiplier < JudgedPart.TestPush ? "dies away in one period"
            : $"shrinks to {cycle.Multiplier:G5} of its size in each period";
        string found = $"Newton's method finds a cycle of the whole state to within {cycle.Error:G2} of its range";
        return Periodic(sizes, cycle.Period, $"{found}, and a push {push}.", since) with
        {
            Multiplier = cycle.Eigenvalue,
            IsNeutral = cycle.Stability == Stability.Neutral,
            IsUnstable = cycle.Stability == Stability.Unstable,
        };
    }

    /// <summary>A stroboscope also sees a state of rest return.</summary>
    private AttractorVerdict Periodic(StateScale sizes, double period, string evidence, double since)
    {
        bool rests = part.IsMap ? part.Input.Periods.Length == 0 && period <= part.Trajectory.Engine.Settings.Step
            : part.IsStrobed && sizes.Count > 0 && part.IsStill(sizes.Stretch);
        return new(rests ? AttractorKind.Rest : AttractorKind.Periodic, rests ? null : period, evidence)
        {
            Since = since,
            ForcingCycles = (int?)(period / part.Input.Period + 0.5),
        };
    }
}
