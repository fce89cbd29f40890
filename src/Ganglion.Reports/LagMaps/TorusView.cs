using System.Numerics;
using Ganglion.LagMaps;
using Ganglion.Reports.Figures;
using Ganglion.Statistics;

namespace Ganglion.Reports.LagMaps;

/// <summary>A map of two lags on the torus itself: the first lag goes round the hole, and the second round the tube.</summary>
internal static class TorusView
{
    // The tube's radius, where the ring's is 1, and the height in radians from which the hole is seen open.
    private const float Tube = 0.48f, Elevation = 0.85f;

    /// <summary>A ray this near the surface has met it, and a point this near the first meeting is in sight.</summary>
    private const float Touch = 1e-3f, InSight = 0.06f;

    private const int Columns = 720, Rows = 600, MostPaths = 200, MostSteps = 200;
    private const float HalfWidth = 1.55f, HalfHeight = HalfWidth * Rows / Columns, Far = 2;

    private static readonly Vector3 Up = new(0, MathF.Sin(Elevation), MathF.Cos(Elevation));
    private static readonly Vector3 Away = Vector3.Cross(Up, Vector3.UnitX);

    /// <param name="map">A map of three cells, from a grid over the whole torus.</param>
    /// <param name="colours">The rhythms' colours, if not the usual ones.</param>
    public static Figure Of(LagMap map, RhythmColours? colours = null) => new(
        "torus", "The basins and paths on the torus. The first lag goes round the hole, and the second round the tube.", sheet =>
        {
            var panel = sheet.Panel(Columns * 0.75f, Rows * 0.75f).Limits(-HalfWidth, HalfWidth, -HalfHeight, HalfHeight);
            (panel.HasAxes, colours) = (false, colours ?? new RhythmColours(map));
            DrawSurface(panel, new BasinPicture(map), colours);
            var starts = map.Starts.Where(start => !start.Path.IsEmpty).ToList();
            foreach (var start in starts.Where((_, index) => index % (starts.Count / MostPaths | 1) == 0))
            {
                DrawPath(panel, start.Path, colours[start.Rhythm], 0.6);
            }
            foreach (var separatrix in map.Separatrices) DrawPath(panel, separatrix, Palette.Ink, 1);
            foreach (var rhythm in map.Rhythms.Where(rhythm => rhythm.BasinShare > 0))
            {
                panel.Key(colours.LabelOf(rhythm.Name), colours[rhythm]);
                if (rhythm.FixedPoint is not { } point) DrawPath(panel, rhythm.Orbit, colours[rhythm], 2.4);
                else if (Place(point.Lags[0], point.Lags[1]) is var (x, y)) panel.Point(x, y, colours[rhythm], size: 10);
            }
        });

    /// <summary>Where a pair of lags falls on the page; NaN if the torus hides it.</summary>
    public static (double X, double Y) Place(double first, double second)
    {
        var ((sinRing, cosRing), (sinTube, cosTube)) = (float.SinCosPi(2 * (float)first), float.SinCosPi(2 * (float)second));
        // Lags of a half face the viewer, on top of the tube.
        var point = new Vector3(-sinRing * (1 + Tube * sinTube), cosRing * (1 + Tube * sinTube), -Tube * cosTube);
        var (x, y) = (point.X, Vector3.Dot(point, Up));
        return Hit(x, y) is { } seen && Vector3.Distance(seen, point) < InSight ? (x, y) : (double.NaN, double.NaN);
    }

    /// <summary>The lags that are seen at a place on the page, and how squarely the surface faces the viewer there.</summary>
    public static (double First, double Second, double Facing)? LagsAt(double x, double y)
    {
        if (Hit((float)x, (float)y) is not { } point) return null;
        var normal = (point - Vector3.Normalize(point with { Z = 0 })) / Tube;
        return (Circular.Wrap(Math.Atan2(-point.X, point.Y) / Math.Tau),
            Circular.Wrap(Math.Atan2(float.Hypot(point.X, point.Y) - 1, -point.Z) / Math.Tau), -Vector3.Dot(normal, Away));
    }

    /// <summary>Where the line of sight first meets the surface. A step as long as the distance to it cannot pass it.</summary>
    private static Vector3? Hit(float x, float y)
    {
        var point = x * Vector3.UnitX + y * Up - Far * Away;
        for (int step = 0; step < MostSteps && Vector3.Dot(point, Away) < Far; step++)
        {
            float radial = (point with { Z = 0 }).Length() - 1, gap = MathF.Sqrt(radial * radial + point.Z * point.Z) - Tube;
            if (gap < Touch) return point;
            point += gap * Away;
        }
        return null;
    }

    private static void DrawSurface(Panel panel, BasinPicture basins, RhythmColours colours)
    {
        double[] Centres(int count, double half) =>
            [.. Enumerable.Range(0, count).Select(i => half * (2 * (i + 0.5) / count - 1))];
        var (xs, ys) = (Centres(Columns, HalfWidth), Centres(Rows, HalfHeight));
        panel.Cells(xs, ys, (i, j) => LagsAt(xs[i], ys[j]) is var (first, second, facing)
            ? colours[basins.At(first, second)].Tint(0.3)
                .MixedWith(Palette.Ink, 0.45 * Math.Pow(1 - Math.Clamp(facing, 0, 1), 1.5))
            : Palette.White);
    }

    private static void DrawPath(Panel panel, ImmutableArray<ImmutableArray<double>> path, Color colour, double width)
    {
        var places = path.Select(lags => Place(lags[0], lags[1])).ToList();
        panel.Line(places.Select(place => place.X), places.Select(place => place.Y), colour, width: width);
    }
}
