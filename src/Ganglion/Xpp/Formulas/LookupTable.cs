using Ganglion.Expressions;

namespace Ganglion.Xpp;

/// <summary>Evenly spaced points, whose first and last intervals reach on past the ends.</summary>
internal sealed record TableGrid(int Count, double Low, double High)
{
    public double Spacing { get; } = (High - Low) / (Count - 1);

    public double this[int index] => Spacing * index + Low;

    /// <summary>The index of the point at the left of the interval that serves x.</summary>
    public int Interval(double x) => (int)Math.Clamp((x - Low) / Spacing, 0, Count - 2);
}

internal enum Interpolation { Linear, Step, Cubic }

/// <summary>A table of numbers as a function, or one of that function's derivatives.</summary>
internal sealed class LookupTable : MathFunction
{
    private LookupTable(string name, Func<double, double, double> evaluate, Lazy<LookupTable> slope)
        : base(name, 1, evaluate, (call, _) => Expr.Call(slope.Value, call[0]))
    {
    }

    public static LookupTable Of(string name, TableGrid grid, double[] values, Interpolation interpolation, int order = 0) => new(
        name,
        (x, _) => Interpolate(grid, values, interpolation, order, x),
        new Lazy<LookupTable>(() => Of(name + "'", grid, values, interpolation, order + 1)))
    {
        ConstantFrom = Array.FindLastIndex(values, value => value != values[^1]) + 2 is var flat && flat < values.Length
            ? grid[flat]
            : double.PositiveInfinity,
    };

    private static double Interpolate(TableGrid grid, double[] y, Interpolation interpolation, int order, double x)
    {
        int i = grid.Interval(x);
        double u = (x - grid[i]) / grid.Spacing;
        var (linear, square, cube) = (y[i + 1] - y[i], 0.0, 0.0);
        if (interpolation == Interpolation.Step && u is > -1 and < 1)
        {
            linear = 0;
        }
        else if (interpolation == Interpolation.Cubic && i > 0 && i < y.Length - 2)
        {
            // The cubic through the four nearest points.
            square = (y[i - 1] + y[i + 1]) / 2 - y[i];
            cube = (y[i + 2] - y[i - 1]) / 6 - linear / 2;
            linear -= square + cube;
        }
        return order switch
        {
            0 => y[i] + u * (linear + u * (square + u * cube)),
            1 => (linear + u * (2 * square + 3 * u * cube)) / grid.Spacing,
            2 => (2 * square + 6 * u * cube) / Math.Pow(grid.Spacing, 2),
            3 => 6 * cube / Math.Pow(grid.Spacing, 3),
            _ => 0,
        };
    }
}
