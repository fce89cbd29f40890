using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ganglion.LagMaps;

/// <summary>An attractor of an interpolated map, given by a point on it. Variant 0 is the map with no bias.</summary>
internal sealed record Sink(double[] Lags, int Variant, bool IsCurve);

/// <summary>
/// Tells a trajectory's rhythm from where it is now. It iterates the interpolated map as it is, and again with each lag's error
/// added or taken away at every step. True simulation has shown where each of those maps' sinks really leads, and the answer
/// stands only if they all agree, and if no ripple within the error could trap the trajectory on its way.
/// </summary>
internal sealed class Forecast
{
    private const double SameSink = 0.03; // In lags: as far as a bias moves a sink near a saddle-node.
    private const double Stopped = 1e-12; // A squared step that floats can no longer add to a lag.
    private const int MostSteps = 4000, MostSinks = 400, SeedsOnLine = 64, SeedsOnSide = 14;

    /// <summary>The cells along each side of the grid that marks the sinks.</summary>
    private const int Side = 256;

    /// <summary>How many cells around a sink count as near it.</summary>
    private const int Surround = 4;

    /// <summary>The peaks of a ripple are taken to reach this many times the field's error.</summary>
    private const float DeadBand = 2.5f;

    private readonly LagField field, opening;
    private readonly Vector2[] biases;
    private readonly short[][] marks;
    private readonly short[] surroundings = new short[Side * Side];
    private readonly List<Sink> sinks = [];
    private readonly List<int?> attractorOfSink = [];

    /// <param name="field">The interpolated map.</param>
    /// <param name="opening">The change from the lags that a start is given to those of its cycle 1.</param>
    /// <param name="seeds">Places to look for sinks from, besides a coarse grid.</param>
    public Forecast(LagField field, LagField opening, IEnumerable<double[]> seeds)
    {
        (this.field, this.opening) = (field, opening);
        biases = field.Dimension == 1
            ? [new(0, 0), new(1, 0), new(-1, 0)]
            : [new(0, 0), new(1, 1), new(-1, -1), new(1, -1), new(-1, 1)];
        marks = Array.ConvertAll(biases, _ => new short[Side * Side]);
        var grid = StartLayout.Lattice(LagWindow.Whole(field.Dimension), field.Dimension == 1 ? SeedsOnLine : SeedsOnSide);
        foreach (double[] seed in seeds.Concat(grid))
        {
            for (int variant = 0; variant < biases.Length; variant++) Explore(variant, LagField.Point(seed));
        }
    }

    /// <summary>The sinks of all the maps.</summary>
    public IReadOnlyList<Sink> Sinks => sinks;

    /// <summary>Takes the attractor that true simulation reached from each sink.</summary>
    public void Label(IEnumerable<int?> attractors) => attractorOfSink.AddRange(attractors);

    /// <summary>
    /// Near a saddle-node, a bias can wipe out a stable point that is known to exist. Such a map gets it back, as a small trap.
    /// </summary>
    public void Restore(int attractor, FixedPoint point, double room)
    {
        var around = Enumerable.Range(0, sinks.Count)
            .Where(sink => Torus.Distance(sinks[sink].Lags, point.Lags.AsSpan()) < SameSink)
            .ToList();
        if (around.Any(sink => attractorOfSink[sink] != attractor)) return;
        attractorOfSink.Add(attractor);
        foreach (int variant in Enumerable.Range(0, biases.Length).Except(around.Select(sink => sinks[sink].Variant)))
        {
            Mark(marks[variant], LagField.Point(point.Lags.AsSpan()), (int)(Math.Min(room, 0.008) * Side), attractorOfSink.Count);
        }
    }

    /// <summary>The attractor of a trajectory whose last step was as the map has it, or null if that is in doubt.</summary>
    public int? AttractorAfter(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var (point, next) = (LagField.Point(from), LagField.Point(to));
        var expected = field.At(point);
        var allowed = 3 * new Vector2(expected.Z, expected.W) + new Vector2(0.03f * expected.AsVector2().Length() + 2e-5f);
        bool conforms = Vector2.LessThanOrEqualAll(Vector2.Abs(next - point - expected.AsVector2()), allowed);
        return conforms ? Agreed(next, Vector2.Zero) : null;
    }

    /// <summary>The attractor of a start that has not been simulated at all, or null if that is in doubt.</summary>
    public int? AttractorOfStart(double[] lags)
    {
        var point = LagField.Point(lags);
        var first = opening.At(point);
        return float.IsNaN(first.X) ? null : Agreed(point + first.AsVector2(), new Vector2(first.Z, first.W));
    }

