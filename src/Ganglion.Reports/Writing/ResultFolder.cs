using System.Text.Json;
using Ganglion.Input;

namespace Ganglion.Reports.Writing;

/// <summary>The folder of one job. The same job may claim it again, even at the same time; another must be forced.</summary>
internal sealed class ResultFolder
{
    public const string StateName = ".state";
    private readonly IReadOnlyList<string> foreign;
    private readonly List<string> written = [];

    private ResultFolder(string path, IReadOnlyList<string> foreign) => (Path, this.foreign) = (path, foreign);

    public string Path { get; }

    /// <summary>A hidden folder for what a job needs in order to resume. It is emptied when another job takes over.</summary>
    public string StateDirectory => Directory.CreateDirectory(System.IO.Path.Combine(Path, StateName)).FullName;

    /// <summary>The names of the files written so far.</summary>
    public IReadOnlyList<string> Files
    {
        get { lock (written) return [.. written.Distinct().Order(StringComparer.Ordinal)]; }
    }

    /// <summary>Throws what <see cref="Claim"/> would, but changes nothing, so that a job can fail before it computes.</summary>
    public static void Check(string path, string job, bool force)
    {
        CheckWritable(path);
        var claim = FolderClaim.Read(path);
        if (!force && claim?.Job != job && HoldsResults(path, claim))
        {
            throw new InputException(
                $"'{path}' holds the results of a different job. Choose another --out, or replace them with --force.");
        }
    }

    public static void CheckWritable(string path)
    {
        string existing = System.IO.Path.GetFullPath(path);
        while (!System.IO.Path.Exists(existing)) existing = System.IO.Path.GetDirectoryName(existing) ?? ".";
        if (!Directory.Exists(existing)) throw new InputException($"Cannot write results to '{path}': '{existing}' is a file.");
        try
        {
            string probe = System.IO.Path.Combine(existing, $".{Guid.NewGuid():N}{WholeFile.PartialSuffix}");
            File.Create(probe, 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot write results to '{path}': {WholeFile.Reason(error)}. Choose another folder with --out.");
        }
    }

    /// <summary>Claims the folder that the user named.</summary>
    public static ResultFolder Claim(string path, string job, bool force)
    {
        Check(path, job, force);
        var claim = ClaimIfFree(path, job);
        if (claim.Job != job)
        {
            Check(path, job, force);
            RemoveResults(path);
            claim = new FolderClaim(job, Contents(path));
            claim.Replace(path);
        }
        return new ResultFolder(path, force ? [] : claim.Foreign);
    }

    /// <summary>Claims the first of NAME, NAME-2, NAME-3 and so on that is this job's or does not exist.</summary>
    public static ResultFolder ClaimFresh(string name, string job)
    {
        for (int number = 1; ; number++)
        {
            string path = number == 1 ? name : $"{name}-{number}";
            bool isUsers = File.Exists(path) || (Contents(path).Length > 0 && FolderClaim.Read(path) is null);
            if (!isUsers && ClaimIfFree(path, job) is var claim && claim.Job == job) return new ResultFolder(path, claim.Foreign);
        }
    }

    /// <summary>A folder inside this one, for one part of the job.</summary>
    public ResultFolder Part(string name)
    {
        string path = Reserve(name);
        Directory.CreateDirectory(path);
        return new ResultFolder(path, []);
    }

    /// <summary>Writes a file, which appears whole or not at all.</summary>
    public void Write(string name, Action<Stream> write) => WholeFile.Write(Reserve(name), write);

    public void Write(string name, string text) => WholeFile.Write(Reserve(name), text);

    /// <summary>Streams NAME.csv, which appears when the last row is written.</summary>
    public void WriteCsv(string name, IEnumerable<string> columns, Action<CsvWriter> writeRows) => Write(name + ".csv", stream =>
    {
        using var csv = new CsvWriter(stream, columns);
        writeRows(csv);
    });

    /// <summary>Lists a file among the results and gives its path, for a writer that needs a path.</summary>
    public string Reserve(string name)
    {
        if (System.IO.Path.GetFileName(name) != name)
        {
            throw new ArgumentException($"'{name}' is not a plain file name.", nameof(name));
        }
        string path = System.IO.Path.Combine(Path, name);
        if (foreign.Contains(name) && System.IO.Path.Exists(path))
        {
            throw new InputException($"'{path}' exists and is not this job's. Choose another --out, or replace it with --force.");
        }
        lock (written) written.Add(name);
        return path;
    }

    private static FolderClaim ClaimIfFree(string path, string job)
    {
        Directory.CreateDirectory(path);
        var claim = new FolderClaim(job, Contents(path));
        return claim.TryCreate(path) ? claim : FolderClaim.Read(path) ?? claim;
    }

    private static string[] Contents(string path) => Directory.Exists(path)
        ? [.. new DirectoryInfo(path).EnumerateFileSystemInfos().Select(entry => entry.Name).Where(name => !name.StartsWith('.'))]
        : [];

    private static bool HoldsResults(string path, FolderClaim? claim)
    {
        string state = System.IO.Path.Combine(path, StateName);
        return claim is null
            ? File.Exists(System.IO.Path.Combine(path, SummaryFile.Name)) && FolderClaim.Read(path) is null
            : Contents(path).Except(claim.Foreign).Any()
                || (Directory.Exists(state) && Directory.EnumerateFileSystemEntries(state).Any());
    }

    /// <summary>Removes what the earlier job's summary lists, and its state. Whatever else is there stays.</summary>
    private static void RemoveResults(string path)
    {
        var listed = ListedFiles(path);
        foreach (var entry in new DirectoryInfo(path).GetFileSystemInfos())
        {
            if (entry is DirectoryInfo state && entry.Name == StateName) state.Delete(recursive: true);
            else if (!listed.Contains(entry.Name)) continue;
            else if (entry is FileInfo || entry.LinkTarget is not null) entry.Delete();
            else RemovePart(entry.FullName);
        }
    }

    private static void RemovePart(string path)
    {
        RemoveResults(path);
        if (!Directory.EnumerateFileSystemEntries(path).Any()) Directory.Delete(path);
    }

    private static HashSet<string> ListedFiles(string path)
    {
        try
        {
            return SummaryFile.Read(path).TryGetProperty("files", out var files) && files.ValueKind == JsonValueKind.Array
                ? [SummaryFile.Name, .. files.EnumerateArray().Select(file => file.ToString())]
                : [];
        }
        catch (InputException)
        {
            return [];
        }
    }
}
