using Ganglion.Ensembles;
using Ganglion.Jobs;

namespace Ganglion.Tests.Jobs;

/// <summary>Work that finishes its units out of order, as lanes do.</summary>
internal sealed class Squares(long count, int size = 8) : IWork
{
    public long Count => count;

    public string Noun => "square";

    public List<long> Computed { get; } = [];

    public Action<int> After { get; set; }

    public IEnumerable<long> Expected => new WorkRange(0, count).Units().Select(unit => unit * unit);

    public static long Read(byte[] result) => BitConverter.ToInt64(result);

    public Func<byte[], byte[]> Upgrade(string revision) =>
        revision == "roots" ? root => BitConverter.GetBytes(Read(root) * Read(root)) : null;

    public void Compute(IEnumerable<long> units, Action<long, byte[]> finished, Execution execution)
    {
        foreach (long unit in units.Chunk(1100).SelectMany(Enumerable.Reverse))
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            finished(unit, [.. BitConverter.GetBytes(unit * unit), .. new byte[size - 8]]);
            Computed.Add(unit);
            After?.Invoke(Computed.Count);
        }
    }
}
