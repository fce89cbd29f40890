using System.Text.RegularExpressions;
using Ganglion.Input;

namespace Ganglion.Recordings;

/// <summary>One file of a recording, and how it was understood.</summary>
public sealed partial record RecordingFile
{
    internal RecordingFile(string path, string format, string layout, IReadOnlyList<Channel> channels) =>
        (Path, Format, Layout, Channels) = (path, format, layout, channels);

    /// <summary>The file, as it was named.</summary>
    public string Path { get; }

    /// <summary>The file's format, such as "ABF 2" or "comma-separated text".</summary>
    public string Format { get; }

    /// <summary>What it was found to hold, in words.</summary>
    public string Layout { get; }

    /// <summary>The unit of its times: "s" or "ms".</summary>
    public string TimeUnit { get; internal init; } = "s";

    /// <summary>Whether that unit is a guess, since neither the file nor the user stated one.</summary>
    public bool TimeUnitAssumed { get; internal init; }

    /// <summary>What was left out or mended in reading.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];

    internal IReadOnlyList<Channel> Channels { get; init; }

    internal string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>Reads a file in whichever format its content shows.</summary>
    internal static RecordingFile Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        if (AbfFile.IsAbf(path)) return AbfFile.Read(path);
        if (Unsupported().Match(path) is { Success: true } other)
        {
            throw new InputException($"'{path}': {other.Value} files are not read. Export the channels as text, ATF or ABF.");
        }
        string[] firstLines = TableWorkbook.IsWorkbook(path) || !IsRegularFile(path) ? [] : FirstLines(path);
        if (AtfFile.IsAtf(firstLines)) return AtfFile.Read(path, options, cancellation);
        if (Spike2Text.IsExport(firstLines)) return Spike2Text.Read(path, firstLines, cancellation);
        return TableRecording.Read(path, options, cancellation);
    }

    /// <summary>A pipe has no length, and looking into it would use up its first bytes.</summary>
    internal static bool IsRegularFile(string path) => File.Exists(path) && new FileInfo(path).Length > 0;

    private static string[] FirstLines(string path)
    {
        using var reader = TextFile.Open(path);
        char[] head = new char[1 << 14];
        return new string(head, 0, reader.ReadBlock(head)).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    [GeneratedRegex(@"\.(smrx?|mat|nwb|h5|wav|ibw|npy|plx|nev)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unsupported();
}
