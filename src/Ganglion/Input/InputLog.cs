using System.Collections.Concurrent;

namespace Ganglion.Input;

/// <summary>
/// The user's files that a job has opened, on any of its threads. They are noted where they are opened, since a model or a
/// study may name files that the command line does not.
/// </summary>
internal sealed class InputLog : IDisposable
{
    private static readonly AsyncLocal<InputLog?> Current = new();
    private readonly ConcurrentDictionary<string, bool> paths = [];

    /// <summary>Begins to note what this thread opens, and what the threads that it starts do.</summary>
    public InputLog() => Current.Value = this;

    public ICollection<string> Paths => paths.Keys;

    public static void Note(string path) => Current.Value?.paths.TryAdd(Path.GetFullPath(path), true);

    public void Dispose() => Current.Value = null;
}