    /// <summary>The way from some lags to a sink of the unbiased map.</summary>
    public LagSeries PathFrom(ReadOnlySpan<double> lags)
    {
        var path = new LagSeries(field.Dimension);
        Carry(0, LagField.Point(lags), path);
        return path;
    }

    /// <summary>The same for a start, from its cycle 1.</summary>
    public LagSeries PathOfStart(double[] lags)
    {
        var (path, first) = (new LagSeries(field.Dimension), LagField.Point(lags) + opening.At(LagField.Point(lags)).AsVector2());
        path.Add(field.Lags(first));
        Carry(0, first, path);
        return path;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(Vector2 point) =>
        ((int)MathF.Floor(point.Y * Side) & (Side - 1)) * Side + ((int)MathF.Floor(point.X * Side) & (Side - 1));

    private int? Agreed(Vector2 point, Vector2 error)
    {
        int? agreed = null;
        for (int variant = biases.Length - 1; variant >= 0; variant--)
        {
            int sink = Carry(variant, point + biases[variant] * error, null);
            if (sink < 0 || attractorOfSink[sink] is not { } attractor || (agreed ??= attractor) != attractor) return null;
        }
        return IterateWithDeadBand(point) is >= 0 and var end && attractorOfSink[end] == agreed ? agreed : null;
    }

    /// <summary>
    /// Carries a point as if cells kept pace whenever their speeds differ by less than the error, as a ripple can make them.
    /// Gives the sink that it comes near, or -1 if it sticks elsewhere: there the true map may have a rhythm that this one lacks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int IterateWithDeadBand(Vector2 point)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            if (surroundings[CellOf(point)] is > 0 and var mark) return mark - 1;
            var here = field.At(point);
            float x = Math.Abs(here.X) <= DeadBand * here.Z ? 0 : here.X;
            float y = Math.Abs(here.Y) <= DeadBand * here.W ? 0 : here.Y;
            if (x != 0 && y != 0 && Math.Abs(x - y) <= DeadBand * (here.Z + here.W)) x = y = (x + y) / 2;
            if (float.IsNaN(x + y) || (x == 0 && y == 0)) break;
            point += new Vector2(x, y);
            point -= Vector2.Round(point);
        }
        return -1;
    }

    private static void Mark(short[] cells, Vector2 centre, int reach, int mark)
    {
        for (int cell = 0, width = 2 * reach + 1; cell < width * width; cell++)
        {
            cells[CellOf(centre + new Vector2(cell % width - reach, cell / width - reach) / Side)] = (short)mark;
        }
    }

    /// <summary>The sink that a point comes to, or -1 if it stops elsewhere or meets unknown ground.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Carry(int variant, Vector2 point, LagSeries? path)
    {
        var (bias, marked) = (biases[variant], marks[variant]);
        for (int step = 0; step < MostSteps; step++)
        {
            if (marked[CellOf(point)] is > 0 and var mark) return mark - 1;
            var here = field.At(point);
            var change = here.AsVector2() + bias * new Vector2(here.Z, here.W);
            if (float.IsNaN(change.X + change.Y)) break;
            point += change;
            point -= Vector2.Round(point);
            if (path is not null) path.Add(((ReadOnlySpan<double>)[point.X, point.Y])[..path.Dimension]);
            else if (change.LengthSquared() < Stopped) break;
        }
        return -1;
    }

    /// <summary>Carries a point until it meets a known sink, or shows a new one.</summary>
    private void Explore(int variant, Vector2 point)
    {
        if (Carry(variant, point, null) >= 0 || sinks.Count == MostSinks) return;
        var path = new LagSeries(field.Dimension);
        Carry(variant, point, path);
        if (path.Count < MostSteps || StopRule.Judge(path, mayJitter: false) is not { } limit) return;

        sinks.Add(new Sink(Torus.Wrap(path.Last), variant, IsCurve: limit.Kind != RhythmKind.Locked));
        const float Margin = 0.25f / Side;
        for (int index = path.Count - limit.Length; index < path.Count; index++)
        {
            foreach (var bias in biases) marks[variant][CellOf(LagField.Point(path[index]) + Margin * bias)] = (short)sinks.Count;
            Mark(surroundings, LagField.Point(path[index]), Surround, sinks.Count);
        }
    }
}
