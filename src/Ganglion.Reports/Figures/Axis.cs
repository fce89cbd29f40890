using System.Globalization;
using Ganglion.Numerics;

namespace Ganglion.Reports.Figures;

/// <summary>One axis of a panel.</summary>
internal sealed class Axis
{
    public string Label { get; set; } = "";

    /// <summary>Set this before anything is drawn on the panel.</summary>
    public bool IsLogarithmic { get; set; }

    /// <summary>The values at the two ends, which may descend; the data's range where null.</summary>
    public (double From, double To)? Limits { get; set; }

    /// <summary>Whether periods span nearly a decade or more, so that a linear axis would crowd the short ones.</summary>
    public static bool IsWide(IEnumerable<double> periods) => periods.Any() && periods.Max() > 8 * periods.Min();

    /// <summary>The marks along the axis; round numbers where null.</summary>
    public IReadOnlyList<(double Value, string Text)>? Ticks { get; set; }

    /// <summary>Names the positions 0, 1, 2 and so on.</summary>
    public void Categories(IEnumerable<string> names)
    {
        Ticks = [.. names.Select((name, index) => ((double)index, name))];
        Limits = (-0.6, Ticks.Count - 0.4);
    }

    /// <summary>A value's coordinate in the plot.</summary>
    public double Place(double value) => IsLogarithmic ? Math.Log10(value) : value;

    /// <summary>The ticks between two coordinates, about a given number of them.</summary>
    public List<AxisTick> TicksBetween(double from, double to, double wanted)
    {
        var (low, high) = (Math.Min(from, to), Math.Max(from, to));
        var ticks = Ticks?.Select(tick => new AxisTick(Place(tick.Value), tick.Text))
            ?? (IsLogarithmic ? Logarithmic(low, high, wanted) : Round(low, high, wanted));
        double slack = (high - low) * 1e-9;
        return [.. ticks.Where(tick => tick.Place >= low - slack && tick.Place <= high + slack)];
    }

    private static IEnumerable<AxisTick> Round(double low, double high, double wanted)
    {
        double rough = (high - low) / Math.Max(wanted, 2.5);
        if (!double.IsNormal(rough)) yield break;
        double step = RoundNumber.Nearest(rough);
        int exponent = RoundNumber.Exponent(step);
        int magnitude = RoundNumber.Exponent(Math.Max(Math.Abs(low), Math.Abs(high)));
        string format = magnitude is < -4 or > 5
            ? $"0.{new string('#', magnitude - exponent + 1)}e0"
            : $"F{Math.Max(0, -exponent)}";
        double first = Math.Floor(low / step);
        for (int index = 0; index <= (high - low) / step + 1; index++)
        {
            double value = (first + index) * step;
            yield return new AxisTick(
                value, value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−'));
        }
    }

    private static IEnumerable<AxisTick> Logarithmic(double low, double high, double wanted)
    {
        if (high - low < 0.9)
        {
            return Round(Math.Pow(10, low), Math.Pow(10, high), wanted)
                .Select(tick => tick with { Place = Math.Log10(tick.Place) });
        }
        double[] multiples = (high - low) * 2 < wanted || high - low < 1.7 ? [1, 2, 5] : [1];
        int stride = multiples.Length > 1 ? 1 : (int)Math.Ceiling((high - low) / Math.Max(wanted, 2) / 1.5);
        return Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
            .Where(decade => decade % stride == 0)
            .SelectMany(decade => multiples.Select(multiple => multiple * Math.Pow(10, decade)))
            .Select(value => new AxisTick(Math.Log10(value), Display.Number(value).Replace('-', '−')));
    }
}

internal sealed record AxisTick(double Place, string Text);
