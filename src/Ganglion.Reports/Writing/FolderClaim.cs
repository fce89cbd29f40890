using System.Text;
using Ganglion.Input;

namespace Ganglion.Reports.Writing;

/// <summary>The hidden file that says which job a folder belongs to.</summary>
/// <param name="Job">The job's fingerprint.</param>
/// <param name="Foreign">What the folder held before the job came, which is the user's.</param>
internal sealed record FolderClaim(string Job, IReadOnlyList<string> Foreign)
{
    public const string FileName = ".ganglion-job";
    private const string Header = "ganglion-job 1";
    private const string End = "/";
    private const int Attempts = 50, PauseMilliseconds = 20;

    /// <summary>The folder's claim, or null where it has none.</summary>
    public static FolderClaim? Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        // A claim that another process has just created is empty for a moment.
        for (int attempt = 0; attempt < Attempts; attempt++, Thread.Sleep(PauseMilliseconds))
        {
            if (!File.Exists(path)) return null;
            using var reader =
                new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            string[] lines = reader.ReadToEnd().Split('\n');
            if (lines is [Header, var job, .. var foreign, End]) return new FolderClaim(job, foreign);
            if (lines is [.., End])
            {
                throw new InputException($"'{folder}' holds results of a newer Ganglion. Choose another --out.");
            }
        }
        return new FolderClaim("", []);
    }

    /// <summary>Claims a folder that has no claim. Of two processes that try at once, one succeeds.</summary>
    public bool TryCreate(string folder)
    {
        string path = Path.Combine(folder, FileName);
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
        try
        {
            using (file) file.Write(Encoding.UTF8.GetBytes(Text));
            return true;
        }
        catch (IOException)
        {
            File.Delete(path);
            throw;
        }
    }

    public void Replace(string folder) => WholeFile.Write(Path.Combine(folder, FileName), Text);

    private string Text => string.Join('\n', [Header, Job, .. Foreign, End]);
}
