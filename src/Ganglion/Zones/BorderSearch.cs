using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Zones;

/// <summary>
/// Follows stable fixed points from one point of the grid towards its neighbour by Newton's method, halving the step whenever one
/// is lost or turns unstable. Like rhythms take the same steps, and so share the compiled circuits.
/// </summary>
internal sealed class BorderSearch(
    Model model, ZoneOptions options, ImmutableArray<double> from, ImmutableArray<double> to, Execution execution)
{
    private const double NearOne = 0.5, NearlyReal = 0.01; // A multiplier nears 1 only as the root of the distance to a fold.
    private const double LeastImaginary = 1e-3; // An imaginary part above the error of the differences.

    // Newton's method has found another point if the lags jump by more than this.
    private const double LongestMove = 0.06;
    private const int MostSteps = 40;

    private readonly Dictionary<double, ReturnMap?> maps = [];

    /// <summary>With two parameters the borders serve a picture, and there are many of them.</summary>
    private double Resolution => options.Axes.Count == 1 ? 1.0 / 64 : 1.0 / 8;

    /// <summary>The fixed point at the neighbour, or else its last stable form and the border that ended it.</summary>
    public (FixedPoint Point, ZoneBorder? Border) Follow(FixedPoint point)
    {
        double done = 0, step = 0.5;
        for (int count = 0; done < 1; count++)
        {
            var next = Continue(point, Math.Min(1, done + step));
            if (next?.Kind == FixedPointKind.Stable && count < MostSteps) (point, done) = (next, Math.Min(1, done + step));
            else if (step > Resolution && count < MostSteps) step /= 2;
            else return (point, Border(point, next, done, Math.Min(step, 1 - done)));
        }
        return (point, null);
    }

    private ZoneBorder Border(FixedPoint last, FixedPoint? beyond, double done, double step)
    {
        var leading = (beyond ?? last).Multipliers[0];
        bool isNearOne = leading.Real > NearOne && Math.Abs(leading.Imaginary) < NearlyReal;
        var kind = beyond is null ? (isNearOne ? ZoneBorderKind.SaddleNode : ZoneBorderKind.Lost)
            : Math.Abs(leading.Imaginary) > LeastImaginary ? ZoneBorderKind.Torus
            : leading.Real < 0 ? ZoneBorderKind.PeriodDoubling
            // Just short of a saddle-node, Newton's method may land on the saddle; further on there is then nothing.
            : Continue(beyond, done + 3 * step) is null ? ZoneBorderKind.SaddleNode
            : ZoneBorderKind.BranchPoint;
        double inside = 1 - last.Multipliers[0].Magnitude, outside = leading.Magnitude - 1;
        double share = kind is ZoneBorderKind.SaddleNode or ZoneBorderKind.Lost || outside <= 0
            ? 0.5
            : inside / (inside + outside);
        int axis = from[0] == to[0] ? from.Length - 1 : 0;
        return new ZoneBorder(
            "", kind, Between(done + share * step), axis, Math.Abs(to[axis] - from[axis]) * step / 2, last.Lags);
    }

    private ImmutableArray<double> Between(double share) => [.. from.Zip(to, (a, b) => a + share * (b - a))];

    private FixedPoint? Continue(FixedPoint point, double share)
    {
        if (!maps.TryGetValue(share, out var map))
        {
            try
            {
                map = new ReturnMap(ZoneWork.At(model, options, Between(share)), options.Map.Solver, execution);
            }
            catch (Exception error) when (error is InputException or ComputationException)
            {
                // The cells have stopped bursting, which ends the rhythm too.
            }
            maps[share] = map;
        }
        return map?.Continue(point)[0] is { } next && Torus.Distance(next.Lags.AsSpan(), point.Lags.AsSpan()) < LongestMove
            ? next
            : null;
    }
}
