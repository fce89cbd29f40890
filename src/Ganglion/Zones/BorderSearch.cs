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

    /// <summary>Of the judge's usual work. Most steps take far less, but beside a bifurcation a cycle attracts slowly.</summary>
    private const double Effort = 0.6;

    private readonly Dictionary<double, ReturnMap?> maps = [];

    /// <summary>Whether the last step ended with no verdict, which does not show that the rhythm has gone.</summary>
    private bool isUndecided;

    /// <summary>The rhythm at the neighbour, or else its last stable form and the border that ended it.</summary>
    public (FixedPoint Point, ZoneBorder? Border) Follow(FixedPoint point)
    {
        // With two parameters the borders serve a picture. A step by the lags compiles the circuit anew, so those are fewer.
        double resolution = from.Length > 1 ? 1.0 / 8 : point.IsOfWholeState ? 1.0 / 256 : 1.0 / 64, done = 0, step = 0.5;
        double? failed = null;
        for (int count = 0; done < 1; count++)
        {
            double share = Math.Min(1, done + step);
            var next = Continue(point, share);
            if (next?.Kind == FixedPointKind.Stable && count < MostSteps)
            {
                // A failure from further off is tried again from beside it, since the step may only have been too long.
                (point, done, failed) = (next, share, failed > share ? failed : null);
                step = failed is null ? 2 * step : Math.Max(resolution, (failed.Value - done) / 2);
            }
            else if (share - done > resolution && count < MostSteps)
            {
                (failed, step) = (share, (share - done) / 2);
            }
            else
            {
                return (point, Border(point, next, done, share - done));
            }
        }
        return (point, null);
    }

    private ZoneBorder Border(FixedPoint last, FixedPoint? beyond, double done, double step)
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
            || (kind == ZoneBorderKind.BranchPoint && Continue(beyond!, done + 3 * step) is null);
        if (isMissing && !isUndecided)
        {
            (kind, share) = Fold(last, done, step) is { } fold ? (ZoneBorderKind.SaddleNode, fold) : (ZoneBorderKind.Lost, 0.5);
        }
        int axis = from[0] == to[0] ? from.Length - 1 : 0;
        return new ZoneBorder(
            "", kind, [.. Between(done + share * step)], axis, Math.Abs(to[axis] - from[axis]) * step / 2, last.Lags);
    }

    /// <summary>
    /// Where in the last step the multiplier reaches 1, if it does so there. Near a fold, the square of its distance from 1 falls
    /// in proportion to the parameter.
    /// </summary>
    private double? Fold(FixedPoint last, double done, double step)
    {
        const double Back = 4, Overshoot = 3; // In steps.
        if (last.Multipliers[0] is not { Real: > 0 } multiplier || Math.Abs(multiplier.Imaginary) > LeastImaginary) return null;
        if (Continue(last, done - Back * step) is not { } earlier) return null;
        double now = Math.Pow(1 - multiplier.Real, 2), before = Math.Pow(1 - earlier.Multipliers[0].Magnitude, 2);
        return before > now && Back * now / (before - now) is < Overshoot and var share ? Math.Min(1, share) : null;
    }

    private double[] Between(double share) => [.. from.Zip(to, (a, b) => a + share * (b - a))];

    private FixedPoint? Continue(FixedPoint point, double share) =>
        (point.IsOfWholeState ? OfWholeState(point, share) : MapAt(share)?.Continue(point)[0]) is { } next
        && Torus.Distance(next.Lags.AsSpan(), point.Lags.AsSpan()) < LongestMove
        && Math.Abs(next.Period / point.Period - 1) < 2 * LongestMove
            ? next
            : null;

    private FixedPoint? OfWholeState(FixedPoint point, double share)
    {
        var end = follower.Value.Follow([point.At], Effort, execution, _ => Between(share))[0];
        var cycle = end is null ? null : MeasuredLags.Of(end).WholeCycle;
        isUndecided =
            end?.Verdict is null or { Kind: AttractorKind.Undecided } or { Kind: AttractorKind.Periodic, Multiplier: null };
        return cycle;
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
