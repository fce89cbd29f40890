using System.Text.Json;
using Ganglion.Input;
using Ganglion.Jobs;

namespace Ganglion.Reports.Writing;

/// <summary>
/// The hidden file that says which job a folder belongs to, and which files that job wrote. All else in the folder is the user's.
/// </summary>
/// <param name="Job">The job's fingerprint; empty where it is not known.</param>
/// <param name="Files">Each result's path within the folder, with a fingerprint of its contents.</param>
internal sealed record FolderClaim(string Job, ImmutableDictionary<string, string> Files)
{
    public const string FileName = ".ganglion-job";
    private const string FirstHeader = "ganglion-job 1", Header = "ganglion-job 2", End = "/";

    /// <summary>In place of a fingerprint, which the first format lacks: the summary vouches for the file, or not.</summary>
    private const string Listed = "listed", Doubtful = "doubtful";

    /// <summary>A job writes its report and then its summary last, so a file that is this much newer has been edited.</summary>
    private static readonly TimeSpan LongestEnding = TimeSpan.FromSeconds(5);

    public static FolderClaim None { get; } = new("", ImmutableDictionary<string, string>.Empty);

    /// <summary>Whether the results are those of a job that ended with a failure.</summary>
    public bool HasFailed { get; init; }

    /// <summary>A job that was forced in and is not finished. Its other shards, and its merge, need no --force.</summary>
    public string? Successor { get; init; }

    /// <summary>The user's files that were in the successor's way when it was forced.</summary>
    public ImmutableList<string> Displaced { get; init; } = [];

    /// <summary>The folder's claim. Where that is missing or damaged, it is made out from the summary and the journals.</summary>
    public static FolderClaim Read(string folder) => LinesOf(Path.Combine(folder, FileName)) switch
    {
        [Header, var job, .. var lines, End] => lines.Aggregate(None with { Job = job }, With),
        [FirstHeader, var job, .. var users, End] => None with
        {
            Job = job,
            Files = new DirectoryInfo(folder).GetFiles().Select(file => file.Name).Except(users)
                .Where(name => !name.StartsWith('.') && IsInside(name))
                .ToImmutableDictionary(name => name, _ => Doubtful).SetItems(ListedBySummary(folder, "")),
        },
        [.., End] => throw new InputException($"'{folder}' holds results of a newer Ganglion. Choose another --out."),
        _ => new FolderClaim(
            ResumableState.JournalledJobs(folder) is [var only] ? only : "", None.Files.SetItems(ListedBySummary(folder, ""))),
    };

    public static string PrintOf(string path) => new Fingerprint().AddFile(path).ToString();

    /// <summary>Whether a file is one of the results, as it was written. An empty one has nothing in it to lose.</summary>
    public bool Owns(string folder, string name) =>
        Files.TryGetValue(name, out string? print)
        && new FileInfo(Path.Combine(folder, name)) is { Exists: true, LinkTarget: null } file
        && (print == Listed || (file.Length == 0 && (print != Doubtful || name == SummaryFile.Name))
            || print == PrintOf(file.FullName));

    public void Save(string folder)
    {
        var files = Files.Where(file => File.Exists(Path.Combine(folder, file.Key)) || file.Value != Listed)
            .OrderBy(file => file.Key, StringComparer.Ordinal)
            .Select(file => $"file {(file.Value == Listed ? PrintOf(Path.Combine(folder, file.Key)) : file.Value)} {file.Key}");
        WholeFile.Write(Path.Combine(folder, FileName), string.Join('\n',
        [
            Header, Job, .. HasFailed ? (string[])["failed"] : [],
            .. Successor is null ? [] : (string[])[$"successor {Successor}"],
            .. Displaced.Select(name => $"displaced {name}"), .. files, End,
        ]));
    }

    private static FolderClaim With(FolderClaim claim, string line) => line.Split(' ', 2) switch
    {
        ["failed"] => claim with { HasFailed = true },
        ["successor", var job] => claim with { Successor = job },
        ["displaced", var name] => claim with { Displaced = claim.Displaced.Add(name) },
        ["file", var entry] when entry.Split(' ', 2) is [var print, var name] && IsInside(name) =>
            claim with { Files = claim.Files.SetItem(name, print) },
        _ => claim,
    };

    /// <summary>A folder may have come from anyone, and must not name files outside itself.</summary>
    private static bool IsInside(string name) =>
        name.Split('/').All(part => part is not ("" or "." or "..") && !part.AsSpan().ContainsAny("\\:\n\0"));

    private static string[] LinesOf(string path)
    {
        if (!File.Exists(path)) return [];
        using var reader = new StreamReader(Disk.OpenShared(path));
        return reader.ReadToEnd().Split('\n');
    }

    /// <summary>What a summary lists, with itself, and so on for each part that has a folder of its own.</summary>
    private static List<KeyValuePair<string, string>> ListedBySummary(string folder, string part)
    {
        JsonElement summary;
        try
        {
            summary = JsonElement.Parse(string.Join('\n', LinesOf(Path.Combine(folder, part + SummaryFile.Name))));
        }
        catch (JsonException)
        {
            return [];
        }
        if (summary.ValueKind != JsonValueKind.Object || !summary.TryGetProperty("ganglion", out _)
            || !summary.TryGetProperty("files", out var files) || files.ValueKind != JsonValueKind.Array)
        {
            return [];
        }
        var ended = ((string[])[SummaryFile.Name, HtmlPage.Name]).Select(name => Path.Combine(folder, part + name))
            .Where(File.Exists).Select(File.GetLastWriteTimeUtc).DefaultIfEmpty().Min();
        bool IsEdited(string name) => File.GetLastWriteTimeUtc(Path.Combine(folder, name)) - ended > LongestEnding;
        return
        [
            .. files.EnumerateArray().Select(file => part + file).Append(part + SummaryFile.Name).Where(IsInside)
                .SelectMany(name => new DirectoryInfo(Path.Combine(folder, name)) is { Exists: true, LinkTarget: null }
                    ? ListedBySummary(folder, name + "/")
                    : [KeyValuePair.Create(name, IsEdited(name) ? Doubtful : Listed)]),
        ];
    }
}
