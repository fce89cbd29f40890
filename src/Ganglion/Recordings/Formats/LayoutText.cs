using Ganglion.Models;

namespace Ganglion.Recordings;

/// <summary>Says what a file was found to hold.</summary>
internal static class LayoutText
{
    public static string Counted(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string OfTraces(IEnumerable<Channel> channels, string timeUnit)
    {
        var traces = channels.OfType<TraceChannel>().Where(trace => trace.Sweeps.Count > 0).ToList();
        if (traces.Count == 0) return "no traces";
        var sweeps = traces[0].Sweeps;
        double rate = 1 / Unit.Seconds(timeUnit)!.Value / sweeps[0].Interval;
        string length = sweeps.Count > 1
            ? $"{traces[0].Samples} samples in {sweeps.Count} sweeps"
            : Counted(traces[0].Samples, "sample");
        return $"{Counted(traces.Count, "trace")} of {length} at {rate:0.###} Hz";
    }
}
