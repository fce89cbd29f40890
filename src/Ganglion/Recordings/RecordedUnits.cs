using System.Text.RegularExpressions;

namespace Ganglion.Recordings;

/// <summary>The units that recordings state, in their many spellings.</summary>
internal static partial class RecordedUnits
{
    /// <summary>The length of a unit of time in seconds, or null when it is none.</summary>
    public static double? Seconds(string unit) => Plain(unit) switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "millisecond" or "milliseconds" => 1e-3,
        "us" or "usec" or "microsecond" or "microseconds" => 1e-6,
        "min" or "minute" or "minutes" => 60,
        _ => null,
    };

    /// <summary>The size of a unit of voltage in millivolts, or null when it is none.</summary>
    public static double? Millivolts(string unit) => Plain(unit) switch
    {
        "v" or "volt" or "volts" => 1000,
        "mv" or "mvolt" or "millivolt" or "millivolts" => 1,
        "uv" or "uvolt" => 1e-3,
        _ => null,
    };

    public static bool IsCurrent(string unit) => Current().IsMatch(Plain(unit));

    private static string Plain(string unit) => unit.Trim().Replace('µ', 'u').Replace('μ', 'u').ToLowerInvariant();

    [GeneratedRegex("^[fpnum]?(a|amps?)$")]
    private static partial Regex Current();
}
