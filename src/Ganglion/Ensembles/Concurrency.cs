using System.Runtime.ExceptionServices;

namespace Ganglion.Ensembles;

/// <summary>Spreads independent jobs over threads, for work that is not a batch of trajectories.</summary>
public static class Concurrency
{
    /// <summary>The results in the order of the items. The first exception is thrown here as it was.</summary>
    public static ImmutableArray<TResult> Map<T, TResult>(this Execution execution, IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        execution.ForEach(Enumerable.Range(0, items.Count), (index, _) => results[index] = work(items[index]));
        return [.. results];
    }

    /// <summary>
    /// Takes the items in order as threads come free. Each is given its share of the threads, and reports no progress.
    /// </summary>
    internal static void ForEach<T>(this Execution execution, IEnumerable<T> items, Action<T, Execution> work)
    {
        using var source = items.GetEnumerator();
        var first = new Queue<T>();
        while (first.Count < Math.Max(1, execution.Threads) && source.MoveNext()) first.Enqueue(source.Current);
        int threads = Math.Max(1, first.Count);
        OnThreads(threads, (_, cancellation) =>
        {
            var share = new Execution { Threads = Math.Max(1, execution.Threads / threads), Cancellation = cancellation };
            while (!cancellation.IsCancellationRequested)
            {
                T? item;
                lock (first)
                {
                    if (!first.TryDequeue(out item) && !TakeNext(out item)) return;
                }
                work(item, share);
            }
        }, execution.Cancellation);

        bool TakeNext(out T item)
        {
            bool any = source.MoveNext();
            item = any ? source.Current : default!;
            return any;
        }
    }

    /// <summary>The first exception on any thread stops the others, and is thrown here as it was.</summary>
    internal static void OnThreads(int count, Action<int, CancellationToken> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ExceptionDispatchInfo? failure = null;
        var others = Enumerable.Range(1, count - 1).Select(i => new Thread(() => Guarded(i)) { IsBackground = true }).ToList();
        others.ForEach(thread => thread.Start());
        Guarded(0);
        others.ForEach(thread => thread.Join());
        cancellation.ThrowIfCancellationRequested();
        failure?.Throw();

        void Guarded(int thread)
        {
            try
            {
                work(thread, stop.Token);
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
                stop.Cancel();
            }
        }
    }
}
