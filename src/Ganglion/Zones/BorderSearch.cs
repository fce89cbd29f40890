using System.Collections.Immutable;
using Ganglion.Attractors;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Zones;

/// <summary>
/// Follows a stable rhythm from one point of the grid towards its neighbour, and brackets the place where it is lost or turns
/// unstable. The judge solves for the cycle of the whole state at each step, unless the lags stand for it.
/// </summary>
internal sealed class BorderSearch(
    Model model, ZoneOptions options, Lazy<StateFollower> follower,
    ImmutableArray<double> from, ImmutableArray<double> to, Execution execution)
{
    private const double LeastImaginary = 1e-3; // An imaginary part above the error of the differences.

    // The run has gone to another rhythm if the lags, or the period as a share, jump by more than this.
    private const double LongestMove = 0.06;
    private const int MostSteps = 60;

    /// <summary>
    /// Overlapping spikes ripple a multiplier of the lags by this much, so one this near 1 cannot be extrapolated.
    /// </summary>
    private const double Ripple = 0.03;

    /// <summary>Of the judge's usual work. Most steps take far less, but beside a bifurcation a cycle attracts slowly.</summary>
    private const double Effort = 0.6;

    private readonly Dictionary<double, ReturnMap?> maps = [];

    /// <summary>The rhythm at the neighbour, or else its last stable form and the border that ended it.</summary>
    public (FixedPoint Point, ZoneBorder? Border) Follow(FixedPoint point)
    {
        // With two parameters the borders serve a picture. A step by the lags compiles the circuit anew, so those are fewer.
        double resolution = from.Length > 1 ? 1.0 / 8 : point.IsOfWholeState ? 1.0 / 256 : 1.0 / 64, done = 0, step = 0.5;
        double? failed = null;
        double gone = 1;
        for (int count = 0; done < 1; count++)
        {
            double share = Math.Min(1, done + step);
            var (next, isDecided) = Continue(point, share);
            if (isDecided && next is null) gone = share;
            if (next?.Kind == FixedPointKind.Stable && count < MostSteps)
            {
                // A failure from further off is tried again from beside it, since the step may only have been too long.
                (point, done, failed, gone) = (next, share, failed > share ? failed : null, gone > share ? gone : 1);
                step = failed is null ? 2 * step : Math.Max(resolution, (failed.Value - done) / 2);
            }
            else if (share - done > resolution && count < MostSteps)
            {
                (failed, step) = (share, (share - done) / 2);
            }
            else
            {
                return (point, Border(point, next, done, share - done, gone));
            }
        }
        return (point, null);
    }

    private ZoneBorder Border(FixedPoint last, FixedPoint? beyond, double done, double step, double gone)
    {
        var (kind, share) = (ZoneBorderKind.Lost, 0.5);
        if (beyond is { Kind: not FixedPointKind.Stable, Multipliers: [var leading, ..] })
        {
            double inside = 1 - last.Multipliers[0].Magnitude, outside = leading.Magnitude - 1;
            share = Math.Clamp(inside / (inside + outside), 0, 1);
            kind = Math.Abs(leading.Imaginary) > LeastImaginary ? ZoneBorderKind.Torus
                : leading.Real < 0 ? ZoneBorderKind.PeriodDoubling
                : ZoneBorderKind.BranchPoint;
        }

        // Just short of a saddle-node, the cycle found may be the saddle; further on there is then nothing.
        bool isMissing = kind == ZoneBorderKind.Lost
            || (kind == ZoneBorderKind.BranchPoint && Continue(beyond!, done + 3 * step).Point is null);
        if (isMissing)
        {
            (kind, share) = Ending(last, done, step) is { } end && IsGoneBeyond(last, done + end.Steps * step, step)
                ? end
                : (ZoneBorderKind.Lost, 0.5);
        }
        // With no multiplier to go by, the end lies anywhere before the first run that was shown to leave.
        if (kind == ZoneBorderKind.Lost) step = gone - done;
        int axis = from[0] == to[0] ? from.Length - 1 : 0;
        double uncertainty = Math.Abs(to[axis] - from[axis]) * step * Math.Max(1, share) / 2;
        return new ZoneBorder("", kind, [.. Between(done + share * step)], axis, uncertainty, last.Lags);
    }

    /// <summary>Just past its end a run lingers where the rhythm was and gets no verdict, so it is tried further on.</summary>
    private bool IsGoneBeyond(FixedPoint last, double end, double step) =>
        ((int[])[1, 4, 16]).Select(steps => Continue(last, end + steps * step)).FirstOrDefault(run => run.IsDecided)
            is (not { Kind: FixedPointKind.Stable }, true);

    /// <summary>
    /// How and after how many steps the multiplier reaches 1, if it does so soon. Its distance from 1 falls in proportion to the
    /// parameter before a branch point, and the square of that distance does so before a fold.
    /// </summary>
    private (ZoneBorderKind Kind, double Steps)? Ending(FixedPoint last, double done, double step)
    {
        const double Back = 3, FarBack = 12, Overshoot = 4; // In steps.
        if (!last.IsOfWholeState && (1 - last.Multipliers[0]).Magnitude < Ripple) return (ZoneBorderKind.SaddleNode, 0.5);
        if (last.Multipliers[0] is not { Real: > 0 } multiplier || Math.Abs(multiplier.Imaginary) > LeastImaginary) return null;
        if (GapAt(Back) is not { } before || before <= 1 - multiplier.Real) return null;
        double now = 1 - multiplier.Real;
        bool isLinear = last.IsOfWholeState && GapAt(FarBack) is { } far
            && Math.Abs(Foreseen(1) - far) < Math.Abs(Foreseen(2) - far);
        double power = isLinear ? 1 : 2, steps = Math.Pow(now, power) / Slope(power);
        return steps < Overshoot ? (isLinear ? ZoneBorderKind.BranchPoint : ZoneBorderKind.SaddleNode, steps) : null;

        double? GapAt(double back) => 1 - Continue(last, done - back * step).Point?.Multipliers[0].Magnitude;

        double Slope(double power) => (Math.Pow(before, power) - Math.Pow(now, power)) / Back;

        double Foreseen(double power) => Math.Pow(Math.Pow(now, power) + FarBack * Slope(power), 1 / power);
    }

    private double[] Between(double share) => [.. from.Zip(to, (a, b) => a + share * (b - a))];

    /// <summary>The rhythm at a share of the way. A run that ends with no verdict does not show that it has gone.</summary>
    private (FixedPoint? Point, bool IsDecided) Continue(FixedPoint point, double share)
    {
        var (next, isDecided) = point.IsOfWholeState ? OfWholeState(point, share) : (MapAt(share)?.Continue(point)[0], true);
        bool isSame = next is not null && Torus.Distance(next.Lags.AsSpan(), point.Lags.AsSpan()) < LongestMove
            && Math.Abs(next.Period / point.Period - 1) < 2 * LongestMove;
        return (isSame ? next : null, isDecided);
    }

    private (FixedPoint? Point, bool IsDecided) OfWholeState(FixedPoint point, double share)
    {
        var end = follower.Value.Follow([point.At], Effort, execution, _ => Between(share))[0];
        bool isUndecided =
            end?.Verdict is null or { Kind: AttractorKind.Undecided } or { Kind: AttractorKind.Periodic, Multiplier: null };
        return (end is null ? null : MeasuredLags.Of(end).WholeCycle, !isUndecided);
    }

    /// <summary>Like rhythms take the same steps, and so share the compiled circuits.</summary>
    private ReturnMap? MapAt(double share)
    {
        if (maps.TryGetValue(share, out var map)) return map;
        try
        {
            map = new ReturnMap(ZoneWork.At(model, options, Between(share)), options.Map.Solver, execution);
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            // The cells have stopped bursting, which ends the rhythm too.
        }
        return maps[share] = map;
    }
}
