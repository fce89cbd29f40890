namespace Ganglion.PhasePlanes;

/// <summary>Works along the curves where a function changes sign. Bisection finds corners and jumps as well as zeros.</summary>
/// <param name="function">The function.</param>
/// <param name="window">The scale of each axis, by which directions and distances are judged.</param>
internal sealed class ZeroSet(Func<PlanePoint, double> function, PlaneWindow window)
{
    private const int Halvings = 48, MostSubdivisions = 10;
    private const double Flatness = 2e-5; // How far a chord may stray from the curve, in widths of the window.
    private const double NearReach = 0.05, FarReach = 0.6; // In chords. Looking near first avoids a neighbouring curve.
    private const double PoleGrowth = 1e6; // Near a pole the values grow without bound as the ends close in.

    /// <summary>Where the sign changes on a segment; null if it does not, or does so through a pole.</summary>
    public static PlanePoint? Between(PlanePoint a, PlanePoint b, Func<PlanePoint, double> function) =>
        Bisect(a, b, function, (from, to) => from.Towards(to, 0.5));

    /// <summary>Adds points where a curve bends.</summary>
    public List<PlanePoint> Smooth(List<PlanePoint> curve)
    {
        List<PlanePoint> smooth = [curve[0]];
        foreach (var point in curve.Skip(1)) Subdivide(smooth[^1], point, MostSubdivisions);
        return smooth;

        void Subdivide(PlanePoint a, PlanePoint b, int depth)
        {
            if (depth > 0 && Midway(a, b) is { } middle && window.Distance(middle, a.Towards(b, 0.5)) > Flatness)
            {
                Subdivide(a, middle, depth - 1);
                Subdivide(middle, b, depth - 1);
            }
            else if (a != b)
            {
                smooth.Add(b);
            }
        }
    }

    /// <summary>Where another function changes sign on the curve, between two of its points that lie close together.</summary>
    public PlanePoint? Along(PlanePoint a, PlanePoint b, Func<PlanePoint, double> other) =>
        Bisect(a, b, other, (from, to) => Midway(from, to) ?? from.Towards(to, 0.5));

    private static PlanePoint? Bisect(
        PlanePoint a, PlanePoint b, Func<PlanePoint, double> function, Func<PlanePoint, PlanePoint, PlanePoint> middle)
    {
        double atA = function(a), atB = function(b), atFirst = Math.Abs(atA) + Math.Abs(atB);
        if (atA >= 0 == atB >= 0 || double.IsNaN(atFirst)) return null;
        var bracket = new Bracket<PlanePoint>(a, atA, b, atB);
        for (int halving = 0; halving < Halvings; halving++)
        {
            var point = middle(bracket.Low.Point, bracket.High.Point);
            double value = function(point);
            if (double.IsNaN(value)) return null;
            bracket.Narrow(point, value, movesHigh: value >= 0 == atB >= 0);
        }
        var (low, high) = (Math.Abs(bracket.Low.Value), Math.Abs(bracket.High.Value));
        if (Math.Max(low, high) > PoleGrowth * atFirst || double.IsInfinity(Math.Max(low, high))) return null;
        return low <= high ? bracket.Low.Point : bracket.High.Point;
    }

    /// <summary>The point of the curve on the perpendicular through the middle of a chord.</summary>
    private PlanePoint? Midway(PlanePoint a, PlanePoint b)
    {
        var middle = a.Towards(b, 0.5);
        double aspect = window.X.Width / window.Y.Width;
        var aside = new PlanePoint(middle.X - (b.Y - a.Y) * aspect, middle.Y + (b.X - a.X) / aspect);
        foreach (double reach in (ReadOnlySpan<double>)[NearReach, -NearReach, FarReach, -FarReach])
        {
            if (Between(middle, middle.Towards(aside, reach), function) is { } point) return point;
        }
        return null;
    }
}
