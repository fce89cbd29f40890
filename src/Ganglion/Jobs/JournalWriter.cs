using System.Diagnostics;

namespace Ganglion.Jobs;

/// <summary>Appends results to a new journal file, each within a tenth of a second. Any thread may add one.</summary>
internal sealed class JournalWriter : IDisposable
{
    private const int FullFrame = 1 << 18;
    private static readonly TimeSpan WriteInterval = TimeSpan.FromSeconds(0.1);

    /// <summary>What is written survives the process at once, and the machine after this long.</summary>
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(5);

    private readonly Stream file;
    private readonly Action failed;
    private readonly Lock gate = new();
    private readonly List<(long, byte[])> waiting = [];
    private readonly ManualResetEventSlim closing = new();
    private readonly Thread clock;
    private int waitingBytes;
    private bool isSynced = true;

    /// <param name="file">An unbuffered stream, which the writer closes.</param>
    /// <param name="heading">Whose results these are.</param>
    /// <param name="failed">Called when a write fails. Nothing more is written after that.</param>
    public JournalWriter(Stream file, JournalHeading heading, Action failed)
    {
        (this.file, this.failed) = (file, failed);
        Attempt(() => file.Write(JournalFile.Pack(heading)));
        clock = new Thread(KeepTime) { IsBackground = true };
        clock.Start();
    }

    public IOException? Failure { get; private set; }

    public void Add(long unit, byte[] result)
    {
        lock (gate)
        {
            waiting.Add((unit, result));
            if ((waitingBytes += result.Length + 16) >= FullFrame) WriteWaiting();
        }
    }

    public void Dispose()
    {
        closing.Set();
        clock.Join();
        closing.Dispose();
        file.Dispose();
    }

    private void KeepTime()
    {
        var sinceSync = Stopwatch.StartNew();
        for (bool isLast = false; !isLast;)
        {
            isLast = closing.Wait(WriteInterval);
            lock (gate)
            {
                WriteWaiting();
                if (isSynced || (!isLast && sinceSync.Elapsed < SyncInterval)) continue;
                isSynced = true;
            }
            Attempt(Sync);
            sinceSync.Restart();
        }
    }

    private void Sync()
    {
        if (file is FileStream onDisk) onDisk.Flush(flushToDisk: true);
    }

    private void WriteWaiting()
    {
        if (waiting.Count == 0) return;
        Attempt(() => file.Write(JournalFile.Pack(waiting)));
        waiting.Clear();
        (waitingBytes, isSynced) = (0, false);
    }

    private void Attempt(Action write)
    {
        try
        {
            if (Failure is null) write();
        }
        catch (IOException error)
        {
            Failure = error;
            failed();
        }
    }
}
