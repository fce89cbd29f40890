using System.Text.RegularExpressions;

namespace Ganglion.Recordings;

internal enum BurstEdge { Start, End, Duration }

/// <summary>What the headings that laboratories use say about their columns.</summary>
internal static partial class ColumnRoles
{
    public static bool IsTime(string heading) => Time().IsMatch(Words(heading));

    public static bool IsVoltage(string heading) => Words(heading) is "v" or "vm" or "voltage" or "membrane potential";

    public static bool MentionsSpikes(string heading) => Spikes().IsMatch(Words(heading));

    /// <summary>A count of rows or samples, which is neither a signal nor a time.</summary>
    public static bool IsCounter(string heading) => Counter().IsMatch(Words(heading));

    /// <summary>Names the cell. A higher rank is surer; 0 is no such column.</summary>
    public static int LabelRank(string heading) =>
        IsPreparation(heading) && !Cell().IsMatch(Words(heading)) ? 0
        : Cell().IsMatch(Words(heading)) ? 3 : Source().IsMatch(Words(heading)) ? 2 : Label().IsMatch(Words(heading)) ? 1 : 0;

    /// <summary>A heading such as "unit" or "cluster id", which labels rows even when its cells are numbers.</summary>
    public static bool IsIdentifier(string heading) => Identifier().IsMatch(Words(heading));

    public static bool IsPreparation(string heading) => Preparation().IsMatch(Words(heading));

    /// <summary>Which edge of a burst a column holds, and the rest of its heading: "PD" for "PD burst start".</summary>
    public static (BurstEdge Edge, string Group)? EdgeOf(string heading)
    {
        string[] words = [.. Separators().Split(EdgeJoin().Replace(heading, " ")).Where(word => word.Length > 0)];
        int at = Array.FindIndex(words, word => EdgeNamed(word) is not null);
        if (at < 0 || words.Any(NotATime().IsMatch)) return null;
        return (EdgeNamed(words[at])!.Value, string.Join(' ', words.Where((word, i) => i != at && !Filler().IsMatch(word))));
    }

    /// <summary>The cell's name in a heading such as "PD spike times"; empty when there is none.</summary>
    public static string CellIn(string heading)
    {
        string[] words = Separators().Split(heading);
        return words.Any(Filler().IsMatch)
            ? string.Join('_', words.Where(word => word != "" && !Filler().IsMatch(word)))
            : heading;
    }

    private static BurstEdge? EdgeNamed(string word) => word.ToLowerInvariant() switch
    {
        "start" or "starts" or "onset" or "onsets" or "begin" or "beginning" or "on" or "first" or "from" or "tstart" =>
            BurstEdge.Start,
        "end" or "ends" or "offset" or "offsets" or "stop" or "off" or "last" or "to" or "finish" or "tend" or "tstop" =>
            BurstEdge.End,
        "duration" or "durations" or "dur" => BurstEdge.Duration,
        _ => null,
    };

    private static string Words(string heading) =>
        Separators().Replace(CamelJoin().Replace(heading, " "), " ").Trim().ToLowerInvariant();

    [GeneratedRegex(@"[\s_.\-:/#]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"(?<=[a-z])(?=[A-Z])")]
    private static partial Regex CamelJoin();

    // The places to split "burstStart", "PDon", "StartTime" and "end2", while a name such as "HN4" stays whole.
    [GeneratedRegex(
        @"(?<=[a-zA-Z\d])(?=Start|End|On|Off|Stop|Begin|Dur|Time)|(?<=[A-Z]{2}|\d)(?=start|end|on|off)"
        + @"|(?<=(?i:start|end|set|stop|\bon|off))(?=\d)")]
    private static partial Regex EdgeJoin();

    [GeneratedRegex(@"^(bursts?|times?|t|s|ms|sec|of|spikes?|spiketimes?|timestamps?|events?|epochs?|peaks?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Filler();

    [GeneratedRegex(@"^(phase|latency|delay|date|freq\w*|rate|amp\w*|voltage|interburst|interval|rise|decay|peak)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NotATime();

    [GeneratedRegex(@"^(t|s|ms|sec|secs|seconds|msec|zeit|temps|tiempo|t (s|ms))$|\b(times?|timestamps?|spiketimes?)\b")]
    private static partial Regex Time();

    [GeneratedRegex(@"spike|\b(peaks?|events?)\b")]
    private static partial Regex Spikes();

    [GeneratedRegex(
        @"^((sample|row|spike|frame|point) ?)?(index|idx|number|no|n|i)$"
        + @"|^(samples?|rows?|frames?|points?|unnamed 0|sweep|trial|episode)$")]
    private static partial Regex Counter();

    [GeneratedRegex(@"\b(cells?|neurons?|units?|clusters?)\b")]
    private static partial Regex Cell();

    [GeneratedRegex(@"\b(channels?|chan|ch|nerves?|muscles?|electrodes?|roots?)\b")]
    private static partial Regex Source();

    [GeneratedRegex(@"\b(labels?|types?|names?|id|gid|senders?|side)\b")]
    private static partial Regex Label();

    [GeneratedRegex(@"^((cell|neuron|unit|cluster|channel|electrode) ?(id|no|number|index)?|id|gid|senders?|label)$")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"\b(preps?|preparations?|animals?|experiments?|expt?|subjects?|specimens?|individuals?)\b")]
    private static partial Regex Preparation();
}
