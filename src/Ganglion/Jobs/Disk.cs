using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Ganglion.Jobs;

internal enum DiskStep { Written, Synced, Moved, Deleted }

/// <summary>The steps by which stored work changes, made to outlast a power cut and a program that holds a file open.</summary>
internal static class Disk
{
    /// <summary>A virus scanner or a synchronising program lets go of a file well within these two and a half seconds.</summary>
    private static readonly int[] PausesInMilliseconds = [10, 20, 40, 80, 160, 320, 640, 1280];

    private const int SharingViolation = unchecked((int)0x80070020), LockViolation = unchecked((int)0x80070021);
    private const int BufferSize = 1 << 16;

    /// <summary>Told of each step once it is taken, so that a test can see what a crash at that point would leave.</summary>
    public static AsyncLocal<Action<DiskStep, string>?> Observer { get; } = new();

    /// <summary>Opens a file that another process may be adding to, or may replace.</summary>
    public static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>Writes a file, and returns when its contents are on the disk.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        using var stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, BufferSize);
        write(stream);
        Observer.Value?.Invoke(DiskStep.Written, path);
        stream.Flush(flushToDisk: true);
        Observer.Value?.Invoke(DiskStep.Synced, path);
    }

    /// <summary>Returns when the names in a folder are on the disk. Windows has no such call, and logs them in order.</summary>
    public static void SyncFolder(string path)
    {
        if (OperatingSystem.IsWindows()) return;
        // The runtime refuses to open a folder.
        int descriptor = Open(Encoding.UTF8.GetBytes(path + '\0'), flags: 0);
        if (descriptor < 0) return;
        using (var folder = new SafeFileHandle(descriptor, ownsHandle: true)) RandomAccess.FlushToDisk(folder);
        Observer.Value?.Invoke(DiskStep.Synced, path);
    }

    /// <summary>Renames a folder, or a file, which replaces any file of the new name in one step.</summary>
    public static void Move(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        Patiently(() =>
        {
            if (Directory.Exists(from)) Directory.Move(from, to);
            else File.Move(from, to, overwrite: true);
        }, File.Exists(to) ? to : from);
        Observer.Value?.Invoke(DiskStep.Moved, to);
    }

    public static void Delete(string path)
    {
        Patiently(() => File.Delete(path), path);
        Observer.Value?.Invoke(DiskStep.Deleted, path);
    }

    /// <summary>Removes a folder if it exists and holds nothing.</summary>
    public static void DeleteIfEmpty(string folder) => IfPossible(() =>
    {
        if (new DirectoryInfo(folder) is { Exists: true, LinkTarget: null } real && !real.EnumerateFileSystemInfos().Any())
        {
            real.Delete();
        }
    });

    /// <summary>For a step that the job can do without, such as tidying up, whose failure must not hide how it ended.</summary>
    public static void IfPossible(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    /// <summary>Waits until a file can be renamed, which Windows forbids while most programs have it open.</summary>
    public static void AwaitClosed(string path)
    {
        if (!OperatingSystem.IsWindows() || !File.Exists(path)) return;
        Patiently(() => File.Open(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose(), path);
    }

    /// <summary>Repeats a step for a while if another program has its file open, and then says so.</summary>
    public static void Patiently(Action step, string path, Action<int>? pause = null)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                step();
                return;
            }
            // Where the open file is the one to be replaced, Windows only says that access is denied.
            catch (Exception error) when (error.HResult is SharingViolation or LockViolation
                || (OperatingSystem.IsWindows() && error is UnauthorizedAccessException))
            {
                if (attempt == PausesInMilliseconds.Length)
                {
                    string otherwise = error is UnauthorizedAccessException ? ", or may not be changed" : "";
                    throw new IOException($"'{path}' is open in another program{otherwise}. Close it there.", error);
                }
                (pause ?? Thread.Sleep)(PausesInMilliseconds[attempt]);
            }
        }
    }

    /// <summary>A path with every link in it followed, so that two ways to one file compare equal.</summary>
    public static string RealPath(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent) return path;
        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>A file's name as the disk has it, which may differ from the path's on a disk that ignores case.</summary>
    public static string SpellingOf(string path)
    {
        string name = Path.GetFileName(path);
        var names = new FileInfo(path).Directory!.GetFileSystemInfos().Select(entry => entry.Name).ToList();
        return names.Contains(name) ? name : names.Find(each => each.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name;
    }

    /// <summary>The system's reason for a failure, without the temporary name that its message holds.</summary>
    public static string Reason(Exception error) => error switch
    {
        UnauthorizedAccessException => "permission denied",
        DirectoryNotFoundException or FileNotFoundException => "there is no such folder",
        _ => error.Message.Split(" : '")[0].TrimEnd('.'),
    };

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);
}
