using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.PhasePlanes;

/// <summary>The two rates of a planar model at one instant, and their slopes. Axis 0 is horizontal and axis 1 vertical.</summary>
internal sealed class PlaneField
{
    private const double ProbeStep = 1e-9; // Far below any feature of a curve and far above rounding, in widths of the window.
    private const double LongProbeStep = 1000 * ProbeStep; // A smooth rate changes that much more over it.

    private readonly CompiledFunction rates;
    private readonly CompiledFunction slopes;

    public PlaneField(Model planar, double time)
    {
        Names = planar.StateNames;
        var atTime = Graph.Substitution(name => name == Expr.TimeName ? Expr.Constant(time) : null);
        Expr[] both = [.. planar.States.Select(state => atTime(state.Rate))];
        rates = CompiledFunction.Compile(Names, both);
        slopes = CompiledFunction.Compile(Names, [.. both.SelectMany(rate => Names.Select(name => Derivative.Of(rate, name)))]);
    }

    public ImmutableArray<string> Names { get; }

    public double Rate(int axis, PlanePoint at)
    {
        Span<double> values = stackalloc double[2];
        rates.Evaluate([at.X, at.Y], values);
        return values[axis];
    }

    /// <summary>The slopes of one rate along each axis. Across a jump they are those of a steep ramp.</summary>
    public (double X, double Y) Gradient(int axis, PlanePoint at, PlaneWindow window)
    {
        if (Jumps(axis, at, window))
        {
            var (across, up) = Differences(axis, at, window, ProbeStep);
            return (across / (2 * ProbeStep * window.X.Width), up / (2 * ProbeStep * window.Y.Width));
        }
        Span<double> values = stackalloc double[4];
        slopes.Evaluate([at.X, at.Y], values);
        return (values[2 * axis], values[2 * axis + 1]);
    }

    /// <summary>Across a jump, a rate changes as much in a short distance as in a long one.</summary>
    public bool Jumps(int axis, PlanePoint at, PlaneWindow window)
    {
        var (near, far) = (Differences(axis, at, window, ProbeStep), Differences(axis, at, window, LongProbeStep));
        return Math.Abs(near.X) + Math.Abs(near.Y) > 0.5 * (Math.Abs(far.X) + Math.Abs(far.Y));
    }

    private (double X, double Y) Differences(int axis, PlanePoint at, PlaneWindow window, double share)
    {
        var (dx, dy) = (share * window.X.Width, share * window.Y.Width);
        return (Rate(axis, new(at.X + dx, at.Y)) - Rate(axis, new(at.X - dx, at.Y)),
            Rate(axis, new(at.X, at.Y + dy)) - Rate(axis, new(at.X, at.Y - dy)));
    }
}
