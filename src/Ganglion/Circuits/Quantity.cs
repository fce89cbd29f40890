using Ganglion.Models;

namespace Ganglion.Circuits;

/// <summary>Times and voltages that carry their unit.</summary>
internal static class Quantity
{
    public static bool IsUnit(string text) => text is "s" or "ms" or "V" or "mV";

    /// <summary>Units that may stand alone, as in <c>0.01/ms</c>. A lone s or V is more likely a variable misspelt.</summary>
    public static bool StandsAlone(string text) => text is "ms" or "mV";

    public static string Dimension(string unit) => unit is "s" or "ms" ? "time" : "voltage";

    /// <summary>The value in a model's units, or null if the model has no unit of that dimension.</summary>
    public static double? Convert(double value, string unit, Units units)
    {
        string target = Dimension(unit) == "time" ? units.Time : units.Voltage;
        if (!IsUnit(target)) return null;
        return target == unit ? value : unit[0] == 'm' ? value / 1000 : value * 1000;
    }
}
