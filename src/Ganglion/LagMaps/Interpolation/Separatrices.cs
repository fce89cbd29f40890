using System.Numerics;

namespace Ganglion.LagMaps;

/// <summary>
/// The borders between basins: the curves that lead into each saddle, traced backwards on the interpolated map.
/// </summary>
internal static class Separatrices
{
    private const double Lost = 1.5; // A step within this many errors of the fit has no known direction.
    private const int MostSteps = 1200;

    public static IEnumerable<double[][]> Of(LagField field, FixedPoint saddle)
    {
        if (field.Dimension != 2 || saddle.Kind != FixedPointKind.Saddle) return [];
        var (jacobian, stable) = (saddle.Jacobian, saddle.Multipliers[1].Real);
        Vector2[] rows =
        [
            new((float)jacobian[0, 1], (float)(stable - jacobian[0, 0])),
            new((float)(stable - jacobian[1, 1]), (float)jacobian[1, 0]),
        ];
        var (centre, direction) = (LagField.Point(saddle.Lags.AsSpan()), Vector2.Normalize(rows.MaxBy(row => row.Length())));
        return ((Vector2[])[direction, -direction]).Select(side => Trace(field, centre, side)).Where(curve => curve.Length > 4);
    }

    /// <summary>
    /// It ends where it turns back on itself, which is at a repeller, or where the map's error hides its direction.
    /// </summary>
    private static double[][] Trace(LagField field, Vector2 saddle, Vector2 heading)
    {
        float stride = field.Spacing / 3;
        // The interpolated saddle is a little off the true one, so the curve leaves along the true one's own direction.
        var point = saddle + 3 * stride * heading;
        List<double[]> curve = [Torus.Wrap(field.Lags(saddle)), Torus.Wrap(field.Lags(point))];
        for (int step = 0; step < MostSteps; step++)
        {
            var next = Backwards(field, point + stride / 2 * Backwards(field, point));
            var here = field.At(point);
            bool isLost = step > 12 && here.AsVector2().Length() < Lost * double.Hypot(here.Z, here.W);
            if (isLost || !(Vector2.Dot(next, heading) > 0)) break;
            (point, heading) = (point + stride * next, next);
            curve.Add(Torus.Wrap(field.Lags(point)));
        }
        return [.. curve];
    }

    /// <summary>Against the step that is centred on a point, which is the direction of the invariant curve through it.</summary>
    private static Vector2 Backwards(LagField field, Vector2 point) =>
        -Vector2.Normalize(field.At(point - field.At(point).AsVector2() / 2).AsVector2());
}
