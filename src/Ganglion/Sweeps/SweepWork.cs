using System.Collections.Concurrent;
using System.Diagnostics;
using Ganglion.Ensembles;
using Ganglion.Jobs;
using Ganglion.Solvers;

namespace Ganglion.Sweeps;

/// <summary>
/// A sweep as units of work. The lanes of a vector must share their equations, so members queue for each kind of simulation
/// and pass through them in waves. With only one kind, there is a single wave that never drains until the end.
/// </summary>
internal sealed class SweepWork(SweepPlan plan) : IWork
{
    /// <summary>
    /// For each thread. Lanes idle at the end of a wave, so it should be long; a crash loses it, so not too long.
    /// </summary>
    private const int FewestInWave = 64, MostInWave = 1024;

    private static readonly TimeSpan LongWave = TimeSpan.FromSeconds(2);

    private long First => plan.Options.Rows?.First - 1 ?? 0;

    public long Count => (plan.Options.Rows?.Last ?? plan.Design.Count) - First;

    public string Noun => plan.Design.Line is null ? "row" : "hysteresis loop";

    /// <summary>
    /// A row is stored as bare values in the order of the columns, so their names are part of the revision. Its number changes
    /// with <see cref="SweepRow.Write"/>.
    /// </summary>
    public string Revision =>
        $"2-{plan.Columns.Aggregate(new Fingerprint(), (print, column) => print.Add(column.Name))}";

    /// <summary>Revision 1 did not name its columns. A stored sample shows that they are still those of today.</summary>
    public Func<byte[], byte[]>? Upgrade(string revision) => revision == "1" ? result => result : null;

    public void Compute(IEnumerable<long> units, Action<long, byte[]> finished, Execution execution)
    {
        using var points = plan.Design.Points(units.Select(unit => unit + First)).GetEnumerator();
        var queues = plan.Experiments.ToDictionary(experiment => experiment, _ => new ConcurrentQueue<SweepUnit>());
        Experiment[] order = [.. plan.Draws.SelectMany(draw => draw.Needs).Concat(plan.Experiments).Distinct()];
        var wave = new Stopwatch();
        int underWay = 0, threads = Math.Max(1, execution.Threads);
        Action<SweepUnit> route = Route;
        bool isExhausted = false;
        while (!isExhausted)
        {
            wave.Restart();
            Ensemble.Run(order[0].Engine, Trials(order[0], admitting: true), execution);
            while (Array.Find(order, experiment => !queues[experiment].IsEmpty) is { } next)
            {
                Ensemble.Run(next.Engine, Trials(next, admitting: false), execution);
            }
        }

        IEnumerable<Trial> Trials(Experiment experiment, bool admitting)
        {
            do
            {
                while (queues[experiment].TryDequeue(out var member)) yield return member.Begin(route);
            }
            while (admitting && Admit());
        }

        bool Admit()
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            if (underWay >= threads * (wave.Elapsed < LongWave ? MostInWave : FewestInWave)) return false;
            if (isExhausted = !points.MoveNext()) return false;
            Interlocked.Increment(ref underWay);
            Route(new SweepUnit(plan, points.Current));
            return true;
        }

        void Route(SweepUnit member)
        {
            if (member.Advance() is { } experiment)
            {
                queues[experiment].Enqueue(member);
                return;
            }
            Interlocked.Decrement(ref underWay);
            finished(member.Number - First, member.Result());
        }
    }

    /// <summary>The rows that the units' results hold.</summary>
    public IEnumerable<SweepRow> Rows(IEnumerable<byte[]> results) => results.SelectMany(result => Payload.Read(result, reader =>
    {
        var rows = new SweepRow[plan.Design.RowsPerPoint];
        for (int i = 0; i < rows.Length; i++) rows[i] = SweepRow.Read(reader, plan);
        return rows;
    }));
}
