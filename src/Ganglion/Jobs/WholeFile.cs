using System.Text;

namespace Ganglion.Jobs;

/// <summary>Writes files that appear whole or not at all, even if the power fails.</summary>
internal static class WholeFile
{
    public const string PartialSuffix = ".partial";

    public static void Write(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write)
    {
        string full = Path.GetFullPath(path), folder = Path.GetDirectoryName(full)!;
        string partial = Path.Combine(folder, $".{Path.GetFileName(full)}.{Guid.NewGuid():N}{PartialSuffix}");
        try
        {
            Disk.Write(partial, write);
            Disk.Move(partial, full);
            Disk.SyncFolder(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failure(path, error);
        }
        finally
        {
            if (File.Exists(partial)) File.Delete(partial);
        }
    }

    public static IOException Failure(string path, Exception cause) =>
        new($"Cannot write '{path}': {Disk.Reason(cause)}.", cause);

    /// <summary>The unfinished files in a folder: those being written, and those that a killed process left.</summary>
    public static FileInfo[] Unfinished(string folder) =>
        new DirectoryInfo(folder).GetFiles($".*.{new string('?', 32)}{PartialSuffix}");
}
