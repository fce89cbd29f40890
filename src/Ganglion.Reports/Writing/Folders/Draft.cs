using System.Collections.Concurrent;
using System.Text;
using Ganglion.Jobs;

namespace Ganglion.Reports.Writing;

/// <summary>A job's new results, written in a hidden folder while the old ones stay. Any thread may add a file.</summary>
internal sealed class Draft
{
    private readonly string folder, job, hidden, part;
    private readonly ConcurrentDictionary<string, string> written;

    /// <param name="folder">The result folder.</param>
    /// <param name="job">The job's fingerprint.</param>
    /// <param name="hidden">Where to write.</param>
    public Draft(string folder, string job, string hidden) : this(folder, job, hidden, "", [])
    {
    }

    private Draft(string folder, string job, string hidden, string part, ConcurrentDictionary<string, string> written) =>
        (this.folder, this.job, this.hidden, this.part, this.written) = (folder, job, hidden, part, written);

    /// <summary>The paths of the files written, within the result folder.</summary>
    public IReadOnlyCollection<string> Written => [.. written.Keys];

    /// <summary>The names of the files and parts that the folder will hold beside its summary.</summary>
    public IReadOnlyList<string> Names() =>
    [
        .. Over(FolderClaim.Read(folder)).Keys.Where(name => name.StartsWith(part, StringComparison.Ordinal))
            .Select(name => name[part.Length..].Split('/')[0]).Distinct().Order(StringComparer.Ordinal),
    ];

    /// <summary>
    /// The files written, and those of the same job's last run that this one left out, as --no-figures does. Those still hold
    /// only if all that both runs wrote beside them agrees.
    /// </summary>
    public ImmutableDictionary<string, string> Over(FolderClaim earlier)
    {
        static bool IsAccount(string name) => Path.GetFileName(name) is SummaryFile.Name or HtmlPage.Name;
        var files = written.ToImmutableDictionary();
        if (earlier.Job != job) return files;
        var outdated = files
            .Where(file => !IsAccount(file.Key) && earlier.Files.GetValueOrDefault(file.Key, file.Value) != file.Value)
            .Select(file => Path.GetDirectoryName(file.Key)).ToHashSet();
        return files.AddRange(earlier.Files.Where(file => !files.ContainsKey(file.Key) && !IsAccount(file.Key)
            && !outdated.Contains(Path.GetDirectoryName(file.Key)) && earlier.Owns(folder, file.Key)));
    }

    /// <summary>A folder inside this one, for one part of the job.</summary>
    public Draft Part(string name) => new(folder, job, hidden, Within(name) + "/", written);

    public void Write(string name, string text) => Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(string name, Action<Stream> write)
    {
        string path = Path.Combine(hidden, name = Within(name));
        try
        {
            Directory.CreateDirectory(Path.Combine(hidden, part));
            Disk.Write(path, write);
            written[name] = FolderClaim.PrintOf(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw WholeFile.Failure(Path.Combine(folder, name), error);
        }
    }

    /// <summary>Streams NAME.csv.</summary>
    public void WriteCsv(string name, IEnumerable<string> columns, Action<CsvWriter> writeRows) => Write(name + ".csv", stream =>
    {
        using var csv = new CsvWriter(stream, columns);
        writeRows(csv);
    });

    private string Within(string name) =>
        Path.GetFileName(name) == name ? part + name : throw new ArgumentException($"'{name}' is no file's name.", nameof(name));
}
