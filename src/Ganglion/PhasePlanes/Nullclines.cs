using System.Numerics;
using Ganglion.Bifurcations;

namespace Ganglion.PhasePlanes;

/// <summary>Traces the nullclines of a field, and finds their knees and crossings.</summary>
/// <param name="field">The rates.</param>
/// <param name="scale">The size of each axis, by which distances are judged.</param>
internal sealed class Nullclines(PlaneField field, PlaneWindow scale)
{
    private const double Neutral = 1e-7; // A curve that leans less than this from its own axis is neither stable nor unstable.
    private const double SamePoint = 1e-7, Zero = 1e-15; // In widths of the window: the least that the search resolves.
    private const double Flat = 1e-4; // Where a nullcline crosses itself, its rate's slope falls below this share of that nearby.
    private const double Parallel = 1e-10; // The sine of the angle at which two nullclines coincide.

    private readonly List<NullclineBranch> branches = [];
    private readonly List<Knee> knees = [];
    private readonly List<PlanePoint> crossings = [];

    public PlaneGeometry Trace(string label, double[] xs, double[] ys, CancellationToken cancellation)
    {
        for (int axis = 0; axis < 2; axis++)
        {
            int own = axis;
            double Rate(PlanePoint at) => field.Rate(own, at);

            var zeros = new ZeroSet(Rate, scale);
            foreach (var curve in Contour.Trace(xs, ys, Rate).Select(zeros.Smooth))
            {
                cancellation.ThrowIfCancellationRequested();
                AddBranches(axis, curve, zeros);
                AddCrossings(axis, curve, zeros);
            }
        }
        return new(
            label, [.. branches], [.. knees.OrderBy(knee => knee.X)], [.. crossings.OrderBy(point => point.X).Select(Classify)]);
    }

    private void AddBranches(int axis, List<PlanePoint> curve, ZeroSet zeros)
    {
        List<PlanePoint> piece = [];
        (int Sign, int Index) last = (0, 0);
        foreach (var (index, point) in curve.Index())
        {
            double lean = Slopes(axis, point).Own;
            int sign = lean > Neutral ? 1 : lean < -Neutral ? -1 : 0;
            if (sign * last.Sign < 0)
            {
                var turn = Turn(axis, curve[last.Index], point, zeros) ?? point;
                branches.Add(new(field.Names[axis], last.Sign < 0, [.. piece, turn]));
                piece = [turn];
            }
            piece.Add(point);
            if (sign != 0) last = (sign, index);
        }
        branches.Add(new(field.Names[axis], last.Sign <= 0, [.. piece]));
    }

    /// <summary>Where the stability changes. It is a knee unless the nullcline crosses itself there.</summary>
    private PlanePoint? Turn(int axis, PlanePoint before, PlanePoint after, ZeroSet zeros)
    {
        if (zeros.Along(before, after, at => Slopes(axis, at).Own) is not { } turn) return null;
        double Steepness(PlanePoint at) => Math.Abs(axis == 0 ? field.Gradient(0, at, scale).Y : field.Gradient(1, at, scale).X);

        if (Steepness(turn) > Flat * Math.Max(Steepness(before), Steepness(after))
            && Slopes(axis, before).Other * Slopes(axis, after).Other > 0)
        {
            bool isMaximum = axis == 0 ? 2 * turn.Y > before.Y + after.Y : 2 * turn.X > before.X + after.X;
            var (x, y) = Tidy(turn);
            knees.Add(new(field.Names[axis], x, y, isMaximum));
        }
        return turn;
    }

    /// <summary>The unit normal of a nullcline, along its own axis and along the other.</summary>
    private (double Own, double Other) Slopes(int axis, PlanePoint at)
    {
        var (x, y) = field.Gradient(axis, at, scale);
        (x, y) = (x * scale.X.Width, y * scale.Y.Width);
        double length = double.Hypot(x, y);
        return axis == 0 ? (x / length, y / length) : (y / length, x / length);
    }

    /// <summary>Both nullclines are searched, since two crossings may lie close together on one and apart on the other.</summary>
    private void AddCrossings(int axis, List<PlanePoint> curve, ZeroSet zeros)
    {
        foreach (var (a, b) in curve.Zip(curve.Skip(1)))
        {
            if (zeros.Along(a, b, at => field.Rate(1 - axis, at)) is not { } point || !IsCrossing(point)) continue;
            if (crossings.TrueForAll(known => scale.Distance(known, point) > SamePoint)) crossings.Add(Tidy(point));
        }
    }

    /// <summary>Both rates change sign close by. Where the two nullclines coincide, a change of sign is only rounding.</summary>
    private bool IsCrossing(PlanePoint point)
    {
        var (first, second) = (Slopes(0, point), Slopes(1, point));
        return Math.Abs(first.Own * second.Own - first.Other * second.Other) > Parallel && Enumerable.Range(0, 2).All(axis =>
            field.Gradient(axis, point, scale) is var (x, y)
            && Math.Abs(field.Rate(axis, point)) <= SamePoint * double.Hypot(x * scale.X.Width, y * scale.Y.Width));
    }

    /// <summary>What is zero to the accuracy of the search is given as zero.</summary>
    private PlanePoint Tidy(PlanePoint point) =>
        new(Math.Abs(point.X) < Zero * scale.X.Width ? 0 : point.X, Math.Abs(point.Y) < Zero * scale.Y.Width ? 0 : point.Y);

    private PlaneEquilibrium Classify(PlanePoint point)
    {
        var ((a, b), (c, d)) = (field.Gradient(0, point, scale), field.Gradient(1, point, scale));
        var root = Complex.Sqrt((a - d) * (a - d) + 4 * b * c);

        // The smaller of two real eigenvalues comes from the determinant, or a slow rate would be lost in rounding.
        var larger = (a + d + (a + d < 0 ? -root : root)) / 2;
        Complex[] pair = [larger, root.Imaginary == 0 ? (a * d - b * c) / larger : Complex.Conjugate(larger)];
        ImmutableArray<Complex> eigenvalues = [.. Dense.ByGrowth(pair)];
        bool isOnSwitch = field.Jumps(0, point, scale) || field.Jumps(1, point, scale);
        return new(point.X, point.Y, new Equilibrium([point.X, point.Y], eigenvalues).Kind, isOnSwitch ? [] : eigenvalues);
    }
}
